"""The given `form` of the realization families: a controllable, observable or modal realization."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from eigensheet.algebra import (
    ONE,
    Matrix,
    Poly,
    ProblemError,
    RatFunc,
    System,
    blocks,
    common_denominator,
    companion,
    ctrb,
    eye,
    factors,
    hstack,
    kron,
    sign,
    sqrt,
    zeros,
)
from eigensheet.generator.given import Given
from eigensheet.generator.spelling import unknown
from eigensheet.generator.steps.realization import CompanionForm, companion_form
from eigensheet.grader.checks.comparisons import HALF
from eigensheet.grader.fields import Field, Joint, Work, wrong
from eigensheet.grader.marks import Mark

FORMS = ("controllable", "observable", "modal")


def _read(text: str) -> str:
    words = [word for word in text.lower().split() if word not in ("canonical", "form")]
    if (name := " ".join(words)) not in FORMS:
        raise ProblemError(unknown("form", text, FORMS))
    return name


FORM = Given("form", optional=True, read=_read, write=str)


@dataclass(frozen=True)
class Fractions:
    """One column of G, less its feedthrough, as the sum of C[:, k] times the kth of the `terms`."""

    column: Matrix
    d: Poly
    terms: list[tuple[Poly, Poly]]
    """Numerators and denominators: the transfer functions from the input to the states."""
    system: System


@dataclass(frozen=True)
class Named:
    """A realization in the form that was asked for."""

    name: str
    system: System
    companion: CompanionForm | None = None
    """Of G for the controllable form, and of its transpose for the observable one."""
    columns: Sequence[Fractions] = ()
    by_rows: bool = False
    """Whether the `columns` are those of the transpose of G."""


def _diagonal(parts: Sequence[Matrix]) -> Matrix:
    return blocks(
        [
            [M if i == j else zeros(M.nrows, N.ncols) for j, N in enumerate(parts)]
            for i, M in enumerate(parts)
        ]
    )


def _fractions(G: Matrix, j: int) -> Fractions:
    column = G[:, j].map(lambda g: RatFunc(g.num % g.den, g.den))
    d = common_denominator(column)
    s, modes, terms = Poly.variable(d.var), [], []
    for f, times in factors(d):
        f = f.monic()
        centre = -f[f.degree - 1] / f.degree
        square = centre * centre - f[0]
        if f.degree > 2 or (f.degree == 2 and times > 1 and sign(square) < 0):
            raise ProblemError(
                "a modal form by hand needs poles that come from linear and quadratic factors, "
                "with no complex pair repeated. Choose another form, or other poles."
            )
        if f.degree == 2 and sign(square) < 0:
            w = sqrt(-square)
            modes.append(Matrix([[centre, w], [-w, centre]]))
            terms += [(s**0 * w, f), (s - centre, f)]
            continue
        for pole in (centre,) if f.degree == 1 else (centre + sqrt(square), centre - sqrt(square)):
            modes.append(companion(s**times, "last-row") + eye(times) * pole)
            terms += [(s**0, (s - pole) ** k) for k in range(times, 0, -1)]
    if not modes:
        raise ProblemError("a modal form needs a pole from each input. Leave out constant columns.")
    A, plain = _diagonal(modes), companion_form(column, "last-row").system
    B = Matrix([ONE * (k == M.nrows - 1)] for M in modes for k in range(M.nrows))
    C = plain.C @ ctrb(plain.A, plain.B) @ ctrb(A, B).inv()
    return Fractions(column, d, terms, System(A, B, C, plain.D))


def _modal(G: Matrix) -> Named:
    by_rows = G.nrows < G.ncols
    M = G.T if by_rows else G
    columns = [_fractions(M, j) for j in range(M.ncols)]
    A, B, C = ([getattr(one.system, part) for one in columns] for part in "ABC")
    D = M.map(lambda g: (g.num // g.den)[0])
    system = System(_diagonal(A), _diagonal(B), hstack(*C), D)
    return Named("modal", system.dual if by_rows else system, None, columns, by_rows)


def in_form(G: Matrix, name: str, layout: str) -> Named:
    """`layout` is the course's convention for companion matrices."""
    if not all(g.is_proper for g in G.entries) or not common_denominator(G).degree:
        raise ProblemError(
            f"only a proper G with at least one pole has a {name} form. Leave out form."
        )
    if name == "modal":
        return _modal(G)
    found = companion_form(G if name == "controllable" else G.T, layout)
    return Named(name, found.system if name == "controllable" else found.system.dual, found)


def _is_controllable_form(A: Matrix | None, B: Matrix | None, m: int) -> bool:
    """With the coefficients in the last row or in the first. What is None may be anything."""

    def with_last_row(A: Matrix | None, B: Matrix | None) -> bool:
        sizes = {M.nrows for M in (A, B) if M is not None}
        if len(sizes) != 1 or min(sizes) % m:
            return not sizes
        r = min(sizes) // m
        if B is not None and kron(eye(r)[:, r - 1], eye(m)) != B:
            return False
        if A is None:
            return True
        d = Poly([*(-x for x in A.rows[-m][::m]), 1])
        return kron(companion(d, "last-row"), eye(m)) == A

    def turned(M: Matrix | None) -> Matrix | None:
        return None if M is None else Matrix(row[::-1] for row in M.rows[::-1])

    return with_last_row(A, B) or with_last_row(turned(A), turned(B))


def _is_modal(A: Matrix) -> bool:
    """Block diagonal, with Jordan blocks either way up and blocks [a b; -b a]."""
    n = A.nrows
    if any(A[i, j] for i in range(n) for j in range(n) if abs(i - j) > 1):
        return False
    links = [(A[k, k + 1], A[k + 1, k]) for k in range(n - 1)]
    for k, (above, below) in enumerate(links):
        if (above or below) and A[k, k] != A[k + 1, k + 1]:
            return False
        beside = (x for link in links[max(k - 1, 0) : k] + links[k + 1 : k + 2] for x in link)
        if above and below and (above != -below or any(beside)):
            return False
        if bool(above) != bool(below) and above + below != 1:
            return False
    return True


def _judge(inner: Joint, name: str, inputs: int, outputs: int, work: Work) -> dict[str, Mark]:
    """Matrices that would earn marks in any realization keep them only if they have the form."""
    marks = dict(inner.judge(work))
    earning = [part for part in "ABC" if part in marks and marks[part].score > 0]
    own = {part: work.answers[part].value for part in earning}
    A = own.get("A")
    if name == "modal":
        fits = A is None or _is_modal(A)
    elif name == "controllable":
        fits = _is_controllable_form(A, own.get("B"), inputs)
    else:
        A, C = (own[part].T if own.get(part) is not None else None for part in "AC")
        fits = _is_controllable_form(A, C, outputs)
    if not fits:
        whole = all(marks.get(part) and marks[part].status == "correct" for part in "ABC")
        message = f"This is {'a realization, but ' if whole else ''}not in {name} form."
        marks |= dict.fromkeys(earning, wrong(message, "other form", HALF if whole else 0))
    return marks


def held_to(name: str | None, fields: Sequence[Field], G: Matrix) -> list[Field]:
    """The fields of `ask.realization`, for which only this form will do."""
    inner = fields[0].check
    if not name or not isinstance(inner, Joint):
        return list(fields)
    check = replace(inner, judge=partial(_judge, inner, name, G.ncols, G.nrows))
    return [replace(f, check=check, about=f"{f.about} in {name} form") for f in fields]
