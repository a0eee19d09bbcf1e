from pathlib import Path

import pytest

from eigensheet.lms.errors import FileError
from eigensheet.runs.output import replacing, settle

ENTRIES = ["index.txt", "pages", "extra"]


def publish(folder, text, warn=pytest.fail, extra=False):
    with replacing(folder, ENTRIES, warn) as draft:
        (draft / "pages").mkdir()
        for name in ["index.txt", f"pages/{text}.txt", *["extra"] * extra]:
            (draft / name).write_text(text)


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {p.relative_to(folder).as_posix(): p.read_text() for p in files if "/." not in str(p)}


def test_an_interrupted_draft_changes_nothing(tmp_path):
    publish(tmp_path, "old")
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path, ENTRIES, pytest.fail) as draft:
        (draft / "index.txt").write_text("new")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {"index.txt": "old", "pages/old.txt": "old"}


@pytest.mark.parametrize("moves", range(6))
def test_a_stop_between_any_two_moves_leaves_all_old_or_all_new(tmp_path, monkeypatch, moves):
    publish(tmp_path, "old", extra=True)
    old = contents(tmp_path)
    allowed = iter(range(moves))

    def move(source, target, real=Path.replace):
        if next(allowed, None) is None:
            raise KeyboardInterrupt
        return real(source, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "rename", move)
        patch.setattr(Path, "replace", move)
        publish(tmp_path, "new")
    settle(tmp_path)
    assert contents(tmp_path) == ({"index.txt": "new", "pages/new.txt": "new"} if moves else old)


def test_edits_are_kept(tmp_path):
    publish(tmp_path, "old")
    (tmp_path / "pages/old.txt").write_text("mine")
    warnings = []
    publish(tmp_path, "new", warnings.append)
    assert contents(tmp_path / "edited") == {"1/pages/old.txt": "mine"}
    assert "pages/old.txt" in warnings[0]


def test_a_folder_of_someone_elses_is_not_replaced(tmp_path):
    (tmp_path / "pages").mkdir()
    with pytest.raises(FileError, match="in the way"):
        publish(tmp_path, "new")


def test_a_failed_first_run_leaves_no_folder(tmp_path):
    with pytest.raises(ValueError), replacing(tmp_path / "out", ENTRIES, pytest.fail):
        raise ValueError
    assert not (tmp_path / "out").exists()
