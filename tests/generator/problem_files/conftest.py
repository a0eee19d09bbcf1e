import shutil
from pathlib import Path

import pytest

import eigensheet as es

SAMPLES = Path(__file__).parents[2] / "cases" / "course"


@pytest.fixture
def course(tmp_path):
    shutil.copytree(SAMPLES, tmp_path / "course")
    es.use_course(tmp_path / "course")
    yield tmp_path / "course"
    es.use_course(None)


@pytest.fixture
def own(course):
    """Draws from a problem file with this text."""

    def problem(text, seed=1, **options):
        (course / "families" / "own.toml").write_text(text, encoding="utf-8")
        es.use_course(course)
        return es.problem("own", seed, **options)

    return problem
