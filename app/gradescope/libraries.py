"""The code that an autograder carries, taken from whatever is installed here."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator
from contextlib import suppress
from importlib.metadata import distribution
from importlib.util import find_spec
from pathlib import Path

from eigensheet.algebra import ProblemError
from eigensheet.generator.problem_files.reading import for_grading

Entry = tuple[str, bytes]
"""A file's name in the zip, and its content."""

VENDORED = ("sympy", "mpmath", "charset_normalizer", "pdfminer")
"""These run as pure Python, so one copy serves every platform and version."""

_DISTRIBUTIONS = {"pdfminer": "pdfminer.six"}
_LAYERS = ("algebra", "grader", "generator", "question_banks")
_STARTS = ("eigensheet.gradescope.autograder", "eigensheet.gradescope.readiness")
_FOR_COURSE_FAMILIES = ("eigensheet", "eigensheet.authoring")
_LEFT_OUT = {"typeset", "templates"}


def own_code() -> Iterator[Entry]:
    """The layers that grade, and just those modules above them that the autograder imports."""
    for layer in _LAYERS:
        folder = _source(f"eigensheet.{layer}").parent
        yield from tree(folder, f"eigensheet/{layer}", {"audit", "second_opinions"})
    found: dict[str, Path] = {}
    waiting = [*_STARTS, *_FOR_COURSE_FAMILIES]
    while waiting:
        module = waiting.pop()
        if module not in found:
            found[module] = _source(module)
            waiting += [module.rpartition(".")[0] or module, *_imported_by(found[module])]
    for module, path in sorted(found.items()):
        ending = "/__init__.py" if path.name == "__init__.py" else ".py"
        yield module.replace(".", "/") + ending, path.read_bytes()


def vendored_code() -> Iterator[Entry]:
    for name in VENDORED:
        files = tree(_source(name).parent, name, {"tests", "benchmarks"})
        yield from (entry for entry in files if entry[0].endswith(".py"))


def licences() -> Iterator[Entry]:
    for name in ("eigensheet", *VENDORED):
        for file in distribution(_DISTRIBUTIONS.get(name, name)).files or ():
            if file.name.startswith(("LICENSE", "AUTHORS")) and Path(file.locate()).is_file():
                yield f"{name}/{file.name}", file.read_binary()


def tree(folder: Path, prefix: str, without: Collection[str] = ()) -> Iterator[Entry]:
    """A folder's files. A template words a solution and only marks a family, so it goes empty."""
    for path in sorted(folder.iterdir()):
        name = f"{prefix}/{path.name}"
        if path.name.startswith(".") or path.name in ("__pycache__", *without):
            continue
        if path.is_dir():
            yield from tree(path, name, without)
        elif path.suffix == ".toml":
            with suppress(ProblemError):  # A broken file that no sheet uses stops nothing.
                yield name, for_grading(path)
        else:
            yield name, b"" if path.suffix == ".j2" else path.read_bytes()


def _source(module: str) -> Path:
    spec = find_spec(module)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(module)
    return Path(spec.origin)


def _imported_by(path: Path) -> Iterator[str]:
    """The modules of ours, above the layers, that a file imports anywhere."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if _is_above(alias.name))
        elif isinstance(node, ast.ImportFrom) and node.module and _is_above(node.module):
            yield node.module
            if _source(node.module).name == "__init__.py":
                members = (f"{node.module}.{alias.name}" for alias in node.names)
                yield from (name for name in members if _is_above(name) and find_spec(name))


def _is_above(module: str) -> bool:
    package, _, rest = module.partition(".")
    return package == "eigensheet" and rest.partition(".")[0] not in {*_LAYERS, *_LEFT_OUT}
