"""Equations that a right answer satisfies, with the student's own value put into them.

A law returns what it finds amiss, or "". It is found by the name of the field and uses the givens
by their usual letters. It may raise where one is missing, and counts only if the key obeys it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from eigensheet.algebra import (
    Matrix,
    Poly,
    System,
    charpoly,
    column,
    derivative,
    eye,
    hstack,
    is_hurwitz,
    pieces,
    substitute,
    typed,
    zeros,
)
from eigensheet.grader.checks.controllers import NAMES, closed_loop
from eigensheet.grader.checks.realizations import Realization
from eigensheet.grader.fields import Field, Joint
from eigensheet.grader.values import entries, same_entry, vanishes

LONGEST = 120


@dataclass(frozen=True)
class Trial:
    field: Field
    givens: Mapping[str, Any]
    values: Mapping[str, Any]
    """The answers on trial, by field."""
    secrets: tuple[Any, ...] = ()
    """The keys, which no message may show."""

    @property
    def value(self) -> Any:
        return self.values[self.field.name]

    def show(self, value: Any) -> str:
        """Raises ValueError for what is too long to help, or is the answer to some field."""
        text = typed(value[0, 0] if isinstance(value, Matrix) and value.shape == (1, 1) else value)
        is_key = isinstance(value, (Matrix, Poly)) and any(value == key for key in self.secrets)
        if is_key or len(text) > LONGEST:
            raise ValueError("not to be shown")
        return text


def eigenvalues(trial: Trial) -> str:
    A, values = trial.givens["A"], trial.value
    p = charpoly(A)
    for x in values:
        if not vanishes(p(x)):
            return f"At your λ = {trial.show(x)}, det(λI − A) = {trial.show(p(x))}, and not 0."
    if len(values) != A.nrows:
        return f"You list {len(values)}, but with repeats A has one for each of its {A.nrows} rows."
    if not vanishes(sum(values) - A.trace()):
        return f"Your values add up to {trial.show(sum(values))}, which is not the trace of A."
    return ""


def eigenvectors(trial: Trial) -> str:
    for j, v in enumerate(trial.value.columns, 1):
        image = trial.givens["A"] @ v
        if hstack(v, image).rank() > 1:
            return (
                f"For your column {j}, v = {typed(v)}, Av = {trial.show(image)}, "
                "which is no multiple of v."
            )
    return ""


def _pair(trial: Trial, dual: bool) -> tuple[Matrix, Matrix]:
    A = trial.givens["A"]
    return (A.T, trial.givens["C"].T) if dual else (A, trial.givens["B"])


def hautus(trial: Trial, dual: bool) -> str:
    A, B = _pair(trial, dual)
    for x in trial.value:
        if not vanishes(charpoly(A)(x)):
            return f"Your {trial.show(x)} is no eigenvalue of A, so it cannot fail the Hautus test."
        if hstack(A.shifted(x), B).rank() == A.nrows:
            matrix = "[λI − A; C]" if dual else "[λI − A, B]"
            return f"At your λ = {trial.show(x)}, {matrix} has the full rank {A.nrows}."
    return ""


def krylov_blocks(trial: Trial, dual: bool) -> str:
    A, B = _pair(trial, dual)
    M, m = trial.value.T if dual else trial.value, B.ncols
    if M[:, :m] != B:
        return f"The matrix has to begin with {'C' if dual else 'B'} itself."
    line, product = ("row", "row {} times A") if dual else ("column", "A times your column {}")
    for j in range(m, M.ncols):
        if M[:, j] != A @ M[:, j - m]:
            return f"Your {line} {j + 1} is not {product.format(j + 1 - m)}."
    return ""


def gain(trial: Trial, dual: bool, sign: int = -1) -> str:
    if trial.field.kind.entries != "number":
        return ""
    A, B = _pair(trial, dual)
    name, poles = trial.field.name, trial.givens.get("poles")
    p = charpoly(A + B @ (trial.value.T if dual else trial.value) * sign)
    loop = f"A {'−' if sign < 0 else '+'} {f'{name}C' if dual else f'B{name}'}"
    if poles:
        power = (p - Poly.from_roots(poles)).degree
        term = {0: "constant term", 1: "coefficient of s"}.get(power, f"coefficient of s^{power}")
        fault = "" if p == Poly.from_roots(poles) else f"Its {term} is not the desired one."
    else:
        fault = "" if is_hurwitz(p) else "Not all its roots have negative real parts."
    if not fault:
        return ""
    return f"With your {name}, {loop} has the characteristic polynomial {trial.show(p)}. {fault}"


def _residual(trial: Trial, formula: str, residual: Matrix) -> str:
    if vanishes(residual):
        return ""
    return f"With your {trial.field.name}, {formula} = {trial.show(residual)}, and not zero."


def lyapunov(trial: Trial) -> str:
    A, P, N = trial.givens["A"], trial.value, trial.givens.get("N")
    if any(trial.givens.get(name) is not None for name in "BC"):
        return ""
    formula = f"AᵀP + PA + {'I' if N is None else 'N'}"
    return _residual(trial, formula, A.T @ P + P @ A + (eye(A.nrows) if N is None else N))


def gramian(trial: Trial) -> str:
    (A, B), W = _pair(trial, False), trial.value
    return _residual(trial, "AW + WAᵀ + BBᵀ", A @ W + W @ A.T + B @ B.T)


def riccati(trial: Trial, dual: bool) -> str:
    (A, B), P = _pair(trial, dual), trial.value
    Q, R = (trial.givens[name] for name in (("Qw", "Rv") if dual else ("Qx", "R")))
    formula = "AP + PAᵀ − PCᵀRv⁻¹CP + Qw" if dual else "AᵀP + PA − PBR⁻¹BᵀP + Qx"
    return _residual(trial, formula, A.T @ P + P @ A - P @ B @ R.inv() @ B.T @ P + Q)


def _at(functions: Any, time: Any) -> Matrix:
    """Raises ValueError for functions with a jump or an impulse, which have no one value."""
    M = functions if isinstance(functions, Matrix) else Matrix([[functions]])
    if any(p.start or p.order is not None for x in M.entries for p in pieces(x)):
        raise ValueError("not continuous")
    return M.map(lambda x: substitute(x, {"t": time}))


def exponential(trial: Trial) -> str:
    A, start = trial.givens["A"], _at(trial.value, 0)
    if not vanishes(start - eye(A.nrows)):
        return f"At t = 0 your matrix is {trial.show(start)}, and not the identity."
    slope = _at(trial.value.map(lambda x: derivative(x, "t")), 0)
    if not vanishes(slope - A):
        return f"At t = 0 the derivative of your matrix is {trial.show(slope)}, and not A."
    return ""


def initial_value(trial: Trial) -> str:
    t0, x0 = trial.givens.get("t0") or 0, entries(trial.givens["x0"])
    start = _at(trial.value, t0)
    if all(same_entry(x, y) for x, y in zip(start.entries, x0, strict=True)):
        return ""
    return f"At t = {trial.show(t0)} your x is {trial.show(start)}, and not the initial value."


def steering(trial: Trial) -> str:
    (A, B), inputs = _pair(trial, False), entries(trial.value)
    if len(inputs) != trial.givens["steps"] * B.ncols:
        return ""
    x = column(entries(trial.givens.get("x0")) or [0] * A.nrows)
    for k in range(0, len(inputs), B.ncols):
        x = A @ x + B @ column(inputs[k : k + B.ncols])
    if vanishes(x - column(entries(trial.givens["x1"]))):
        return ""
    return f"Your inputs take the state to {trial.show(x)}, and not to the target."


def realization(trial: Trial) -> str:
    check = trial.field.check
    if not (isinstance(check, Joint) and isinstance(check.judge, Realization)):
        return ""
    wanted = check.judge.G
    var = wanted.entries[0].var
    own = System.of(*(trial.values[name] for name in "ABC")).transfer(var)
    if all(g.den.degree < 1 for g in (wanted - own).entries):
        return ""
    return f"Your A, B and C give C({var}I − A)⁻¹B = {trial.show(own)}."


def controller(trial: Trial) -> str:
    plant = System.of(*(trial.givens[name] for name in "ABC"))
    A, B, C = (trial.values[name] for name in NAMES[:3])
    D = trial.values.get("Dc")
    D = zeros(plant.B.ncols, plant.C.nrows) if D is None or D.is_zero else D
    p = charpoly(closed_loop(plant, System(A, B, C, D)))
    return "" if is_hurwitz(p) else f"Your closed loop has the polynomial {trial.show(p)}."


def change_of_basis(trial: Trial) -> str:
    if not (isinstance(trial.field.check, Joint) and trial.secrets):
        return ""
    name, X, A = trial.field.name, trial.value, trial.givens["A"]
    formula, new = ("Q⁻¹AQ", X.inv() @ A @ X) if name == "Q" else ("TAT⁻¹", X @ A @ X.inv())
    return f"With your {name}, {formula} = {trial.show(new)}."


def similar(trial: Trial) -> str:
    own, A = trial.value, trial.givens["A"]
    if own.shape != A.shape:
        return ""
    for what, measure in (("trace", Matrix.trace), ("determinant", Matrix.det)):
        if not vanishes(measure(own) - measure(A)):
            return (
                f"Your {trial.field.name} has the {what} {trial.show(measure(own))}, which is not "
                "that of A. A change of basis keeps it."
            )
    return ""


Law = Callable[[Trial], str]
LAWS: Mapping[str, tuple[Law, ...]] = {
    "eigenvalues": (eigenvalues,),
    "eigenvectors": (eigenvectors,),
    "uncontrollable": (partial(hautus, dual=False),),
    "unobservable": (partial(hautus, dual=True),),
    "ctrb": (partial(krylov_blocks, dual=False),),
    "obsv": (partial(krylov_blocks, dual=True),),
    "K": (partial(gain, dual=False),),
    "F": (partial(gain, dual=False, sign=1),),
    **dict.fromkeys("LG", (partial(gain, dual=True),)),
    "P": (partial(riccati, dual=False), partial(riccati, dual=True), lyapunov),
    "W": (gramian,),
    "expAt": (exponential,),
    "x": (initial_value,),
    "u": (steering,),
    **dict.fromkeys("ABC", (realization,)),
    **dict.fromkeys(NAMES, (controller,)),
    **dict.fromkeys("QT", (change_of_basis,)),
    **dict.fromkeys(("J", "Ahat"), (similar,)),
}
