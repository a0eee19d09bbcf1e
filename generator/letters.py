"""The given `symbols`, which every family takes: real parameters, such as "m > 0, k > 0".

A family's `solve` does not get it as an argument. It runs with the letters in force, its givens may
hold them, its fields admit them all, and the statement and solution open with what is declared and
assumed. For a family, with everything from `eigensheet.algebra`:

- `declared()` has the `.names` and is false without letters; `has_letters(*scalars)`;
  `variables_in(x)` is `symbols_in` without them; `spare("c", "C")` is a name that none has taken.
- Quotients cancel by themselves, and `factors`, `roots`, `eigenvalues` and `sqrt` work. The order
  of roots means nothing unless `sign` confirms it. `approx(x, declared().point)` is a rough size,
  and `orientation(imag(x)) > 0` picks one of a conjugate pair.
- Formulas are generic. The divisors in the givens, steps and keys, the minor behind a rank or an
  inverse, and the differences of distinct roots are stated as assumptions: `a ≠ 2`. So is that a
  discriminant of unknown sign is positive. Add one with `assume_nonzero(x)`; keep side work
  such as a known mistake out of them `with aside():`.
- A field that needs only the first steps says so with `assumed_for={name: assumed_so_far(work)}`.
  If only such fields are asked, the other assumptions are not stated.
- A verdict must hold for all permitted values. `sign`, and so `stability` and `is_hurwitz`, raise
  `Depends` if it does not; so do `is_nonzero(x)` and `Matrix.sure_rank()`, unlike `if x` and
  `rank()`. Left alone, that refuses the problem. To keep the other fields on offer:

      internal = decided(lambda: stability(A))  # None if it depends on the letters.
      if internal is None:
          return Solution(case, formula_fields, steps, depends={"internal": "routh-parameter"})

  `depends` has the fields that are left out, each with the family that asks for the condition, or
  "". The problem is then refused unless `ask` omits them. In the template they count as unasked.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import fields as dataclass_fields
from dataclasses import is_dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

from eigensheet.algebra import (
    ZERO,
    Condition,
    Depends,
    EigensheetError,
    Expr,
    Letters,
    Matrix,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    assuming,
    decided,
    fraction,
    has_letters,
    imag,
    may_vanish,
    sign,
    symbols_in,
    typed,
    variables_in,
)
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.algebra.letters import NO_LETTERS
from eigensheet.algebra.regions.region import Region
from eigensheet.algebra.scalars.expressions import from_atom
from eigensheet.algebra.scalars.forms import atoms
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.grader.fields import Field
from eigensheet.grader.kinds import NUMBER
from eigensheet.grader.reading import Unreadable, read, read_value
from eigensheet.grader.reading.names import GREEK, is_function, with_letters

NAME = "symbols"
MAX_LETTERS = 8
MAX_LENGTH = 300
STEPS = 600_000
"""Steps of exact arithmetic that solving a problem with letters may take."""

_TAKEN = {
    **dict.fromkeys("eE", "the base of the exponential"),
    **dict.fromkeys("ij", "the imaginary unit"),
    "I": "the identity matrix",
    "s": "the variable of a transfer function",
    "z": "the variable of a transfer function",
    "t": "time",
    "u": "the input",
    "x": "the state",
    "y": "the output",
    "pi": "a number",
    "delta": "the impulse",
}
_ASKS = {
    "routh-parameter": "for the condition for stability",
    "parameter-controllability": "for the values at which controllability is lost",
}
_RELATION = re.compile(r"(<=|>=|!=|<|>)")
_WORD = re.compile(r"(?<![\d.])[A-Za-z]\w*|(?<=[\d.])(?![eE][-+]?\d)[A-Za-z]\w*")
_LETTER = re.compile(rf"(?:{'|'.join(GREEK.values())}|[A-Za-z])(?:\d{{1,2}}|_[A-Za-z\d]{{1,3}})?")
_PAIR = re.compile("[A-Za-z][a-z]")
_SPELLED = str.maketrans({"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", ";": ",", "\\": "", **GREEK})
_EXAMPLE = 'Write it like "a, b" or "m > 0, 0 < zeta < 1".'


def read_letters(source: Any) -> Letters:
    """
    >>> write_letters(read_letters("γ, 0 < K1 < 2"))
    'gamma, K1, K1 > 0, 2 > K1'
    """
    text = ", ".join(map(str, source)) if isinstance(source, (list, tuple)) else str(source)
    if not text.strip():
        return NO_LETTERS
    try:
        return _letters(re.sub(r"\band\b", ",", text.translate(_SPELLED)))
    except EigensheetError as error:
        raise ProblemError(f"The given {NAME} cannot be used: {error}") from None


def _letters(text: str) -> Letters:
    if len(text) > MAX_LENGTH:
        raise ProblemError(f"it is longer than the limit of {MAX_LENGTH} characters.")
    words = (word for word in _WORD.findall(text) if word not in ("sqrt", "pi") or word == text)
    names = tuple(dict.fromkeys(words))
    for name in names:
        _check_name(name)
    if len(names) > MAX_LETTERS:
        raise ProblemError(f"it has {len(names)} letters, and the limit is {MAX_LETTERS}.")
    if len({name.replace("_", "") for name in names}) < len(names):
        raise ProblemError("two of its names differ only by an underscore.")
    items = filter(None, map(str.strip, text.split(",")))
    found = (c for item in items if item not in names for c in _conditions(item, names))
    letters = Letters(names, tuple(found))
    if letters.point is None:
        raise ProblemError("no values were found that meet all its conditions.")
    return letters


def _check_name(name: str) -> None:
    meaning = _TAKEN.get(name) or ("a function" if is_function(name) else "")
    if re.fullmatch(r"[uy]_?\d+|x_?[1-9]\d*", name):
        meaning = f"an entry of {_TAKEN[name[0]]}"
    if meaning:
        raise ProblemError(f"{name} already stands for {meaning}. Choose another letter.")
    if not (_LETTER.fullmatch(name) or _PAIR.fullmatch(name)):
        raise ProblemError(
            f'"{name}" is not a letter. Use names such as a, K1, Kp, omega or omega_n. {_EXAMPLE}'
        )


def _conditions(item: str, names: tuple[str, ...]) -> Iterator[Condition]:
    parts = _RELATION.split(item)
    if len(parts) < 3 or not all(part.strip() for part in parts):
        raise ProblemError(f'"{item}" is neither a letter nor an inequality. {_EXAMPLE}')
    sides = [read_value(part, replace(NUMBER, parameters=names)) for part in parts[::2]]
    for (left, right), relation in zip(pairwise(sides), parts[1::2], strict=True):
        if left is None or right is None or imag(left - right) or not symbols_in(left - right):
            raise ProblemError(f'"{item}" is no condition on a real letter. {_EXAMPLE}')
        if relation == "!=":
            yield Condition(left, "!=", right)
        else:
            larger, smaller = (left, right) if ">" in relation else (right, left)
            yield Condition(larger, ">=" if "=" in relation else ">", smaller)


def letters_of(values: Mapping[str, Any]) -> Letters:
    found: Letters = values.get(NAME, NO_LETTERS)
    return found


def write_letters(letters: Letters) -> str:
    """Text that reads back as the same letters, in the same order."""
    conditions = [f"{typed(c.left)} {c.relation} {typed(c.right)}" for c in letters.conditions]
    short = ", ".join(conditions)
    is_enough = tuple(dict.fromkeys(_WORD.findall(short))) == letters.names
    return short if is_enough else ", ".join([*letters.names, *conditions])


def solved(family: Family, values: Givens, conventions: Conventions, letters: Letters) -> Solution:
    """The family's solution with the letters in force, and with what it assumes of them."""
    givens = {name: value for name, value in values.items() if name != NAME}
    try:
        with assuming(letters) as nonzero, budget(STEPS):
            solution = family.solve(conventions, **givens)
            keys = [item.key for item in solution.fields]
            assumed = assumptions(
                [givens, solution.steps, keys],
                nonzero,
                real_roots=not solution.roots_may_be_complex,
            )
            always = assumptions(givens, ())
    except Depends as error:
        raise ProblemError(refusal(error, family.id, letters)) from None
    except OverBudget:
        raise ProblemError(
            "With these letters, the formulas grow past the limit on work. Use numbers for some."
        ) from None
    except (ArithmeticError, LookupError, TypeError, AttributeError, AssertionError) as error:
        raise ProblemError(
            "This family needs numbers where these givens have letters. Use numbers for some."
        ) from error
    return replace(
        solution,
        fields=admitting(solution.fields, letters),
        givens={**(solution.givens or givens), NAME: letters},
        assumed=tuple(dict.fromkeys((*solution.assumed, *assumed))),
        assumed_for={name: (*always, *own) for name, own in solution.assumed_for.items()},
    )


