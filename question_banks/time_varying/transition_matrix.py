"""The transition matrix of a time-varying system, from time zero."""

from dataclasses import replace

from eigensheet.algebra import (
    TIME,
    ZERO,
    Matrix,
    Scalar,
    aside,
    cos,
    derivative,
    diag,
    exp,
    expm,
    eye,
    substitute,
)
from eigensheet.algebra.functions.domains import between, singularities
from eigensheet.algebra.scalars.forms import atoms, terms_of
from eigensheet.generator.constructions import hide
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.effort import workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.time_varying import rate
from eigensheet.generator.steps.transition import (
    Cascade,
    Commuting,
    Frame,
    integral,
    start,
    transition,
)
from eigensheet.grader import ask
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import check_equal
from eigensheet.grader.checks.intervals import Around
from eigensheet.grader.fields import RIGHT, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import outline
from eigensheet.question_banks.time_varying import pairs

CASES = {Cascade: "triangular", Commuting: "commuting", Frame: "moving-frame"}
WORK_PER_TERM = 5
"""About so many numbers are worked out for each one in A and in the result."""
TURN, SWAP = Matrix([[0, 1], [-1, 0]]), Matrix([[0, 1], [1, 0]])


def _triangular(rng: Stream, level: int) -> Matrix:
    """A term that the diagonal has in common cancels in every integrating factor."""
    n = 3 if level == 3 else 2
    common = rng.choice([ZERO] if level == 1 else [2 * TIME, cos(TIME), 1 / (TIME + 1)])
    A = diag(*(common + k for k in rng.sample(range(-3, 3), n))) * rng.sign()
    for i in range(n - 1):
        link = rng.choice([TIME, exp(rng.nonzero(2) * TIME)]) if i == 0 else 1
        A = A.replaced(i, i + 1, link * rng.nonzero(3))
    return A.T if rng.chance() else A


def draw(rng: Stream, level: int, case: str) -> Givens:
    if case == "triangular":
        return {"A": _triangular(rng, level)}
    a, b, c = rng.nonzero(2), rng.nonzero(3), rng.integer(-2, 1)
    if case == "commuting":
        waves: list[Scalar] = [2 * TIME, 3 * TIME**2, cos(TIME), 4 * TIME**3]
        f, g = rng.sample(waves[: level + 1], 2)
        f, g = (g, f) if f == cos(TIME) else (f, g)
        shapes = [TURN, SWAP, Matrix([[a, -a * a], [1, -a]])]
        M = rng.choice(shapes) if level < 3 else hide(rng, rng.choice(shapes[:2]), bound=5)
        return {"A": eye(2) * (c + (level > 1) * a * g) + M * (f * b)}
    K = TURN * a if level == 3 else diag(a, 0)
    M = diag(b, c) if level == 3 else eye(2) * c + (SWAP if level == 1 else TURN) * b
    E = expm(K)
    return {"A": E @ (M + K) @ E.map(lambda f: substitute(f, {"t": -TIME}))}


def solve(conventions: Conventions, A: Matrix) -> Solution:
    found = transition(A)
    Phi = found.value
    named = found.named if isinstance(found, Cascade) else None
    letters = (named.name,) if named else ()
    with aside():
        breaks = [t for f in A.entries for t in singularities(f, ZERO)]
        around = Around(between(breaks, ZERO), ZERO)

    def check(answer: Answer) -> Mark:
        """Logarithms, roots and absolute values only have to agree where the solution exists."""
        if outline(answer.value) == Phi.shape and not (answer.is_rounded or named):
            both = list(zip(answer.value.entries, Phi.entries, strict=True))
            has_branches = any(x.kind in ("log", "abs") for f, _ in both for x in atoms(f))
            if has_branches and all(around.equal(f, g) for f, g in both):
                return RIGHT
        return check_equal(answer, Phi)

    def slope(X: Matrix) -> Matrix:
        if named is None:
            return rate(X)
        return rate(X) + X.map(lambda f: derivative(f, named.name) * named.integrand)

    def area() -> Matrix:
        return A.map(lambda f: integral(f).value)

    def is_exponential(X: Matrix, F: Matrix) -> bool:
        return X @ F == F @ X and X.det() == Phi.det() and A @ F != F @ A

    mistakes = [
        Mistake(
            "not the identity at the start",
            "These columns solve the equation, but at t = 0 the transition matrix must be I.",
            test=lambda X: start(X).is_invertible and slope(X) == A @ X,
        ),
        Mistake(
            "entrywise exponential",
            "The exponential of a matrix is not that of each entry: at t = 0 it is I.",
            compute=lambda: area().map(exp),
        ),
        Mistake(
            "exponential of the integral",
            "The exponential of the integral of A is right only if the values of A commute.",
            test=lambda X: is_exponential(X, area()),
        ),
    ]
    about = "the transition matrix from time 0 to time t"
    kind = replace(pairs.IN_TIME, parameters=letters, functions=letters)
    field = ask.equal("Phi", Phi, about, kind, fixed=Fixed(*A.shape), mistakes=mistakes)
    busiest = max(range(A.nrows), key=lambda j: sum(len(terms_of(f)) for f in Phi[:, j].entries))
    steps = {
        "found": found,
        "interval": around.interval,
        "checked": busiest,
        "named": named,
        "slope": slope(Phi[:, busiest]),
    }
    # The Jordan bases in `found` are seldom printed, so the result measures the work.
    work = workload({}, [A, Phi])
    work = replace(work, effort=work.effort * WORK_PER_TERM)
    return Solution(CASES[type(found)], [replace(field, check=check)], steps, workload=work)


FAMILY = Family(
    id="transition-matrix",
    title="The transition matrix",
    topic="Time-varying systems",
    cases=tuple(CASES.values()),
    givens=(pairs.A,),
    draw=draw,
    solve=solve,
    effort={1: (45, 85), 2: (64, 112), 3: (112, 180)},
    largest=60,
)
