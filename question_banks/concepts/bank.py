"""The topics of the true-or-false statements, and how a lecturer names topics and statements."""

import re
from functools import cache
from importlib import import_module

from eigensheet.algebra import ProblemError
from eigensheet.generator.spelling import unknown
from eigensheet.question_banks.concepts.statements import Pair, Statement

STATE_SPACE = (
    "modelling", "linear-algebra", "response", "stability", "lyapunov", "controllability",
    "observability", "realizations", "feedback", "observers", "optimal", "discrete", "time-varying",
)  # fmt: skip
CLASSICAL = (
    "poles-zeros", "steady-state", "root-locus", "frequency-response", "nyquist", "compensators",
)  # fmt: skip
TOPICS = (*STATE_SPACE, *CLASSICAL)
GROUPS = {
    "state-space": STATE_SPACE,
    "classical": CLASSICAL,
    "structure": ("controllability", "observability"),
    "design": ("feedback", "observers", "optimal"),
    "all": TOPICS,
}
_OTHER_NAMES = {
    "modeling": "modelling",
    "time-response": "response",
    "realization": "realizations",
    "state-feedback": "feedback",
    "discrete-time": "discrete",
    "classical-control": "classical",
    "bode": "frequency-response",
    "margins": "nyquist",
    "lqr": "optimal",
}


def pairs(topic: str) -> tuple[Pair, ...]:
    return tuple(import_module(f"{__package__}.statements.{topic.replace('-', '_')}").PAIRS)


@cache
def statements() -> dict[str, tuple[str, Statement]]:
    """Each with its topic, by name."""
    return {
        f"{pair.name}_{letter}": (topic, statement)
        for topic in TOPICS
        for pair in pairs(topic)
        for letter, statement in (("a", pair.a), ("b", pair.b))
    }


def _items(text: str) -> list[str]:
    items = [item.strip(" \t\n[]'\"").lower() for item in re.split("[,;]", text)]
    if not any(items):
        raise ProblemError("it is empty")
    return list(filter(None, items))


def read_topics(text: str) -> tuple[str, ...]:
    """In teaching order, whichever order they are named in."""
    chosen: set[str] = set()
    for item in _items(text):
        name = re.sub(r"[\s_]+", "-", item)
        name = _OTHER_NAMES.get(name, name)
        if name not in (*TOPICS, *GROUPS):
            raise ProblemError(unknown("topic", item, (*TOPICS, *GROUPS)))
        chosen.update(GROUPS.get(name, (name,)))
    return tuple(topic for topic in TOPICS if topic in chosen)


def read_names(text: str) -> tuple[str, ...]:
    names = _items(text)
    for name in names:
        if name not in statements():
            raise ProblemError(unknown("statement", name, list(statements())))
        if names.count(name) > 1:
            raise ProblemError(f"it names {name} twice")
    return tuple(names)


def write_names(names: tuple[str, ...]) -> str:
    return f"[{', '.join(names)}]"