def working(work: Callable[[], Sequence[Field]], letters: Letters) -> list[Field]:
    """The fields that show the work, found with the letters in force."""
    try:
        with assuming(letters), budget(STEPS):
            return admitting(work(), letters)
    except (Depends, OverBudget):
        raise ProblemError(
            "With these letters, no one formula gives the fields that show the work. "
            "Leave out 'working', or use numbers for some."
        ) from None


def admitting(fields: Sequence[Field], letters: Letters) -> list[Field]:
    """The fields with every letter allowed, so that the reader gives away nothing of a key."""
    for item in fields:
        if item.kind.variable in letters.names and item.kind.shape != "range":
            raise ProblemError(
                f"The given {NAME} cannot be used: {item.kind.variable} is the variable of "
                f"{item.about}. Choose another letter."
            )
    return [
        replace(item, kind=replace(with_letters(item.kind, letters.names), letters=letters))
        if item.kind.shape != "choice"
        else item
        for item in fields
    ]


def check_typable(fields: Sequence[Field], letters: Letters) -> None:
    """Refuse a key that is past the limits on what a student may type."""
    for item in fields if letters else ():
        if any(scalars_in(item.key)):
            try:
                read(typed(item.key), item.kind)
            except Unreadable:
                raise ProblemError(
                    f"With these letters, the answer to {item.name} is too involved to type and "
                    "check. Use numbers for some, or leave it out with ask."
                ) from None


