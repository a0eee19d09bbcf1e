"""The zip's own scripts, run in a clean folder with a clean environment."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib.util import find_spec
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import old_python
import pytest

import eigensheet as es

ROOT = Path(__file__).parents[3]
ROSTER = "id,name,email\ns1,Ada Sample,ada@example.edu\ns2,Bo Sample,\n"
EXTRAS = """
[[problem]]
family = "my-own"
level = 1

[[problem]]
text = "Prove it."
solution = "The model proof."
points = 5
"""
ROUNDED = "2.Q = [0.9487 0.3162; 0.3162 0]\n"  # Judging this takes NumPy.


class Image:
    """An unpacked zip, with nothing on PATH but a few shell tools and the given Python."""

    def __init__(self, archive, root, python=None):
        self.root, self.source, self.bin = root, root / "source", root / "bin"
        with ZipFile(archive) as opened:
            for entry in opened.infolist():
                os.chmod(opened.extract(entry, self.source), entry.external_attr >> 16)
        self.bin.mkdir()
        for tool in ("bash", "dirname", "mkdir", "rm"):
            (self.bin / tool).symlink_to(shutil.which(tool))
        if python:
            self.give_python(f'exec "{python}" "$@"')
        (root / "submission").mkdir()
        (root / "submission_metadata.json").write_text('{"users": [{"email": "ADA@example.edu"}]}')

    def give_python(self, script):
        (self.bin / "python3").write_text(f"#!/bin/sh\n{script}\n")
        (self.bin / "python3").chmod(0o755)

    def run(self, script):
        network = ("PIP_", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY", "SSL_")
        env = {name: v for name, v in os.environ.items() if name.upper().startswith(network)}
        env |= {"PATH": str(self.bin), "HOME": str(self.root), "TMPDIR": str(self.root)}
        return subprocess.run([script], env=env, cwd=self.bin, capture_output=True, text=True)

    def set_up(self):
        done = self.run(self.source / "setup.sh")
        assert done.returncode == 0, done.stderr
        return done.stdout

    def grade(self, text, script="source/run_autograder"):
        (self.root / "submission" / "answers.txt").write_text(text, encoding="utf-8")
        assert self.run(self.root / script).returncode == 0
        return json.loads((self.root / "results" / "results.json").read_text())


@pytest.fixture
def bare_python(tmp_path):
    """This Python with NumPy alone, so that setup.sh needs no network."""
    venv.create(tmp_path / "bare", symlinks=True)
    (site,) = (tmp_path / "bare").glob("lib/*/site-packages")
    for folder in Path(np.__file__).parents[1].glob("numpy*"):
        (site / folder.name).symlink_to(folder)
    return tmp_path / "bare" / "bin" / "python"


@pytest.fixture
def build(course, eigensheet, no_pdfs):
    """Builds the assignment, and returns Ada's key."""

    def run():
        (course / "roster.csv").write_text(ROSTER)
        eigensheet("build", "hw.toml", "--roster", "roster.csv", "--out", "out", "--jobs", 1)
        return (course / "out/solutions/s1/answers.txt").read_text(encoding="utf-8")

    yield run
    es.use_course(None)


@pytest.mark.parametrize("symbols", ["", ', symbols = "k > 0"'])
def test_the_solver_is_installed_only_for_a_region(course, eigensheet, build, symbols):
    with open("hw.toml", "a") as file:
        file.write('[[problem]]\nfamily = "routh-parameter"\npoints = 5\n')
        file.write(f'given = {{ p = "s^3 + s^2 + s + k"{symbols} }}\n')
    build()
    eigensheet("export", "gradescope", "out", "--out", "hw.zip")
    with ZipFile("hw.zip") as archive:
        assert (b"z3-solver" in archive.read("requirements.txt")) == bool(symbols)


