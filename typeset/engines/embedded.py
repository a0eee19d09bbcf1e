"""The route that needs no TeX: the LaTeX is written as Typst, and Typst sets it.

Typst runs inside this process, so each document is compiled alone and carries only its own glyphs.
"""

import re
from collections.abc import Iterator, Sequence

from eigensheet.typeset.engines.document import Document, Printed, past_margin
from eigensheet.typeset.engines.lettering import font_warnings
from eigensheet.typeset.engines.prose import to_typst
from eigensheet.typeset.errors import TypesetError
from eigensheet.typeset.typst.compiler import compiler

# Typst lets a formula or table run off the page in silence. A script cannot raise a warning of
# its own, so this asks for a font whose name is the message. Typst's first pass knows no
# positions and its warnings are dropped, so nothing is measured then.
_CHECK = """
#let checked-width(body) = {
  body
  place(layout(room => if here().position().y > 0pt {
    let excess = measure(body).width - room.width
    if excess > 2pt {
      set text(font: "past-margin " + str(here().page()) + " " + str(excess.pt()))
    }
  }))
}
"""
_PAST_MARGIN = re.compile(r"past-margin (\d+) ([\d.]+)")


def _unplaced(source: str) -> str:
    """The same document, with every piece seeming to come from one place in the source.

    Typst remembers what it has laid out by content and by place in the source, so only in this
    form does it reuse the paragraphs that one student's sheet shares with the last one's.
    """
    escaped = source.replace("\\", "\\\\").replace('"', '\\"')
    return f'#eval("{escaped}", mode: "markup")'


def typeset(documents: Sequence[Document]) -> Iterator[Printed]:
    import typst

    for document, (body, skipped) in zip(documents, to_typst(documents), strict=True):
        source = _unplaced(f"{_CHECK}{document.style.typst}\n{body}")
        try:
            pdf, said = compiler().compile_with_warnings(source.encode(), pdf_tags=False)
        except typst.TypstError as error:
            raise TypesetError(
                f"The embedded engine cannot set {document.name}: {error.message}. "
                "Check the template."
            ) from error
        warnings = [f"{name} was left out: only a TeX engine knows it." for name in skipped]
        found = _PAST_MARGIN.findall(" ".join(warning.message for warning in said))
        worst = dict(sorted((int(page), float(excess)) for page, excess in found))
        warnings += [past_margin(page, excess) for page, excess in worst.items()]
        assert isinstance(pdf, bytes)
        yield Printed(pdf, warnings + font_warnings(document.body))
