"""An author's formulas: the answer syntax, with names, matrix algebra and indexing."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import pairwise
from typing import Any

from eigensheet import algebra
from eigensheet.algebra import EigensheetError, Matrix, Poly, ProblemError, RatFunc, as_scalar
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.generator.problem_files.functions import FUNCTIONS, LISTS, tidy
from eigensheet.grader.kinds import MATRIX
from eigensheet.grader.reading import limits, structures
from eigensheet.grader.reading.cursor import NO_GAP
from eigensheet.grader.reading.evaluation import Evaluator
from eigensheet.grader.reading.grammar import Parser
from eigensheet.grader.reading.names import vocabulary
from eigensheet.grader.reading.signs import plain_characters
from eigensheet.grader.reading.source import Source
from eigensheet.grader.reading.structures import Value, as_entry, as_matrix
from eigensheet.grader.reading.tokens import Token
from eigensheet.grader.reading.tree import Call, Group, Name, Node, Power, Product, walk
from eigensheet.grader.values import entries, same_entry

STEPS = 200_000
"""Steps of exact arithmetic that one formula may take."""
MAX_POWER = 100
VARIABLES = ("s", "t", "z")
WORD = re.compile(r"[A-Za-z][A-Za-z0-9_]*")

_CONSTANTS = {"e": "e", "E": "E", "i": "j", "j": "j", "I": "I", "pi": "pi", "π": "pi"}
_ALL_FUNCTIONS = {
    **{
        word: name
        for word, (type_, name) in vocabulary(MATRIX).words.items()
        if type_ == "function"
    },
    **{name: name for name in FUNCTIONS},
}
_YIELDING = (
    "numerator",
    "denominator",
    "degree",
    "damping",
    "rounded",
    "rounded_down",
    "rounded_up",
)
"""Functions that give way to an author's own name, even before a bracket. Any new one belongs
here, so that the files which already use that name keep their meaning."""
_TOKEN = re.compile(
    r"(?P<gap>[ \t]*)(?:(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
    r"|(?P<transpose>\.'|\.T\b|\^T\b)|(?P<word>[^\W\d]\w*)"
    r"|(?P<sign>\*\*|\+/?-(?= )|[-+*/^±,;\n()\[\]{}'|:@])|(?P<other>.))"
)
_SIGNS = {"**": "^", "@": "*", "+-": "±", "+/-": "±"}
COMPARISON = re.compile(r"(<=|>=|==|!=|~=|[<>=≤≥≠])")
_ADMITS = {"<": (-1,), "<=": (-1, 0), "≤": (-1, 0), ">": (1,), ">=": (0, 1), "≥": (0, 1)}
_NAMED = "@"
"""Starts an author's name in a tree, so that their e or I is never taken for the constant."""


class UnknownName(ProblemError):
    """A later part may still bring it."""


def _tokens(text: str, names: Collection[str], letters: Collection[str]) -> list[Token]:
    known = {**_CONSTANTS, **{x: x for x in letters}, **{x: _NAMED + x for x in names}}
    tokens: list[Token] = []
    for match in _TOKEN.finditer(text):
        type_ = str(match.lastgroup)
        word, place, gap = match[type_], match.start(type_), len(match["gap"])
        if type_ == "other":
            raise ProblemError(f"the sign {word} has no meaning in a formula. Remove it.")
        if type_ == "word":
            is_called = text[match.end() :].startswith("(")
            pieces = _pieces(word, known, is_called)
            if pieces is None:
                there = ", ".join([*names, *letters]) or "none"
                what = f"The functions are {', '.join(FUNCTIONS)}, and those of an answer."
                raise UnknownName(
                    f"'{word}' is not known at this point. The names so far are: {there}. "
                    + (what if is_called else "Define it in 'draw', 'let' or 'symbols'.")
                )
            tokens += [Token(*piece, place, 0 if k else gap) for k, piece in enumerate(pieces)]
        else:
            if type_ == "number":
                limits.check_literal(word, place)
            word = _SIGNS.get(word, word)
            if word == "^T" and "T" in (*names, *letters):
                tokens += [Token("^", "^", place, gap), Token("name", known["T"], place, 0)]
            else:
                tokens.append(Token(word if type_ == "sign" else type_, word, place, gap))
        limits.check_tokens(len(tokens), place)
    return [*tokens, Token("end", "", len(text), 0)]


