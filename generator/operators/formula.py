"""A formula for the output in terms of the input, such as y(t) = t*u(t-1)."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import ProblemError

FUNCTIONS = ("sin", "cos", "tanh", "tan", "exp", "log", "sqrt", "abs", "sign", "step", "sat")
PAIRED = ("max", "min")
CONSTANTS = ("pi", "inf", "e")
VARIABLES = ("tau", "sigma", "t", "k", "n", "j", "i", "m", "s")
MAX_LENGTH = 160
EXAMPLE = "Write it like y(t) = t*u(t-1), y[k] = u[k]^2 or y(t) = integral(u(s), s, -inf, t)."
_WORDS = (*FUNCTIONS, *PAIRED, "integral", "sum", "frac", *CONSTANTS, *VARIABLES)
_TOKEN = re.compile(r"\d*\.\d+|\d+|" + "|".join(sorted(_WORDS, key=len, reverse=True)) + r"|\S")
_LIMIT = r"(\{[^{}]*\}|\([^()]*\)|-?inf|-?\w)"
_SPELLINGS = (
    (r"\\left|\\right|\\[,;!]|[$\"]", ""),
    (r"\\cdot|[·×]", "*"),
    (r"\\", " "),
    (r"\*\*", "^"),
    ("²", "^2"),
    ("³", "^3"),
    ("[−–]", "-"),
    ("[′’]", "'"),
    ("τ", "tau"),
    ("π", "pi"),
    (r"∞|infty|infinity|\boo\b", "inf"),
    (r"∫|\bint(?![a-z])|integrate", "integral"),
    ("[Σσ∑](?=_)", "sum"),
    (r"\bln\b", "log"),
    (r"\bsgn\b", "sign"),
    ("heaviside", "step"),
    (r"dot\{([ux])\}", r"\1'"),
    (r"(?:d/dt\s*|diff\(\s*)([ux])\(t\)(?:,\s*t\))?", r"\1'(t)"),
    (r"d([ux])(?:\(t\))?/dt(?:\(t\))?", r"\1'(t)"),
    (r"integral from (.+?) to (.+?) of", r"integral_{\1}^{\2}"),
    (rf"integral_{_LIMIT}\^{_LIMIT}(.*?)d\s*(tau|sigma|s)\b", r"integral(\3,\4,\1,\2)"),
    (
        rf"sum_[{{(](\w)\s*=([^{{}}()]*)[}})]\^{_LIMIT}([^+-]*?(?:\[[^]]*\][^+[-]*)+)",
        r"sum(\4,\1,\2,\3)",
    ),
    (r",\s*\((\w+,[^()]*)\)\s*\)", r",\1)"),
)


@dataclass(frozen=True)
class Node:
    """`op` is an operator, a function, a name, "number", or "u" for a value of the input.

    An integral or a sum has the parts: body, variable, lower limit, upper limit.
    """

    op: str
    parts: tuple[Node, ...] = ()
    text: str = ""
    """A number's digits, or the primes on the input."""

    def __iter__(self) -> Iterator[Node]:
        yield self
        for part in self.parts:
            yield from part

    @property
    def has_input(self) -> bool:
        return any(node.op == "u" for node in self)

    @property
    def is_infinite(self) -> bool:
        return self.op == "inf" or (self.op == "neg" and self.parts[0].op == "inf")

    @property
    def value(self) -> Fraction:
        return Fraction(self.text)


@dataclass(frozen=True)
class Formula:
    source: str
    tree: Node
    time: str
    letter: str
    """What the input is called."""

    @property
    def is_discrete(self) -> bool:
        return self.time != "t"


