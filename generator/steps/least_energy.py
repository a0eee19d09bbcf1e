"""The input of least energy that steers x' = Ax + Bu from one state to another."""

from dataclasses import dataclass
from itertools import combinations_with_replacement

from eigensheet.algebra import TIME, Matrix, Scalar
from eigensheet.algebra.functions.domains import at
from eigensheet.generator.steps.linear_system import Solving, solving
from eigensheet.generator.steps.transition import Integral, integral


@dataclass(frozen=True)
class FiniteGramian:
    response: Matrix
    """e^(At) B."""
    entries: tuple[tuple[int, int, Integral], ...]
    """On and above the diagonal."""
    value: Matrix


def finite_gramian(response: Matrix, T: Scalar) -> FiniteGramian:
    """
    >>> finite_gramian(Matrix([[TIME], [1]]), 1).value
    [1/3 1/2; 1/2 1]
    """
    square, n = response @ response.T, response.nrows
    found = {place: integral(square[place]) for place in combinations_with_replacement(range(n), 2)}
    W = Matrix.of(n, n, lambda i, j: at(found[min(i, j), max(i, j)].value, T))
    return FiniteGramian(response, tuple((i, j, F) for (i, j), F in found.items()), W)


@dataclass(frozen=True)
class LeastEnergy:
    weights: Solving
    backwards: Matrix
    """e^(A(T - t)) B."""
    value: Matrix | None


def least_energy(response: Matrix, W: Matrix, gap: Matrix, T: Scalar) -> LeastEnergy:
    """`gap` is what the input has to add to the free motion by time T."""
    weights, backwards = solving(W, gap), response.map(lambda f: at(f, T - TIME))
    u = None if weights.value is None else backwards.T @ weights.value
    return LeastEnergy(weights, backwards, u)
