"""LaTeX that only pandoc knows, as HTML that holds nothing but text, structure and MathML."""

import re
from functools import lru_cache
from html import escape
from html.parser import HTMLParser

from eigensheet.typeset.markup.pandoc import pandoc

_TAGS = (
    "p em strong code pre sub sup u ol ul li dl dt dd blockquote table thead tbody tr th td "
    "math mrow mi mn mo mtext mspace msub msup msubsup munder mover munderover mfrac msqrt mroot "
    "mstyle mpadded mphantom mtable mtr mtd mmultiscripts mprescripts"
)
_ATTRIBUTES = (
    "display displaystyle scriptlevel mathvariant stretchy form accent accentunder linethickness "
    "minsize maxsize width columnalign colspan"
)


@lru_cache(maxsize=4096)
def converted(name: str, latex: str, macros: str) -> str:
    """Empty if pandoc cannot read it."""
    html, _ = pandoc(name, latex, macros, "--to=html", "--mathml")
    sieve = _Sieve()
    sieve.feed(re.sub(r"<annotation\b.*?</annotation>", "", html or "", flags=re.DOTALL))
    sieve.close()
    return "".join(sieve.kept).strip()


class _Sieve(HTMLParser):
    """Drops links, images, styles and ids, and keeps their words."""

    def __init__(self) -> None:
        super().__init__()
        self.kept: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _TAGS.split():
            safe = (f' {k}="{escape(v or "")}"' for k, v in attrs if k in _ATTRIBUTES.split())
            self.kept.append(f"<{tag}{''.join(safe)}>")

    def handle_endtag(self, tag: str) -> None:
        if tag in _TAGS.split():
            self.kept.append(f"</{tag}>")

    def handle_data(self, data: str) -> None:
        self.kept.append(escape(data))
