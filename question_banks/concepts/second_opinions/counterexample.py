from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp
from eigensheet.question_banks.concepts.refutable import CLAIMS


def judge(given: Any, answer: Any) -> Iterator[bool]:
    A, B, C = answer.A, answer.B, answer.C
    claim = CLAIMS[given.claim]
    n = claim.least if given.n is None else int(given.n)
    yield (A.shape, B.shape, C.shape) == ((n, n), (n, 1), (1, n))
    spectrum = fp.distinct_eigenvalues(A)
    silent = fp.rank(C @ fp.ctrb(A, B)) == 0
    numerator = np.trim_zeros(np.round(np.poly(A - B @ C) - np.poly(A), 8), "f")
    poles = [] if silent else fp.poles(A, B, C)
    found = {
        "stable": fp.stability(A) == "asymptotically stable",
        "bounded": fp.stability(A) != "unstable",
        "bibo": all(p.real < -1e-6 for p in poles),
        "controllable": not fp.uncontrollable(A, B).size,
        "observable": not fp.uncontrollable(A.T, C.T).size,
        "stabilizable": all(fp.uncontrollable(A, B).real < -1e-6),
        "detectable": all(fp.uncontrollable(A.T, C.T).real < -1e-6),
        "diagonalizable": all(fp.nullity(A, x) == times for x, times in spectrum),
        "silent": silent,
        "connected": B.any() and C.any(),
        "repeated": len(spectrum) < n,
        "growing": any(x.real > 1e-6 for x, _ in spectrum),
        "right-zero": any(np.roots(numerator).real > 1e-6),
    }
    yield all(found[name] == wanted for name, wanted in claim.wanted.items())
    yield given.eigenvalue is None or fp.nullity(A, given.eigenvalue) > 0
    yield given.triangular is not False or bool(np.triu(A, 1).any() and np.tril(A, -1).any())
