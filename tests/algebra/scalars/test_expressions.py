"""The normal form, against SymPy's numerical values."""

import pickle
import random
from fractions import Fraction

import pytest
import sympy

from eigensheet import algebra as al
from eigensheet.algebra import PI, TIME, I, as_signal, atan, cos, exp, impulse, log, sin, sqrt, step

t, k = TIME, al.symbol("k")
ST = sympy.Symbol("t")


def tree(rng, depth):
    """The same random expression, ours and SymPy's."""
    if not depth:
        n = rng.randint(1, 12)
        return rng.choice(
            [
                (Fraction(n - 6, 2), sympy.Rational(n - 6, 2)),
                (sqrt(n), sympy.sqrt(n)),
                (t, ST),
                (t, ST),
                (I, sympy.I),
                (PI / n, sympy.pi / n),
                (log(n), sympy.log(n)),
                (atan(n), sympy.atan(n)),
            ]
        )
    (a, x), (b, y) = tree(rng, depth - 1), tree(rng, rng.randrange(depth))
    name = rng.choice(["add", "add", "sub", "mul", "mul", "div", "exp", "sin", "cos", "sqrt"])
    if name == "sqrt" and depth == 1:
        return sqrt(a), sympy.sqrt(x)
    if name in ("exp", "sin", "cos") and depth < 3:
        return getattr(al, name)(a), getattr(sympy, name)(x)
    if name == "div" and b:
        return a / b, x / y
    return {"add": (a + b, x + y), "sub": (a - b, x - y)}.get(name, (a * b, x * y))


@pytest.mark.parametrize("seed", range(6))
def test_values_derivatives_and_text_agree_with_sympy(seed):
    rng = random.Random(seed)
    at = Fraction(7, 10)
    for _ in range(25):
        ours, theirs = tree(rng, 3)
        value = complex(theirs.evalf(subs={ST: at}))
        assert al.approx(ours, {"t": at}) == pytest.approx(value, abs=1e-9), theirs
        assert al.approx(al.substitute(ours, {"t": at})) == pytest.approx(value, abs=1e-9), theirs
        assert al.approx(al.cancel(ours), {"t": at}) == pytest.approx(value, abs=1e-9), theirs
        printed = sympy.sympify(al.sympy_text(ours)).evalf(subs={ST: at})
        assert complex(printed) == pytest.approx(value, abs=1e-9), theirs
        slope = complex(theirs.diff(ST).evalf(subs={ST: at}))
        assert al.approx(al.derivative(ours, "t"), {"t": at}) == pytest.approx(slope, abs=1e-8)
        assert pickle.loads(pickle.dumps(ours)) == ours


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sin(t) ** 2 + cos(t) ** 2, 1),
        (sqrt(2) * cos(2 * t - PI / 4), cos(2 * t) + sin(2 * t)),
        (sqrt(5) * cos(t - atan(2)), cos(t) + 2 * sin(t)),
        (1 / (sqrt(2) + sqrt(3) + I) * (sqrt(2) + sqrt(3) + I), 1),
        (sqrt(-3 + 4 * I), 1 + 2 * I),
        (sqrt(I), (1 + I) / sqrt(2)),
        (al.power(8, Fraction(2, 3)), 4),
        (al.power(4, t), al.power(2, t) ** 2),
        (sqrt(4 + 4 * t**2) ** 3, 8 * (1 + t**2) * sqrt(1 + t**2)),
        (log(12), 2 * log(2) + log(3)),
        (al.acos(Fraction(1, 2)), PI / 3),
        ((exp(2) - 1) / (exp(1) - 1), exp(1) + 1),
    ],
)
def test_identities_need_no_simplifier(left, right):
    assert left == right
    assert not al.equal(left + Fraction(1, 10**60), al.scalar(right))


def test_an_unprovable_identity_is_not_called_a_difference():
    with pytest.raises(al.Undecided):
        al.equal(cos(PI / 5), (1 + sqrt(5)) / 4)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (step(t) * exp(-t), exp(-t)),
        (step(t - 1) * step(2 * t - 6), step(t - 3)),
        (step(2 - t), 1 - step(t - 2)),
        (exp(-t) * impulse(t, 1), impulse(t, 1) + impulse(t)),
        (t * impulse(t - 2) + impulse(t + 1), 2 * impulse(t - 2)),
    ],
)
def test_steps_and_impulses(left, right):
    assert as_signal(left) == right
    assert not al.equal(left, right + impulse(t - 40))


@pytest.mark.parametrize("x", [1 / t, exp(t * t), impulse(t) ** 2, al.tan(t), step(t * t - 1)])
def test_what_is_no_signal(x):
    assert as_signal(x) is None


def test_signs_beyond_floating_point():
    assert al.sign(sqrt(10**40 + 1) - 10**20) == 1
    assert al.rational_approx(-sqrt(2))[0] == pytest.approx(-(2**0.5))


def test_interval_sets_agree_with_their_definition():
    rng = random.Random(1)
    grid = [Fraction(n, 2) for n in range(-3, 14)]

    def pick():
        ends = [rng.choice([None, *map(Fraction, range(6))]) for _ in range(2)]
        return al.Interval(*ends, rng.random() < 0.5, rng.random() < 0.5)

    for _ in range(100):
        a, b, c = pick(), pick(), pick()
        found = al.IntervalSet.of(a, b) & ~al.IntervalSet.of(c)
        assert all((x in found) == ((x in a or x in b) and x not in c) for x in grid)
        assert found == ~~found
