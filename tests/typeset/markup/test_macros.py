import pytest

from eigensheet.typeset.errors import MarkupError
from eigensheet.typeset.markup.macros import expanded


@pytest.mark.parametrize(
    ("macros", "latex", "result"),
    [
        (r"\newcommand{\R}{\mathbb{R}}", r"\R^n \Re \\R", r"\mathbb{R}^n \Re \\R"),
        (r"\newcommand\p[2]{(#2, #1)}", r"\p{a{b}} c.", "(c, a{b})."),
        (r"\newcommand*{\n}[2][2]{|#2|_#1}", r"\n{x} \n[1]{y}", "|x|_2 |y|_1"),
        (r"\def\a#1{\alpha#1}", r"\a{x}", r"\alpha x"),
        (r"\newcommand{\e}[1]{#1\ldots}", r"\e{a} b", r"a\ldots{} b"),
        (r"\newcommand{\a}{\b\b} \newcommand{\b}{1}", r"\a", "11"),
        (r"\newcommand{\a}{1} \providecommand{\a}{2}", r"\a\renewcommand{\a}{3}\a", "13"),
        (r"\DeclareMathOperator*{\am}{arg\,min}", r"\am_x", r"\operatorname*{arg\,min}_x"),
        ("% \\newcommand{\\a}{1}", r"\a", r"\a"),
        ("", "5\\% a% b\n  c\\\\% d\n\ne", "5\\% ac\\\\\n\ne"),
        ("", "\\newline%\nword", r"\newline word"),
        ("", r"\verb|5%| a", r"\verb|5%| a"),
    ],
)
def test_macros_and_comments_go_as_in_tex(macros, latex, result):
    assert expanded(latex, macros) == result


@pytest.mark.parametrize("body", [r"\a", r"\a\a", r"x\a"])
def test_an_endless_definition_is_named(body):
    with pytest.raises(MarkupError, match=r"\\a never"):
        expanded(r"\a", rf"\newcommand{{\a}}{{{body}}}")
