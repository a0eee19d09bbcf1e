"""The fields that a family can ask for, each with its check.

Most builders take the field's name, the key and what is asked in plain words, and then `weight`,
`mistakes` (see `Mistake`), `follows` (one `Follows` or several) and `fixed` (see `Fixed`). No size
is taken from a key, since the student may have to find it. A key that is None or empty means the
answer `none`.

Every check accepts correct roundings, and by itself recognises a
transpose, a flipped sign, a missing conjugate or impulse, a single wrong entry and too few digits.

>>> from eigensheet.grader.marking import mark
>>> fields = [multiset("poles", [-1, -1], "the poles"), yes_no("bibo", True, "is it stable?")]
>>> result = mark(fields, {"poles": "-1", "bibo": "yes"})
>>> result["poles"].mistake, result["bibo"].status
('multiplicity', 'correct')
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from string import ascii_lowercase
from typing import TYPE_CHECKING, Any, TypedDict

from eigensheet.algebra import (
    IntervalSet,
    Matrix,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    System,
    eigenvalues,
    eye,
    hstack,
    jordan_blocks,
    multiplicities,
    symbols_in,
)
from eigensheet.algebra.regions.region import EVERYWHERE, Region
from eigensheet.grader import kinds
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks import bases, comparisons, forms, intervals
from eigensheet.grader.checks.points import check_points
from eigensheet.grader.checks.properties import Property, check_property, check_together
from eigensheet.grader.checks.realizations import D_FORGOTTEN, Realization
from eigensheet.grader.checks.regions import Within
from eigensheet.grader.checks.rounding import matches
from eigensheet.grader.checks.sequences import check_sequence, same_sequence
from eigensheet.grader.checks.similarity import PARTS, Change
from eigensheet.grader.checks.ticks import check_matching, check_ticks
from eigensheet.grader.checks.transformations import FORMULAS, Transformation
from eigensheet.grader.fields import RIGHT, Field, Follows, Joint, Mistake, wrong
from eigensheet.grader.kinds import UNFIXED, Fixed, Kind
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import as_kind, entries, outline

if TYPE_CHECKING:
    from typing_extensions import Unpack

LACKS = "This does not have the property that is asked for."
MISCOUNTED = "This is not the right number. Check what has to be counted, and count again."
_MATRICES = {"A": "state", "B": "input", "C": "output", "D": "feedthrough"}


class Options(TypedDict, total=False):
    weight: float
    mistakes: Mistake | Iterable[Mistake]
    follows: Follows | Iterable[Follows]
    fixed: Fixed
    hint: str


def _field(
    name: str,
    key: Any,
    about: str,
    kind: Kind,
    check: Callable[[Answer, Any], Mark],
    same: Callable[[Answer, Any], bool],
    options: Options,
) -> Field:
    if unknown := set(options) - set(Options.__annotations__):
        raise TypeError(f"the field {name} has no option {min(unknown)}")
    key = as_kind(key, kind)
    mistakes, follows = options.get("mistakes", ()), options.get("follows", ())
    return Field(
        name,
        _with_parameters(kind, key),
        key,
        about,
        lambda answer: check(answer, key),
        same,
        options.get("weight", 1),
        (mistakes,) if isinstance(mistakes, Mistake) else tuple(mistakes),
        (follows,) if isinstance(follows, Follows) else tuple(follows),
        fixed=options.get("fixed", UNFIXED),
        hint=options.get("hint", ""),
    )


def _with_parameters(kind: Kind, key: Any) -> Kind:
    """The kind, admitting every symbol that the key holds."""
    numbers: list[Any] = []
    for x in entries(key):
        polynomials = (x.num, x.den) if isinstance(x, RatFunc) else (x,)
        numbers += [c for p in polynomials for c in getattr(p, "coefficients", (p,))]
    names = {name for x in numbers for name in symbols_in(x)} - {kind.variable, *kind.parameters}
    return replace(kind, parameters=(*kind.parameters, *sorted(names))) if names else kind


def _variable(key: Any, var: str | None, default: str = "s") -> str:
    return var or next((x.var for x in entries(key) if isinstance(x, (Poly, RatFunc))), default)


def equal(name: str, key: Any, about: str, kind: Kind, **options: Unpack[Options]) -> Field:
    """The one right value, of any kind."""
    if kind.shape == "multiset":
        return multiset(name, key, about, kind=kind, **options)
    return _field(name, key, about, kind, comparisons.check_equal, matches, options)


def number(name: str, key: Scalar | int | None, about: str, **options: Unpack[Options]) -> Field:
    return equal(name, key, about, kinds.NUMBER, **options)


def count(name: str, key: int | None, about: str, **options: Unpack[Options]) -> Field:
    """A whole number, such as a rank. Nothing follows from an answer that cannot be one."""

    def whole(value: Any) -> int | None:
        if value is not None and (value.denominator != 1 or value < 0):
            raise ValueError("not a count")
        return None if value is None else int(value)

    def check(answer: Answer, key: Any) -> Mark:
        return RIGHT if matches(answer, key) else wrong(MISCOUNTED)

    field = _field(name, key, about, kinds.NUMBER, check, matches, options)
    # Where `none` is the right answer, reading it as 0 would cost the mark.
    return replace(field, prepare=whole, fixed=replace(field.fixed, count=key is not None))


def matrix(name: str, key: Matrix | None, about: str, **options: Unpack[Options]) -> Field:
    """A matrix of numbers. A row is not a column, unless `fixed` says which of them it is."""
    return equal(name, key, about, kinds.MATRIX, **options)


def feedthrough(name: str, key: Matrix | None, about: str, **options: Unpack[Options]) -> Field:
    """A matrix for which a plain 0 will do if it is zero."""
    return _field(name, key, about, kinds.MATRIX, comparisons.check_feedthrough, matches, options)


def vector(name: str, key: Any, about: str, **options: Unpack[Options]) -> Field:
    """Numbers in order, typed as a row, a column or a list. The key is a sequence or a Matrix."""
    return equal(name, key, about, kinds.VECTOR, **options)


def multiset(
    name: str, key: Any, about: str, *, kind: Kind = kinds.MULTISET, **options: Unpack[Options]
) -> Field:
    """Values in any order, each as often as it occurs. `kind=POLYNOMIAL` asks for polynomials."""

    def check(answer: Answer, key: Any) -> Mark:
        return comparisons.check_collection(answer, key, repeats=True)

    kind = replace(kind, shape="multiset")
    return _field(name, key, about, kind, check, comparisons.same_multiset, options)


def distinct(
    name: str, key: Any, about: str, *, kind: Kind = kinds.MULTISET, **options: Unpack[Options]
) -> Field:
    """A set: each value once, in any order. A value that is typed twice is forgiven."""

    def check(answer: Answer, key: Any) -> Mark:
        return comparisons.check_collection(answer, key, repeats=False)

    kind = replace(kind, shape="multiset")
    once = [x for x, _ in multiplicities(as_kind(key, kind) or ())]
    return _field(name, once, about, kind, check, comparisons.same_set, options)


def polynomial(
    name: str, key: Poly | None, about: str, *, var: str | None = None, **options: Unpack[Options]
) -> Field:
    kind = replace(kinds.POLYNOMIAL, variable=_variable(key, var))
    return equal(name, key, about, kind, **options)


def transfer(
    name: str,
    key: Matrix | RatFunc | None,
    about: str,
    *,
    var: str | None = None,
    **options: Unpack[Options],
) -> Field:
    """A transfer matrix. One function is a 1 by 1 Matrix, also for `follows` and `mistakes`."""
    kind = replace(kinds.RATIONAL_MATRIX, variable=_variable(key, var))
    return equal(name, key, about, kind, **options)


def signal(
    name: str, key: Matrix | Scalar | int | None, about: str, **options: Unpack[Options]
) -> Field:
    """A function of t > 0 with its impulses, or a Matrix of them; a column may be a row."""

    def check(answer: Answer, key: Any) -> Mark:
        return comparisons.check_equal(comparisons.upright(answer, key), key)

    def same(answer: Answer, value: Any) -> bool:
        return matches(comparisons.upright(answer, value), value)

    kind = kinds.TIME_MATRIX if isinstance(key, Matrix) else kinds.TIME
    return _field(name, key, about, kind, check, same, options)


def sequence(
    name: str, key: Matrix | tuple[Scalar, ...] | Scalar, about: str, **options: Unpack[Options]
) -> Field:
    """A function of k = 0, 1, 2, ..., or a Matrix or tuple of them. delta(k) is the unit pulse."""
    kind = Kind("scalar", "function", "k")
    if isinstance(key, (Matrix, tuple)):
        kind = replace(kind, shape="matrix" if isinstance(key, Matrix) else "vector")
    return _field(name, key, about, kind, check_sequence, same_sequence, options)


def function_on(
    name: str,
    key: Scalar,
    about: str,
    around: intervals.Around,
    *,
    scaled: bool = False,
    **options: Unpack[Options],
) -> Field:
    """A function that equals the key on the interval; if `scaled`, up to a constant factor."""
    check = partial(intervals.check_on, key=key, around=around, scaled=scaled)
    same = partial(intervals.same_on, around=around, scaled=scaled)
    return replace(equal(name, key, about, kinds.FUNCTION, **options), check=check, same=same)


def points(name: str, key: Matrix, about: str, **options: Unpack[Options]) -> Field:
    """The columns of the key, in any order. One that is typed twice is forgiven."""
    return replace(
        equal(name, key, about, kinds.VECTORS, **options),
        check=lambda answer: check_points(answer, key),
        same=lambda answer, value: check_points(answer, value) == RIGHT,
    )


def yes_no(
    name: str, key: bool, about: str, adjective: str = "", **options: Unpack[Options]
) -> Field:
    """With the adjective "controllable", that word means yes and "not controllable" no."""
    return replace(equal(name, key, about, kinds.YES_NO, **options), adjective=adjective)


def stability(name: str, key: str, about: str, **options: Unpack[Options]) -> Field:
    """One of "asymptotically stable", "marginally stable" and "unstable"."""
    if key not in kinds.STABILITY.choices:
        raise ProblemError(f"{key!r} is not a class of stability")
    return equal(name, key, about, kinds.STABILITY, **options)


def choice(
    name: str,
    key: int | str | Iterable[int | str],
    about: str,
    choices: int | Sequence[object],
    *,
    several: bool | None = None,
    **options: Unpack[Options],
) -> Field:
    """Multiple choice, answered by letter. A template prints the list with `choices(...)`.

    `choices` are the choices as printed, or their number. The key is the right one's letter or its
    number from 1. A list of those lets students tick several, and earn the share of the right
    choices that they tick less the share of the wrong ones.

    >>> choice("stable", [3, 1], "the stable systems", 4).key
    'a, c'
    """
    size = choices if isinstance(choices, int) else len(choices)
    if not 2 <= size <= len(ascii_lowercase):
        raise ProblemError(f"the field {name} needs from 2 to 26 choices, not {size}")
    letters = tuple(ascii_lowercase[:size])
    known = {str(x): letter for n, letter in enumerate(letters, 1) for x in (n, letter)}
    named = str(key).split(",") if isinstance(key, (int, str)) else list(map(str, key))
    right = {known.get(x.strip().lower(), "") for x in named}
    if "" in right:
        raise ProblemError(f"the answer of {name} must be from 1 to {size}, not {', '.join(named)}")
    if several is None:
        several = len(right) != 1 or not isinstance(key, (int, str))
    if len(right) != 1 and not several:
        raise ProblemError(f"the field {name} takes one letter, but has {len(right)} right choices")
    kind = Kind("choice", choices=letters, lettered=True, several=several)
    return _field(
        name, ", ".join(sorted(right)) or "none", about, kind, check_ticks, matches, options
    )


def matching(name: str, key: Sequence[int], about: str, **options: Unpack[Options]) -> Field:
    """A letter for each numbered item. The key has the number of each one's letter, from 1.

    >>> matching("match", [3, 1, 2], "the plot of each system").key
    'c, a, b'
    """
    letters = tuple(ascii_lowercase[: len(key)])
    if not 2 <= len(key) <= 9 or any(n not in key for n, _ in enumerate(key, 1)):
        raise ProblemError(f"the key of {name} must be an order of 1, 2, ..., with 2 to 9 numbers")
    kind = Kind("choice", choices=letters, lettered=True, matched=True)
    text = ", ".join(letters[n - 1] for n in key)
    return _field(name, text, about, kind, check_matching, matches, options)


def range(
    name: str,
    key: IntervalSet | None,
    about: str,
    *,
    var: str | None = None,
    **options: Unpack[Options],
) -> Field:
    """A set of real numbers. It matters whether each end belongs to it."""
    kind = replace(kinds.RANGE, variable=var or (key.var if key else "k"))
    return equal(name, key, about, kind, **options)


def region(
    name: str,
    key: Region,
    about: str,
    letters: Sequence[str],
    assumed: Region = EVERYWHERE,
    **options: Unpack[Options],
) -> Field:
    """Any inequalities in the letters that are equivalent to the key, where `assumed` holds."""
    within = Within(tuple(letters), assumed)
    kind = Kind("range", variable=letters[0], parameters=within.letters[1:], region=True)
    return _field(name, key, about, kind, within.check, within.same, options)


def scaled(
    name: str, key: Any, about: str, *, kind: Kind = kinds.VECTOR, **options: Unpack[Options]
) -> Field:
    """The key times any constant other than zero."""
    check, same = comparisons.check_multiple, comparisons.is_multiple
    return _field(name, key, about, kind, check, same, options)


def _same_span(answer: Answer, value: Matrix | None) -> bool:
    return bases.check_span(answer, value) == RIGHT


def span(name: str, key: Matrix | None, about: str, **options: Unpack[Options]) -> Field:
    """Any basis of the space that the key's columns span."""
    basis = None if key is None else key.image()
    return _field(name, basis, about, kinds.BASIS, bases.check_span, _same_span, options)


