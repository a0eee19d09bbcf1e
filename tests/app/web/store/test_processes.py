"""Real processes that share one database, start together, and get killed."""

import multiprocessing
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timezone

import pytest

from eigensheet.web import scoring
from eigensheet.web.errors import Refused
from eigensheet.web.server import open_site
from eigensheet.web.store import Database, people, platforms, queue, settings, sheets

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name != "posix", reason="needs fork")]


def together(count, work):
    """What `work(index, wait)` returns in each process. `wait` holds until all have called it."""
    context = multiprocessing.get_context("fork")
    barrier, results = context.Barrier(count, timeout=60), context.Queue()

    def run(index):
        try:
            results.put((index, work(index, barrier.wait)))
        except Exception as error:
            results.put((index, AssertionError(repr(error))))

    workers = [context.Process(target=run, args=(index,), daemon=True) for index in range(count)]
    for worker in workers:
        worker.start()
    found = dict(results.get(timeout=90) for _ in workers)
    for worker in workers:
        worker.join()
    for result in found.values():
        if isinstance(result, AssertionError):
            raise result
    return [found[index] for index in range(count)]


def workers(room, count, work):
    """As `together`, with a site of its own for each process as the first argument."""
    room.db.close()  # No connection may cross a fork.
    return together(count, lambda *rest: work(open_site(room.folder, database_url=room.url), *rest))


def test_workers_that_start_at_once_agree(url):
    def start(index, wait):
        db = Database(url)
        wait()
        db.migrate()
        wait()
        with db.transaction() as tx:
            return settings.secret(tx, "key", lambda: str(index)), people.local_group(tx).id

    assert len(set(together(4, start))) == 1


@pytest.mark.parametrize(
    ("same_token", "numbers"), [(True, [1] * 12), (False, [0] * 9 + [1, 2, 3])]
)
def test_simultaneous_submissions_keep_to_the_token_and_the_limit(room, same_token, numbers):
    room.open("attempts = 3")

    def click(site, index, wait):
        def once(thread):
            token = "form" if same_token else f"{index}/{thread}"
            try:
                return scoring.submit(site, room.ada, "hw", room.key, token=token).attempt.number
            except Refused:
                return 0

        with ThreadPoolExecutor(4) as threads:
            wait()
            return list(threads.map(once, range(4)))

    assert sorted(number for some in workers(room, 3, click) for number in some) == numbers
    assert room.sheet.attempts_used == len(room.attempts) == room.queued[0].revision == max(numbers)


def test_two_claimers_never_share_a_score(room):
    room.open()
    for index in range(30):
        room.submit(person=room.enrol(f"s{index}"))

    def drain(site, index, wait):
        mine = []
        wait()
        while True:
            with site.db.transaction() as tx:
                batch = queue.claim(tx, room.now, 2)
                time.sleep(0.005)
            if not batch:
                return mine
            mine += [one.id for one in batch]

    first, second = workers(room, 2, drain)
    assert sorted(first + second) == [one.id for one in room.queued] and len(room.queued) == 30


def test_a_link_and_a_score_that_cross_still_meet(room):
    room.open(linked=False)
    sheet = room.sheet

    def cross(site, index, wait):
        wait()
        with site.db.transaction() as tx:
            if index:
                platforms.set_link(tx, room.group.id, "hw", "link", "item")
            else:
                score = {"points": 7, "max_points": 10, "pending_manual": False}
                queue.publish(tx, sheet.id, **score, submitted_at=datetime.now(timezone.utc))
            time.sleep(0.3)

    workers(room, 2, cross)
    assert [one.points for one in room.queued] == [7]


def test_a_rush_of_drafts_loses_none(room):
    sheet = room.open().sheet

    def type_away(site, index, wait):
        def student(number):
            for text in ("[1", "[1 2]"):
                with site.db.transaction() as tx:
                    sheets.save_drafts(tx, sheet.id, {f"{index}.{number}": text})

        with ThreadPoolExecutor(40) as threads:
            wait()
            list(threads.map(student, range(100)))

    workers(room, 3, type_away)
    assert list(room.drafts.values()) == ["[1 2]"] * 300


def test_a_kill_loses_nothing_acknowledged_and_leaves_nothing_half_done(room):
    room.open().db.close()
    context = multiprocessing.get_context("fork")
    acknowledged = context.Value("i", 0, lock=False)

    def serve():
        def die(*arguments, **score):
            os.kill(os.getpid(), signal.SIGKILL)

        site = open_site(room.folder, database_url=room.url)
        if acknowledged.value:  # The second server dies in the middle of its transaction.
            queue.publish = die
        outcome = scoring.submit(site, room.ada, "hw", room.key, token=str(os.getpid()))
        acknowledged.value = outcome.attempt.number
        die()

    for _ in range(2):
        server = context.Process(target=serve, daemon=True)
        server.start()
        server.join(60)
        assert (server.exitcode, acknowledged.value) == (-signal.SIGKILL, 1)
    assert [attempt.answers for attempt in room.attempts] == [room.key]
    assert [(one.points, one.state) for one in room.queued] == [(10, "waiting")]
    assert room.submit().attempt.number == 2
