"""What a text may hold besides values: words that depend on the numbers, and plots."""

from __future__ import annotations

import re

from eigensheet.algebra import ProblemError
from eigensheet.generator.problem_files.formulas import holds
from eigensheet.generator.problem_files.names import Reader

PLOTS = {"step": "step_plot", "bode": "bode_plot", "nyquist": "nyquist_plot", "locus": "root_locus"}
"""The figure that each word stands for."""
PLOT = re.compile(r"<<\s*plot\s+(\w+)\s*:(.*?)>>", re.DOTALL)
_BRANCH = re.compile(r"<<\s*(if\s(?:(?!>>).)*|else|end)\s*>>", re.DOTALL)


def chosen(text: str, names: Reader) -> str:
    """The words that apply.

    >>> chosen("It is << if 1 > 2 >>large<< else >>small<< end >>.", Reader({}))
    'It is small.'
    """
    kept, *rest = _BRANCH.split(text)
    applies: list[bool] = []
    for word, words in zip(rest[::2], rest[1::2], strict=True):
        if word.startswith("if"):
            applies.append(all(applies) and holds(word[2:], names.value))
        elif applies:
            last = applies.pop()
            applies += [not last] if word == "else" else []
        elif word in names.known:
            words = f"<< {word} >>{words}"
        else:
            raise ProblemError(f"<< {word} >> has no << if ... >> before it. Add one.")
        kept += words if all(applies) else ""
    if applies:
        raise ProblemError("<< if ... >> is never closed. Add << end >>.")
    return kept
