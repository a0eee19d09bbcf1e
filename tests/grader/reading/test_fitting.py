"""What a statement fixes settles commas, spaces and which way round a row lies."""

from dataclasses import replace
from fractions import Fraction

import pytest

from eigensheet.grader import kinds
from eigensheet.grader.kinds import Fixed
from eigensheet.grader.reading import Unreadable, read, read_value


def sized(kind, *size, **more):
    return replace(kind, fixed=Fixed(*size, **more))


ONE, COLUMN, ROW = (sized(kinds.MATRIX, *size) for size in ((1, 1), (2, 1), (1, 2)))
SQUARE, ANY_COLUMN = sized(kinds.MATRIX, 2, 2), sized(kinds.MATRIX, columns=1)
STATE, EXPONENTIAL = sized(kinds.TIME_MATRIX, 2, 1), sized(kinds.TIME_MATRIX, 2, 2)
PAIR, BASIS = sized(kinds.MULTISET, 2), sized(kinds.VECTORS, 2)

SETTLED = [
    (ONE, "[1/4]", ["[0,25]", "0,25", "(0,25)"]),
    (ONE, "[1234]", ["1 234", "[1'234]", "1.234,0", "1,234.0"]),
    (ROW, "[1/2, -5/2]", ["[0,5; -2,5]", "[0,5; -2,5]^T", "[0,5, -2,5]", "[0,5,-2,5]", "0,5 -2,5"]),
    (ROW, "[1, 5]", ["[1,5]", "1,5", "[1; 5]", "1\n5"]),
    (ROW, "[1, 200]", ["[1,200]", "[1 200]"]),
    (ROW, "[1/2, 3/2]", ["[0,5,1,5]", "(0,5 , 1,5)"]),
    (COLUMN, "[1200; 3]", ["[1 200; 3]", "[1_200 3]", "[1,200.0; 3]", "1 200, 3"]),
    (COLUMN, "[1 - log(2); 1 - 2*log(2)]", ["[1 - ln 2; 1 - 2 ln 2]", "1 -ln 2\n1 -2 ln 2"]),
    (COLUMN, "[2*(1-pi)/3; -2*(1-pi)/3]", ["2/3 (1-pi) [1; -1]", "[2/3 (1-pi)  -2/3 (1-pi)]"]),
    (ANY_COLUMN, "[0; 1]", ["[0,1]", "0 1", "(0, 1)"]),
    (ANY_COLUMN, "[6/5; 17/5]", ["[1,2; 3,4]"]),
    (SQUARE, "[1, 5; 2, 5]", ["[1,5; 2,5]"]),
    (SQUARE, "[0, 1; -4*sqrt(3), -2]", ["[0 1; -4 sqrt(3) -2]"]),
    (STATE, "[2*exp(t); t*exp(t)]", ["[2 e^t; t e^t]", "2 e^t\nt e^t", "[2 e^t, t e^t]"]),
    (STATE, "[1 - exp(-t); 3/2*exp(t)]", ["[1 -e^-t; 1,5 e^t]", "(1 - e^-t; 3/2 e^t)"]),
    (EXPONENTIAL, "[exp(t), t*exp(t); 0, exp(t)]", ["[e^t  t e^t; 0  e^t]"]),
    (EXPONENTIAL, "[2, exp(t); t, exp(t)]", ["[2 e^t; t e^t]"]),
    (EXPONENTIAL, "[cos(t), -2*sin(t); 0, 2*cos(t)]", ["[cos t -2 sin t; 0 2 cos t]"]),
    (EXPONENTIAL, "[2*t + 4, 5*t; 1, 3*t]", ["2 t + 4 5 t\n1 3 t"]),
    (sized(kinds.RATIONAL_MATRIX, 1, 2), "[0, -2/(s+3)]", ["(0 -2/(s + 3))"]),
    (kinds.VECTOR, "1200, 3", ["1 200, 3", "[1 200; 3]"]),
    (PAIR, "-1, 5", ["-1,5"]),
    (PAIR, "-3/2, -5/2", ["-1,5, -2,5", "-1,5,-2,5"]),
    (BASIS, "[1/2; 1]", ["[0,5; 1]", "(0,5 1)"]),
    (BASIS, "[1, 0; 0, 1]", ["[1,0;0,1]", "(1,0), (0,1)"]),
    (kinds.MULTISET, "-1, -2", ["-1,-2"]),
    (kinds.MULTISET, "1, 2, 3", ["1,2,3"]),
    (kinds.MULTISET, "1/2, 2", ["0,5; 2"]),
    (kinds.MATRIX, "[0; 1/2]", ["[0; 0,5]"]),
    (kinds.NUMBER, "1200", ["1 200", "1'200", "1_200", "1,200.0", "1.200,0", "2 400/2"]),
    (kinds.POLYNOMIAL, "s + 12000", ["s + 12 000", "s+12'000"]),
    (kinds.MULTISET, "3/5, 4/5", ["0,6 0,8", "{0,6, 0,8}", "0,6; 0,8"]),
    (sized(kinds.RATIONAL_MATRIX, 1, 1), "2 - 1/(5*s-3)", ["2 - 0,2/(s-0,6)"]),
    (sized(kinds.RATIONAL_MATRIX, 1, 1), "3/2/(s+6/5)", ["1,5/(s+1,2)"]),
]


@pytest.mark.parametrize(
    ("kind", "plain", "text"), [(kind, plain, x) for kind, plain, texts in SETTLED for x in texts]
)
def test_one_reading_fits(kind, plain, text):
    reading = read(text, kind)
    assert reading.value == read(plain, replace(kind, fixed=Fixed())).value
    assert read(reading.read_as, replace(kind, fixed=Fixed())).value == reading.value


@pytest.mark.parametrize(
    ("kind", "text", "both"),
    [
        (kinds.MULTISET, "0,6", ("0, 6", "0.6")),
        (kinds.MULTISET, "0,6, 1", ("0, 6, 1", "0.6, 1")),
        (kinds.MULTISET, "{0,6}", ("0, 6", "0.6")),
        (sized(kinds.MULTISET, fractions=True), "1,2", ("1, 2", "1.2")),
        (ANY_COLUMN, "[0,25]", ("[0; 25]", "0.25")),
        (kinds.MATRIX, "[2,5; 5,5]", ("2.5; 5.5", "5; 5")),
        (ONE, "1,667", ("1667", "1.667")),
    ],
)
def test_two_readings_are_both_shown(kind, text, both):
    with pytest.raises(Unreadable) as refusal:
        read(text, kind)
    assert all(reading in refusal.value.message for reading in both)


@pytest.mark.parametrize("text", ["[1 -2; 3 -4]", "[1 2; 3 4]", "[1, 2, 3]", "[1,-2,3]", "[7]"])
def test_the_wrong_size_is_not_forced_to_fit(text):
    assert read(text, COLUMN).value == read(text, kinds.MATRIX).value


def test_a_turned_row_keeps_its_decimals_in_place():
    reading = read("[0.333 2.67]", COLUMN)
    assert reading.at([Fraction(1), Fraction(2)]) == read_value("[1; 2]", kinds.MATRIX)


def test_an_instructors_lists_stay_lists():
    assert read_value("[0,6]", kinds.MULTISET) == (0, 6)
    assert read_value("[0,5;1,5]", kinds.MATRIX).shape == (2, 2)
