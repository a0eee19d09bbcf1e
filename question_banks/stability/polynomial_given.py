"""The given polynomial p, as a formula or as the list of coefficients that MATLAB takes."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

from eigensheet.algebra import Poly
from eigensheet.generator.given import Given
from eigensheet.grader import kinds
from eigensheet.grader.reading import read_value

_WORDS_WITH_S = re.compile("(?i)sqrt|sigma|epsilon|psi")


def _read(kind: kinds.Kind, text: str) -> Any:
    is_list = text.strip().startswith("[") and text.strip().endswith("]")
    if not is_list or "s" in _WORDS_WITH_S.sub("", text):
        return read_value(text, kind)
    descending = read_value(text, replace(kinds.VECTOR, parameters=kind.parameters))
    return Poly(reversed(descending or ()))


def polynomial_given(*parameters: str) -> Given:
    kind = replace(kinds.POLYNOMIAL, parameters=parameters)
    return Given("p", kind, numbers="real", read=partial(_read, kind))
