"""The check that ends setup.sh, so that a fault shows before any student submits."""

from __future__ import annotations

import sys
from importlib import import_module
from pathlib import Path

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.families import use_build
from eigensheet.sheets.manifest import read_manifest

OLDEST_NUMPY = (1, 26)
SOLVER = "z3-solver"


def check(source: Path) -> str:
    """Solve and mark one problem of each family. Importing also compiles, for later runs."""
    numpy = import_module("numpy").__version__
    if tuple(map(int, numpy.split(".")[:2])) < OLDEST_NUMPY:
        raise EigensheetError(f"NumPy {numpy} is too old.")
    for module in ("sympy", "charset_normalizer", "eigensheet.gradescope.autograder"):
        import_module(module)
    needs = source / "requirements.txt"
    if needs.is_file() and SOLVER in needs.read_text(encoding="utf-8"):
        import_module("z3")
    manifest = read_manifest(source)
    use_build(source)
    samples = {
        (issued.family, issued.version): issued
        for variant in manifest.by_code.values()
        for issued in variant.problems
        if not issued.is_free_text
    }
    for issued in samples.values():
        problem = issued.problem()
        result = problem.mark(problem.key)
        if any(result[x.name].status != "correct" for x in problem.fields if not x.is_prose):
            raise EigensheetError(f"The key of {issued.family} does not earn full marks here.")
    return f"Ready to grade, with Python {sys.version.split()[0]} and NumPy {numpy}."


if __name__ == "__main__":
    try:
        print(check(Path(sys.argv[1])))
    except (EigensheetError, ImportError) as error:
        sys.exit(f"{error}\nIf a library is missing, add it to requirements.txt in the zip.")