def _pieces(word: str, known: Mapping[str, str], is_called: bool) -> list[tuple[str, str]] | None:
    """One name or function, or a product of short names such as BK."""
    if word in _ALL_FUNCTIONS and (word not in known or (is_called and word not in _YIELDING)):
        return [("function", _ALL_FUNCTIONS[word])]
    if word in known:
        return [("name", known[word])]
    short = re.findall(r"[^\W\d_]\d*|.", word)
    if len(short) <= 4 and all(x in known for x in short) and {*short}.isdisjoint("eEi"):
        return [("name", known[x]) for x in short]
    return None


class _Parser(Parser):
    def atom(self) -> Node:
        if self.token.type == ":":
            return Name(self.take().place, ":")
        is_bracket = self.token.type == "["
        node = super().atom()
        while not is_bracket and self.token.type == "[" and not self.token.gap:
            node = Call(node.place, "index", (node, *self.listed()))
        return node

    def arguments(self, function: str) -> tuple[Node, ...]:
        if function in (*FUNCTIONS, "inv", "transpose") and self.token.type == "(":
            return self.listed()
        return super().arguments(function)

    def listed(self) -> tuple[Node, ...]:
        opener = self.take()
        group = self.rows(opener.type, opener.place, NO_GAP)
        self.close(opener)
        return tuple(group.entries)


class _Evaluator(Evaluator):
    def __init__(self, values: Mapping[str, Any], decimals: list[Fraction]) -> None:
        super().__init__(decimals, "s")
        self.values = values
        self.identity: Matrix | None = None
        """What I stands for where no sum settles its size."""

    def value(self, node: Node) -> Value:
        if not isinstance(node, Name):
            return super().value(node)
        if node.text == "I" and self.identity is not None:
            return self.identity
        if node.text == ":":
            raise ProblemError("a colon stands for a whole row or column, as in A[1, :].")
        if not node.text.startswith(_NAMED):
            return super().value(node)
        return _operand(node.text[1:], self.values[node.text[1:]])

    def compound(self, node: Node) -> Value:
        """[[1, 2], [3, 4]] is a list of rows, but [K L] and [A B; C 0] are blocks."""
        if not isinstance(node, Group) or all(isinstance(x, Group) for x in node.entries):
            return super().compound(node)
        rows = [[self.value(entry) for entry in row] for row in node.rows]
        if not any(isinstance(x, Matrix) for row in rows for x in row):
            return structures.assemble(node, rows)
        return _blocks(rows)

    def add(self, a: Value, b: Value, place: int) -> Value:
        if (one := as_matrix(a).shape) != (other := as_matrix(b).shape):
            sizes = f"{one[0]}×{one[1]} and {other[0]}×{other[1]}"
            raise ProblemError(f"the sizes {sizes} cannot be added. For a number c, write c*I.")
        return super().add(a, b, place)

    def matrix_power(self, factor: Node) -> None:
        """Powers of matrices need no special place in a product here."""

    def product(self, node: Product) -> Value:
        total = self.value(node.factors[0][1])
        for (_, before), (sign, factor) in pairwise(node.factors):
            value = self.value(factor)
            is_wide = isinstance(total, Matrix) and total.shape != (1, 1)
            if is_wide and isinstance(before, Name) and _is_round_pair(factor):
                raise ProblemError("write an entry with square brackets, as in A[1, 2].")
            total = self.multiply(total, sign, value, factor.place)
        return total

    def power(self, node: Power) -> Any:
        if isinstance(node.base, Name) and node.base.text in ("e", "E"):
            exponent = self.value(node.exponent)
            if isinstance(exponent, Matrix) and exponent.shape != (1, 1):
                return FUNCTIONS["expm"](exponent)
        base = self.value(node.base)
        if not isinstance(base, Matrix) or base.shape == (1, 1):
            return super().power(node)
        times = self.entry(node.exponent)
        if not isinstance(times, Fraction) or times.denominator != 1 or abs(times) > MAX_POWER:
            raise ProblemError(f"the power of a matrix must be a whole number up to {MAX_POWER}.")
        if not base.is_square:
            raise ProblemError("only a square matrix has powers. Write its transpose as A'.")
        step: Value = FUNCTIONS["inv"](base) if times < 0 else base
        start: Value = algebra.eye(base.nrows)
        steps = [step] * abs(int(times))
        return reduce(lambda a, b: self.multiply(a, "*", b, node.place), steps, start)

    def call(self, node: Call) -> Value:
        if node.function == "index":
            return self.index(as_matrix(self.value(node.arguments[0])), node.arguments[1:])
        if node.function not in FUNCTIONS:
            return super().call(node)
        arguments, outer = list[Matrix](), self.identity
        for argument in node.arguments:
            arguments.append(as_matrix(self.value(argument)))
            if node.function in ("lyap", "ctrb", "obsv"):
                self.identity = algebra.eye(arguments[0].nrows)
        self.identity = outer
        function = FUNCTIONS[node.function]
        if not all(M.entries for M in arguments):
            raise ProblemError(f"{node.function} has got an empty matrix. Check its brackets.")
        if len(arguments) != (count := function.__code__.co_argcount):
            raise ProblemError(f"{node.function} takes {count} in its brackets. Check the commas.")
        return _operand(node.function, function(*arguments))

    def index(self, M: Matrix, places: tuple[Node, ...]) -> Value:
        if len(places) == 1 and M.nrows == 1:
            M = M.T
        if len(places) not in (1, 2) or (len(places) == 1 and M.ncols > 1):
            raise ProblemError("an entry of a matrix needs its row and its column, as in A[1, 2].")
        spans = [slice(None), slice(None)]
        for k, (node, size) in enumerate(zip(places, M.shape, strict=False)):
            if not (isinstance(node, Name) and node.text == ":"):
                at = self.entry(node)
                if at not in range(1, size + 1):
                    raise ProblemError(f"this index counts from 1 to {size}, and is {at}.")
                spans[k] = slice(structures.count(at, size, 0) - 1, structures.count(at, size, 0))
        found: Matrix = M[spans[0], spans[1]]
        return as_entry(found, 0) if found.shape == (1, 1) else found


