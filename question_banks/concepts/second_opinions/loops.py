"""Trials of the statements on classical control."""

import numpy as np

from eigensheet.question_banks.concepts.second_opinions.bench import (
    TIMES,
    Trial,
    close,
    closed,
    decibels,
    left,
    provided,
    ratio,
    step,
    turns,
)

TRIALS: dict[str, Trial] = {
    "poles_zeros_final_a": lambda d: close(step([1], [1, -1], 50), -1),
    "poles_zeros_final_b": lambda d: close(step([1, d.a], d.stable, 500), d.a / d.stable[-1]),
    "poles_zeros_overshoot_a": lambda d: (
        max(step([1], np.poly([-d.a, -d.b]), TIMES)) <= 1 / (d.a * d.b)
    ),
    "poles_zeros_overshoot_b": lambda d: max(step([4, 2], [1, 3, 2], TIMES)) <= 1,
    "poles_zeros_damping_a": lambda d: (
        abs(
            max(step([d.a**2], [1, 2 * d.ratio * d.a, d.a**2], TIMES))
            - max(step([1], [1, 2 * d.ratio, 1], TIMES))
        )
        < 1e-2
    ),
    "poles_zeros_damping_b": lambda d: (
        np.argmax(step([1], [1, 1, 1], TIMES)) == np.argmax(step([4], [1, 2, 4], TIMES))
    ),
    "poles_zeros_undershoot_a": lambda d: max(abs(step([-1, 1], [1, 3, 2], TIMES))) > 1,
    "poles_zeros_undershoot_b": lambda d: min(step([-1, d.a], d.stable, TIMES)) < -1e-6,
    "poles_zeros_bounded_a": lambda d: provided(
        max(abs(step([1], [1, 0, 1], TIMES))) < 2.1, left(np.roots([1, 0, 1]))
    ),
    "poles_zeros_bounded_b": lambda d: max(abs(step([1, d.a], d.stable, 50 * TIMES))) < 100,
    "steady_state_integrator_a": lambda d: (
        close(step([d.a / 4], [*d.stable, d.a / 4], 1e5), 1)
        if left(closed([d.a / 4], [*d.stable, 0]))
        else None
    ),
    "steady_state_integrator_b": lambda d: close(step([1], [1, 0, 1], 100 * np.pi), 1),
    "steady_state_ramp_a": lambda d: close(step([1], [1, 1], 500), 0),
    "steady_state_ramp_b": lambda d: close(step([1, 0], [1, d.a, d.b], 500), 0),
    "steady_state_offset_a": lambda d: close(
        step([1, d.a], [1, d.a + d.b], 500), 1 / (1 + d.b / d.a)
    ),
    "steady_state_offset_b": lambda d: close(step([1, 1], [1, 2], 500), 1),
    "steady_state_sensitivity_a": lambda d: close(
        abs(ratio([1, 0], [1, 1], 1j)) + abs(ratio([1], [1, 1], 1j)), 1
    ),
    "steady_state_sensitivity_b": lambda d: (
        abs(1 / (1 + (L := ratio([d.a], d.stable, 1j * d.b)))) + abs(L / (1 + L)) >= 1
    ),
    "steady_state_disturbance_a": lambda d: close(step([1, 0], [1, d.a + d.b, d.c], 5000), 0),
    "steady_state_disturbance_b": lambda d: close(step([1], [1, 1], 500), 0),
    "root_locus_branches_a": lambda d: max(abs(closed([1e6, 1e6], [1, 0, 0]) + 1)) < 1,
    "root_locus_branches_b": lambda d: len(closed([d.a, d.b], d.stable)) == 3,
    "root_locus_high_a": lambda d: left(closed([9], [1, 3, 3, 1])),
    "root_locus_high_b": lambda d: (
        max(closed([1e6, 1e6 * d.a], np.polymul(d.stable, [1, d.b])).real) > 0
    ),
    "root_locus_low_a": lambda d: not left(closed([2], [1, -1])),
    "root_locus_low_b": lambda d: left(closed([-1e-4, 1e-4 * d.a], d.stable)),
    "root_locus_real_a": lambda d: ratio([1], [1, 1], 0) < 0,
    "root_locus_real_b": lambda d: provided(
        sum(d.x[:, 0] > d.a - 2) % 2, ratio(np.poly(d.x[:1, 0]), np.poly(d.x[1:, 0]), d.a - 2) < 0
    ),
    "root_locus_centre_a": lambda d: close(closed([1], [1, 0]), closed([2], [1, 0])),
    "root_locus_centre_b": lambda d: close(
        sum(closed([d.a, d.b], d.stable)), sum(np.roots(d.stable))
    ),
    "frequency_response_sine_a": lambda d: close(
        step([d.a, 0], np.polymul(d.stable, [1, 0, d.a**2]), 200),
        (ratio([1], d.stable, 1j * d.a) * np.exp(200j * d.a)).imag,
    ),
    "frequency_response_sine_b": lambda d: abs(step([1, 0], [1, -1, 1, -1], 20)) < 1,
    "frequency_response_decibels_a": lambda d: close(decibels(1 + 1), 2 * decibels(1)),
    "frequency_response_decibels_b": lambda d: close(
        decibels((d.a + 1j) * (d.b - 1j)), decibels(d.a + 1j) + decibels(d.b - 1j)
    ),
    "frequency_response_delay_a": lambda d: close(abs(np.exp(-1j * d.a * TIMES)), 1),
    "frequency_response_delay_b": lambda d: close(np.angle(np.exp(-1j)), np.angle(np.exp(-2j))),
    "frequency_response_mirror_a": lambda d: close(abs(d.a + 1j * TIMES), abs(d.a - 1j * TIMES)),
    "frequency_response_mirror_b": lambda d: provided(
        close(abs(G := ratio([-1, 1], [1, 1], 1j * TIMES)), 1), close(np.angle(G), 0)
    ),
    "frequency_response_resonance_a": lambda d: (
        max(abs(ratio([1], [1, d.ratio, 1], 1j * TIMES))) > 1
    ),
    "frequency_response_resonance_b": lambda d: (
        max(abs(ratio([1], [1, 2**0.5, 1], 1j * TIMES))) > 1 + 1e-9
    ),
    "nyquist_encircling_a": lambda d: provided(
        turns([8 * d.a], d.stable) == 0, max(closed([8 * d.a], d.stable).real) < 0
    ),
    "nyquist_encircling_b": lambda d: provided(
        turns([1], [1, -2]) == 0, left(closed([1], [1, -2]))
    ),
    "nyquist_unstable_a": lambda d: turns([d.a + d.b], [1, -d.a]) == 1,
    "nyquist_unstable_b": lambda d: provided(turns([2], [1, -1]), not left(closed([2], [1, -1]))),
    "nyquist_small_a": lambda d: not left(closed([2], [1, 1])),
    "nyquist_small_b": lambda d: left(
        closed([-0.9 / max(abs(ratio([1], d.stable, 1j * TIMES)))], d.stable)
    ),
    "nyquist_crossover_a": lambda d: provided(
        close(abs(ratio([1], [1, 0], 1j)), 1), close(abs(ratio([2], [1, 0], 1j)), 1)
    ),
    "nyquist_crossover_b": lambda d: close(
        np.angle(ratio([d.a], d.stable, 1j * TIMES)), np.angle(ratio([1], d.stable, 1j * TIMES))
    ),
    "nyquist_lowering_a": lambda d: provided(
        left(closed([2], [1, -1])), left(closed([0.5], [1, -1]))
    ),
    "nyquist_lowering_b": lambda d: provided(
        min(ratio([1, d.a], den := [1, d.b, d.c], 1j * np.tan(TIMES / 20 * 1.57)).real) >= 0,
        left(closed([50, 50 * d.a], den)),
    ),
    "compensators_lead_a": lambda d: all(
        abs(np.angle(ratio([1, d.a], [1, d.a + d.b], 1j * TIMES[1:])) - np.pi / 4) < np.pi / 4
    ),
    "compensators_lead_b": lambda d: np.angle(ratio([1, 2], [1, 1], 1j)) > 0,
    "compensators_peak_a": lambda d: (
        np.angle(ratio([1, 1], [1, 9], 5j)) >= np.angle(ratio([1, 1], [1, 9], 3j))
    ),
    "compensators_peak_b": lambda d: (
        abs(
            TIMES[np.argmax(np.angle(ratio([1, d.a], [1, d.a + d.b], 1j * TIMES)))]
            - (d.a * (d.a + d.b)) ** 0.5
        )
        < 0.03
    ),
    "compensators_derivative_a": lambda d: left(closed([d.a, d.b], [1, 0, 0])),
    "compensators_derivative_b": lambda d: any(
        left(closed([d.a * k, d.b], [1, 0, 0, 0])) for k in (0.1, 1, 10)
    ),
    "compensators_reset_a": lambda d: left(closed([1, 5], [1, 2, 1, 0])),
    "compensators_reset_b": lambda d: left(closed([d.a, d.b], [1, 1, 0])),
    "compensators_cancelling_a": lambda d: provided(
        left(closed([1], [1, 1])), left(closed([1, -1], [1, 0, -1]))
    ),
    "compensators_cancelling_b": lambda d: (
        not left(closed([d.c, -d.c * d.a], np.poly([d.a, -d.b])))
    ),
}