class _Parser:
    def __init__(self, text: str, time: str, letter: str) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(text))]
        self.time, self.letter, self.in_bars = time, letter, False

    def accept(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def expect(self, *wanted: str) -> None:
        if not self.accept(*wanted):
            raise ProblemError(f"{wanted[0]} is missing. {EXAMPLE}")

    def sum(self) -> Node:
        node = self.product()
        while op := self.accept("+", "-"):
            node = Node(op, (node, self.product()))
        return node

    def product(self) -> Node:
        node = self.signed()
        while self.tokens[-1] not in ("", *"+-,)]}", *"|" * self.in_bars):
            node = Node(self.accept("*", "/") or "*", (node, self.signed()))
        return node

    def signed(self) -> Node:
        if sign := self.accept("+", "-"):
            return Node("neg", (self.signed(),)) if sign == "-" else self.signed()
        node = self.atom()
        return Node("^", (node, self.signed())) if self.accept("^") else node

    def arguments(self, count: int) -> tuple[Node, ...]:
        self.expect(*"([{")
        outer, self.in_bars = self.in_bars, False
        found = [self.sum()]
        for _ in range(count - 1):
            self.expect(",")
            found.append(self.sum())
        self.expect(*")]}")
        self.in_bars = outer
        return tuple(found)

    def atom(self) -> Node:
        if self.tokens[-1] in ("(", "[", "{"):
            return self.arguments(1)[0]
        token = self.tokens.pop()
        if re.fullmatch(r"[0-9.]*[0-9]", token):
            return Node("number", text=token)
        if token == "|":
            self.in_bars = True
            inside = self.sum()
            self.expect("|")
            self.in_bars = False
            return Node("abs", (inside,))
        if token == "frac":
            return Node("/", self.arguments(1) + self.arguments(1))
        if token in (self.letter, *FUNCTIONS):
            return self.applied(token)
        if token in (*PAIRED, "integral", "sum"):
            return Node(token, self.arguments(2 if token in PAIRED else 4))
        if token in (*CONSTANTS, *VARIABLES):
            return Node(token)
        raise ProblemError(
            f"{token or 'its end'} is not expected. Use numbers for constants. {EXAMPLE}"
        )

    def applied(self, name: str) -> Node:
        primes = ""
        while name == self.letter and self.accept("'"):
            primes += "'"
        exponent = self.atom() if self.accept("^") else None
        is_bare = name == self.letter and self.tokens[-1] not in ("(", "[")
        parts = (Node(self.time),) if is_bare else self.arguments(1)
        node = Node("u" if name == self.letter else name, parts, primes)
        return Node("^", (node, exponent)) if exponent else node


def _check(node: Node, bound: tuple[str, ...]) -> None:
    parts, is_discrete = node.parts, bound[0] != "t"
    if node.op == "inf" or (node.op in VARIABLES and node.op not in bound):
        raise ProblemError(f"{node.op} has no meaning here. Use numbers for constants.")
    if (node.op == "integral" or "'" in node.text) if is_discrete else node.op == "sum":
        raise ProblemError("integrals and derivatives go with y(t), and sums with y[k].")
    if node.op in ("integral", "sum"):
        body, variable, *limits = parts
        if variable.op not in VARIABLES or variable.op in bound or len(bound) > 1:
            raise ProblemError(
                "an integral or sum needs a variable of its own, and no other inside."
            )
        _check(body, (*bound, variable.op))
        parts = tuple(limit for limit in limits if not limit.is_infinite)
    for part in parts:
        _check(part, bound)


def read_formula(source: str) -> Formula:
    """
    >>> read_formula("y[n] = n x[n-1]").time
    'n'
    """
    source = source.strip().strip('"')
    if len(source) > MAX_LENGTH:
        raise ProblemError(f"it is longer than the limit of {MAX_LENGTH} characters.")
    text = source.lower()
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text)
    whole = re.fullmatch(r"\s*(?:y\s*(?:[(\[]\s*([tkn])\s*[)\]])?\s*=)?([^=]+)", text)
    if not whole or "y" in whole[2]:
        raise ProblemError(f"it must give y by a formula in the input alone. {EXAMPLE}")
    tokens = _TOKEN.findall(whole[2])
    letters = {"u", "x"}.intersection(tokens)
    if len(letters) != 1:
        raise ProblemError("it needs one input, called u or x. Write step(t) for the unit step.")
    time = whole[1] or next((name for name in "tkn" if name in tokens), "t")
    parser = _Parser(whole[2], time, min(letters))
    tree = parser.sum()
    if parser.tokens != [""]:
        raise ProblemError(f"{parser.tokens[-1]} is not expected. {EXAMPLE}")
    _check(tree, (time,))
    return Formula(source, tree, time, min(letters))
