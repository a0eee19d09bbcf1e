"""Trials of the statements on design, and on discrete and time-varying systems."""

import numpy as np

from eigensheet.question_banks.concepts.second_opinions.bench import (
    E1,
    E2,
    I2,
    I3,
    ONE,
    SADDLE,
    TIMES,
    TURN,
    ZERO,
    N,
    Trial,
    among,
    close,
    controllable,
    definite,
    det,
    eig,
    expm,
    flow,
    held,
    hidden,
    hurwitz,
    inv,
    krylov,
    left,
    m,
    norm,
    observable,
    observed,
    place,
    poles,
    power,
    provided,
    rank,
    regulator,
    transfer,
)

TRIALS: dict[str, Trial] = {
    "feedback_invariant_a": lambda d: provided(
        controllable(d.A, d.B), controllable(d.A - d.B @ d.K, d.B)
    ),
    "feedback_invariant_b": lambda d: provided(
        observable(N, E1.T), observable(N - E1 @ E2.T, E1.T)
    ),
    "feedback_placing_a": lambda d: provided(
        controllable(d.A, d.B), hurwitz(d.A - d.B @ place(d.A, d.B))
    ),
    "feedback_placing_b": lambda d: provided(hurwitz(-I2), controllable(-I2, E1)),
    "feedback_fixed_a": lambda d: provided(
        not controllable(-I2, E1), among(eig(-I2 - E1 @ E1.T), -I2)
    ),
    "feedback_fixed_b": lambda d: provided(
        not controllable(d.A, d.B), among(hidden(d.A, d.B), d.A - d.B @ d.K)
    ),
    "feedback_unique_a": lambda d: provided(
        controllable(d.A, d.B), rank([np.poly(d.A - d.B @ k[None]) - np.poly(d.A) for k in I3]) == 3
    ),
    "feedback_unique_b": lambda d: not close(np.poly(-I2), np.poly(-I2 - N)),
    "feedback_zeros_a": lambda d: close(
        transfer(-ONE, ONE, ONE, 0), transfer(-2 * ONE, ONE, ONE, 0)
    ),
    "feedback_zeros_b": lambda d: close(
        det(2.3j * I3 - (F := d.A - d.B @ d.K)) * transfer(F, d.B, d.C),
        det(2.3j * I3 - d.A) * transfer(d.A, d.B, d.C),
    ),
    "observers_existence_a": lambda d: provided(
        controllable(SADDLE, E1 + E2), left(hidden(SADDLE.T, E2))
    ),
    "observers_existence_b": lambda d: provided(
        observable(d.A, d.C), hurwitz(d.A - place(d.A.T, d.C.T).T @ d.C)
    ),
    "observers_error_a": lambda d: provided(hurwitz(ONE - 2 * ONE), hurwitz(ONE)),
    "observers_error_b": lambda d: close(
        transfer(
            np.block([[d.A, 0 * I3], [d.x @ d.C, d.A - d.x @ d.C]]),
            np.vstack([d.B, d.B]),
            np.hstack([I3, -I3]),
        ),
        0,
    ),
    "observers_separation_a": lambda d: close(
        np.poly(observed(d.A, d.B, d.C, d.K, d.x)),
        np.polymul(np.poly(d.A - d.B @ d.K), np.poly(d.A - d.x @ d.C)),
    ),
    "observers_separation_b": lambda d: provided(
        hurwitz(F := m("0 1;0 0") - E2 @ m("3 1"))
        and hurwitz(m("0 1;0 0") - (LC := m("3;1") @ m("1 1"))),
        hurwitz(F - LC),
    ),
    "observers_static_a": lambda d: any(hurwitz(N - f * E2 @ E1.T) for f in range(-20, 21)),
    "observers_static_b": lambda d: provided(
        len(poles(d.A, d.B, d.C)) == 3,
        hurwitz(observed(d.A, d.B, d.C, place(d.A, d.B), place(d.A.T, d.C.T).T)),
    ),
    "observers_injection_a": lambda d: provided(
        left(hidden(-I2, E1)), not among([-1], -I2 - d.x[:2] @ E1.T)
    ),
    "observers_injection_b": lambda d: provided(
        observable(d.A, d.C), observable(d.A - d.x @ d.C, d.C)
    ),
    "discrete_circle_a": lambda d: close(power(d.A / (1 + max(abs(eig(d.A)))), 200), 0),
    "discrete_circle_b": lambda d: close(power(-2 * ONE, 200), 0),
    "discrete_deadbeat_a": lambda d: close(N @ E2, 0),
    "discrete_deadbeat_b": lambda d: close(power(d.T @ np.triu(d.A, 1) @ inv(d.T), 3), 0),
    "discrete_sampled_a": lambda d: max(abs(eig(expm(d.a * d.S)))) < 1,
    "discrete_sampled_b": lambda d: max(abs(eig(ONE - 3 * ONE))) < 1,
    "discrete_hold_a": lambda d: provided(
        controllable(TURN, E2), controllable(*held(TURN, E2, 2 * np.pi))
    ),
    "discrete_hold_b": lambda d: provided(
        controllable(*held(d.A, d.B, 0.5)), controllable(d.A, d.B)
    ),
    "discrete_origin_a": lambda d: provided(close(power(ZERO, 1), 0), controllable(ZERO, ZERO)),
    "discrete_origin_b": lambda d: provided(
        controllable(d.A, d.B),
        rank(np.hstack([krylov(d.A, d.B), power(d.A, 3)])) == rank(krylov(d.A, d.B)),
    ),
    "time_varying_composition_a": lambda d: close(
        flow(lambda t: 2 * t * ONE, 2, 1), flow(lambda t: 2 * t * ONE, 1, 0)
    ),
    "time_varying_composition_b": lambda d: close(
        flow(d.varying, 1, 0), flow(d.varying, 1, 0.4) @ flow(d.varying, 0.4, 0)
    ),
    "time_varying_integral_a": lambda d: close(
        flow(lambda t: t * N + E2 @ E2.T, 1, 0), expm(N / 2 + E2 @ E2.T)
    ),
    "time_varying_integral_b": lambda d: close(
        flow(lambda t: np.cos(t) * d.A, 1, 0), expm(np.sin(1) * d.A)
    ),
    "time_varying_frozen_a": lambda d: norm(flow(lambda t: np.exp(2 * t) * N - I2, 4, 0)) < 1,
    "time_varying_frozen_b": lambda d: (
        norm(flow(lambda t: d.varying(t) - d.varying(t).T - I3 / 2 - t * d.B @ d.B.T, 1, 0))
        <= np.exp(-0.5) + 1e-4
    ),
    "time_varying_invertible_a": lambda d: norm(flow(lambda t: -np.exp(-t) * ONE, 20, 0)) < 0.3,
    "time_varying_invertible_b": lambda d: close(flow(d.varying, 0, 1) @ flow(d.varying, 1, 0), I3),
    "time_varying_pointwise_a": lambda d: definite(
        sum((F := flow(d.varying, 1, t) @ d.T) @ F.T for t in (0.2, 0.8))
    ),
    "time_varying_pointwise_b": lambda d: provided(
        definite(m("6 3;3 2") / 6), any(controllable(0 * N, E1 + t * E2) for t in TIMES)
    ),
    "optimal_stabilizing_a": lambda d: provided(controllable(ONE, ONE), hurwitz(ONE - ONE @ ZERO)),
    "optimal_stabilizing_b": lambda d: provided(
        controllable(d.A, d.B), hurwitz(d.A - d.B @ regulator(d.A, d.B, d.P, d.a))
    ),
    "optimal_scaling_a": lambda d: close(
        regulator(ZERO, ONE, 2 * ONE, 1), 2 * regulator(ZERO, ONE, ONE, 1)
    ),
    "optimal_scaling_b": lambda d: provided(
        controllable(d.A, d.B),
        close(regulator(d.A, d.B, d.P, d.a), regulator(d.A, d.B, 2 * d.P, 2 * d.a)),
    ),
    "optimal_riccati_a": lambda d: len(np.roots([-1, 0, 1])) == 1,
    "optimal_riccati_b": lambda d: (
        sum(np.roots([-(d.b**2) / d.c, 2 * d.A[0, 0], d.a]).real > 0) == 1
    ),
    "optimal_margin_a": lambda d: hurwitz(ONE - regulator(ONE, ONE, 3 * ONE, 1) / 4),
    "optimal_margin_b": lambda d: provided(
        controllable(d.A, d.B), hurwitz(d.A - (1 + 5 * d.a) * d.B @ regulator(d.A, d.B, d.P, d.b))
    ),
    "optimal_filter_a": lambda d: (
        regulator(ZERO, ONE, d.a * ONE, d.b + d.c) < regulator(ZERO, ONE, d.a * ONE, d.b)
    ),
    "optimal_filter_b": lambda d: regulator(ZERO, ONE, 4 * ONE, 1) < regulator(ZERO, ONE, ONE, 1),
}
