import pdfs
import pytest

from eigensheet.typeset import symbols
from eigensheet.typeset.documents import homework
from eigensheet.typeset.formula import Unsupported
from eigensheet.typeset.pdf import write_batch
from eigensheet.typeset.typst.formulas import translate

CONSTRUCTS = [
    *(rf"\{name}{{x}}" for name in ("hat", "widehat", "bar", "ddot", "vec", "check", "boxed")),
    *(rf"\{name}{{A}}" for name in ("mathbf", "mathbb", "mathit", "mathtt", "boldsymbol")),
    *(rf"\begin{{{b}matrix}} 1 & \\ & 2 \end{{{b}matrix}}" for b in ("", *"pBvV")),
    r"\overset{!}{=} \underset{a}{b} \binom{n}{k} \phantom{-}1 \overbrace{a}^{b} \widetilde{AB}",
    r"\displaystyle\sum_{k=1}^n \Bigl[ a \Bigr] \big|_0 \left\langle a, b \right\rangle",
    r"\frac{a, b; c}{d: e} {}^t A \,^2 x_{} f'' f'_1 \sqrt{} \text{ if $x$ is} \textbf{b}",
    r"\left\{ \begin{aligned} a &= 1 \\ bb &= 2 \end{aligned} \right.",
    r"\begin{array}{|c|c|} \hline 1 & 2 \\[2pt] 3 & 4 \\ \hline \end{array}",
    r"\sum\limits_{k} a_k \operatorname{adj}(sI - A) \quad (1) \qquad [2] \ x",
]


def test_every_symbol_and_construct_is_set_on_both_routes(make_sheet, engine, tmp_path):
    tables = (symbols.ORDINARY, symbols.BINARY, symbols.RELATIONS, symbols.DELIMITERS)
    names = [name for table in (*tables, symbols.OPERATORS, symbols.SPACES) for name in table]
    formulas = [f"a {name} (b)" for name in names] + CONSTRUCTS
    assert all(map(translate, formulas))
    sheet = make_sheet(", ".join(f"${formula}$" for formula in formulas))
    assert write_batch([(homework(sheet), tmp_path / "a.pdf")], engine) == []
    assert pdfs.past_margin(tmp_path / "a.pdf") == []


@pytest.mark.parametrize(
    ("formula", "typst"),
    [
        ("x^12", "x^(1) 2"),
        (r"\frac12 3", "frac(1, 2) 3"),
        ("sI_2^{-1}", "s I_(2)^(− 1)"),
        ("a->b", r"a − \> b"),
        (r"\begin{bmatrix} 1 \\ 2 \\ \end{bmatrix}", 'display(mat(delim: "[", 1; 2;))'),
    ],
)
def test_tokens_are_grouped_as_tex_groups_them(formula, typst):
    assert translate(formula) == typst


@pytest.mark.parametrize("formula", [r"\aleph", r"\sqrt[3]{x}", "{a", "a}", r"\left( a", "a & b"])
def test_other_latex_is_left_to_pandoc(formula):
    with pytest.raises(Unsupported):
        translate(formula)
