"""Words that pdfTeX's fonts lack, set by Typst as small PDFs whose text can still be searched.

This prints Vietnamese, Greek and Cyrillic on the barest TeX, and other scripts wherever the
machine has a font for them.
"""

import hashlib
import io
import re
from functools import lru_cache

from eigensheet.typeset.typst.compiler import compiler, quoted, to_pdf

# What the T1 font encoding and its companion hold.
_KNOWN = (
    r"\x00-\x7f\xa0\xc0-\xff¡£§©«®°±·»¿€–—‘’“”„…"
    "ĂăĄąĆćČčĎďđĚěĘęĞğİıĹĺĽľŁłŃńŇňŊŋŐőŒœŔŕŘřŚśŞşŠšŢţŤťŮůŰűŸŹźŻżŽž"
)
_LACKING = re.compile(f"[^{_KNOWN}]")
# A few words at a time: the line can break between them, and right-to-left names keep their order.
_COMMAND_OR_WORDS = re.compile(
    rf"%.*|\\(?:[A-Za-z]+|.)|(?:[^\W\d_]|[^{_KNOWN}]){{1,30}}(?: [\u0590-\u08ff]{{1,12}}){{0,3}}"
)


def lettered(source: str, files: dict[str, bytes]) -> str:
    """The LaTeX with such words replaced by pictures of them, which are added to `files`."""

    def replacement(match: re.Match[str]) -> str:
        words = match[0]
        if words.startswith(("\\", "%")) or not _LACKING.search(words):
            return words
        name = f"words-{hashlib.sha256(words.encode()).hexdigest()[:12]}.pdf"
        files[name] = _picture(words)
        return f"\\lettering{{{name}}}"

    return _COMMAND_OR_WORDS.sub(replacement, source) if _LACKING.search(source) else source


def boxed(source: str) -> str:
    """With a box for each sign that no font has, as a bold font would leave a blank.

    A closing comment keeps those signs, for `font_warnings` and for whoever edits the LaTeX.
    """
    if not (missing := _missing(source)):
        return source
    return source.translate(dict.fromkeys(map(ord, missing), "□")) + f"% No font has {missing}\n"


def font_warnings(source: str) -> list[str]:
    """A warning if the text has characters that no font on this machine can print."""
    if not (shown := _missing(source)[:10]):
        return []
    return [f"boxes stand for {shown}, which no font here has. Install a font for that script."]


def _missing(source: str) -> str:
    return "".join(sign for sign in dict.fromkeys(_LACKING.findall(source)) if not _printable(sign))


def _page(words: str) -> str:
    """A regular page and a bold one, 1.5 em high with the baseline 0.4 em above the foot."""
    return (
        "#set page(width: auto, height: 15pt, margin: 0pt, fill: none)\n"
        '#set text(10pt, font: "New Computer Modern", top-edge: 11pt, bottom-edge: "baseline")\n'
        f"#{quoted(words)}#pagebreak()#strong({quoted(words)})"
    )


@lru_cache(maxsize=512)
def _picture(words: str) -> bytes:
    """With no colour of its own, so that it takes that of the text around it."""
    import pikepdf

    with pikepdf.open(io.BytesIO(to_pdf(_page(words)))) as pdf:
        for page in pdf.pages:
            steps = pikepdf.parse_content_stream(page)
            kept = [step for step in steps if str(step.operator) not in ("cs", "scn", "g", "rg")]
            page.Contents = pdf.make_stream(pikepdf.unparse_content_stream(kept))
        pdf.save(saved := io.BytesIO(), force_version="1.5", deterministic_id=True)
    return saved.getvalue()


@lru_cache(maxsize=4096)
def _printable(sign: str) -> bool:
    """Typst reports a missing glyph only when it is asked for archival PDF."""
    import typst

    try:
        compiler().compile(_page(sign).encode(), pdf_standards=["a-2b"], timestamp=0)
    except typst.TypstError:
        return False
    return True
