import jinja2
import pytest

from eigensheet.typeset.compiled import CompiledTemplates


@pytest.fixture
def fill(tmp_path, monkeypatch):
    """As a new process would: the text, and whether the template had to be compiled."""
    monkeypatch.setattr("sys.dont_write_bytecode", False)

    def filled(source, home="ours"):
        (tmp_path / home).mkdir(exist_ok=True)
        (tmp_path / home / "page").write_text(source)
        jinja = jinja2.Environment(
            loader=jinja2.FileSystemLoader(tmp_path / home),
            bytecode_cache=CompiledTemplates(tmp_path / "ours", tmp_path / "kept"),
        )
        compiled, compile_ = [], jinja.compile
        jinja.compile = lambda *arguments: compiled.append(1) or compile_(*arguments)
        return jinja.get_template("page").render(x=2), bool(compiled)

    return filled


def test_a_template_is_compiled_again_only_when_it_changes(fill):
    assert fill("{{ x }}") == ("2", True)
    assert fill("{{ x }}") == ("2", False)
    assert fill("{{ -x }}") == ("-2", True)


def test_a_course_template_is_not_kept(fill, tmp_path):
    assert fill("{{ x }}", "course") == ("2", True)
    assert not (tmp_path / "kept").exists()


def test_a_damaged_copy_is_replaced(fill, tmp_path):
    fill("{{ x }}")
    (kept,) = (tmp_path / "kept").iterdir()
    kept.write_bytes(kept.read_bytes()[:20])
    assert [fill("{{ x }}"), fill("{{ x }}")] == [("2", True), ("2", False)]


def test_a_folder_that_cannot_be_written_does_no_harm(fill, tmp_path):
    (tmp_path / "kept").write_text("")
    assert fill("{{ x }}") == ("2", True)
