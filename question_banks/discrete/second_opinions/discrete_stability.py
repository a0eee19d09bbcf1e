from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    A, P, n = given.A, answer.P, len(given.A)
    N = np.eye(n) if given.N is None else given.N
    yield fp.same_multiset(answer.eigenvalues, fp.eigenvalues(A))
    lasting = [(x, times) for x, times in fp.distinct_eigenvalues(A) if abs(x) > 1 - 1e-6]
    bounded = all(abs(x) < 1 + 1e-6 and fp.nullity(A, x) == times for x, times in lasting)
    verdict = "marginally stable" if bounded else "unstable"
    yield answer.internal == (verdict if lasting else "asymptotically stable")
    operator = np.kron(A.T, A.T) - np.eye(n * n)
    if P is None:
        yield fp.rank(np.column_stack([operator, N.ravel()])) > fp.rank(operator)
    else:
        yield fp.close(A.T @ P @ A - P, -N) and fp.close(P, P.T)
