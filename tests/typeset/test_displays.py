import random
import re
import subprocess

import pdfs
import pytest

from eigensheet.typeset.displays import chain, display, listed
from eigensheet.typeset.documents import homework
from eigensheet.typeset.formula import parse
from eigensheet.typeset.pdf import write_batch
from eigensheet.typeset.widths import row_width


def polynomial(rng, terms):
    factors = ["s^{2}", "e^{-2t}", r"t e^{3t} \cos 2t", r"\lambda", r"\frac{3}{s + 12}", "(s - 4)"]
    signed = (
        f"{rng.choice('+-')} {rng.randint(2, 300)}{rng.choice(factors)}" for _ in range(terms)
    )
    return " ".join(signed).removeprefix("+ ")


def matrix(rng, size):
    entries = ["0", "-12", "7", "s - 3", r"-\frac{1}{2}", "2e^{-t}"]
    rows = (" & ".join(rng.choices(entries, k=size)) for _ in range(size))
    return r"\begin{bmatrix} " + r" \\ ".join(rows) + r" \end{bmatrix}"


def formula(rng):
    if rng.random() < 0.5:
        return polynomial(rng, rng.randint(1, 16))
    return " ".join(matrix(rng, rng.randint(2, 4)) for _ in range(rng.randint(1, 5)))


def test_short_displays_stay_on_one_line():
    assert chain("a", "b + 1", "b+1", 2, "2", end=",") == r"\[ a = b + 1 = 2, \]"
    assert display("a = 1", "b = 2") == r"\[ a = 1, \qquad b = 2. \]"


@pytest.mark.parametrize(
    ("items", "words"),
    [([], ""), ([1], "$1$"), (["a", "b"], "$a$ and $b$"), ("abc", "$a$, $b$ and $c$")],
)
def test_listed(items, words):
    assert listed(items) == words


def test_breaking_changes_no_symbol():
    rng = random.Random(1)
    layout = r"\\(begin|end)\{align\*\}|\\\\|\\\[|\\\]|\\quad|\\cdot|\{\}|[&\s]"
    for _ in range(60):
        sides = ["G(s)", formula(rng), formula(rng)]
        assert re.sub(layout, "", chain(*sides, end="")) == re.sub(layout, "", "=".join(sides))


def test_a_line_never_breaks_inside_brackets():
    bracket = r"\left( a + b + c \right) (d - e - f) x^{-1 + n}"
    rows = chain("y", " + ".join([bracket] * 8)).splitlines()[1:-1]
    assert len(rows) > 1
    assert sum(row.count(bracket) for row in rows) == 8


def test_long_displays_fit_the_page(make_sheet, engine, tmp_path):
    rng = random.Random(2)
    shown = [
        chain(rng.choice(["G(s)", formula(rng)]), formula(rng), formula(rng)) for _ in range(15)
    ]
    shown += [display(*(f"A = {formula(rng)}" for _ in range(3))) for _ in range(10)]
    sheet = make_sheet(r"\begin{enumerate}\item Then " + " and ".join(shown) + r"\end{enumerate}")
    assert write_batch([(homework(sheet), tmp_path / "a.pdf")], engine) == []
    assert pdfs.past_margin(tmp_path / "a.pdf") == []


def test_estimated_widths_agree_with_tex(tmp_path, monkeypatch):
    rng = random.Random(3)
    formulas = [formula(rng) for _ in range(40)]
    boxes = "".join(rf"\setbox0\hbox{{$\displaystyle {f}$}}\typeout{{W\the\wd0}}" for f in formulas)
    (tmp_path / "a.tex").write_text(
        rf"\documentclass[11pt]{{article}}\usepackage{{amsmath}}\begin{{document}}{boxes}\end{{document}}"
    )
    command = [pdfs.require("pdflatex"), "-interaction=nonstopmode", "a.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    measured = [float(points) / 10.95 for points in re.findall(r"W([\d.]+)pt", log)]
    monkeypatch.setattr("eigensheet.typeset.widths.WIDER_FOR_SUMS", 0)
    estimated = [row_width(parse(f), spaced=True) for f in formulas]
    assert estimated == pytest.approx(measured, rel=0.07, abs=0.5)
