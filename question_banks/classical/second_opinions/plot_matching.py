from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp
from eigensheet.generator.randomness import Stream


def judge(given: Any, answer: Any) -> Iterator[bool]:
    """The panel that each letter names must have the frequency response of its system."""
    systems = [fp.floats(f.value, "s") for f in given.systems.each]
    panels = Stream("plot-matching", given.systems).shuffled(systems)
    for system, letter in zip(systems, answer.match.split(", "), strict=True):
        yield fp.same_function(system, panels[ord(letter) - ord("a")], 1j * np.array(fp.POINTS))