def scalars_in(value: Any) -> Iterator[Expr]:
    """Every scalar in a value, or in a structure of values, that is not rational."""
    if isinstance(value, Expr):
        yield value
    elif isinstance(value, Matrix):
        yield from scalars_in(value.entries)
    elif isinstance(value, Poly):
        yield from scalars_in(value.coefficients)
    elif isinstance(value, RatFunc):
        yield from scalars_in((value.num, value.den))
    elif isinstance(value, Mapping):
        yield from scalars_in(list(value.values()))
    elif isinstance(value, (list, tuple)):
        for item in value:
            yield from scalars_in(item)
    elif is_dataclass(value) and not isinstance(value, (type, Region)):
        yield from scalars_in([getattr(value, item.name) for item in dataclass_fields(value)])


def _divisors(x: Any) -> Iterator[Scalar]:
    if isinstance(x, Expr):
        yield fraction(x)[1]
        for _, powers, exponent in x.terms:
            yield from (from_atom(atom) for atom, n in powers if n < 0)
            yield from _divisors(exponent)


def assumptions(
    values: Any, nonzero: Sequence[Scalar], *, real_roots: bool = True
) -> tuple[Condition, ...]:
    """What makes these values defined and their roots real, and what was taken not to vanish."""
    scalars = list(scalars_in(values))
    radicands = _distinct(a.argument for x in scalars for a in atoms(x) if a.kind == "log")
    positive = [
        x
        for x in radicands
        if real_roots
        and has_letters(x)
        and not variables_in(x)
        and decided(partial(sign, x)) is None
    ]
    divisors = _distinct(d for x in scalars for d in _divisors(x))
    implied = [factor for x in positive for factor in may_vanish(x)]
    factors = _distinct([*nonzero, *(factor for d in divisors for factor in may_vanish(d))])
    return (
        *(Condition(x, ">", ZERO) for x in positive),
        *(Condition(x, "!=", ZERO) for x in factors if x not in implied),
    )


def _distinct(values: Iterable[Scalar]) -> list[Scalar]:
    return list(dict.fromkeys(values))


def dependence(depends: Mapping[str, str], others: Sequence[str], letters: Letters) -> str:
    """Why these fields cannot be asked, and what can be done."""
    remedy = f"leave it out with ask = {json.dumps(list(others))}" if others else ""
    families = " or ".join(dict.fromkeys(filter(None, depends.values())))
    return _message(f"The answer to {' and '.join(depends)}", letters, remedy, families)


def refusal(error: Depends, family: str, letters: Letters) -> str:
    """Why a family cannot go on."""
    other = "" if error.family == family else error.family
    return _message(f"The solution needs {error.what}, which", letters, "", other)


def _message(subject: str, letters: Letters, remedy: str, family: str) -> str:
    remedies = [
        f"Declare a sign or a range in {NAME} that settles it",
        remedy,
        family and f"use the family {family}, which asks {_ASKS.get(family, 'for the condition')}",
    ]
    values = f"value{'s' * (len(letters.names) > 1)} of {', '.join(letters.names)}"
    return f"{subject} depends on the {values}. {'; or '.join(filter(None, remedies))}."