def _blocks(rows: list[list[Value]]) -> Matrix:
    """A 0 fills its block."""

    def block(i: int, j: int) -> Matrix:
        if isinstance(rows[i][j], Matrix) or rows[i][j]:
            return as_matrix(rows[i][j])
        above = (as_matrix(row[j]).ncols for row in rows if len(row) == len(rows[i]))
        return algebra.zeros(max(as_matrix(x).nrows for x in rows[i]), max(above))

    grid = [[block(i, j) for j in range(len(row))] for i, row in enumerate(rows)]
    widths = {sum(x.ncols for x in row) for row in grid}
    if len(widths) > 1 or any(len({x.nrows for x in row}) > 1 for row in grid):
        raise ProblemError("these blocks do not fit together. Check their sizes.")
    limits.check_size(sum(row[0].nrows for row in grid), max(widths), 0)
    return algebra.blocks(grid)


def _is_round_pair(node: Node) -> bool:
    return isinstance(node, Group) and node.opener == "(" and len(node.entries) == 2


def _operand(name: str, value: Any) -> Value:
    if isinstance(value, tuple):
        value = algebra.column(value)
    if isinstance(value, Matrix):
        return value.map(as_scalar)
    if isinstance(value, (int, Fraction, algebra.Expr, Poly, RatFunc)):
        return Fraction(value) if isinstance(value, int) else as_scalar(value)
    if value in ("yes", "no"):
        return Fraction(value == "yes")
    raise ProblemError(f"{name} is '{algebra.typed(value)}' here, which is no number or matrix.")


@contextmanager
def _explained(text: str) -> Iterator[None]:
    start = f"in `{' '.join(text.split())[:60]}`: "
    try:
        with budget(STEPS):
            yield
    except UnknownName as error:
        raise UnknownName(start + str(error)) from None
    except (OverBudget, OverflowError, RecursionError):
        raise ProblemError(start + "this is too much work. Use a simpler formula.") from None
    except ZeroDivisionError:
        raise ProblemError(start + "this divides by zero. Exclude that with 'require'.") from None
    except (EigensheetError, ValueError) as error:
        raise ProblemError(start + str(getattr(error, "message", error))) from None


