"""Functions of the whole number k >= 0, in which delta(k) is the unit pulse."""

from fractions import Fraction
from math import floor

from eigensheet.algebra.errors import ProblemError
from eigensheet.algebra.letters import has_letters, variables_in
from eigensheet.algebra.polynomials.arithmetic import Poly, RatFunc, as_poly
from eigensheet.algebra.scalars.calculus import substitute
from eigensheet.algebra.scalars.expressions import Expr, Scalar, exp, from_terms, symbol
from eigensheet.algebra.scalars.forms import ZERO, is_algebraic, symbols_in, terms_of

K = symbol("k")
MAX_DELAY = 12


def sample(x: Scalar, k: int) -> Scalar:
    """
    >>> from eigensheet.algebra import impulse
    >>> [int(sample(K + 5 * impulse(K - 1), k)) for k in range(3)]
    [0, 6, 2]
    """
    value = substitute(x, {"k": k})
    if not isinstance(value, Expr):
        return value
    total: Scalar = ZERO
    for (radicand, powers, exponent), c in value.terms.items():
        if not any(atom.kind == "impulse" and atom.argument for atom, _ in powers):
            rest = tuple(power for power in powers if power[0].kind != "impulse")
            total = total + from_terms({(radicand, rest, exponent): c})
    return total / value.divisor if value.divisor else total


def recurrence(x: Scalar) -> tuple[dict[Scalar, int], int] | None:
    """The rates r of the terms k^i exp(rk), each with its highest i + 1, and the number of
    samples before these describe x. None if x is not made of such terms, steps and pulses.
    """
    if isinstance(x, Expr) and x.divisor and "k" in symbols_in(x.divisor):
        return None
    rates: dict[Scalar, int] = {}
    start = 0
    for _, powers, exponent in terms_of(x):
        line, degree = as_poly(exponent + ZERO, "k"), sum(n for a, n in powers if a == "k")
        if line is None or line.degree > 1 or degree < 0:
            return None
        switches = [(a, n) for a, n in powers if "k" in symbols_in(a.argument)]
        for atom, n in switches:
            edge = as_poly(atom.argument, "k")
            if atom.kind not in ("step", "impulse") or atom.order or n < 0 or not edge:
                return None
            at = -edge[0] / edge.lead
            if edge.degree != 1 or not isinstance(at, Fraction) or at > MAX_DELAY:
                return None
            start = max(start, floor(at) + 1)
        if not any(atom.kind == "impulse" for atom, _ in switches):
            rates[line[1]] = max(rates.get(line[1], 0), degree + 1)
    return rates, start


def order(x: Scalar) -> int | None:
    """If this many samples from k = 0 on are zero, all are. For a sum, the orders add up."""
    found = recurrence(x)
    return None if found is None else sum(found[0].values()) + found[1]


def z_transform(x: Scalar) -> RatFunc:
    """
    >>> z_transform(K)
    z/(z^2 - 2*z + 1)
    """
    found = recurrence(x)
    bases = [exp(rate) for rate, times in (found[0] if found else {}).items() for _ in range(times)]
    is_plain = all(is_algebraic(b) or has_letters(b) for b in bases)
    if found is None or not is_plain or variables_in(x) - {"k"}:
        raise ProblemError(
            f"{x} has no z-transform that can be used. Build it from terms such as 2, k, (1/2)^k, "
            f"cos(pi*k/2), step(k - 1) and delta(k), with delays of at most {MAX_DELAY}."
        )
    below = Poly.from_roots([*bases, *[ZERO] * found[1]], "z")
    n = below.degree
    samples = [sample(x, k) for k in range(n + 1)]
    above = [sum((below[i + k] * samples[k] for k in range(n - i + 1)), ZERO) for i in range(n + 1)]
    return RatFunc(Poly(above, "z"), below)
