"""Five statements to judge as true or false. A wrong verdict cancels a right one."""

from dataclasses import replace

from eigensheet.generator.conventions import Conventions
from eigensheet.generator.effort import Workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream
from eigensheet.grader import ask
from eigensheet.grader.fields import Field, Mistake
from eigensheet.question_banks.concepts import bank
from eigensheet.question_banks.concepts.statements import Statement

VERSION = 1
COUNT = 5
EFFORT_OF_ONE = 4
CASES = {"state-space": bank.STATE_SPACE, "classical": bank.CLASSICAL, "mixed": bank.TOPICS}


def draw(rng: Stream, level: int, case: str, topic: tuple[str, ...] = ()) -> Givens:
    """The topics take turns. A coin picks from each pair, so no verdict hints at another."""
    queues = []
    for name in rng.shuffled(topic or CASES[case]):
        levels = {pair.name: pair.level for pair in bank.pairs(name) if pair.since <= VERSION}
        gaps = {pair: 2 * abs(levels[pair] - level) + rng.integer(0, 2) for pair in sorted(levels)}
        queues.append(sorted(rng.shuffled(sorted(gaps)), key=gaps.__getitem__))
    pairs = [pair for turn in zip(*queues, strict=False) for pair in turn][:COUNT]
    return {"statements": tuple(f"{pair}_{rng.choice('ab')}" for pair in rng.shuffled(pairs))}


def _field(number: int, statement: Statement) -> Field:
    if statement.holds:
        slip = Mistake(
            "hypothesis overlooked", "Does your counterexample meet every hypothesis?", "no"
        )
    else:
        slip = Mistake(
            "counterexample missed", "Try it on the simplest cases that it allows.", "yes"
        )
    about = "whether the statement is true"
    return replace(ask.yes_no(f"S{number}", statement.holds, about, mistakes=slip), cancels=True)


def solve(
    conventions: Conventions, topic: tuple[str, ...] = (), statements: tuple[str, ...] = ()
) -> Solution:
    """Topics alone, which come here without a seed, get a sample."""
    names = statements or draw(Stream("concepts"), 2, "mixed", topic)["statements"]
    topics, chosen = zip(*(bank.statements()[name] for name in names), strict=True)
    return Solution(
        next(case for case, allowed in CASES.items() if set(topics) <= set(allowed)),
        [_field(number, x) for number, x in enumerate(chosen, start=1)],
        {"chosen": chosen},
        givens={"statements": names} | ({"topic": topic} if topic else {}),
        workload=Workload(EFFORT_OF_ONE * len(chosen), 0),
    )


FAMILY = Family(
    id="concepts",
    title="True or false",
    topic="Concepts",
    cases=tuple(CASES),
    givens=(
        Given("topic", optional=True, read=bank.read_topics, write=bank.write_names),
        Given("statements", optional=True, read=bank.read_names, write=bank.write_names),
    ),
    narrowed_by=("topic",),
    draw=draw,
    solve=solve,
    version=VERSION,
)
