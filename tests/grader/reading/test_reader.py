"""Ways of writing an answer, beside the plain text that each must equal."""

import pytest

from eigensheet.algebra import symbol
from eigensheet.grader.kinds import (
    MATRIX,
    MULTISET,
    NUMBER,
    POLYNOMIAL,
    RANGE,
    RATIONAL,
    RATIONAL_MATRIX,
    STABILITY,
    TIME,
    TIME_MATRIX,
    VECTOR,
    VECTORS,
    YES_NO,
    Kind,
)
from eigensheet.grader.reading import Unreadable, is_blank, read, read_value

POLYNOMIALS = Kind("multiset", "polynomial", "s")
STATE = Kind("vector", "time", "t")
FIELD = Kind("matrix", "function", "t", ("x1", "x2", "u", "omega"))
EITHER = Kind("scalar", "rational")

SAME = {
    NUMBER: {
        "1/8": ["⅛", "0,125", "≈ 0.125", "np.float64(0.125)", "1.25*^-1", "2⁻³", "0.125."],
        "2": ["rank: 2", "The rank is 2", "two", r"\sqrt[3]{8}", "[2]", "２"],
        "-2*j": ["2∠-π/2", r"2\angle-90^{\circ}", "−2 i", "2e^(-jπ/2)"],
        "pi/4": ["tan^-1(1)", "45°", r"\arctan 1"],
    },
    MATRIX: {
        "[1, 2; 3, 4]": [
            "{{1,2},{3,4}}",
            "(1 2; 3 4)",
            "1;2\n3;4",
            "[1 3; 2 4]^t",
            "[1 2; ...\n 3 4]",
            ">> [1 2;\n3 4]",
            ">> A = B'\n\nA =\n\n 1 2\n 3 4\n\n>> ",
            "  A = \n       x1  x2\n   x1   1   2\n   x2   3   4",
            "[1,2;3 4]",
            "[1;3],[2;4]",
            "np.array([[1,3],[2,4]]).T",
            "1/2[2 4;6 8]",
            "[1, 2]\n[3, 4]",
            r"\hat{A}=\left[\begin{array}{c|c}1&2\\\hline 3&4\end{array}\right]",
        ],
        "[1, 0; 0, 1]": ["I_2", "eye(2)", "diag([1 1])", "blkdiag(1, eye(1))"],
        "[1/2, 1; 2, 7/2]": ["0,5\t1\n2\t3,5", "[0,5 1; 2 3,5]", "0,5;1\n2;3,5"],
        "[-1+2*j, 0; 1, j]": ["[-1 + 2 i 0; 1 j]"],
    },
    VECTOR: {
        "[1, 5]": ["(1,5)", "<1, 5>", "k1 = 1, k2 = 5", "1/2 (2, 10)", "[[1],[5]]", "1;5"],
        "[1/8, 1/32]": ["1/8,1/32", "Δ1 = 1/8 and Δ2 = 1/32"],
    },
    VECTORS: {
        "[1, 2; 0, 1]": ["{(1,0),(2,1)}", "v1=[1;0] v2=[2;1]", "(1 0) (2 1)", "span([1 0],[2 1])"],
        "[1, 1; j, -j]": ["[1; ±j]"],
        "none": ["{0}", "∅", "2×0 empty double matrix"],
    },
    MULTISET: {
        "-3, -3": ["λ1,2 = -3", "-3 (x2)", "double pole at -3", "{-3: 2}", "-3 twice", "-3,-3"],
        "-1, -2": ["-1 -2", "s = -1 or s = -2", "{{s -> -1}, {s -> -2}}", "λ₁,₂ = -1, -2"],
        "-1+2j, -1-2j": ["-1+-2j", "-1 ± 2 j", "-1 ± j 2", "-1+2j -1-2j", "-1 + 2 i, -1 - 2 i"],
        "(-1+sqrt(3)*j)/2, (-1-sqrt(3)*j)/2": ["-1/2 ± i sqrt(3)/2", "1∠±120°"],
        "-3/2, -5/2": ["-1,5; -2,5", "λ ∈ {-1.5, -25x10^-1}"],
        "none": ["no uncontrollable modes", "There are none."],
        "2, 2, 2, 3": ["2,2,2,3"],
    },
    POLYNOMIAL: {
        "s^2 + s": ["s(s+1) = 0", "det(sI-A) = x^2+x", "Poly(s**2 + s, s, domain='ZZ')"],
    },
    POLYNOMIALS: {"s^2 + 3*s, 2*s + 3": ["s^2 + 3 s, 3+2s", "p1 = s(s+3); p2 = 2s+3"]},
    RATIONAL: {
        "3/(s^2 + s)": ["3/s/(s+1)", "zpk([],[0 -1],3)", r"\frac{Y(s)}{U(s)}=\frac3s\frac{1}{s+1}"],
    },
    RATIONAL_MATRIX: {
        "[1/s, 1; 0, 1/s]": ["1/s [1 s; 0 1]", "[1/s 1; 0 s^-1]"],
        "[1/(s+2); 1]": ["[(s + 1)/(s^2 + 3 s + 2); 1]"],
    },
    TIME: {
        "exp(-t)*cos(2*t)": ["e^-tcos2t", "e⁻ᵗ cos 2t, t ≥ 0", r"\mathrm{e}^{-t}\cos 2 t"],
        "exp(2-t)*step(t-2)": ["e^-(t-2)u(t-2)", "e^(2-t) 1(t-2)", "E^(2-t) UnitStep[t-2]"],
        "sin(sqrt(3)*t/2)": [r"\sin\frac{\sqrt3}{2}t", "sin(√3t/2)"],
        "DiracDelta(t, 1)": ["δ'(t)", "dirac(1,t)", r"\delta^{\prime}(t)"],
        "exp(t)/2": ["e^t/2", "0,5e^t"],
    },
    TIME_MATRIX: {
        "[cos(t), sin(t); -sin(t), cos(t)]": ["[cos t sin t; -sin t cos t]"],
        "[exp(-t), t*exp(-t); 0, exp(-t)]": ["e^-t [1 t; 0 1]", "[e^-t te^-t; 0 e^-t]"],
    },
    STATE: {"exp(-t), t*exp(-t)": ["[e^-t; t e^-t]", "x1(t) = e^-t\nx2(t) = t e^-t"]},
    FIELD: {"[x1*x2, u*x1^2; omega*t, log(t)]": ["[x_1x_{2} ux₁^2; ωt ln(t)]"]},
    RANGE: {
        "0 < k < 9/2": ["k>0, k<4.5", "0<k<4,5", "]0; 4,5[", "{k | 4.5>k>0}", "K in (0, 9/2)"],
        "k < -2 or k > 2": ["k<-2, k>2", "k^2>4", "|k|>2", "k<-2 || k>2", "]-∞, -2[ ∪ ]2, ∞["],
        "k < 2 or k > 2": ["k ≠ 2", r"R \ {2}", r"\mathbb{R}\setminus\{2\}", "all k except 2"],
        "none": ["EmptySet"],
    },
    YES_NO: {"yes": ["Y", "np.True_", "yes, it is", "ans = 1"], "no": ["FALSE", r"\text{no}"]},
    STABILITY: {
        "asymptotically stable": ["Asymp. stable", "AS", "It is exponentially stable."],
        "marginally stable": ["stable, but not asymptotically", "marginally-stable"],
    },
}
TWO_READINGS = {
    NUMBER: ["1/2j", "1½", "2∠120", "2^3^2", "3 -1", "12,345"],
    MATRIX: ["[1,0 0,1]", "[1 -2, 3 -4]", "[1 + j 1 - j]"],
    MULTISET: ["-1,5", "-1,5, -2,5", "-3 × 2", "-3 (2)", "2 j", "-1 +2j -1 -2j"],
    RATIONAL: ["1/(s+1)(s+2)", "1/(s+1) (s+2)", "2/3(s+1)"],
    RATIONAL_MATRIX: ["[2 s; 3 s]", "[s^2 + 3 s + 2]"],
    TIME: ["e^2*t*e^-t", "e^-2(t-1)", "1/2e^t", "te-t", "e(-2t)", "sin t/2", "e^(-1+j)t"],
    TIME_MATRIX: ["[e^-t cos(t); e^-t sin(t)]"],
    STABILITY: ["stable", "not asymptotically stable"],
}
REFUSED = [
    (NUMBER, "±2", "two values"),
    (NUMBER, "1 1/2", "operator or a comma"),
    (NUMBER, "1/2 = 0.6", "without the working"),
    (NUMBER, "__import__('os')", "not known"),
    (MATRIX, "2I", "identity"),
    (MATRIX, "[1 2; 3]", "Row 2"),
    (MATRIX, "[1 0; 0 2]^-1", "Work it out"),
    (VECTOR, "k3 = 1, k1 = 2", "No value has the label k2"),
    (VECTORS, "[1 2 3], [1 2]", "differ in length"),
    (MULTISET, "[1 0; 0 2]", "a list is expected"),
    (MULTISET, "no idea", "not known"),
    (MULTISET, "±1±j", "two values or four"),
    (POLYNOMIAL, "1/s", "not a polynomial"),
    (POLYNOMIAL, "s12 + 1", r"s\^12"),
    (POLYNOMIAL, "s + 1\ns + 2", "one line"),
    (RATIONAL, "1/z", "in terms of s"),
    (RATIONAL, "exp(-s)", "not a rational function"),
    (RATIONAL, "tf(1, [1 1], 0.1)", "function of z"),
    (EITHER, "s/z", "mixes s and z"),
    (RANGE, "0 < k > 6", "both ways"),
    (RANGE, "-1<k<0<k<2", "too long"),
    (YES_NO, "not controllable", "yes or no"),
]
TOO_LARGE = [
    "((((s+1)^20)^20)^20)^20",
    "9^(9^(9^9))",
    "1e999999999",
    "(" * 5000,
    "1+" * 10**6,
    "exp(exp(exp(99)))",
    "sqrt" * 2000 + "2",
    "\\frac" * 1000,
    "sin^" * 1000,
    "+".join(["eye(24)"] * 500),
    "(s + pi + e + sqrt(2))^30",
]


