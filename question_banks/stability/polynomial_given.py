"""The given polynomial p, as a formula or as the list of coefficients that MATLAB takes."""

from dataclasses import replace
from typing import Any

from eigensheet.algebra import Poly
from eigensheet.generator.given import Given
from eigensheet.grader import kinds
from eigensheet.grader.reading import read_value


def polynomial_given(*parameters: str) -> Given:
    kind = replace(kinds.POLYNOMIAL, parameters=parameters)

    def read(text: str) -> Any:
        if not (text.strip().startswith("[") and text.strip().endswith("]")) or "s" in text.replace(
            "sqrt", ""
        ):
            return read_value(text, kind)
        descending = read_value(text, replace(kinds.VECTOR, parameters=parameters))
        return Poly(reversed(descending or ()))

    return Given("p", kind, numbers="real", read=read)
