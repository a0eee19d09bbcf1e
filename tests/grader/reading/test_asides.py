"""An answer is value, labels and aside. The readings are model-labelled."""

from dataclasses import replace
from itertools import permutations

import pytest

from eigensheet.grader import kinds
from eigensheet.grader.kinds import Fixed
from eigensheet.grader.reading import Asked, Unreadable, read
from eigensheet.typeset.html.readings import Typed, preview


def field(kind, name, about, adjective="", **fixed):
    return replace(kind, fixed=Fixed(**fixed)), Asked(name, about), adjective


K = field(kinds.MATRIX, "K", "a stabilizing gain, or none", rows=1, columns=2)
P = field(kinds.MATRIX, "P", "the symmetric solution P", rows=2, columns=2, symmetric=True)
U = field(kinds.MATRIX, "u", "the inputs in time order, or none", first=0)
X = field(kinds.TIME_MATRIX, "x", "the state x(t)", rows=2, columns=1)
Y = field(kinds.TIME, "y", "the output")
GAIN = field(kinds.NUMBER, "gain", "the gain on the reference")
RANK = field(kinds.NUMBER, "rank", "the rank of the controllability matrix", count=True)
COUNT = field(
    kinds.NUMBER, "unstable_roots", "how many roots have a positive real part", count=True
)
POLES = field(kinds.MULTISET, "poles", "the poles of G, with repeats")
MODES = field(kinds.MULTISET, "uncontrollable", "the eigenvalues that fail the Hautus test")
VALUES = field(kinds.MULTISET, "values", "the real values of k for which it is not controllable")
SIZES = field(kinds.VECTOR, "sizes", "the four sizes", rows=4)
POINTS = field(kinds.VECTORS, "equilibria", "all equilibria")
RANGE = field(kinds.RANGE, "range", "the real k for which p is stable")
VERDICT = field(kinds.YES_NO, "controllable", "whether it is controllable", "controllable")
CLASS = field(kinds.STABILITY, "internal", "the class of stability")

MINORS = field(kinds.VECTOR, "minors", "the leading principal minors")
BASIS = field(kinds.VECTORS, "eigenvectors", "independent eigenvectors")
D = field(kinds.MATRIX, "D", "the feedthrough", rows=1, columns=1)
BC = field(kinds.MATRIX, "Bc", "the controller's input matrix", rows=2, columns=1)
CC = field(kinds.MATRIX, "Cc", "the controller's output matrix", rows=1, columns=2)
ZEROS = field(kinds.MULTISET, "zeros", "the zeros of G")
TWO_AT_MOST = field(kinds.MULTISET, "poles", "the poles of G", most=2)
THREE = field(kinds.MULTISET, "eigenvalues", "the eigenvalues of A", rows=3)
REMAINDER = field(kinds.POLYNOMIAL, "remainder", "the remainder")