def eigenvectors(name: str, A: Matrix, about: str, **options: Unpack[Options]) -> Field:
    """A basis of every eigenspace of A, in any order and at any scale."""
    kernels = {value: A.shifted(value).kernel() for value in dict.fromkeys(eigenvalues(A))}
    spaces = [(value, basis.ncols) for value, basis in kernels.items()]

    def check(answer: Answer, _: Matrix) -> Mark:
        return bases.check_eigenvectors(answer, A, spaces)

    options.setdefault("fixed", Fixed(A.nrows))
    key = hstack(*kernels.values())
    return _field(name, key, about, kinds.VECTORS, check, bases.same_directions, options)


def similar(
    name: str,
    key: Matrix,
    about: str,
    form: forms.Form | None = None,
    **options: Unpack[Options],
) -> Field:
    """Any matrix that is similar to the key and, like the key, in this form."""
    change = Change(System.of(key), eye(key.nrows), form or forms.unrestricted())
    check = Joint((name,), Transformation(change, None, {"A": name}))

    def same(answer: Answer, value: Matrix) -> bool:
        if (
            isinstance(form, forms.Jordan)
            and jordan_blocks(value)
            and outline(answer.value) == value.shape
        ):
            return Change(System.of(value), eye(value.nrows), forms.jordan(value)).has_form(
                "A", answer
            )
        return matches(answer, value)

    options.setdefault("fixed", Fixed(*key.shape))
    return replace(matrix(name, key, about, **options), check=check, same=same)


