"""Computer exercises: what a family becomes where its roots have no closed form.

Each solver takes the family's givens and returns the family's fields, with keys of high precision.
`numbers`, `modal` and `signals` compute; `fields` and `bases` mark; `commands` and
templates/computed.tex.j2 make the solution.
"""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from eigensheet.generator.family import Solution

FAMILIES = {
    **dict.fromkeys(
        ("internal-stability", "jordan-form", "jordan-structure", "stabilizability"), "spectral"
    ),
    **dict.fromkeys(("matrix-exponential", "state-response", "laplace", "sampling"), "responses"),
    **dict.fromkeys(("transfer-function", "external-stability", "gramian"), "responses"),
    **dict.fromkeys(("lqr", "kalman-filter"), "optimal"),
    **dict.fromkeys(("continuous-steering", "state-reconstruction"), "horizons"),
}
"""The module that has each solver. It is imported on demand, as NumPy is slow to load."""


def _solve(id: str, /, *arguments: Any, **givens: Any) -> Solution:
    module = import_module(f"{__name__}.{FAMILIES[id]}")
    solve: Callable[..., Solution] = getattr(module, id.replace("-", "_"))
    return solve(*arguments, **givens)


def solver(id: str) -> Callable[..., Solution] | None:
    return partial(_solve, id) if id in FAMILIES else None
