"""The kinds of value that an answer or a given can be."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from eigensheet.algebra.letters import NO_LETTERS, Letters

Shape = Literal["scalar", "matrix", "vector", "vectors", "multiset", "range", "choice"]
Entries = Literal["number", "polynomial", "rational", "time", "function"]


@dataclass(frozen=True)
class Fixed:
    """What a statement fixes about an answer. It may settle a reading, as the key never does.

    A size that the student has to find is None, or the preview would give it away.
    """

    rows: int | None = None
    """For a vector or a list, its length; for several vectors, the length of each."""
    columns: int | None = None
    count: bool = False
    """A number of things is wanted, so that `none` is 0."""
    symmetric: bool = False
    first: int = 1
    """The index of the first entry: 0 for u[0], u[1], ..."""
    square: bool = False
    """As many rows as columns, however many those are."""
    fractions: bool = False
    """The values are seldom whole, as poles in discrete time, so that 1,2 may well be 1.2."""
    commas_separate: bool = False
    """The text is an instructor's, in which [0,6] is a list."""
    most: int | None = None
    """The greatest length of a list whose length the student has to find."""
    until: str = ""
    """The time at which a signal ends, so that 0 <= t <= that time may be noted beside it."""

    def admits(self, rows: int, columns: int) -> bool:
        """Whether a matrix of this size is as the statement says."""
        fits = self.rows in (None, rows) and self.columns in (None, columns)
        return fits and (rows == columns or not (self.square or self.symmetric))


UNFIXED = Fixed()


def of_realization(outputs: int, inputs: int) -> tuple[Fixed, Fixed, Fixed, Fixed]:
    """What is fixed about A, B, C and D when the number of states is not."""
    return Fixed(square=True), Fixed(columns=inputs), Fixed(rows=outputs), Fixed(outputs, inputs)


@dataclass(frozen=True)
class Kind:
    """What the reader should expect.

    | shape | value |
    | --- | --- |
    | scalar | one entry |
    | matrix | a Matrix; a lone entry is 1 by 1 |
    | vector | a tuple of entries, in order, typed as a row, a column or a list |
    | vectors | a Matrix, whose columns were typed as a matrix or as a list of vectors |
    | multiset | a tuple of entries, in any order |
    | range | an IntervalSet or, with `region`, a Region |
    | choice | one of `choices` |

    `none` is the value None, for every shape but choice. Polynomial entries are Poly, rational
    ones RatFunc, and the others Scalar.
    """

    shape: Shape
    entries: Entries = "number"
    variable: str = ""
    parameters: tuple[str, ...] = ()
    """Further symbols that may appear, such as k."""
    choices: tuple[str, ...] = ()
    fixed: Fixed = UNFIXED
    rounded_wholes: bool = False
    """Whether a whole number that may be a rounding, such as 3333, counts among the decimals."""
    spans: bool = False
    """Whether the vectors are a basis of a subspace, so that R^3 may stand for the unit vectors."""
    region: bool = False
    """Whether a range is any set of inequalities in the variable and the parameters."""
    lettered: bool = False
    """Whether the choices are the letters of a multiple-choice question."""
    several: bool = False
    """Whether any number of those letters may be given, which makes the value "a, c" or "none"."""
    letters: Letters = NO_LETTERS
    """What the problem declares, so that a preview reads sqrt(w^2) just as marking does."""
    entry_names: tuple[str, ...] = ()
    """What the entries of a vector are called, so that they may be typed by name."""
    unit: str = ""
    """What a number measures, such as "angle", if it may be typed with a unit."""
    matched: bool = False
    """Whether each of as many numbered items gets a letter, which makes the value "c, a, b"."""
    wording: str = ""
    """Which of the `WORDINGS` of classical control it may have, such as the gains of a PID."""
    functions: tuple[str, ...] = ()
    """The parameters that stand for functions of t, so that F(t) is F and no product."""


NUMBER = Kind("scalar")
MATRIX = Kind("matrix")
VECTOR = Kind("vector")
VECTORS = Kind("vectors")
BASIS = Kind("vectors", spans=True)
MULTISET = Kind("multiset")
POLYNOMIAL = Kind("scalar", "polynomial", "s")
RATIONAL = Kind("scalar", "rational", "s")
TIME = Kind("scalar", "time", "t")
FUNCTION = Kind("scalar", "function", "t")
RATIONAL_MATRIX = Kind("matrix", "rational", "s")
TIME_MATRIX = Kind("matrix", "time", "t")
RANGE = Kind("range", variable="k")
YES_NO = Kind("choice", choices=("yes", "no"))
STABILITY = Kind("choice", choices=("asymptotically stable", "marginally stable", "unstable"))