READ = [
    (D, "0", ["0 (no direct feedthrough)", "0, no feedthrough", "zero", "D = zero", "Zero."]),
    (D, "0", ["0 (nothing passes straight through)", "zero, no feedthrough", "the zero matrix"]),
    (GAIN, "-7", ["minus seven", "-7 (see page 2)", "-7, as in lecture 7", "-7 (cover-up method)"]),
    (GAIN, "1000/3", ["1000/3 = 333", "333 = 1000/3", "1000/3 ≈ 333"]),
    (GAIN, "none", ["None. G(0) = 0 so y -> 0", "none, so y(t) -> 0"]),
    (RANK, "2", ["2, the lcd is s(s-1)", "rank is two", "2 because row 3 is twice row 1"]),
    (RANK, "1", ["1, so 2 states are unobservable", "1 so 2 uncontrollable states"]),
    (REMAINDER, "3s", ["r(s) = 3s (by long division)", "3s (from the numerator)"]),
    (VERDICT, "no", ["No. The two rows for λ=-5 are linearly dependent"]),
    (CC, "[-2 -1]", ["Cc = -K = [-2 -1]", "Cc = K = [-2 -1]", "Cc = -B^T P = [-2 -1]"]),
    (BC, "[1; 2]", ["Bc = [1; 2]", "Bc = L = [1; 2]", "Bc = [1; 2] bc it is the observer gain"]),
    (K, "[1 2]", ["u = -Kx with K = [1 2]", "u(t) = -K x(t), where K = [1 2]"]),
    (K, "[1 2]", ["[1 2]\nsee page 2", "[1 2] (matching coefficients)"]),
    (
        POLES,
        "-1, -2",
        ["poles: -1, -2; zeros: 3", "zeros: 3, poles: -1, -2", "-1, -2 (see page 2)"],
    ),
    (POLES, "-1, -2", ["poles at -1, -2 and zero at 3", "-1, -2 because row 3 is twice row 1"]),
    (ZEROS, "3", ["poles: -1, -2; zeros: 3", "zeros = 3\npoles = -1, -2"]),
    (RANGE, "k > 0", ["k>0 (strictly)", "k > 0, no oscillation there"]),
    (TWO_AT_MOST, "-2, -2", ["-2 (repeated)"]),
    (THREE, "-2, -2, -2", ["-2 (repeated)", "-2 repeated"]),
    (THREE, "-2, -2, 1", ["-2 (repeated), 1"]),
    (SIZES, "1, 2, 3, 4", ["s^3: 1, s^2: 2, s^1: 3, s^0: 4"]),
    (K, "[1/2 2]", ["k1 = 1/2 = 0.5, k2 = 2", "e.g. K = [1/2 2]", "K = [1/2 2] works"]),
    (MINORS, "1, 2", ["p11 = 1, det(P) = 2", "1 > 0, 2 > 0 so positive definite"]),
    (BASIS, "[1; 2], [1; 3]", ["λ=1: [1;2], λ=2: [1;3]", "v1=[1;2] for λ=1, v2=[1;3] for λ=2"]),
    (RANK, "2", ["n = 3, rank = 2", "2 out of 3"]),
    (VERDICT, "no", ["no, defective"]),
    (K, "[1 2]", ["k2 = 2, k1 = 1", "k_2=2 and k_1=1", "[k2 k1] = [2 1]", "K = [k2=2, k1=1]"]),
    (K, "[1 2]", ["K = [1 2] gives poles -1, -2", "[1 2] (by Ackermann)", "k2: 2, k1: 1"]),
    (K, "[1 2]", ["K = [1 2] so poles = -3, -4", "k1 = 1, k2 = 2, so the poles are -1, -2"]),
    (
        K,
        "[1 2]",
        ["k2 =\n  2\nk1 =\n  1", "K: k2=2, k1=1", "[1 2] => stable", "[1 2], eig = -1, -2"],
    ),
    (K, "[0.5 2.5]", ["k1=0,5, k2=2,5"]),
    (
        K,
        "none",
        ["none because rank = 1", "not stabilizable", "rank = 1 so none", "K = none (det=0)"],
    ),
    (K, "none", ["impossible, the mode at 1 is uncontrollable", "No such K exists: rank = 1"]),
    (K, "none", ["Since the mode 2 cannot be moved, none", "none - λ=1 is uncontrollable"]),
    (
        P,
        "[4 -1; -1 3]",
        ["p22=3, p12=p21=-1, p11=4", "p11=4; p12=-1; p22=3", "[4 -1; -1 3], P > 0"],
    ),
    (P, "[4 -1; -1 3]", ["P(1,1)=4, P(2,1)=-1, P(2,2)=3", "[4 -1; -1 3] (positive definite)"]),
    (
        U,
        "[-4 4]",
        ["u[1] = 4, u[0] = -4", "u(1)=4, u(0)=-4", "u_1=4, u_0=-4", "[u(1) u(0)] = [4 -4]"],
    ),
    (X, "[t; 3/4*exp(-t)]", ["x2 = 3/4 e^(-t); x1 = t", "x_2(t) = 3/4 e^(-t)\nx_1(t) = t"]),
    (X, "[t; 1]", ["x2 = 1; x1 = t, t >= 0"]),
    (Y, "exp(-t)", ["e^-t (by partial fractions)", "e^-t since the pole is at -1"]),
    (
        GAIN,
        "none",
        ["G(0) = 0 so no gain exists", "none (G(0)=0)", "impossible as the DC gain = 0"],
    ),
    (GAIN, "1/2", ["G(0) = 2 so gain = 1/2", "1/2 because G(0) = 2", "G(0)=2 => N = 1/2"]),
    (RANK, "1", ["det = 0 so rank = 1", "1, since det=0", "rank = 1 so not controllable", "1 < 2"]),
    (RANK, "2", ["2 (full rank)", "rank = 2 so no uncontrollable modes", "det = -3, rank = 2"]),
    (
        COUNT,
        "2",
        [
            "2 roots",
            "2 (two sign changes)",
            "2 sign changes so 2",
            "two, as the sign changes twice",
        ],
    ),
    (
        COUNT,
        "0",
        ["none", "0, no sign changes", "no sign changes so 0", "0 (none)", "none, all in LHP"],
    ),
    (POLES, "-2, -2", ["λ=-2, am=2, gm=1", "-2 (double), stable"]),
    (POLES, "-1+j, -1-j", ["-1+i and its conjugate", "-1-j (and conjugate)", "-1±j, so stable"]),
    (POLES, "-1, 2", ["-1 (stable), 2 (unstable)", "s = -1 or 2", "s^2-s-2 = 0 so s = -1, 2"]),
    (MODES, "-2", ["λ=-2, rank=1", "λ=-2 is uncontrollable", "-2 since rank[A+2I B] = 1 < 2"]),
    (MODES, "none", ["none, all controllable", "rank = 2, so none", "none since rank = 2"]),
    (VALUES, "11/2", ["det = 0 when k = 11/2", "2k-11=0 => k=11/2", "det = 2k-11 so k = 11/2"]),
    (SIZES, "1, 0, 0, 1", ["n1=n4=1, n2=n3=0"]),
    (POINTS, "(1, 2), (-1, -2)", ["P1(1;2), P2(-1;-2)", "(1, 2) (stable), (-1, -2) (unstable)"]),
    (RANGE, "k > 13/3", ["k > 13/3 = 4.33", "k > 13/3 (4.33)", "3k - 13 > 0 so k > 13/3"]),
    (RANGE, "k > 3", ["k > 3 because k - 3 > 0", "k>3 (by Routh)", "k > 3, from the s^1 row"]),
    (RANGE, "none", ["none, since k > 5 and k < 3", "k>5 and k<3 so none"]),
    (
        VERDICT,
        "yes",
        ["Yes, no uncontrollable eigenvalues", "rank 2 = n => controllable", "yes rank 2"],
    ),
    (
        VERDICT,
        "no",
        ["No. rank(C) = 1 < n = 2, so not controllable", "rank = 1, no", "no, only stabilizable"],
    ),
    (CLASS, "unstable", ["unstable, not marginally stable", "eigenvalue 2 > 0 so unstable"]),
]
REFUSED = [
    (GAIN, ["2 (mal zwei)", "2, oder drei", "2, and its negative", "2, no solution", "2, zero"]),
    (K, ["[1 2], change signs", "[1 2], read from right"]),
    (POLES, ["-1, there are several", "-1, -2, zero"]),
    (VERDICT, ["yes, on second thought no"]),
    (GAIN, ["2, no it is three", "2, make that 3", "2, it should be 3", "2 (the negative of it)"]),
    (GAIN, ["2, that is not right", "2, just kidding", "2 (division by 3)", "2, and a third"]),
    (
        GAIN,
        ["2, it depends", "2, over there it is infinite", "1000/3 = 334", "7/3 = 2", "2, sin t"],
    ),
    (GAIN, ["2 (see page 2, or 3)", "2, the result is 3", "two or three", "2, no clue really"]),
    (D, ["0, no it is one", "0 (the identity really)", "not zero", "0, there is none or 1"]),
    (K, ["-K = [1 2]", "F = -K = [1 2]", "u = Kx with K = [1 2]", "[1 2] (entries switched)"]),
    (K, ["[1 2], the other way round", "[1 2] (from the bottom up)"]),
    (RANK, ["2 states are unobservable", "1, so 2"]),
    (COUNT, ["1, so 2 roots are unstable"]),
    (REMAINDER, ["3s, no it is s", "3s (divided by the denominator)"]),
    (POLES, ["-2 (repeated)", "-2 (doppelte Nullstelle)", "-2, the same again", "zeros: 3"]),
    (POLES, ["-2 (there are two)", "poles: -1; zeros: 3; poles: -2", "poles: -1; zeros: 3 or not"]),
    (RANGE, ["k>=0 (strictly)", "k>0 (not strictly)", "k>0 (equality is allowed)"]),
    (RANGE, ["0<k<6, the ends count too", "0<k<6, the ends are allowed"]),
    (VERDICT, ["no, definitely yes"]),
    (K, ["[1 2], u = +Kx", "k1 = 1/2 = 0.7, k2 = 2"]),
    (COUNT, ["3 roots, none unstable", "3, 2 of them unstable"]),
    (POLES, ["-1 since stable and 2 since unstable", "-1, and the pole at two"]),
    (RANGE, ["0<k<6 is unstable"]),
    (
        K,
        [
            "k1=1, k3=2",
            "k1=1, k1=2",
            "ki=1, kp=2",
            "kp=1, ki=2",
            "k2 = 5",
            "[1 2] transposed twice",
        ],
    ),
    (
        K,
        [
            "[1 2] times 2",
            "[1 2], times 2",
            "[1 2] (or [2 1])",
            "K=[1 2], K=[3 4]",
            "[1 2] (reversed)",
        ],
    ),
    (K, ["none, or [1 2]", "[1 2], so impossible", "none, K = [1 2]", "k1=1, k2=2, rank=2, k3=4"]),
    (P, ["p11=4, p22=3", "p11=4, p12=1, p12=2, p22=3"]),
    (U, ["u1=-4, u2=4", "u[0]=1, u[2]=3"]),
    (Y, ["e^-t, t > 2", "e^-t (delayed by 1)"]),
    (
        GAIN,
        [
            "2 or maybe 3",
            "3 (or 4)",
            "2, no wait 3",
            "2 (negative)",
            "2 so 3",
            "G(0)=0 so it fails",
        ],
    ),
    (GAIN, ["2, the gain is 3", "2 because of the pole, or 3", "2 (in dB)", "2, gain = 3"]),
    (COUNT, ["2 stable roots", "2 in LHP", "1 pair", "2, 3"]),
    (POLES, ["-1 or -2", "-2 (doppelt)", "-1, another pole at -2", "-1 is stable, 2 is unstable"]),
    (POLES, ["p=-1, z=-2", "-1, since it is stable, -2", "-2 because it is repeated", "zeros\n-1"]),
    (MODES, ["-2, 1 is controllable", "-2 (uncontrollable), 1 (controllable)", "rank = 1"]),
    (
        RANGE,
        ["-5<k<-1 and k>3", "5<k<3", "(5, 3)", "k > 13/3 = 5", "k > 0, stable also for k < -3"],
    ),
    (VERDICT, ["yes, or no", "yes, not controllable", "yes, if k > 0", "rank = 1", "yes so no"]),
    (VERDICT, ["yes because it is not controllable", "no (I think)", "yes, except the mode at 2"]),
    (CLASS, ["unstable, marginally stable", "stable because the poles are -1, -2"]),
]


