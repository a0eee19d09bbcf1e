from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    left, right = (
        np.poly1d([float(c) for c in reversed(side.coefficients)])
        for side in (given.equation.left, given.equation.right)
    )
    yield fp.same_function(answer.G, lambda s: right(s) / left(s))
    if answer.A is None:
        yield answer.B is None and answer.C is None
        yield fp.same_function(answer.G, lambda s: answer.D)
    else:
        yield fp.same_function(answer.G, fp.transfer(answer.A, answer.B, answer.C, answer.D))
    yield fp.has_form(given.form, answer.A, answer.B, answer.C)
