from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    shape = given.diagram.diagram
    blocks = {name: fp.floats(f, "s") for name, f in given.diagram.values.items()}
    place = shape.points.index

    def output(s: complex) -> Any:
        """All the sums as one system of equations."""
        M = np.eye(len(shape.points), dtype=complex)
        for path in shape.paths:
            gain = np.prod([blocks[name](s) for name in path.blocks])
            M[place(path.target), place(path.source)] -= path.sign * gain
        return np.linalg.inv(M)[-1, 0]

    yield fp.same_function(answer.G, output, [x + 0.61j for x in fp.POINTS])
