"""The docs are current, and their links lead somewhere."""

import re
from pathlib import Path
from runpy import run_path

import pytest

import eigensheet as es

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_list_of_families_is_current():
    written = (ROOT / "docs" / "families.md").read_text(encoding="utf-8")
    assert written == run_path(str(ROOT / "docs" / "list_families.py"))["page"](), "run: make docs"


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    text = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"))
    for link, source in re.findall(r'\]\(([^):]+)\)|src="([^":]+)"', text):
        name, _, anchor = (link or source).partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link or source
        assert not anchor or anchor in anchors(target), link


def posed_examples():
    page = (ROOT / "docs" / "families.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([\w-]+)` \| (`\w+ = .*?) \| ", page, flags=re.MULTILINE)
    return [
        pytest.param(family, dict(re.findall(r'`(\w+) = "?(.*?)"?`', cell)), id=family)
        for family, cell in rows
        if family != "interconnection"  # Its row leaves the matrices out.
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("family", "given"), posed_examples())
def test_the_examples_of_givens_can_be_posed(family, given):
    problem = es.problem(family, given=given)
    assert {mark.status for mark in es.grade(problem, problem.key).values()} == {"correct"}