@pytest.mark.parametrize(
    ("kind", "plain", "text"),
    [(k, plain, x) for k, rows in SAME.items() for plain, texts in rows.items() for x in texts],
)
def test_spelling_reads_as_the_plain_text(kind, plain, text):
    reading = read(text, kind)
    assert reading.value == read_value(plain, kind) == read_value(reading.read_as, kind)


@pytest.mark.parametrize(("kind", "text"), [(k, x) for k, xs in TWO_READINGS.items() for x in xs])
def test_ambiguous_text_shows_both_readings(kind, text):
    with pytest.raises(Unreadable, match=r"can be read as .+ or as .+"):
        read(text, kind)


@pytest.mark.parametrize(("kind", "text", "cause"), REFUSED)
def test_refusal_names_the_cause(kind, text, cause):
    with pytest.raises(Unreadable, match=cause):
        read(text, kind)


@pytest.mark.parametrize("text", TOO_LARGE, ids=lambda text: text[:20])
def test_limit_is_named(text):
    with pytest.raises(Unreadable, match="past the limit"):
        read(text, RATIONAL)


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        (POLYNOMIAL, "p(s) = s² + \\frac{1}{2}s + q", "At character 28"),
        (MATRIX, "ans =\r\n\r\n  1.0e+03 *\r\n 1 2\r\n 3 q", "At line 5, character 4"),
    ],
)
def test_place_is_in_the_students_own_text(kind, text, words):
    with pytest.raises(Unreadable, match=words) as refusal:
        read(text, kind)
    assert refusal.value.position == text.index("q")


