from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def _quotients(G: Any) -> list[tuple[Any, Any]]:
    """The numerator and denominator of each entry, highest power first."""

    def coefficients(p: Any) -> Any:
        return np.array([float(x) for x in p.coefficients[::-1]] or [0.0])

    return [(coefficients(g.num), coefficients(g.den)) for g in G.exact.entries]


def _divides(below: Any, p: Any) -> bool:
    return bool(np.allclose(np.polydiv(p, below)[1], 0, atol=1e-6))


def judge(given: Any, answer: Any) -> Iterator[bool]:
    entries = _quotients(given.G)
    wholes = [np.polydiv(top, below)[0] for top, below in entries]
    shape = given.G.exact.shape

    def rest(s: float) -> Any:
        values = [np.polyval(top, s) / np.polyval(below, s) for top, below in entries]
        return np.reshape(np.subtract(values, [np.polyval(p, s) for p in wholes]), shape)

    yield fp.same_function(answer.Gsp, rest)
    yield answer.realizable == all(len(top) <= len(below) for top, below in entries)
    if not answer.realizable:
        yield all(getattr(answer, name) is None for name in "DdABC")
        return
    yield fp.close(answer.D, np.reshape([p[-1] for p in wholes], shape))
    d = answer.d.coefficients
    yield d[0] == 1 and all(_divides(below, d) for _, below in entries)
    if len(d) == 1:
        yield all(getattr(answer, name) is None for name in "ABC")
        return
    for root, _ in fp.distinct_eigenvalues(np.diag(np.roots(d))):
        fewer = np.polydiv(d, [1, -root])[0]
        yield not all(_divides(below, fewer) for _, below in entries)
    yield fp.same_function(rest, fp.transfer(answer.A, answer.B, answer.C))
    yield fp.has_form(given.form, answer.A, answer.B, answer.C)