def satisfying(
    name: str,
    key: Any,
    about: str,
    *,
    kind: Kind = kinds.MATRIX,
    residuals: Callable[[Any], Any] | None = None,
    holds: Callable[[Any], bool] | None = None,
    message: str = LACKS,
    any_size: bool = False,
    **options: Unpack[Options],
) -> Field:
    """Any value with a property; the key is one of them.

    `residuals(value)` gives what must vanish: scalars, polynomials, matrices, or a list of these.
    A rounded answer is right if they vanish somewhere within its rounding. `holds(value)` is for
    open conditions, such as stability, and gets the face value. A matrix or vector must have the
    key's size, unless `any_size`. `message` says what fails.
    """
    wanted = Property(residuals, holds, message)

    def check(answer: Answer, key: Any) -> Mark:
        return check_property(answer, key, wanted, any_size)

    return _field(name, key, about, kind, check, matches, options)


def together(
    fields: Sequence[Field],
    *,
    residuals: Callable[..., Any] | None = None,
    holds: Callable[..., bool] | None = None,
    message: str = LACKS,
) -> list[Field]:
    """The fields, now right or wrong as one, by a property as in `satisfying`.

    The functions get one value for each field, of any size, and None for `none`. If they raise
    because the sizes do not fit, the answers are wrong.
    """
    wanted = Property(residuals, holds, message)
    names = tuple(field.name for field in fields)
    check = Joint(names, lambda work: check_together(work, fields, wanted))
    return [replace(field, check=check) for field in fields]


