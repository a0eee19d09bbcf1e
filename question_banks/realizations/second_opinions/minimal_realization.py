from collections.abc import Iterator
from typing import Any

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    A, B, C = answer.A, answer.B, answer.C
    if A is None:
        yield B is None and C is None and answer.degree == 0
        yield fp.same_function(given.G, lambda s: answer.D)
        return
    yield fp.same_function(given.G, fp.transfer(A, B, C, answer.D))
    yield answer.degree == len(A) == fp.rank(fp.ctrb(A, B)) == fp.rank(fp.obsv(A, C))
    yield fp.has_form(given.form, answer.A, answer.B, answer.C)
