from collections.abc import Iterator
from functools import cache
from typing import Any

from eigensheet.question_banks.concepts.second_opinions import design, loops, structure, systems
from eigensheet.question_banks.concepts.second_opinions.bench import drawn

TRIALS = systems.TRIALS | structure.TRIALS | design.TRIALS | loops.TRIALS
SYSTEMS = [drawn(seed) for seed in range(16)]


@cache
def survives(name: str) -> bool:
    """Whether no trial refutes the statement. The bank's own verdict is never looked at."""
    return all(found is None or found for found in map(TRIALS[name], SYSTEMS))


def judge(given: Any, answer: Any) -> Iterator[bool]:
    for name, verdict in vars(answer).items():
        yield verdict == survives(given.statements[int(name[1:]) - 1])
