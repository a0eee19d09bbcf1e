import numpy as np
import pikepdf
import pytest
from pdfs import pages, pictures

from eigensheet.typeset.binding import bind, pad
from eigensheet.typeset.documents import homework
from eigensheet.typeset.errors import TypesetError
from eigensheet.typeset.pdf import write_batch


def blank(path, count):
    with pikepdf.new() as pdf:
        for _ in range(count):
            pdf.add_blank_page()
        pdf.save(path)
    return path


def bookmarks(path):
    with pikepdf.open(path) as pdf, pdf.open_outline() as outline:
        assert pdf.check_pdf_syntax() == []
        return [(item.title, pikepdf.Page(item.destination[0]).index) for item in outline.root]


def font_count(path):
    with pikepdf.open(path) as pdf:
        return len({f.objgen for page in pdf.pages for _, f in page.Resources.Font.items()})


def test_pages_look_as_they_did_and_fonts_are_stored_once(engine, make_sheet, tmp_path):
    a, b, once, twice = (tmp_path / f"{name}.pdf" for name in ("a", "b", "once", "twice"))
    first = make_sheet(r"One $x^2$\footnote{Note.}" + "\n\n\\newpage\n\nTwo", student="Ann")
    second = make_sheet(r"Quiz $\lambda$", student="Bo")
    write_batch([(homework(first), a), (homework(second), b)], engine)
    bind([("a", a), ("b", b)], once)
    bind([("a", a), ("b", b)] * 2, twice)
    assert font_count(twice) == font_count(once)
    expected = [*pictures(a), *pictures(b)] * 2
    assert all(np.array_equal(x, y) for x, y in zip(pictures(twice), expected, strict=True))
    assert pages(twice) == (pages(a) + pages(b)) * 2
    assert bookmarks(twice) == [("a", 0), ("b", 2), ("a", 3), ("b", 5)]


@pytest.mark.parametrize(("duplex", "starts"), [(False, [0, 1, 3]), (True, [0, 2, 4])])
def test_bookmarks_keep_their_text_and_lead_to_their_parts(tmp_path, duplex, starts):
    titles = ["Åse (1) \\", "李雷", "=1+1 <b>"]
    parts = [(title, blank(tmp_path / f"{n}.pdf", n)) for n, title in enumerate(titles, 1)]
    bind(iter(parts), path := tmp_path / "all.pdf", duplex=duplex)
    assert bookmarks(path) == list(zip(titles, starts, strict=True))
    padding = [k for k, page in enumerate(pages(path)) if "left blank" in page]
    assert padding == ([1, 7] if duplex else [])


def test_pad_acts_only_on_an_odd_count(tmp_path):
    pad(path := blank(tmp_path / "odd.pdf", 1), "AB12-CD34")
    assert pages(path) == ["", "This page is left blank. Variant AB12-CD34"]
    before = path.read_bytes()
    pad(path)
    assert path.read_bytes() == before


def test_a_bad_part_is_named_and_the_earlier_file_stays(tmp_path):
    (path := tmp_path / "all.pdf").write_text("earlier")
    (tmp_path / "torn.pdf").write_text("%PDF-1.5")
    for name in ("torn.pdf", "missing.pdf"):
        with pytest.raises(TypesetError, match=name):
            bind([("a", blank(tmp_path / "a.pdf", 1)), ("b", tmp_path / name)], path)
    with pytest.raises(TypesetError, match="no pages"):
        bind([], path)
    assert path.read_text() == "earlier"


def test_links_loops_and_text_that_looks_like_a_reference_survive(tmp_path):
    with pikepdf.open(blank(tmp_path / "plain.pdf", 2)) as pdf:
        first, second = (page.obj for page in pdf.pages)
        note = pdf.make_indirect(pikepdf.Dictionary(Contents=r"(see) \ 1 0 R", P=first))
        note.Popup = pdf.make_indirect(pikepdf.Dictionary(Parent=note, Dest=[second]))
        first.Annots, first.UserUnit = [note], pdf.make_indirect(1.5)
        pdf.save(part := tmp_path / "linked.pdf")
    bind([("a", part), ("b", part)], path := tmp_path / "all.pdf")
    assert bookmarks(path) == [("a", 0), ("b", 2)]
    with pikepdf.open(path, attempt_recovery=False) as pdf:
        for first, second in (pdf.pages[:2], pdf.pages[2:]):
            (note,) = first.Annots
            assert note.Contents == r"(see) \ 1 0 R" and first.UserUnit == 1.5
            assert (note.P.objgen, note.Popup.Parent.objgen) == (first.obj.objgen, note.objgen)
            assert note.Popup.Dest[0].objgen == second.obj.objgen
