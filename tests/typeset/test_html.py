import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from eigensheet.course.free_text import written
from eigensheet.generator.problem import drawn
from eigensheet.question_banks import families, family
from eigensheet.typeset.html import font_file, reading_html, solution_html, statement_html
from eigensheet.typeset.html.formulas import displayed, inline
from eigensheet.typeset.html.pandoc import converted


def tree(html):
    return ElementTree.fromstring(f"<div>{html}</div>")


def words(html):
    return "".join(tree(html).itertext())


def marked(html):
    return [name for names in re.findall(r"<!--answers (.*?)-->", html) for name in names.split()]


def check(problem):
    asked = converted.cache_info()
    statement, solution = statement_html(problem, 3), solution_html(problem, 3)
    page = tree(statement + solution)
    assert converted.cache_info() == asked, "a built-in template needs no pandoc"
    assert not re.search(r"[\\$]|[_^]\{", "".join(page.itertext()))
    assert sorted(marked(statement)) == sorted(field.name for field in problem.fields)
    assert not marked(solution)
    assert not re.search(r"<p>(?:(?!</p>).)*<(?:!--|div|ol|svg)", statement + solution, re.DOTALL)
    for name, count in {"mfrac": 2, "msub": 2, "msup": 2, "msubsup": 3, "mover": 2}.items():
        assert all(len(element) == count for element in page.iter(name))
    ids = [element.get("id") for element in page.iter() if element.get("id")]
    assert len(ids) == len(set(ids))
    assert {use.get("href")[1:] for use in page.iter("use")} <= set(ids)
    assert all(svg.get("role") == "img" and svg.get("aria-label") for svg in page.iter("svg"))
    for field in problem.fields:
        preview = reading_html(field, problem.key[field.name])
        assert words(preview.mathml) and not preview.error
        told = set(field.kind.parameters) - {f"x{k}" for k in range(9)}  # The states are stated.
        assert not told, "a preview would tell which symbols the key holds"


@pytest.mark.parametrize("sample", families()[::10], ids=lambda sample: sample.id)
def test_a_family_is_set(sample):
    check(drawn(sample, 1, sample.levels[0]))


@pytest.mark.slow
@pytest.mark.parametrize("sample", families(), ids=lambda sample: sample.id)
def test_every_family_is_set_at_every_level(sample):
    for level in sample.levels:
        check(drawn(sample, 2, level))


@pytest.mark.parametrize(
    ("formula", "forms"),
    [
        ("-a - b", "prefix infix"),
        ("a = -b", "prefix"),
        ("(-a) + |-b| - c", "prefix infix prefix infix"),
    ],
)
def test_a_sign_is_unary_only_without_an_operand_before_it(formula, forms):
    assert re.findall(r'form="(\w+)">[−+]', inline(formula)) == forms.split()


def test_alphabets_are_unicode_letters():
    assert (
        words(inline(r"\mathcal{C}\mathcal{L}\mathbb{R}\mathbf{1}\mathsf{T}\mathrm{d}")) == "𝒞ℒℝ𝟏𝖳d"
    )


def test_the_rules_of_an_array_are_on_the_right_cells():
    html = displayed(r"\begin{array}{c|r} 1 & 2 \\ \hline 3 & 4 \end{array}")
    assert [cell.get("class") for cell in tree(html).iter("mtd")] == [
        None,
        "to-right rule-left",
        "rule-above",
        "to-right rule-left rule-above",
    ]


def test_a_wide_formula_wraps_or_scrolls():
    long = " + ".join(f"{k}x" for k in range(30))
    assert len(list(tree(displayed(long)).iter("math"))) == 30
    assert words(displayed(long)) == long.replace(" ", "")
    assert "tabindex" not in displayed(long)
    box = tree(displayed(rf"\frac{{{long}}}{{2}}"))[0]
    assert box.get("tabindex") == "0" and box.get("aria-label")


def test_the_latex_that_the_manual_promises(make_problem):
    page = tree(solution_html(make_problem(), 1))
    assert "\\" not in "".join(page.itertext())
    assert [len(row) for row in page.iter("tr")] == [3, 3, 2]
    assert len(page.findall("ol/li")) == 3
    assert page.find(".//mroot") is not None
    assert "Poles: -1, -1, -2+3j, -2-3j. Zeros: 1." in page.findall(".//svg")[1].get("aria-label")


def test_each_field_has_one_marker_whatever_the_template_asks(make_problem):
    html = statement_html(make_problem('A << answer("J") >> b.\n\nC << answer("J") >>'), 1)
    assert html == "<p>A  b.</p><!--answers J--><p>C</p><!--answers Q-->"


def test_a_courses_macros_are_followed(make_problem, tmp_path):
    (tmp_path / "macros.tex.j2").write_text(
        r"\newcommand{\R}{\mathbb{R}} \renewcommand{\Re}{Q} \newcommand{\hint}[1]{Hint: #1}"
    )
    html = statement_html(make_problem(r"$\R$ $\Re$ \hint{look}"), 1, overrides=tmp_path)
    assert words(html) == "ℝ Q Hint: look"


def test_free_text_stays_text():
    text = r"""<script>a & "b"</script> --> 5% {x}_1 ~ ^ \input"""
    html = statement_html(written("Proof", text + r" $\text{<i>} a<b$ $\nonsense<u>$"), 1)
    assert words(html).startswith(text)
    assert not {element.tag for element in tree(html).iter()} & {"script", "i", "u"}
    assert marked(html) == ["answer"]


def test_pandoc_adds_no_link_or_image(make_problem):
    html = statement_html(make_problem(r"\href{page.html}{see} \includegraphics{/a.png}"), 1)
    assert words(html) == "see"
    assert {element.tag for element in tree(html).iter()} == {"div", "p"}


def test_a_circuit_is_described_element_by_element():
    problem = drawn(family("circuit-model"), 1)
    label = tree(statement_html(problem, 1)).find(".//svg").get("aria-label")
    names = [element.name for branch in problem.context["ladder"] for element in branch]
    assert re.findall(r"[RLC]\d", label) == names


def test_a_preview_is_the_same_whatever_the_key():
    field = drawn(family("jordan-form"), 1).fields[0]
    blind = replace(field, key=None, check=None, same=None)
    assert reading_html(blind, "1, 2") == reading_html(field, "1, 2")


def test_the_font_has_a_table_for_mathematics():
    assert b"MATH" in font_file().read_bytes()[:512]
