"""With u = exp(st), the equations are algebraic. The model must give the same state and output."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp
from eigensheet.generator.coupled_equations import read_form, signals_in


def judge(given: Any, answer: Any) -> Iterator[bool]:
    def after(texts: Any) -> list[str]:
        return [text.rpartition("=")[2] for text in texts]

    signals = signals_in(" , ".join(after(given.states + given.inputs)))
    left = [text.partition("=")[0] for text in given.equations]
    parts = [left, *map(after, (given.equations, given.inputs, given.states, given.outputs))]
    forms = [[read_form(text, signals) for text in part] for part in parts]
    names = sorted({name for part in forms for form in part for name, _ in form})

    def at(s: complex, form: Any) -> list[complex]:
        return [sum(fp.floats(c) * s**k for (x, k), c in form.items() if x == n) for n in names]

    for s in (0.3 + 1j, 1.7 - 0.4j, 2.9j, -0.6 + 0.2j):
        L, R, U, X, Y = (np.array([at(s, form) for form in part]) for part in forms)
        motions = fp.kernel(L - R)
        yield fp.close(s * X @ motions, (answer.A @ X + answer.B @ U) @ motions)
        yield fp.close(Y @ motions, (answer.C @ X + answer.D @ U) @ motions)
