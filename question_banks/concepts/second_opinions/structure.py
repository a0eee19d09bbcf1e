"""Trials of the statements on controllability, observability and realizations."""

import numpy as np

from eigensheet.question_banks.concepts.second_opinions.bench import (
    E1,
    E2,
    I2,
    I3,
    SADDLE,
    N,
    Trial,
    among,
    close,
    controllable,
    definite,
    eig,
    gramian,
    hidden,
    hurwitz,
    inv,
    kernel,
    krylov,
    left,
    m,
    observable,
    poles,
    provided,
    rank,
    ratio,
    transfer,
)

TRIALS: dict[str, Trial] = {
    "controllability_inputs_a": lambda d: controllable(d.A, d.T),
    "controllability_inputs_b": lambda d: provided(controllable(N, E2), rank(E2) == 2),
    "controllability_diagonal_a": lambda d: controllable(I2, E1 + E2),
    "controllability_diagonal_b": lambda d: controllable(np.diag([d.a, -d.b, 0]), d.x),
    "controllability_shifted_a": lambda d: provided(controllable(N, E2), controllable(N @ N, E2)),
    "controllability_shifted_b": lambda d: provided(
        controllable(d.A, d.B), controllable(d.A + I3, d.B)
    ),
    "controllability_stabilizable_a": lambda d: provided(
        left(hidden(SADDLE, E1)), controllable(SADDLE, E1)
    ),
    "controllability_stabilizable_b": lambda d: provided(
        controllable(d.A, d.B), left(hidden(d.A, d.B))
    ),
    "controllability_steering_a": lambda d: provided(
        controllable(N, E2), rank(np.hstack([E2, N @ E2])) == 1
    ),
    "controllability_steering_b": lambda d: provided(
        controllable(d.A, d.B), definite(gramian(d.A, d.B, d.a))
    ),
    "observability_dual_a": lambda d: (
        (rank(np.vstack([d.C, d.C @ d.A, d.C @ d.A @ d.A])) == 3) == controllable(d.A.T, d.C.T)
    ),
    "observability_dual_b": lambda d: observable(N, E1.T) == controllable(N, E1),
    "observability_silent_a": lambda d: provided(observable(N, E1.T), not kernel(E1.T).size),
    "observability_silent_b": lambda d: provided(
        observable(d.A, d.C), definite(gramian(d.A.T, d.C.T, 1))
    ),
    "observability_sensors_a": lambda d: provided(
        observable(d.A, d.C), observable(d.A, np.vstack([d.C, d.K]))
    ),
    "observability_sensors_b": lambda d: provided(
        observable(0 * N, I2), observable(0 * N, E1.T) or observable(0 * N, E2.T)
    ),
    "observability_detectable_a": lambda d: left(hidden(d.S.T, d.C.T)),
    "observability_detectable_b": lambda d: observable(-I2, E1.T),
    "observability_subspace_a": lambda d: provided(
        not observable(d.A, d.C), close((O := krylov(d.A.T, d.C.T).T) @ d.A @ kernel(O), 0)
    ),
    "observability_subspace_b": lambda d: provided(close(E1.T @ E2, 0), close(E1.T @ N @ E2, 0)),
    "realizations_poles_a": lambda d: among(poles(d.A, d.B, d.C), d.A),
    "realizations_poles_b": lambda d: among(eig(SADDLE), np.diag(poles(SADDLE, E2, E2.T))),
    "realizations_minimal_a": lambda d: provided(controllable(N, E2), len(poles(N, E2, E2.T)) == 2),
    "realizations_minimal_b": lambda d: provided(
        len(poles(d.A, d.B, d.C)) == 3, controllable(d.A, d.B)
    ),
    "realizations_equivalent_a": lambda d: provided(
        close(transfer(-I2, E2, E2.T), transfer(SADDLE, E2, E2.T)),
        close(np.poly(-I2), np.poly(SADDLE)),
    ),
    "realizations_equivalent_b": lambda d: close(
        transfer(d.T @ d.A @ inv(d.T), d.T @ d.B, d.C @ inv(d.T)), transfer(d.A, d.B, d.C)
    ),
    "realizations_proper_a": lambda d: close(ratio([1, 0], [1], 1e9), ratio([1, 0], [1], 2e9)),
    "realizations_proper_b": lambda d: close(transfer(d.A, d.B, d.C, 1e9), 0),
    "realizations_series_a": lambda d: hurwitz(np.block([[d.S, 0 * I3], [d.B @ d.C, d.S.T - I3]])),
    "realizations_series_b": lambda d: len(poles(m("-1 0;1 -2"), E1, m("1 -1"))) == 2,
}
