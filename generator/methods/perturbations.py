"""A small step away from an equilibrium, by which a linearization is checked."""

from fractions import Fraction

from eigensheet.algebra import Matrix, Scalar, approx, declared, substitute

STEP = Fraction(1, 1000)
DECIMALS = 4


def nudged(
    f: tuple[Scalar, ...], at: dict[str, Scalar], A: Matrix, B: Matrix
) -> tuple[list[str], list[str]] | None:
    """The rates with every state and input STEP above its value: from f, and from A and B.

    None if there are letters, or if the two would not convince: they are all zero, or far apart.
    """
    if declared():
        return None
    moved = {name: value + STEP for name, value in at.items()}
    try:
        exact = [approx(substitute(g, moved)) for g in f]
    except ZeroDivisionError:
        return None
    linear = [approx(sum(a + b) * STEP) for a, b in zip(A.rows, B.rows, strict=True)]
    is_close = all(abs(x - y) < 10**-DECIMALS for x, y in zip(exact, linear, strict=True))
    return (_rounded(exact), _rounded(linear)) if is_close and any(linear) else None


def _rounded(values: list[complex]) -> list[str]:
    return [f"{round(x.real, DECIMALS) + 0.0:.{DECIMALS}f}" for x in values]
