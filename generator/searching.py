"""Finding families by a few words, and arranging them by topic."""

from __future__ import annotations

import difflib
import inspect
import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from eigensheet.generator.family import Family

_MOST_WORDS = 8
_LIKENESS = 0.8


def search(query: str, families: Iterable[Family]) -> list[Family]:
    """Those that fit every word, the best first. A word that fits none may be misspelt."""
    words = {family: _words_of(family) for family in families}
    known = {word for own in words.values() for word in own}
    scores = dict.fromkeys(words, 0)
    for typed in _words(query)[:_MOST_WORDS]:
        meant = [word for word in known if word.startswith(typed)]
        meant = meant or difflib.get_close_matches(typed, known, cutoff=_LIKENESS)
        scores = {
            family: score + weight
            for family, score in scores.items()
            if (weight := max((words[family].get(word, 0) for word in meant), default=0))
        }
    return sorted(scores, key=lambda family: -scores[family])


def by_topic(families: Iterable[Family]) -> dict[str, list[Family]]:
    """Each topic once, in the order in which they first occur."""
    topics: dict[str, list[Family]] = {}
    for family in families:
        topics.setdefault(family.topic, []).append(family)
    return topics


def _words(text: str) -> list[str]:
    plain = "".join(x for x in unicodedata.normalize("NFKD", text) if not unicodedata.combining(x))
    return re.findall(r"[^\W_]+", plain.casefold())


@lru_cache(maxsize=1024)
def _words_of(family: Family) -> Mapping[str, int]:
    """Each with its weight: a word of the title counts most."""
    module = None if family.source else inspect.getmodule(family.solve)
    about = (module and module.__doc__) or ""
    texts = (
        " ".join((about, *family.cases, *family.methods)),
        family.topic,
        f"{family.id} {family.title}",
    )
    return {word: weight for weight, text in enumerate(texts, start=1) for word in _words(text)}
