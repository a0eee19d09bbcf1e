"""Trials of the statements on models, matrices, responses and stability."""

import numpy as np

from eigensheet.question_banks.concepts.second_opinions.bench import (
    E1,
    E2,
    I2,
    I3,
    ONE,
    SADDLE,
    SHEAR,
    SWAP,
    TIMES,
    TURN,
    ZERO,
    N,
    Trial,
    close,
    definite,
    det,
    diagonalizable,
    distinct,
    eig,
    eigenpairs,
    expm,
    hurwitz,
    integrate,
    inv,
    kernel,
    left,
    lyapunov,
    m,
    norm,
    observable,
    poles,
    power,
    provided,
    rank,
    state,
)

TRIALS: dict[str, Trial] = {
    "modelling_superposition_a": lambda d: close(
        d.C @ state(d.A, 2 * d.B, 0 * d.x), 2 * d.C @ state(d.A, d.B, 0 * d.x)
    ),
    "modelling_superposition_b": lambda d: close(
        state(ZERO, 2 * ONE, ONE), 2 * state(ZERO, ONE, ONE)
    ),
    "modelling_gain_a": lambda d: close(
        TIMES * (d.a * np.sin(TIMES) + d.b), d.a * (TIMES * np.sin(TIMES)) + d.b * TIMES
    ),
    "modelling_gain_b": lambda d: close(2 * np.heaviside(2 - 1, 1), 1 * np.heaviside(1, 1)),
    "modelling_equilibria_a": lambda d: provided(abs(det(d.A)) > 0.5, not kernel(d.A).size),
    "modelling_equilibria_b": lambda d: not kernel(N).size,
    "modelling_coordinates_a": lambda d: close(np.poly(d.T @ d.A @ inv(d.T)), np.poly(d.A)),
    "modelling_coordinates_b": lambda d: rank(np.hstack([E1, SWAP @ N @ SWAP @ E1])) == 1,
    "modelling_linearized_a": lambda d: abs(integrate(lambda t, x: x**3, 0.1, 0, 49)) < 0.5,
    "modelling_linearized_b": lambda d: (
        (d.x.T @ lyapunov(d.S, I3) @ (d.S @ d.x + 1e-4 * d.x**2)).item() < 0
    ),
    "linear_algebra_diagonalizable_a": lambda d: provided(diagonalizable(I2), distinct(I2)),
    "linear_algebra_diagonalizable_b": lambda d: provided(distinct(d.A), diagonalizable(d.A)),
    "linear_algebra_singular_a": lambda d: provided(min(abs(eig(d.A))) < 1e-3, rank(d.A) < 3),
    "linear_algebra_singular_b": lambda d: provided(close(eig(N), 0), close(N, 0)),
    "linear_algebra_similar_a": lambda d: close(np.poly(inv(d.T) @ d.A @ d.T), np.poly(d.A)),
    "linear_algebra_similar_b": lambda d: provided(
        close(np.poly(N), np.poly(0 * N)), rank(N) == rank(0 * N)
    ),
    "linear_algebra_powers_a": lambda d: (
        rank([power(d.A, k).ravel() for k in range(4)])
        == rank([power(d.A, k).ravel() for k in range(3)])
    ),
    "linear_algebra_powers_b": lambda d: rank([power(I2, k).ravel() for k in range(2)]) == 2,
    "linear_algebra_blocks_a": lambda d: (
        3 - rank(d.T @ np.diag(d.ones, 1) @ inv(d.T)) == 3 - sum(d.ones)
    ),
    "linear_algebra_blocks_b": lambda d: 2 - rank(N) == sum(abs(eig(N)) < 1e-6),
    "response_product_a": lambda d: close(
        expm(d.A + d.A @ d.A / 4), expm(d.A) @ expm(d.A @ d.A / 4)
    ),
    "response_product_b": lambda d: close(expm(N + N.T), expm(N) @ expm(N.T)),
    "response_inverse_a": lambda d: any(rank(expm(ZERO * t)) < 1 for t in TIMES),
    "response_inverse_b": lambda d: close(expm(d.A * d.a) @ expm(-d.A * d.a), I3),
    "response_entries_a": lambda d: close(expm(np.diag(d.x[:, 0])), np.diag(np.exp(d.x[:, 0]))),
    "response_entries_b": lambda d: close(expm(0 * N), np.exp(0 * N)),
    "response_modes_a": lambda d: norm(expm(10 * SADDLE) @ E2) > 1,
    "response_modes_b": lambda d: all(
        close(expm(d.A) @ v, np.exp(s) * v) for s, v in eigenpairs(d.A)
    ),
    "response_repeated_a": lambda d: not close(expm(-d.a * I2), np.exp(-d.a) * I2),
    "response_repeated_b": lambda d: close(expm(d.a * d.nilpotent), I3 + d.a * d.nilpotent),
    "stability_bibo_a": lambda d: provided(left(poles(SADDLE, E2, E2.T)), hurwitz(SADDLE)),
    "stability_bibo_b": lambda d: left(poles(d.S, d.B, d.C)),
    "stability_axis_a": lambda d: (
        norm(expm(500 * d.A)) < 50 if distinct(d.A) and max(eig(d.A).real) < 1e-9 else None
    ),
    "stability_axis_b": lambda d: provided(max(eig(N).real) <= 0, norm(expm(500 * N)) < 50),
    "stability_trace_a": lambda d: np.trace(d.S) < 0,
    "stability_trace_b": lambda d: provided(np.trace(m("1 0;0 -2")) < 0, hurwitz(m("1 0;0 -2"))),
    "stability_coefficients_a": lambda d: min(np.poly(d.S).real) > 0,
    "stability_coefficients_b": lambda d: left(np.roots([1, 1, 1, 1])),
    "stability_combined_a": lambda d: hurwitz(d.S.T),
    "stability_combined_b": lambda d: provided(hurwitz(SHEAR), hurwitz(SHEAR + SHEAR.T)),
    "lyapunov_equation_a": lambda d: definite(lyapunov(d.S, I3)),
    "lyapunov_equation_b": lambda d: provided(close(lyapunov(ONE, ONE), -0.5), hurwitz(ONE)),
    "lyapunov_norm_a": lambda d: provided(hurwitz(SHEAR), definite(-SHEAR - SHEAR.T)),
    "lyapunov_norm_b": lambda d: provided(definite(-d.S - d.S.T + I3), hurwitz(d.S - I3 / 2)),
    "lyapunov_semidefinite_a": lambda d: provided(close(TURN + TURN.T, 0), hurwitz(TURN)),
    "lyapunov_semidefinite_b": lambda d: (
        norm(expm(50 * inv(d.P) @ (d.A - d.A.T - d.B @ d.B.T))) <= np.linalg.cond(d.P) ** 0.5 + 1e-6
    ),
    "lyapunov_definite_a": lambda d: definite(m("1 2;2 1")),
    "lyapunov_definite_b": lambda d: min(np.diag(d.P)) > 0,
    "lyapunov_output_a": lambda d: provided(
        observable(A := inv(d.P) @ (d.A - d.A.T - d.C.T @ d.C / 2), d.C), max(eig(A).real) < -1e-9
    ),
    "lyapunov_output_b": lambda d: definite(lyapunov(-I2, E1 @ E1.T)),
}
