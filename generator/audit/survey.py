"""One level of one family over many seeds: its faults, and how fair its variants are."""

import traceback
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import fmean, median, pstdev
from time import process_time

from eigensheet.algebra import EigensheetError
from eigensheet.generator.audit.opinion import key_faults, miss_faults, opinion_faults, opinion_file
from eigensheet.generator.family import Family
from eigensheet.generator.problem import Problem, drawn
from eigensheet.generator.selection import Selection

WIDEST_SPREAD = 0.25
"""The standard deviation of effort, as a share of its mean."""
ENOUGH_FOR_SPREAD = 40
THOROUGH = 3
"""For so many seeds of a level every near miss is tried, and for the others one each."""
SAMPLE = 25
"""The guess and the copied answers are marked on so many problems of a level."""
STRIDE = 5
"""After the sample, near misses and documents, which take longest, are tried at this interval."""
GIVE_UP = 20
"""After so many faults, more seeds would say nothing new."""

Check = Callable[[Problem], Iterable[str]]


@dataclass(frozen=True)
class Fault:
    check: str
    """draw, key, opinion, near misses, documents or effort."""
    seed: int | None
    message: str


@dataclass(frozen=True)
class Survey:
    family: str
    level: int
    seeds: int
    faults: tuple[Fault, ...]
    has_opinion: bool
    cases: Mapping[str, int]
    effort: float = 0
    spread: float = 0
    largest: int = 0
    distinct: int = 0
    guess: float = 0
    """The mean share of the points for the commonest answer to each field."""
    copied: float = 0
    """The mean share of the points for another variant's key."""
    milliseconds: float = 0
    """The median processor time of a draw with its solution."""


def _explained(error: Exception) -> str:
    if isinstance(error, EigensheetError):
        return str(error)
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({place.filename}, line {place.lineno})"


def _found(name: str, check: Check, problem: Problem, seed: int) -> list[Fault]:
    try:
        return [Fault(name, seed, message) for message in check(problem)]
    except Exception as error:  # An author's code may fail in any way, and that is a finding.
        return [Fault(name, seed, _explained(error))]


def _with_working(check: Check, problem: Problem) -> Iterator[str]:
    if problem.solution.working:
        yield from (f"with working, {x}" for x in check(problem.choosing(Selection(working=True))))


def _by_each_method(check: Check, problem: Problem) -> Iterator[str]:
    for method in problem.family.methods:
        chosen = problem.choosing(Selection(methods=(method,)))
        yield from (f"by the method {method}, {fault}" for fault in check(chosen))


def _share(problems: Sequence[Problem], sheets: Iterable[Mapping[str, str]]) -> float:
    results = (p.mark(sheet, points=1) for p, sheet in zip(problems, sheets, strict=False))
    return fmean([result.points for result in results] or [0])


def _commonest(answers: Mapping[str, Counter[str]], own: Mapping[str, str]) -> dict[str, str]:
    """The best guess for a problem, made without seeing that problem."""
    others = {name: answers[name] - Counter([text]) for name, text in own.items()}
    return {name: counts.most_common(1)[0][0] for name, counts in others.items() if counts}


def survey(family: Family, level: int, seeds: Sequence[int], documents: Check) -> Survey:
    """`documents` yields what is wrong with a problem's statement and solution."""
    faults: list[Fault] = []
    sample: list[Problem] = []
    cases = Counter(dict.fromkeys(family.cases, 0))
    answers: dict[str, Counter[str]] = {}
    efforts: list[float] = []
    times, givens, largest = [], set(), 0
    for seed in seeds:
        if len(faults) >= GIVE_UP:
            break
        start = process_time()
        try:
            problem = drawn(family, seed, level)
            times.append(process_time() - start)
            key, text = problem.key, str(problem.givens)
        except Exception as error:
            faults.append(Fault("draw", seed, _explained(error)))
            continue
        checks: dict[str, Check] = {"key": key_faults, "opinion": opinion_faults}
        if len(efforts) < SAMPLE or len(efforts) % STRIDE == 0:
            checks["near misses"] = partial(miss_faults, every=len(efforts) < THOROUGH)
            checks["documents"] = documents
        for name, check in checks.items():
            faults += _found(name, check, problem, seed)
        if "documents" in checks:
            faults += _found("key", partial(_with_working, key_faults), problem, seed)
            faults += _found("documents", partial(_with_working, documents), problem, seed)
            faults += _found("documents", partial(_by_each_method, documents), problem, seed)
        cases[problem.case] += 1
        efforts.append(problem.effort)
        givens.add(text)
        largest = max(largest, problem.workload.largest)
        for name, answer in key.items():
            answers.setdefault(name, Counter())[answer] += 1
        sample += [problem] * (len(sample) < SAMPLE)
    has_opinion = opinion_file(family).is_file()
    if not efforts:
        return Survey(family.id, level, 0, tuple(faults), has_opinion, dict(cases))
    spread = pstdev(efforts) / (fmean(efforts) or 1)
    if spread > WIDEST_SPREAD and len(efforts) >= ENOUGH_FOR_SPREAD and not family.source:
        message = (
            f"effort runs from {min(efforts):g} to {max(efforts):g}, with a standard deviation of "
            f"{spread:.0%} of its mean. Narrow the family's band until that is {WIDEST_SPREAD:.0%}."
        )
        faults.append(Fault("effort", None, message))
    return Survey(
        family.id,
        level,
        len(efforts),
        tuple(faults),
        has_opinion,
        dict(cases),
        effort=fmean(efforts),
        spread=spread,
        largest=largest,
        distinct=len(givens),
        guess=_share(sample, (_commonest(answers, problem.key) for problem in sample)),
        copied=_share(sample, (problem.key for problem in sample[1:])),
        milliseconds=1000 * median(times),
    )
