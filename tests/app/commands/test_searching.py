"""Finding families with `list` and `catalogue`."""

import json

import pikepdf
import pytest


@pytest.mark.parametrize(
    ("words", "first"),
    [("root locus", "root-locus"), ("Nyqist", "nyquist"), ("motor", "dc-motor")],
)
def test_list_puts_the_best_first(eigensheet, words, first):
    found = [one["id"] for one in json.loads(eigensheet("list", *words.split(), "--json").out)]
    assert found[0] == first and "jordan-form" not in found


def test_words_that_fit_nothing(eigensheet, tmp_path):
    assert "No family fits" in eigensheet("list", "bode", "xyzzy").out
    assert json.loads(eigensheet("list", "xyzzy", "--json").out) == []
    path = tmp_path / "none.pdf"
    assert "No family fits" in eigensheet("catalogue", "xyzzy", "--out", path, code=2).err
    assert not path.exists()


def test_a_catalogue_of_those_that_fit(eigensheet, tmp_path):
    path = tmp_path / "some.pdf"
    eigensheet("catalogue", "routh", "table", "--out", path, "--engine", "embedded")
    with pikepdf.open(path) as pdf, pdf.open_outline() as outline:
        assert [topic.title for topic in outline.root] == ["Stability"]
        assert "The Routh table" in [family.title for family in outline.root[0].children]