def transformation(
    system: System,
    Q: Matrix,
    form: forms.Form,
    *,
    similarity: str,
    names: Sequence[str | None] = ("Ahat", "Bhat", "Chat"),
    ask_transform: bool = True,
) -> list[Field]:
    """A change of basis into a form, and the matrices A, B and C that it gives.

    Q is one valid choice, with x = Qz under either convention. The first field is Q or, if
    `similarity` is "z=Tx", T = Q^-1. A matrix that has no name or no entries is not asked for.
    Use `dataclasses.replace` to give a field another weight, other words or further mistakes.
    """
    if similarity not in ("x=Qz", "z=Tx"):
        raise ProblemError(f'the similarity convention is "x=Qz" or "z=Tx", not {similarity!r}')
    change = Change(system, Q, form, inverse=similarity == "z=Tx")
    letter = "T" if change.inverse else "Q"
    asked = {
        p: name for p, name in zip(PARTS, names, strict=False) if name and change.key[p].entries
    }
    fields = [
        matrix(name, change.key[p], f"the new {_MATRICES[p]} matrix, {FORMULAS[letter][p]}")
        for p, name in asked.items()
    ]
    if ask_transform:
        about = f"the change of basis, with {similarity.replace('=', ' = ')}"
        fields.insert(0, matrix(letter, change.T if change.inverse else Q, about))
    judge = Transformation(change, letter if ask_transform else None, asked)
    # Nearly any B or C is right in some basis.
    needs = {asked[p]: (fields[0].name,) for p in asked if p != "A"}
    alone = {asked["A"]: f"the state matrix in {form.name}"} if "A" in asked else None
    check = Joint(tuple(field.name for field in fields), judge, needs=needs, alone=alone)
    return [replace(field, check=check, fixed=Fixed(*field.key.shape)) for field in fields]


