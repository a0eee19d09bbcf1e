"""The functions of the public interface. Import them from `eigensheet`."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real

from eigensheet import question_banks
from eigensheet.algebra.errors import ProblemError
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.problem import Problem, drawn, narrowed, posed
from eigensheet.generator.selection import Selection, check_methods
from eigensheet.generator.spelling import unknown
from eigensheet.grader.marking import compare
from eigensheet.grader.marks import TOLERANCES, Result, Rules
from eigensheet.grader.notebooks import Displayed
from eigensheet.question_banks import families

__all__ = ["compare", "families", "grade", "problem"]


def problem(
    family: str,
    seed: int | str = 1,
    *,
    level: int = 2,
    case: str | Sequence[str] | None = None,
    conventions: Mapping[str, str] | Conventions | None = None,
    given: Mapping[str, object] | None = None,
    version: int | None = None,
    ask: Sequence[str] | None = None,
    working: bool = False,
    method: str = "",
) -> Problem:
    """Draw a problem of a family from a seed, or pose one from your own givens.

    The same seed, level and case give the same problem on every platform; `version` keeps it so
    across releases. With `given`, the seed and the level play no part, unless it only narrows the
    draw, as the `topic` of `concepts` does. `case` may be a list, for any of these cases, and `ask`
    names the only fields to ask for. `working` adds the fields that show the work, and `method`
    chooses how the solution goes. Raises ProblemError, with the reason, if there is no such
    problem.
    """
    found = question_banks.family(family, version)
    chosen = Conventions.of(conventions)
    if given is not None and case is not None:
        raise ProblemError("The givens decide the case. Leave out either 'case' or 'given'.")
    methods = (method,) if method else ()
    try:
        check_methods(methods, found.methods)
    except ProblemError as error:
        raise ProblemError(f"{found.id}: {error}") from None
    with question_banks.blaming_the_course():
        if given is None:
            whole = drawn(found, seed, level, case, chosen)
        elif found.is_fixed_by(given):
            whole = posed(found, given, chosen)
        else:
            whole = narrowed(found, given, seed, level, chosen)
    names = None if ask is None else (ask,) if isinstance(ask, str) else tuple(ask)
    return whole.choosing(Selection(names, working=working, methods=methods))


def grade(
    problem: Problem,
    answers: Mapping[str, object],
    *,
    points: float | None = None,
    carried: float = Rules.carried,
    exact: bool = Rules.exact,
    tolerance: float = Rules.tolerance,
) -> Result:
    """Mark answers, given by field name as a student would type them. Missing ones are blank.

    `points` is what the whole problem is worth, `carried` the share for an answer that follows
    from an earlier wrong one, and `exact` refuses rounded decimals. With a `tolerance` of 0.01, a
    decimal may be 1% off a value that its digits could not give. An unknown field name raises
    ProblemError; an unreadable answer does not, and is marked `invalid`.
    """
    names = [field.name for field in problem.fields]
    for name in answers:
        if name not in names:
            raise ProblemError(f"{problem.family.id}: {unknown('field', name, names)}")
    if points is not None and not 0 <= points < math.inf:
        raise ProblemError(f"'points' must be zero or more, and is {points}.")
    if not 0 <= carried <= 1:
        raise ProblemError(f"'carried' is a share from 0 to 1, and is {carried}.")
    if isinstance(tolerance, bool) or not (
        isinstance(tolerance, Real) and 0 <= float(tolerance) < 1
    ):
        raise ProblemError(f"'tolerance' is {TOLERANCES}, and is {tolerance!r}.")
    typed = {name: str(answer) for name, answer in answers.items() if answer is not None}
    rules = Rules(carried, exact, float(tolerance))
    result = problem.mark(typed, points=points, rules=rules)
    return replace(result, kinds={field.name: field.expected for field in problem.fields})


def _cell_html(shown: Problem | Result) -> str:
    from eigensheet.typeset.html.notebooks import cell_html  # Grading imports no typesetting.

    return cell_html(shown)


Displayed.as_html = _cell_html
