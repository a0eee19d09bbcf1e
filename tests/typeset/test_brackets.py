import pdfs
import pytest

from eigensheet.typeset.documents import homework
from eigensheet.typeset.engines.brackets import with_unbroken_brackets
from eigensheet.typeset.pdf import write_batch


def test_no_line_ends_inside_a_bracket(make_sheet, engine, tmp_path):
    formula = r"$(s + 1)(s - 2)(s + 3)(s - 4) + (s + 5)\left(s - 6\right)(s + 7)(s + 8)$"
    sheet = make_sheet(" ".join(f"{'so ' * k}{formula}" for k in range(14)))
    assert write_batch([(homework(sheet), tmp_path / "a.pdf")], engine) == []
    lines = [line for line in pdfs.lines(tmp_path / "a.pdf") if "+" in line]
    assert len(lines) > 5
    assert [line for line in lines if line.count("(") != line.count(")")] == []


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\$1 (a - b) $\bigl(a + (b - c)\bigr)$", r"\$1 (a - b) $\bigl({a + (b - c)}\bigr)$"),
        ("% $\n(a - b) $[0, 1 + a)$", "% $\n(a - b) $[{0, 1 + a})$"),
        (r"$\left(a + b \middle| c\right)$", None),
        (r"\verb|$(a + b)$| $$(a + b)$$ $e^{(a + b)}$ $]a + b[$", None),
        ("$(" + "a + " * 30 + "b)$", None),
    ],
)
def test_only_short_brackets_in_a_line_of_text_are_grouped(latex, expected):
    assert with_unbroken_brackets(latex) == (expected or latex)
