import csv
import io
import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import typst

from eigensheet.grader.answer_file import read_answers
from eigensheet.lms.documents import text_of
from eigensheet.lms.errors import FileError

SAMPLES = Path(__file__).parent / "handins"
LETTER = (SAMPLES / "signed-off.txt").read_text()


def pdf(source):
    return typst.compile(f'#set page(numbering: "1")\n{source}'.encode())


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def notebook(*cells):
    return json.dumps({"cells": cells, "nbformat": 4}).encode()


def answers(data):
    return read_answers(text_of("file", data).content, [["a", "b"]]).by_problem[0]


@pytest.mark.slow
def test_every_kind_earns_full_marks_beside_a_bad_file(tmp_path):
    def run(*words):
        main = "from eigensheet.cli import main; main()"
        subprocess.run([sys.executable, "-c", main, *words], cwd=tmp_path, check=True)

    run("init", ".")
    shutil.copy(SAMPLES / "hw.toml", tmp_path)
    run("build", "hw.toml", "--out", "out")
    names = ("signed-off.txt", "commented.m", "notebook.ipynb")
    files = {name: (SAMPLES / name).read_bytes() for name in names}
    files["typed.pdf"] = pdf(f"```\n{LETTER}```")
    files["packed.zip"] = zipped({"hw/answers.txt": LETTER, "__MACOSX/._answers.txt": "\0"})
    (tmp_path / "download.zip").write_bytes(zipped({**files, "bad.pdf": "%PDF-1.7"}))
    run("grade", "out", "download.zip", "--out", "marks", "--jobs", "1")
    with (tmp_path / "marks/grades.csv").open(encoding="utf-8-sig") as file:
        rows = {row["student_id"]: row for row in csv.DictReader(file)}
    assert rows.pop("bad")["status"] == "unreadable"
    assert [row["points"] for row in rows.values()] == ["20"] * 5


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("$s^2 + 2s$", "s^{2} + 2s"),
        ("$(s^2+1)/(s+3)$", "((s^{2}+1)/(s+3))"),
        ("$display((s^2+1)/s^3)$", "((s^{2}+1)/(s^{3}))"),
        ("$sqrt(2)$", "sqrt(2)"),
        ("#strike[12] 3", "3"),
        ("#underline[12]", "12"),
        (f"\\[{'1 ' * 70}\\]", f"[{'1' * 70}]"),
    ],
)
def test_a_pdf_keeps_the_meaning(source, value):
    read = answers(pdf(f"1.b = 123456789 \\\n1.a = {source}"))
    assert read["b"] == "123456789"
    assert read["a"].replace(" ", "") == value.replace(" ", "")


@pytest.mark.parametrize(
    "source", ["$mat(1,2;3,4)$", "$mat(1;2;3)$", "$2^(3^2)$", "$1 1/2$", "10#super[2]"]
)
def test_what_is_stacked_otherwise_is_a_gap(source):
    read = answers(pdf(f"1.b = 4\n\n1.a = {source}"))
    assert "□" in read["a"]
    assert read["b"] == "4"


def test_a_notebook_is_read_by_cells():
    data = notebook(
        {"cell_type": "markdown", "source": ["- **1.a** = `[1 2]`"]},
        {"cell_type": "code", "source": "x = 3"},
        {"cell_type": "code", "source": "print('1.b =', x)", "outputs": [{"text": ["1.b = 3\n"]}]},
    )
    assert answers(data) == {"a": "[1 2]", "b": "3"}


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: pdf("#rect(width: 5cm, height: 5cm)"), "scan"),
        (lambda: pdf("a #pagebreak()" * 31), "30 pages"),
        (lambda: notebook(*[{}] * 2001), "2000 cells"),
        (lambda: notebook({"source": "1.a = 1"})[:-3], "whole notebook"),
        (lambda: zipped({"a": zipped({"b": zipped({"c": LETTER})})}), "2 nested"),
        (lambda: zipped({str(n): "" for n in range(51)}), "50 files"),
        (lambda: zipped({"a": " " * 20_000_001}), "20 MB"),
    ],
)
def test_a_refusal_names_its_cause(make, words):
    with pytest.raises(FileError, match=words):
        text_of("file", make())
