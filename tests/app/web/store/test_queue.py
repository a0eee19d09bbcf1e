from datetime import timedelta

import pytest

from eigensheet.web.store import queue

MINUTE = timedelta(minutes=1)


def claim(room, later=timedelta()):
    return room.write(queue.claim, room.now + later, 10)


def test_a_score_is_leased_postponed_failed_retried_and_sent(room):
    room.open().submit()
    (one,) = claim(room)
    assert (one.platform_id, one.subject, one.lineitem_url) == (room.platform.id, "sub-ada", "item")
    assert (one.points, one.max_points, one.submitted_at) == (10, 10, room.now)
    assert claim(room) == []
    room.write(queue.postpone, one, "503\0", room.now + MINUTE, room.now)
    assert claim(room) == []
    (one,) = claim(room, MINUTE)
    assert (one.tries, one.last_timestamp) == (1, room.now)
    room.write(queue.fail, one, "unpublished")
    assert claim(room, 99 * MINUTE) == []
    assert [(row.state, row.reason) for row in room.queued] == [("failed", "unpublished")]
    assert room.write(queue.retry, room.group.id + 1, "hw") == 0
    assert room.write(queue.retry, room.group.id, "hw") == 1
    room.write(queue.sent, *claim(room), room.now)
    assert room.queued[0].state == "sent" and claim(room, 99 * MINUTE) == []


@pytest.mark.parametrize("end", [queue.sent, queue.postpone, queue.fail])
def test_a_score_that_changes_while_it_is_sent_is_not_lost(room, end):
    room.open().submit()
    (old,) = claim(room)
    room.override("total", 4)
    assert claim(room) == []
    rest = {queue.sent: [room.now], queue.postpone: ["", room.now + MINUTE], queue.fail: [""]}
    room.write(end, old, *rest[end])
    assert [one.points for one in claim(room)] == [4]


def test_a_worker_that_overruns_its_lease_cannot_have_the_last_word(room):
    room.open().submit()
    (slow,) = claim(room)
    room.override("total", 4)
    (quick,) = claim(room, queue.LEASE)
    room.write(queue.sent, quick, room.now + queue.LEASE)
    room.write(queue.sent, slow, room.now)
    (again,) = claim(room)
    assert (again.points, again.last_timestamp) == (4, room.now + queue.LEASE)


def test_scores_follow_the_links(room):
    def targets():
        return [(one.subject, one.lineitem_url) for one in room.queued]

    room.open(linked=False).submit()
    room.submit(person=room.enrol("lecturer", "instructor"))
    room.link(None)
    assert targets() == []
    room.link("first")
    room.write(queue.sent, *claim(room), room.now)
    room.link("first")
    room.link(None)
    assert targets() == [("sub-ada", "first")] and claim(room) == []
    room.link("moved")
    room.link("copy", resource="another")
    assert targets() == [("sub-ada", "moved"), ("sub-ada", "copy")]
    room.link("copy", resource="another", assignment="hw2")
    assert targets() == [("sub-ada", "moved")]