@pytest.mark.parametrize(
    ("text", "nested", "listed"),
    [
        ("[[1,0],[2,1]]", True, False),
        ("[1 0], [2 1]", False, True),
        ("[3 1]", False, True),
        ("[1 0; 2 1]", False, False),
        ("array([[1, 0],\n       [2, 1]])", False, False),
    ],
)
def test_vectors_say_how_they_were_written(text, nested, listed):
    reading = read(text, VECTORS)
    assert (reading.nested, reading.listed) == (nested, listed)


@pytest.mark.parametrize(
    ("text", "choice"),
    [("Controllable.", "yes"), ("uncontrollable", "no"), ("No, it is not controllable", "no")],
)
def test_the_property_in_question_is_understood(text, choice):
    assert read(text, YES_NO, about="controllable").value == choice


@pytest.mark.parametrize("text", ["no, controllable", "observable"])
def test_another_property_or_a_contradiction_is_refused(text):
    with pytest.raises(Unreadable):
        read(text, YES_NO, about="controllable")


def test_raw_is_not_cancelled():
    reading = read("(s+1)/((s+1)(s+2))", RATIONAL)
    s = symbol("s")
    assert (reading.raw.divisor, reading.value.den.degree) == (s * s + 3 * s + 2, 1)


def test_open_variable_follows_the_answer():
    assert read_value("1/(z-1)", EITHER).var == "z"


def test_unseen_characters_are_blank():
    assert is_blank(" \u200b\xa0\u2003\u200b\n") and not is_blank("0")
