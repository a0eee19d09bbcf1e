"""Imports run one way, and what must start quickly or travel light does."""

import ast
import re
import subprocess
import sys
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
BELOW = {
    "algebra": set(),
    "grader": {"algebra"},
    "generator": {"algebra", "grader"},
    "question_banks": {"algebra", "grader", "generator"},
    "templates": set(),
    "typeset": {"algebra", "grader", "generator", "templates"},
    "lms": {"algebra", "grader"},
}
STAGES = ["runs", "course", "sheets", "marks", "gradescope", "web", "commands"]
"""The packages of app/. Each imports only those before it."""
HEAVY = {
    *("jinja2", "pypandoc", "typst", "pikepdf", "matplotlib", "schemdraw"),
    *("pydantic", "typer", "rich", "fastapi", "starlette", "sqlalchemy", "httpx"),
}


def name_of(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(["eigensheet", *(part for part in parts if part not in ("app", "__init__"))])


MODULES = {name_of(path): path for top in [*BELOW, "app"] for path in (ROOT / top).rglob("*.py")}


@cache
def imported_by(module):
    """Our modules that this one imports anywhere: in functions, and for types alone, too."""
    path, found = MODULES[module], set()
    package = module.split(".")[: None if path.stem == "__init__" else -1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            source = ".".join([*base, *filter(None, [node.module])])
            members = (f"{source}.{alias.name}" for alias in node.names)
            found |= {member if member in MODULES else source for member in members}
    return found & MODULES.keys() - {module}


def imported_layers(path):
    return {(*name.split("."), "app")[1] for name in imported_by(name_of(path))}


def circle_in(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def modules_after(code):
    script = f"import sys\n{code}\nprint(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(done.stderr.split())


@pytest.mark.parametrize("layer", BELOW)
def test_a_layer_imports_only_those_below_it(layer):
    files = list((ROOT / layer).rglob("*.py"))
    upward = {
        (str(path.relative_to(ROOT)), name)
        for path in files
        for name in imported_layers(path)
        if name not in {layer, *BELOW[layer]}
    }
    assert files
    assert not upward


@pytest.mark.parametrize("stage", STAGES)
def test_a_package_of_the_application_imports_only_earlier_ones(stage):
    later = {"cli", *STAGES[STAGES.index(stage) + 1 :]}
    files = list((ROOT / "app" / stage).rglob("*.py"))
    assert files
    assert not {(name_of(path), name) for path in files for name in imported_layers(path) & later}


def test_reading_and_checks_know_nothing_of_the_engine():
    engine = {f"eigensheet.grader.{name}" for name in ("ask", "following", "marking")}
    below = [name for name in MODULES if re.search(r"grader\.(reading|checks)", name)]
    assert below
    assert not {name for name in below if imported_by(name) & engine}


def test_only_the_public_interface_lies_loose():
    loose = {path.stem for path in (ROOT / "app").glob("*.py")}
    assert loose == {"__init__", "__main__", "api", "authoring", "cli"}
    assert {path.parent.name for path in (ROOT / "app").glob("*/__init__.py")} == set(STAGES)


def test_no_modules_import_each_other_in_a_circle():
    assert not circle_in({module: imported_by(module) for module in MODULES})


def test_no_sibling_packages_import_each_other_in_a_circle():
    graph = {}
    for module in MODULES:
        for other in imported_by(module):
            for one, two in zip(
                MODULES[module].parents[::-1], MODULES[other].parents[::-1], strict=False
            ):
                if one != two:
                    graph.setdefault(one, set()).add(two)
                    break
    assert graph
    assert not circle_in(graph)


def test_grading_imports_no_typesetting_plotting_or_web_library():
    modules = modules_after(
        "import eigensheet as es, eigensheet.marks.one_student\n"
        "for family in es.families():\n"
        "    p = es.problem(family.id, level=1)\n"
        "    assert es.grade(p, p.key).points > 0"
    )
    assert "eigensheet.grader.marking" in modules
    assert not modules & {*HEAVY, "eigensheet.typeset"}


def test_help_imports_no_mathematics():
    modules = modules_after("from eigensheet.cli import run; assert run(['--help']) == 0")
    assert "typer" in modules
    assert not modules & {"sympy", "numpy", "pydantic", "jinja2", "eigensheet.generator"}