def reading(where, text):
    kind, asked, adjective = where
    return read(text, kind, about=adjective, asked=asked)


@pytest.mark.parametrize(
    ("where", "plain", "text"), [(w, plain, text) for w, plain, texts in READ for text in texts]
)
def test_it_reads_as_the_plain_value_and_reads_back(where, plain, text):
    found = reading(where, text)
    assert found.value == reading(where, plain).value
    assert reading(where, found.read_as).value == found.value


@pytest.mark.parametrize(("where", "text"), [(w, text) for w, texts in REFUSED for text in texts])
def test_what_could_be_misread_is_refused(where, text):
    with pytest.raises(Unreadable):
        reading(where, text)


def test_labels_in_any_order_give_the_same_vector():
    for order in permutations(range(4)):
        text = ", ".join(f"n{n + 1} = {n + 5}" for n in order)
        assert reading(SIZES, text).value == reading(SIZES, "5, 6, 7, 8").value


def test_the_aside_is_shown_as_left_out():
    text = "1, since det<1"
    assert reading(RANK, text).read_as == "1 (left out: since det<1)"
    shown = preview(Typed(RANK[0], "", RANK[1], text))
    assert "<mn>1</mn>" in shown.mathml
    assert "(left out: since det&lt;1)" in shown.mathml
