"""The families that ask for functions of time, or for what is made from e^(At)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from types import SimpleNamespace

import numpy as np

from eigensheet.algebra import (
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    System,
    column,
    common_denominator,
    ctrb,
    eye,
    half_plane,
    hstack,
    is_hurwitz,
    lyapunov,
    vstack,
    zeros,
)
from eigensheet.generator import steps
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Solution
from eigensheet.generator.steps import pole_tests
from eigensheet.generator.steps.laplace import by_delay
from eigensheet.generator.steps.time_response import normal
from eigensheet.grader import ask
from eigensheet.grader.fields import Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.computed import fields, numbers, signals, spectral
from eigensheet.question_banks.computed.exercise import exercise
from eigensheet.question_banks.computed.modal import Modal
from eigensheet.question_banks.computed.numbers import NOISE, Root, mp
from eigensheet.question_banks.computed.signals import Term
from eigensheet.question_banks.response import laplace as by_hand
from eigensheet.question_banks.stability.external_stability import BIBO_CASES


def _exponential(A: Matrix, weight: float = 4) -> Field:
    about, n = "the matrix exponential e^(At)", A.nrows
    if n**3 > fields.MOST_TERMS:
        value = numbers.exponential(numbers.array(A * fields.INSTANT))
        return fields.at_instant("expAt", value, about, weight)
    resolvent = System.of(A, eye(n), eye(n)).transfer()
    rows = [[signals.response(g) for g in row] for row in resolvent.rows]
    return fields.signal("expAt", rows, about, fixed=Fixed(n, n), weight=weight)


def _impulse(G: Matrix, weight: float) -> Field:
    def responses(own: Matrix) -> list[list[list[Term]]]:
        return [[signals.response(RatFunc.of(g)) for g in row] for row in own.rows]

    def in_time(own: Matrix) -> Matrix | Scalar:
        found = Matrix([[signals.function(terms) for terms in row] for row in responses(own)])
        return found[0, 0] if len(found.entries) == 1 else found

    integrated = Mistake(
        "step response",
        "This is the response to a step. For an impulse, invert G(s) without a factor 1/s.",
        compute=lambda: in_time(G.map(lambda g: g / Poly.variable())),
    )
    return fields.signal(
        "impulse",
        responses(G),
        "the impulse response, with any impulse delta(t)",
        lone=len(G.entries) == 1,
        fixed=Fixed(*G.shape),
        weight=weight,
        mistakes=integrated,
        follows=Follows("G", in_time),
    )


def _kind_of(poles: Sequence[Root], simple: str, repeated: str, oscillating: str) -> str:
    if any(mp.im(pole.value) for pole in poles):
        return oscillating
    return repeated if any(pole.times > 1 for pole in poles) else simple


def _data(system: System) -> dict[str, Matrix]:
    return {"A": system.A, "B": system.B, "C": system.C, "D": system.D}


def matrix_exponential(conventions: Conventions, A: Matrix) -> Solution:
    found = Modal(A)
    case = _kind_of(found.largest_blocks, "real", "defective", "complex")
    return exercise(case, [spectral.eigenvalues(found), _exponential(A)], {"A": A}, modal=found)


def state_response(
    conventions: Conventions,
    x0: Sequence[Scalar] | None = None,
    u: Sequence[Scalar] | None = None,
    **matrices: Matrix,
) -> Solution:
    system = System.of(**matrices)
    n, B, C = system.n, system.B, system.C
    start = column(x0) if x0 else zeros(n, 1)
    inputs = (column(u) if u else zeros(B.ncols, 1)).map(normal)
    driving = [signals.terms_in(x) for x in inputs.entries]
    # The initial state acts as an impulse into each state.
    sources = [*driving, *([Term(numbers.number(x))] if x else [] for x in start.entries)]
    wide = hstack(B, eye(n))
    to_x = System.of(system.A, wide, eye(n)).transfer()
    to_y = System.of(system.A, wide, C, hstack(system.D, zeros(C.nrows, n))).transfer()
    found = [
        _exponential(system.A),
        fields.signal(
            "x",
            signals.outputs(to_x, sources),
            "the state x(t), as a vector",
            fixed=Fixed(n, 1),
            weight=5,
        ),
        fields.signal(
            "y", signals.outputs(to_y, sources), "the output y(t)", fixed=Fixed(C.nrows, 1)
        ),
    ]
    if found[1].kind.entries == found[2].kind.entries == "time":
        follows = Follows("x", lambda x: C @ column(x.entries) + system.D @ inputs)
        found[2] = replace(found[2], follows=(follows,))
    terms = [term for each in driving for term in each]
    rates = [complex(term.rate) for term in terms]
    kicked = any(term.power < 0 and not term.start for term in terms)
    return exercise(
        "sinusoid" if any(z.imag for z in rates) else "exponential" if any(rates) else "step",
        found,
        {**_data(system), "x0": start, "u": inputs},
        start=start,
        inputs=inputs,
        response=SimpleNamespace(start=None if kicked else start),
    )


def laplace(
    conventions: Conventions, f: Scalar | None = None, F: RatFunc | Scalar | None = None
) -> Solution:
    forward = Solution("", [], {"parts": ()}) if f is None else by_hand.solve(conventions, f=f)
    if F is None:
        return forward
    parts = by_delay(F)
    terms = [
        term
        for delay, part in parts.items()
        for term in signals.response(part, [Term(1, start=delay)])
    ]
    about = "the inverse transform g(t), with any impulse delta(t)"
    poles = [pole for part in parts.values() for pole in numbers.roots(part.den)]
    case = _kind_of(poles, "simple-poles", "repeated-pole", "complex-poles")
    return exercise(
        "polynomial-part" if any(term.power < 0 for term in terms) else case,
        [*forward.fields, fields.signal("inverse", [[terms]], about, lone=True, weight=3)],
        {"f": f, "G": parts},
        parts=forward.steps["parts"],
        inversions=[(delay, SimpleNamespace(f=part)) for delay, part in parts.items()],
    )


def transfer_function(conventions: Conventions, **matrices: Matrix) -> Solution:
    found = steps.transfer(System.of(**matrices))
    G, poles = found.value, pole_tests.poles(found)
    asked = [common_fields.transfer(found), fields.to_four_digits(common_fields.poles(poles))]
    values = None
    if G.shape == (1, 1) and G[0, 0]:
        values = numbers.with_repeats(numbers.roots(G[0, 0].num))
        follows = Follows("G", lambda own: numbers.with_repeats(numbers.roots(own[0, 0].num)))
        about = "the zeros of G, with repeats"
        asked.append(fields.to_four_digits(ask.multiset("zeros", values, about, follows=follows)))
    case = _kind_of(numbers.roots(poles.poly), "real-poles", "repeated-pole", "complex-poles")
    return exercise(
        "cancellation" if poles.hidden.degree else case,
        [*asked, _impulse(G, 3)],
        _data(found.system),
        together=[("poles", "zeros")],
        transfer=found,
        poles=poles,
        zeros=values,
    )


def external_stability(conventions: Conventions, **matrices: Matrix) -> Solution:
    found = steps.transfer(System.of(**matrices), known=True)
    modal, poles = Modal(found.system.A), pole_tests.poles(found)
    shown = numbers.roots(common_denominator(found.value))
    side, times = max(((pole.side, pole.times) for pole in shown), default=(-1, 0))
    on_axis = "repeated-pole-on-axis" if times > 1 else "pole-on-axis"
    return exercise(
        {-1: BIBO_CASES[modal.stability], 0: on_axis, 1: "unstable-pole"}[side],
        [
            spectral.eigenvalues(modal),
            spectral.internal(modal),
            common_fields.transfer(found),
            fields.to_four_digits(common_fields.poles(poles)),
            _impulse(found.value, 2),
            common_fields.bibo(poles, half_plane, is_hurwitz, key=side < 0),
        ],
        _data(found.system),
        together=[("eigenvalues", "internal")],
        modal=modal,
        integrals=None,
        transfer=found,
        poles=poles,
    )


def gramian(conventions: Conventions, A: Matrix, B: Matrix) -> Solution:
    W, rank = lyapunov(A.T, B @ B.T), ctrb(A, B).rank()
    assert W is not None  # The family has found A stable.
    from_W = Follows("W", lambda M: M.is_invertible)
    transposed = Mistake(
        "transposed equation",
        "A and its transpose have changed places: W solves AW + WAᵀ = −BBᵀ.",
        compute=lambda: lyapunov(A, B @ B.T),
    )
    about, fixed = (
        "the controllability Gramian over an infinite horizon",
        Fixed(*A.shape, symmetric=True),
    )
    return exercise(
        "controllable" if rank == A.nrows else "uncontrollable",
        [
            _exponential(A, 3),
            fields.matrix("W", numbers.array(W), about, fixed=fixed, weight=3, mistakes=transposed),
            common_fields.whether("controllable", rank == A.nrows, follows=from_W),
        ],
        {"A": A, "B": B},
        topics={"controllable": "gramian-rank"},
        rank=rank,
    )


def _survives_sampling(A: Matrix, B: Matrix, T: Scalar) -> bool:
    """The Hautus test where e^(λT) merges eigenvalues of a controllable pair."""
    left, period = Modal(A.T), numbers.number(T)

    def coincide(a: numbers.Number, b: numbers.Number) -> bool:
        return bool(abs(mp.expm1((a - b) * period)) < NOISE)

    for root in left.roots:
        if root.value and coincide(root.value, 0):
            return False
        group = [other for other in left.roots if coincide(root.value, other.value)]
        if len(group) > 1:
            driven = np.hstack([left.eigenspace(x) for x in group]).T @ numbers.array(B)
            if numbers.rank(driven) < len(driven):
                return False
    return True


def sampling(conventions: Conventions, A: Matrix, B: Matrix, T: Scalar) -> Solution:
    n, m = B.shape
    held = vstack(hstack(A, B), zeros(m, n + m))
    both = numbers.exponential(numbers.array(held) * numbers.number(T))
    before = ctrb(A, B).rank() == n
    after = before and _survives_sampling(A, B, T)
    euler = "This is Euler's approximation. The exact matrix comes from e^(At)."
    forward_A = Mistake("forward difference", euler, compute=lambda: eye(n) + A * T)
    forward_B = Mistake("forward difference", euler, compute=lambda: B * T)
    follows = Follows("Ad", lambda Ad: A.inv() @ Ad.shifted(1) @ B)
    about = "whether the sampled system is controllable"
    kept = _kind_of(Modal(A).roots, "real-modes", "real-modes", "oscillating")
    return exercise(
        kept if after else "lost" if before else "uncontrollable",
        [
            fields.matrix(
                "Ad", both[:n, :n], "the sampled state matrix", weight=4, mistakes=forward_A
            ),
            fields.matrix(
                "Bd",
                both[:n, n:],
                "the sampled input matrix",
                weight=3,
                mistakes=forward_B,
                follows=follows,
            ),
            ask.yes_no("controllable", after, about, "controllable"),
        ],
        {"A": A, "B": B, "T": T},
        topics={"controllable": "sampled-rank"},
    )
