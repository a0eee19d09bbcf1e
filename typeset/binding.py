"""Many PDFs as one, with bookmarks, ready for a printer."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from hashlib import blake2b
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

import pikepdf
from pikepdf import Array, Dictionary, Name, Pdf, Stream, String

from eigensheet.typeset.engines.files import write_file, writing
from eigensheet.typeset.errors import TypesetError

BLANK = "This page is left blank."
_STRING_OR_REFERENCE = re.compile(rb"\((?:\\.|[^\\)])*\)|(?<= )(\d+) (\d+) R\b")
_CATALOGUE, _TREE, _OUTLINE = 1, 2, 3

Number = tuple[int, int]
"""An object's number and generation in its file."""


def bind(parts: Iterable[tuple[str, Path]], path: Path, *, duplex: bool = False) -> None:
    """One PDF with a bookmark for each part. With `duplex`, each part starts on a new leaf."""
    with writing(path) as output:
        book, bookmarks = _Book(output), []
        for title, file in parts:
            with _opened(file) as part:
                if duplex and len(part.pages) % 2:
                    _add_blank(part)
                bookmarks += [(title, first) for first in book.add(part)[:1]]
            book.flush()
        if not bookmarks:
            raise TypesetError(f"{path} cannot be written: there are no pages to put in it.")
        book.finish(bookmarks, duplex)


def pad(path: Path, code: str = "") -> None:
    """End the PDF on an even page. A page that is added says so, and carries the variant code."""
    with _opened(path) as pdf:
        if len(pdf.pages) % 2 == 0:
            return
        _add_blank(pdf, code)
        packed = pikepdf.ObjectStreamMode.generate
        pdf.save(content := BytesIO(), object_stream_mode=packed, deterministic_id=True)
    write_file(path, content.getvalue())


@contextmanager
def _opened(path: Path) -> Iterator[Pdf]:
    try:
        with pikepdf.open(path, inherit_page_attributes=True) as pdf:
            yield pdf
    except (OSError, pikepdf.PdfError) as error:
        raise TypesetError(f"{path} is missing or is not a whole PDF. Build it again.") from error


def _add_blank(pdf: Pdf, code: str = "") -> None:
    last = pikepdf.Rectangle(pdf.pages[-1].mediabox)
    page = pdf.add_blank_page(page_size=(last.width, last.height))
    font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica)
    page.obj.Resources = Dictionary(Font=Dictionary(F=font))
    words = f"{BLANK} Variant {code}" if code else BLANK
    place = f"{last.width / 2 - 2.4 * len(words):.0f} {last.height / 2:.0f}"
    shown = f"BT 0.38 g /F 11 Tf {place} Td <{words.encode('ascii', 'replace').hex()}> Tj ET"
    page.obj.Contents = pdf.make_stream(shown.encode())


class _Book:
    """A PDF that is written as it grows, since pikepdf would hold a whole class in memory."""

    def __init__(self, output: BinaryIO) -> None:
        self.output, self.version = output, "1.3"
        self.offsets = [0] * (_OUTLINE + 1)
        self.pages: list[int] = []
        self.waiting: dict[int, bytes] = {}
        self.by_digest: dict[bytes, int] = {}
        output.write(b"%PDF-1.3\n%\xe2\xe3\xcf\xd3\n")

    def add(self, part: Pdf) -> list[int]:
        """Take the pages, and return their numbers. A font or figure is stored only once."""
        numbers = {page.obj.objgen: self._number() for page in part.pages}
        known = numbers | {page.obj.Parent.objgen: _TREE for page in part.pages}
        for page, number in numbers.items():
            self.waiting[number] = self._content(part, page, known)
        self.pages += numbers.values()
        self.version = max(self.version, part.pdf_version)
        return list(numbers.values())

    def flush(self) -> None:
        for number, content in self.waiting.items():
            self.offsets[number] = self.output.tell()
            self.output.write(b"%d 0 obj\n%b\nendobj\n" % (number, content))
        self.waiting.clear()

    def finish(self, bookmarks: Sequence[tuple[str, int]], duplex: bool) -> None:
        marks = [self._number() for _ in bookmarks]
        for mark, (title, page) in zip(marks, bookmarks, strict=True):
            self.waiting[mark] = b"<</Title %b/Parent %d 0 R/Dest[%d 0 R/Fit]%b%b>>" % (
                *(String(title).unparse(), _OUTLINE, page),
                b"/Prev %d 0 R" % (mark - 1) * (mark > marks[0]),
                b"/Next %d 0 R" % (mark + 1) * (mark < marks[-1]),
            )
        kids = "\n".join(f"{page} 0 R" for page in self.pages)
        sides = "/ViewerPreferences<</Duplex/DuplexFlipLongEdge>>" * duplex
        for number, entries in {
            _CATALOGUE: f"Catalog/Pages {_TREE} 0 R/Outlines {_OUTLINE} 0 R"
            f"/PageMode/UseOutlines{sides}",
            _TREE: f"Pages/Kids[{kids}]/Count {len(self.pages)}",
            _OUTLINE: f"Outlines/First {marks[0]} 0 R/Last {marks[-1]} 0 R/Count {len(marks)}",
        }.items():
            self.waiting[number] = f"<</Type/{entries}>>".encode()
        self.flush()
        table, size = self.output.tell(), len(self.offsets)
        self.output.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self.output.writelines(b"%010d 00000 n \n" % offset for offset in self.offsets[1:])
        self.output.write(b"trailer\n<</Size %d/Root %d 0 R>>\n" % (size, _CATALOGUE))
        self.output.write(b"startxref\n%d\n%%%%EOF\n" % table)
        self.output.seek(len("%PDF-"))
        self.output.write(self.version.encode())

    def _number(self) -> int:
        self.offsets.append(0)
        return len(self.offsets) - 1

    def _copied(self, part: Pdf, own: Number, known: dict[Number, int]) -> int:
        """The object's number in the book. In `known`, 0 marks one that is being copied."""
        if own not in known:
            known[own] = 0
            content = self._content(part, own, known)
            digest = blake2b(content, digest_size=16).digest()
            if known[own] or digest not in self.by_digest:  # It may refer to itself.
                self.by_digest[digest] = known[own] or self._number()
                self.waiting[self.by_digest[digest]] = content
            known[own] = self.by_digest[digest]
        known[own] = known[own] or self._number()
        return known[own]

    def _content(self, part: Pdf, own: Number, known: dict[Number, int]) -> bytes:
        def renumbered(m: re.Match[bytes]) -> bytes:
            return b"%d 0 R" % self._copied(part, (int(m[1]), int(m[2])), known) if m[1] else m[0]

        item, data = part.get_object(own), b""
        if isinstance(item, Stream):
            item, data = item.stream_dict, b"\nstream\n%b\nendstream" % item.read_raw_bytes()
        if not isinstance(item, pikepdf.Object):  # pikepdf turns a number into one of Python's.
            return Array([item]).unparse()[1:-1]
        return _STRING_OR_REFERENCE.sub(renumbered, item.unparse(resolved=True)) + data
