"""How a person would work a thing out, chosen for these numbers when a solution is printed.

`steps` is frozen, since its numbers are the measure of effort on which draws depend. Nothing here
is called by `solve` or by marking, so its ways are free to change. A template reaches the module
NAME of this package as `methods.NAME`. Courses copy templates, so a function that a released one
calls has to stay, if only in `retired`.
"""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType


def __getattr__(name: str) -> ModuleType:
    if not find_spec(module := f"{__name__}.{name}"):
        raise AttributeError(f"there are no methods for {name!r}")
    return import_module(module)
