from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    def rates(x: Any) -> Any:
        return x * [given.r - given.c * x[0] - given.a * x[1], given.b * x[0] - given.d]

    x = answer.equilibrium
    yield min(x) > 0 and fp.close(rates(x), [0, 0])
    A = np.array([rates(x + 1e-20j * e).imag * 1e20 for e in np.eye(2)]).T
    modes, B = np.linalg.eigvals(A), np.array([[0], [-1]])
    yield fp.close(answer.A, A) and fp.same_multiset(answer.eigenvalues, modes)
    verdict = 4 if max(modes.real) > -1e-9 else 1 if max(modes.imag) > 1e-6 else 2
    yield fp.ticked(answer.verdict, given.verdict_order) == [verdict]
    yield fp.same_function(answer.G, fp.transfer(A, B, np.eye(2)[:1]))
    poles = np.linalg.eigvals(A + np.outer(B, answer.gains))
    decay = float(f"{1.5 * np.sqrt(np.linalg.det(A)):.1g}")
    yield max(poles.real) <= -decay and min(-poles.real / abs(poles)) >= 0.7
