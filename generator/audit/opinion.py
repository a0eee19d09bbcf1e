"""The grader against a family's second opinion, on the key and on near misses."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from runpy import run_path
from types import SimpleNamespace
from typing import Any

from eigensheet.algebra import (
    TIME,
    Interval,
    IntervalSet,
    Matrix,
    Poly,
    RatFunc,
    exp,
    eye,
    symbol,
    typed,
)
from eigensheet.algebra.regions.region import REVERSED, Region
from eigensheet.generator.audit.floating import floats
from eigensheet.generator.family import Family
from eigensheet.generator.problem import Problem
from eigensheet.generator.randomness import Stream
from eigensheet.grader.by_hand import AWAITING
from eigensheet.grader.fields import Field
from eigensheet.grader.kinds import Kind

Judge = Callable[[Any, Any], Iterable[Any]]


@cache
def _loaded(path: Path) -> Judge | None:
    return run_path(str(path))["judge"] if path.is_file() else None


def opinion_file(family: Family) -> Path:
    file = family.source or family.template
    name = file.name.partition(".")[0]
    return file.parent / "second_opinions" / f"{name}.py"


def judge_of(family: Family) -> Judge | None:
    return _loaded(opinion_file(family))


def _floats(value: Any, kind: Kind) -> Any:
    return floats(value, "" if kind.entries == "number" else kind.variable or "s")


def accepts(judge: Judge, problem: Problem, answers: Mapping[str, Any]) -> bool:
    """The second opinion on the key with these values in place of its own."""
    given = {g.name: _floats(problem.values.get(g.name), g.kind) for g in problem.family.givens}
    answer = {f.name: _floats(answers.get(f.name, f.key), f.kind) for f in problem.fields}
    try:
        return all(judge(SimpleNamespace(**given), SimpleNamespace(**answer)))
    except (ValueError, TypeError, AttributeError, IndexError, ZeroDivisionError):
        if not answers:
            raise
        return False  # The sizes do not fit, a matrix is singular, or something is `none`.


def _nudged(x: Any, kind: Kind, rng: Stream) -> Any:
    by = Fraction(rng.choice((7, -7, 1)), 7)
    if isinstance(x, RatFunc):
        return x + by / Poly((3, 1), x.var)
    if kind.entries == "time":
        return x + by * exp(-TIME)
    if kind.entries == "function" and kind.variable:
        return x + by * symbol(kind.variable) ** 2
    return x + (1 if kind.shape == "scalar" else by)


def near_misses(field: Field, rng: Stream) -> Iterator[Any]:
    """Values close to the key. Where many answers are right, some of these may be too."""
    key, kind = field.key, field.kind
    if kind.matched:
        letters = key.split(", ")
        for i, a in enumerate(letters[1:]):
            yield ", ".join([*letters[:i], a, letters[i], *letters[i + 2 :]])
    elif kind.shape == "choice":
        yield from (choice for choice in kind.choices if choice != typed(key))
    elif typed(key) == "none":
        one = Poly((1,), kind.variable or "s") if kind.entries == "polynomial" else Fraction(1)
        everything = IntervalSet((Interval(),), kind.variable)
        shapes = {"scalar": one, "matrix": eye(2), "vectors": eye(2), "range": everything}
        yield shapes.get(kind.shape, (one,))
    elif isinstance(key, IntervalSet):
        first, *rest = key.intervals
        if first.low is not None:
            yield replace(key, intervals=(replace(first, low=first.low - 1), *rest))
            yield replace(key, intervals=(replace(first, low_closed=not first.low_closed), *rest))
        yield ~key
    elif isinstance(key, Region):
        yield None
        if key.parts:
            yield key.map(lambda c: replace(c, relation=REVERSED[c.relation]))
    elif isinstance(key, Matrix):
        for _ in range(2):
            i, j = rng.integer(0, key.nrows - 1), rng.integer(0, key.ncols - 1)
            yield key.replaced(i, j, _nudged(key[i, j], kind, rng))
        yield from (other for other in (-key, key.T if key.is_square else key) if other != key)
    elif isinstance(key, (tuple, list)):
        i = rng.integer(0, len(key) - 1)
        yield (*key[:i], _nudged(key[i], kind, rng), *key[i + 1 :])
        yield tuple(key[1:]) or None
    else:
        yield _nudged(key, kind, rng)


def key_faults(problem: Problem) -> Iterator[str]:
    key = problem.key
    for name, found in problem.mark(key).items():
        if found.status != "correct" and found != AWAITING:
            yield f"the key {name} = {key[name]} is marked {found.status}: {found.message}"


def opinion_faults(problem: Problem) -> Iterator[str]:
    judge = judge_of(problem.family)
    if judge and not accepts(judge, problem, {}):
        yield "the floating-point route disagrees with the key"


def miss_faults(problem: Problem, *, every: bool = True) -> Iterator[str]:
    """Each near miss must be refused, unless the second opinion finds that it is right too.

    Without `every`, one near miss is tried, which the seed picks.
    """
    key, judge = problem.key, judge_of(problem.family)
    rng = Stream("near misses", problem.seed)
    every = every or not judge
    marked = [field for field in problem.fields if not field.is_prose]
    for field in marked if every else [rng.choice(marked)]:
        misses, refused = list(near_misses(field, rng)), False
        for miss in misses if every else [rng.choice(misses)]:
            result = problem.mark({**key, field.name: typed(miss)})
            full = all(result[item.name].status == "correct" for item in marked)
            refused |= not full
            if judge and full != accepts(judge, problem, {field.name: miss}):
                ours, theirs = ("accepts", "refuses") if full else ("refuses", "accepts")
                yield (
                    f"the grader {ours} {field.name} = {typed(miss)}, "
                    f"which the floating-point route {theirs}"
                )
        if not refused and not judge:
            yield f"no near miss of {field.name} is refused"


def faults(problem: Problem) -> Iterator[str]:
    """Whatever is wrong with the marks for the key and for answers near it."""
    for check in (key_faults, opinion_faults, miss_faults):
        yield from check(problem)
