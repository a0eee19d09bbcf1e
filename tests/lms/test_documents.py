import io
import zipfile

import pytest

import eigensheet as es
from eigensheet.grader.answer_file import read_answers
from eigensheet.lms.documents import text_of
from eigensheet.lms.errors import FileError

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
M = "http://schemas.openxmlformats.org/officeDocument/2006/math"
UP = '<w:vertAlign w:val="superscript"/>'


def package(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def docx(*blocks, prologue=""):
    body = (
        f'<w:document xmlns:w="{W}" xmlns:m="{M}"><w:body>{"".join(blocks)}</w:body></w:document>'
    )
    return package({"word/document.xml": prologue + body})


def run(text, look=""):
    return f"<w:r><w:rPr>{look}</w:rPr><w:t>{text}</w:t></w:r>"


def par(*parts):
    return "<w:p>" + "".join(p if p.startswith("<") else run(p) for p in parts) + "</w:p>"


def grid(*rows):
    cells = ("".join(f"<w:tc>{par(cell)}</w:tc>" for cell in row) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in cells) + "</w:tbl>"


def m(tag, *parts):
    inner = "".join(p if p.startswith("<") else f"<m:r><m:t>{p}</m:t></m:r>" for p in parts)
    return f"<m:{tag}>{inner}</m:{tag}>"


def odt(body):
    style = '<style name="T1"><text-properties text-position="super 58%"/></style>'
    return package({"content.xml": f'<d xmlns="urn:x">{style}<body><text>{body}</text></body></d>'})


def status(data, kind, key):
    answers = read_answers(text_of("answers", data).content, [["a", "b"]])
    return es.compare(kind, key, answers.by_problem[0]["a"]).status


@pytest.mark.parametrize(
    "data",
    [
        "1.a = s¹² − 1\r\n1.b = 0".encode("utf-16"),
        "1.a = “s^12 – 1”".encode("utf-8-sig"),
        b"<p># note</p><p>1.a&nbsp;= s<sup>1</sup><sup>2 </sup>&ndash;\n1<br>1.b = 0<k<5",
        b'<html><style>.c{vertical-align: super}</style><p>1.a = s<span class="c">12</span>-1',
        b'<html><meta charset="iso-8859-1"><p>1.a = s<sup>12</sup> \x96 1<del>7</del></p>',
        b'<p>1.a = <img data-equation-content="s^{12}-1"></p><p><img src="working.png"></p>',
        b"<div># note\n1.b = 0\n1.a = s^12-1</div>",
        b"<table><tr><td>1.a<td>s<sup>12</sup> - 1<tr><td>1.b<td></table>",
        rb"{\rtf1\ansi{\fonttbl{\f0 Arial;}}{\*\generator 1;}1.a = s{\super 12} \'96 1\par}",
        b"{\\rtf1 # note\\\n1.a = s\\super 12\\nosupersub  \\u8722?1{\\v 7}}",
        docx(par("1.a = s", run("1", UP), run("2", UP), " – 1", f"<w:del>{run('7')}</w:del>")),
        docx(par("# note", "<w:r><w:br/></w:r>", "1.A = s^12-1", run("7", "<w:strike/>"))),
        docx(grid(["Label", "Answer"], ["1.a", "s^12 - 1"], ["1.b", ""])),
        docx(par("1.a = ", m("oMath", m("sSup", m("e", "s"), m("sup", "12")), "-1"))),
        odt('<p># note</p><p>1.a =<s/>s<span style-name="T1">12</span>-1</p>'),
    ],
    ids=range(15),
)
def test_an_exponent_survives(data):
    assert status(data, "rational", "s^12 - 1") == "correct"


@pytest.mark.parametrize(
    "data",
    [
        b"<p>1.a =</p><table><tr><td><p>1/2</p><td>- 2<tr><td>3<td>5 - 1</table><p>1.b = 0",
        rb"{\rtf1 1.a =\par\trowd\intbl 1/2\cell -2\cell\row\intbl 3\cell 4\cell\row\pard 1.b = 0}",
        docx(par("1.a ="), grid(["½", "–2"], ["3", "4"]), par("1.b = 0")),
        docx(
            par(
                "1.a = ",
                m(
                    "oMath",
                    m(
                        "d",
                        m(
                            "e",
                            m(
                                "m",
                                m("mr", m("e", m("f", m("num", "1"), m("den", "2"))), m("e", "-2")),
                                m("mr", m("e", "3"), m("e", m("rad", m("deg"), m("e", "16")))),
                            ),
                        ),
                    ),
                ),
            )
        ),
    ],
    ids=range(4),
)
def test_a_matrix_survives(data):
    assert status(data, "matrix", "[1/2 -2; 3 4]") == "correct"


@pytest.mark.parametrize(
    "data",
    [
        b'<p>1.a = 2<img src="root.png"></p>',
        b"<p>1.a =</p><ul><li>2</li></ul>",
        b"<p>1.a =</p><table><tr><td>1<td><tr><td><td>2</table>",
        rb"{\rtf1 1.a = 2{\mmath{\*\moMath x}}}",
        rb"{\rtf1 1.a = 2{\*\shppict{\pict 00}}}",
        docx(par("1.a ="), par("<w:r><w:drawing/></w:r>")),
        docx(par("1.a = 2", m("oMath", m("nary", m("e", "3"))))),
        docx(par("1.a ="), par('<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>', "2")),
    ],
    ids=range(8),
)
def test_an_answer_with_a_part_lost_is_invalid_and_not_wrong(data):
    assert status(data, "matrix", "[7]") == "invalid"


def test_a_function_s_argument_is_read_as_it_is_shown():
    sine = m("func", m("fName", "sin"), m("e", m("d", m("e", "3t")), "+1"))
    assert status(docx(par("1.a = ", m("oMath", sine))), "time", "1 + sin(3t)") == "correct"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"%PDF-1.7", "PDF"),
        (b"\0\0\0\x18ftypheic", "picture"),
        (b"1" * 1_000_001, "limit of 1 MB"),
        (docx(par("1" * 5_000_000)), "limit of 5 MB"),
        (docx(par("&a;"), prologue='<!DOCTYPE d [<!ENTITY a "1">]>'), "damaged"),
        (docx(par("1.a = 1"))[:-30], "damaged"),
        (package({"notes.txt": "Hello"}), "no file with answers"),
        (rb"{\rtf1 1.a = 12", "damaged"),
        (b"<div>" * 5000, "damaged"),
    ],
    ids=range(9),
)
def test_what_cannot_be_read_says_why(data, words):
    with pytest.raises(FileError, match=f"answers.*{words}"):
        text_of("answers", data)
