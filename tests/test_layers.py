"""Imports run one way, and what must start quickly or travel light does."""

import ast
import subprocess
import sys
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
HEAVY = {
    *("jinja2", "pypandoc", "typst", "pikepdf", "matplotlib", "schemdraw"),
    *("pydantic", "typer", "rich", "fastapi", "starlette", "sqlalchemy", "httpx"),
}


def imported_layers(path):
    package = ["eigensheet", *path.relative_to(ROOT).parts[:-1]]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            base += node.module.split(".") if node.module else []
            names = [[*base, alias.name] for alias in node.names]
        yield from ((*name, "app")[1] for name in names if name[0] == "eigensheet")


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