def realization(
    G: Matrix | None,
    key: System | None,
    *,
    minimal: bool = False,
    names: Sequence[str | None] = ("A", "B", "C", "D"),
    follows: str | None = None,
) -> list[Field]:
    """Any realization of G, of any size unless `minimal`; the key is one of them.

    Without a key, G has no realization and each answer is `none`. For a constant G, A, B and C
    are `none`. The name of D may be None. `follows` names an earlier field that asks for G: a
    realization of the student's own wrong G is then carried.
    """
    asked = {part: name for part, name in zip("ABCD", names, strict=False) if name}
    whose = "a minimal realization" if minimal else "a realization"
    sizes = {} if G is None else dict(zip("ABCD", kinds.of_realization(*G.shape), strict=True))
    fields = [
        matrix(
            name,
            getattr(key, part, None),
            f"the {_MATRICES[part]} matrix of {whose}",
            fixed=sizes.get(part, UNFIXED),
        )
        for part, name in asked.items()
    ]
    if G is None or key is None:
        return fields
    judge = Realization(G.map(RatFunc.of), key, minimal, asked, follows)
    triple = tuple(name for part, name in asked.items() if part != "D")
    sources = (follows,) if follows else ()
    check = Joint(tuple(asked.values()), judge, sources, dict.fromkeys(triple, triple))
    known = {} if key.D.is_zero else {asked.get("D"): (D_FORGOTTEN,)}
    return [replace(field, check=check, mistakes=known.get(field.name, ())) for field in fields]