@pytest.mark.slow
def test_a_bare_image_marks_a_region(course, eigensheet, build, bare_python):
    (course / "hw.toml").write_text(
        'id = "hw"\ntitle = "Regions"\n[[problem]]\nfamily = "routh-parameter"\npoints = 5\n'
        'given = { p = "s^3 + a s^2 + s + b", symbols = "a, b" }\n'
    )
    key = build()
    eigensheet("export", "gradescope", "out", "--out", "hw.zip")
    image = Image("hw.zip", course / "image", bare_python)
    assert "has no pip" in image.run(image.source / "setup.sh").stderr  # It misses the solver.
    (image.source / "installed").mkdir()
    (image.source / "installed" / "z3").symlink_to(Path(find_spec("z3").origin).parent)
    image.set_up()
    assert "0 < b < a" in key
    assert image.grade(key.replace("0 < b < a", "a > 0, b(a - b) > 0"))["score"] == 5


@pytest.mark.slow
def test_from_export_to_results(course, eigensheet, build, bare_python):
    eigensheet("new-family", "my-own")
    with open("hw.toml", "a") as file:
        file.write(EXTRAS + '[gradescope]\nvisibility = "after_published"\n')
    key = build()
    done = eigensheet("export", "gradescope", "out", "--out", "new/hw.zip")
    assert "no email address for 1 student: s2" in done.err
    assert "Autograder points 20 Manual points 5" in " ".join(done.out.split())
    with ZipFile("new/hw.zip") as archive:
        content = {name: archive.read(name) for name in archive.namelist()}
    redraw_key = json.loads(Path("out/manifest.json").read_bytes())["redraw_key"].encode()
    for private in (b"a secret for the tests", b"The model proof", redraw_key):
        assert not any(private in data for data in content.values())
    assert not any(data for name, data in content.items() if name.endswith(".j2"))
    assert not [name for name in content if "typeset" in name or name.endswith((".so", ".pyc"))]
    assert {"licences/sympy/LICENSE", "licences/mpmath/LICENSE"} <= set(content)

    image = Image("new/hw.zip", course / "image", bare_python)
    image.set_up()
    shutil.copy(image.source / "run_autograder", image.root)
    report = image.grade(key, "run_autograder")
    assert report["score"] == 20
    assert {t["visibility"] for t in report["tests"] if "score" in t} == {"after_published"}

    (image.source / "python.path").unlink()
    for python, cause in (('case "$*" in *runpy*) kill -9 $$; esac', "stopped"), ("false", "3.10")):
        image.give_python(python)
        report = image.grade(key)
        assert report["score"] == 0
        assert cause in report["output"]
    done = image.run(image.source / "setup.sh")
    assert done.returncode == 1
    assert "Ubuntu 22.04" in done.stderr


def python_3_10():
    if python := old_python.find():
        return python
    missing = "Python 3.10, which only Gradescope's image needs, is not on PATH or in pyenv"
    (pytest.fail if os.environ.get("CI") else pytest.skip)(missing)


@pytest.mark.slow
@pytest.mark.parametrize("half", [0, 1])
def test_every_family_grades_on_python_3_10(course, eigensheet, build, half):
    """setup.sh fetches NumPy here, as it does on Gradescope."""
    python, ids = python_3_10(), [family.id for family in es.families()][half::2]
    (course / "hw.toml").write_text("".join(f'[[problem]]\nfamily = "{id}"\n' for id in ids))
    key = build()
    eigensheet("export", "gradescope", "out", "--out", "hw.zip", "--visibility", "visible")
    image = Image("hw.zip", course / "image", python)
    assert "Python 3.10" in image.set_up()
    report = image.grade(key)
    assert report["score"] == 10 * len(ids)
    assert {test["visibility"] for test in report["tests"]} == {"visible"}


@pytest.mark.slow
def test_export_from_a_wheel(course, build, bare_python):
    build()
    checkout, site = course / "checkout", course / "site"
    shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns(".*", "build", "__pycache__"))
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
    subprocess.run([*pip, "--target", site, checkout], check=True)
    shutil.rmtree(checkout)
    # -S leaves out the editable install.
    subprocess.run(
        [sys.executable, "-S", "-m", "eigensheet", "export", "gradescope", "out", "--out", "a.zip"],
        env={"PYTHONPATH": os.pathsep.join([str(site), sysconfig.get_path("purelib")])},
        check=True,
    )
    shutil.rmtree(site)
    image = Image("a.zip", course / "image", bare_python)
    image.set_up()
    assert "2.Q: correct" in json.dumps(image.grade(ROUNDED))
