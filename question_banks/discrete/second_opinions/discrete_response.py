from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy

from eigensheet.algebra import sympy_text
from eigensheet.generator.audit import floating as fp


def _sequence(f: Any) -> Any:
    """Through its text, since a function of time has no value at an impulse."""
    read = sympy.sympify(sympy_text(f.exact))
    meanings: dict[str, Any] = {
        "DiracDelta": lambda k: float(k == 0),
        "Heaviside": lambda k, _=0: float(k >= 0),
    }
    return sympy.lambdify("k", read, [meanings, "numpy"])


def judge(given: Any, answer: Any) -> Iterator[bool]:
    A, B, C = given.A, given.B, given.C
    D = np.zeros((len(C), B.shape[1])) if given.D is None else given.D
    x = np.zeros(len(A)) if given.x0 is None else given.x0
    constant = np.full(B.shape[1], float(given.x0 is None))
    u = (lambda _: constant) if given.u is None else _sequence(given.u)
    Ak, y = _sequence(answer.Ak), _sequence(answer.y)
    for k in range(2 * len(A) + 4):
        yield fp.close(Ak(float(k)), np.linalg.matrix_power(A, k), 1e-6)
        yield fp.close(y(float(k)), C @ x + D @ u(float(k)), 1e-6)
        x = A @ x + B @ u(float(k))