class Formula:
    """A parsed formula. Nothing in it is ever run as code.

    >>> A = Matrix([[1, 2], [3, 4]])
    >>> print(algebra.typed(formula("det(A) * A^-1 + A[2, 1] I", {"A": A})({"A": A})))
    [7 -2; -3 4]
    """

    def __init__(self, text: str, names: Collection[str], letters: Collection[str]) -> None:
        self.text = text
        with _explained(text):
            limits.check_length(text)
            plain = plain_characters(Source.typed(text)).text.strip()
            parser = _Parser(_tokens(plain, names, letters), MATRIX)
            whole = parser.rows("", 0, NO_GAP)
            if parser.token.type != "end":
                raise parser.unexpected()
            if not whole.rows:
                raise ProblemError("the formula is empty. Write one.")
        self.tree: Node = whole if whole.entries[1:] else whole.entries[0]
        self.decimals = [number.value for number in parser.decimals]
        found = (node.text for node in walk(self.tree) if isinstance(node, Name))
        self.names = tuple(dict.fromkeys(x[1:] for x in found if x.startswith(_NAMED)))

    @property
    def is_plain(self) -> bool:
        """Whether the reader of answers would do as well."""
        calls = (node.function for node in walk(self.tree) if isinstance(node, Call))
        return not self.names and {*FUNCTIONS, "index"}.isdisjoint(calls)

    def __call__(self, values: Mapping[str, Any]) -> Any:
        if isinstance(self.tree, Name) and self.names:
            return values[self.names[0]]
        with _explained(self.text):
            evaluator = _Evaluator(values, self.decimals)
            if isinstance(self.tree, Call) and self.tree.function in LISTS:
                return entries(evaluator.value(self.tree))
            if "±" not in self.text and "+-" not in self.text.replace("/", ""):
                return tidy(evaluator.value(self.tree))
            items = self.tree.entries if isinstance(self.tree, Group) else [self.tree]
            both = (x for item in items for x in evaluator.branches(item))
            return tidy(algebra.row(as_entry(x, 0) for x in both))


@lru_cache(maxsize=2048)
def _parsed(text: str, names: tuple[str, ...], letters: tuple[str, ...]) -> Formula:
    return Formula(text, names, letters)


def formula(text: str, names: Collection[str], letters: Collection[str] = VARIABLES) -> Formula:
    """`letters` stay letters, unless they are among the `names`."""
    return _parsed(text, tuple(names), tuple(letters))


def holds(condition: str, evaluate: Callable[[str], Any]) -> bool:
    """Comparisons, which may be chained and joined by `and` and `or`. A lone value is not zero."""
    options = [
        [_compares(clause, evaluate) for clause in re.split(r"\band\b", option)]
        for option in re.split(r"\bor\b", condition)
    ]
    return any(map(all, options))


def _compares(clause: str, evaluate: Callable[[str], Any]) -> bool:
    if negated := re.match(r"\s*not\b", clause):
        return not _compares(clause[negated.end() :], evaluate)
    pieces = COMPARISON.split(clause)
    values = [evaluate(side) for side in pieces[::2]]
    with _explained(clause):
        sides = [_operand("a side", value) for value in values]
        if not sides[1:]:
            return any(entries(sides[0]))
        return all(
            _is(a, sign, b) for (a, b), sign in zip(pairwise(sides), pieces[1::2], strict=True)
        )


def _is(left: Value, sign: str, right: Value) -> bool:
    a, b = entries(left), entries(right)
    a, b = a * (1 if a[1:] else len(b)), b * (1 if b[1:] else len(a))
    if len(a) != len(b):
        raise ProblemError("the two sides differ in size. Compare like with like.")
    if sign not in _ADMITS:
        return all(map(same_entry, a, b)) == (sign in ("=", "=="))
    gaps = [x - y for x, y in zip(a, b, strict=True)]
    if any(algebra.symbols_in(x) or algebra.imag(x) for x in gaps):
        raise ProblemError("only real numbers have an order. Compare real(...) or abs(...).")
    return all(algebra.sign(x) in _ADMITS[sign] for x in gaps)
