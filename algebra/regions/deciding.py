"""Whether a region holds a point at all, by the real arithmetic of z3-solver.

That is a decision procedure, so an answer is proved. Past the limit on steps there is none.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from importlib import import_module
from typing import Any

from eigensheet.algebra.errors import Undecided
from eigensheet.algebra.regions.region import Comparison, Condition, all_of, any_of, outside
from eigensheet.algebra.scalars.expressions import Expr, Scalar, symbol
from eigensheet.algebra.scalars.forms import Atom, Summand

STEPS = 400_000
MAX_DEGREE = 24
_LAST_RESORT = 10_000
"""Milliseconds. The solver counts a step on very long numbers as one, however long it takes."""
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
_SIMPLE = [Fraction(x) for x in (1, 2, 0, -1, 3, -2, 5, 10, "1/2", "-1/2", -5, -10, 100, "1/10")]

Point = dict[str, Fraction]
_Quotient = tuple[Any, Any]


class _Question:
    """One question to the solver, in a context of its own, so that no other can affect it."""

    def __init__(self, condition: Condition) -> None:
        self.z3: Any = import_module("z3")
        self.context = self.z3.Context()
        self.solver = self.z3.Tactic("qfnra-nlsat", self.context).solver()
        self.solver.set(rlimit=STEPS, timeout=_LAST_RESORT, ctrl_c=False)
        self.one = self.z3.RealVal(1, self.context)
        self.roots: dict[tuple[Scalar, int], Any] = {}
        self.defined: list[Any] = []
        """What the comparison at hand needs, for its sides to be real numbers."""
        self.solver.add(self.formula(condition))

    def is_met(self) -> bool:
        try:
            outcome = self.solver.check()
        except self.z3.Z3Exception:
            outcome = self.z3.unknown
        if outcome == self.z3.unknown:
            raise Undecided("comparing these inequalities takes too many steps")
        return bool(outcome == self.z3.sat)

    def value(self, name: str) -> Fraction | None:
        found = self.solver.model().eval(self.z3.Real(name, self.context), model_completion=True)
        return found.as_fraction() if self.z3.is_rational_value(found) else None

    def formula(self, condition: Condition) -> Any:
        z3 = self.z3
        if isinstance(condition, Comparison):
            self.defined = []
            (a, b), (c, d) = self.quotient(condition.left), self.quotient(condition.right)
            holds = _RELATIONS[condition.relation]((a * d - c * b) * b * d, 0)
            return z3.And(*self.defined, b != 0, d != 0, holds)
        parts = [self.formula(part) for part in condition.parts]
        if condition.word in ("and", "list"):
            return z3.And(z3.BoolVal(True, self.context), *parts)
        some = z3.Or(z3.BoolVal(False, self.context), *parts)
        return some if condition.word == "or" else z3.Not(some)

    def quotient(self, x: Scalar) -> _Quotient:
        """Two polynomials, since the solver lets a division by zero have any value."""
        if not isinstance(x, Expr):
            return self.z3.RealVal(str(x), self.context), self.one
        parts = x.regrouped()
        if isinstance(parts, tuple):
            (a, b), (c, d) = map(self.quotient, parts)
            self.defined.append(d != 0)
            return a * d, b * c
        top, bottom = 0 * self.one, self.one
        for a, b in map(self.summand, parts):
            top, bottom = (top + a, b) if b.eq(bottom) else (top * b + a * bottom, bottom * b)
        return top, bottom

    def summand(self, term: Summand) -> _Quotient:
        if term.exponent or term.wave:
            raise Undecided("only sums, products, quotients and roots can be compared")
        factors = [(self.atom(atom), n) for atom, n in term.powers]
        factors += [((self.root(x, n.denominator), self.one), n.numerator) for x, n in term.roots]
        if sum(abs(n) for _, n in factors) > MAX_DEGREE:
            raise Undecided(f"the degree of an inequality is above {MAX_DEGREE}")
        top, bottom = self.number(term.coefficient), self.one
        for pair, n in factors:
            a, b = pair if n > 0 else pair[::-1]
            for _ in range(abs(n)):
                top, bottom = top * a, bottom if b is self.one else bottom * b
        return top, bottom

    def number(self, x: Scalar) -> Any:
        if not isinstance(x, Expr):
            return self.quotient(x)[0]
        if x.divisor or any(r < 0 or powers or rate for r, powers, rate in x.terms):
            raise Undecided("only real numbers and their roots can be compared")
        surds = ((c, self.root(Fraction(r), 2) if r > 1 else 1) for (r, _, _), c in x.terms.items())
        return sum(self.number(c) * surd for c, surd in surds)

    def atom(self, atom: Atom) -> _Quotient:
        if atom.kind == "symbol":
            return self.z3.Real(str(atom), self.context), self.one
        if atom.kind != "abs":
            raise Undecided("only sums, products, quotients and roots can be compared")
        a, b = self.quotient(atom.argument)
        self.defined.append(b != 0)
        return self.z3.If(a * b < 0, -a, a), b

    def root(self, x: Scalar, index: int) -> Any:
        """A further unknown, which is the real root wherever there is one."""
        if index > MAX_DEGREE:
            raise Undecided(f"the degree of an inequality is above {MAX_DEGREE}")
        z3, (a, b) = self.z3, self.quotient(x)
        exists = b != 0 if index % 2 else z3.And(b != 0, a * b >= 0)
        self.defined.append(exists)
        if (x, index) not in self.roots:
            y = self.roots[x, index] = z3.Real(f"root {len(self.roots)}", self.context)
            meets = z3.Product([y] * index) * b == a
            self.solver.add(z3.Implies(exists, meets if index % 2 else z3.And(meets, y >= 0)))
        return self.roots[x, index]


def is_empty(*conditions: Condition) -> bool:
    """Whether no real point meets them all. Raises Undecided past the limit."""
    return not _Question(all_of(*conditions)).is_met()


def implies(known: Condition, claim: Condition) -> bool:
    """Whether that can be proved within the limit."""
    with suppress(Undecided):
        return is_empty(known, outside(claim))
    return False


def point_in(region: Condition, letters: Sequence[str]) -> Point | None:
    """A rational point of the region, a simple one if possible; None if the solver finds none."""
    simple = [any_of(*(Comparison(symbol(x), "=", c) for c in _SIMPLE)) for x in letters]
    for wanted in (all_of(region, *simple), region):
        with suppress(Undecided):
            if (question := _Question(wanted)).is_met():
                point = {x: value for x in letters if (value := question.value(x)) is not None}
                return point if len(point) == len(letters) else None
    return None
