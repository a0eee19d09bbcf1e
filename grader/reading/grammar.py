"""Tokens to a syntax tree, by recursive descent.

    rows     = row {(";" | newline) row}
    row      = entry {("," | gap) entry}
    entry    = sum {"⊕" sum} [multiplicity]
    sum      = [sign] term {sign term}
    term     = product ["∠" [sign] product]
    product  = factor {["*" | "/"] factor}
    factor   = atom ["^" exponent] [transpose] ["°"]
    atom     = number | name | function argument | bracket rows bracket | "|" sum "|"

The parser is written by hand, not with Lark: whether a space ends an entry depends on commas
further along the row, and on what the entry holds so far, which LALR(1) cannot see. Nor is Lark
quicker. On (2s^2+3s+8)/((s+1)(s^2+4s+5)), in one run, a Lark grammar of plain arithmetic took
0.34 ms and this one 0.29 ms, and importing Lark and building its tables took 0.17 s.
"""

from __future__ import annotations

from fractions import Fraction

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import juxtaposition, limits, spacing
from eigensheet.grader.reading.cursor import ANY_GAP, NO_GAP, OPERANDS, SIGNS, WIDE_GAP, Cursor
from eigensheet.grader.reading.decimals import may_be_rounded
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.names import STRUCTURES, variables
from eigensheet.grader.reading.signs import OPEN
from eigensheet.grader.reading.tokens import CLOSERS, TIMES, Token
from eigensheet.grader.reading.tree import (
    Call,
    Group,
    Name,
    Node,
    Number,
    Power,
    Product,
    Repeat,
    Sum,
    is_list,
    spell,
    varies,
    walk,
)

_ROW_ENDS = frozenset({";", "\n", "end", *CLOSERS.values()})
_TRANSPOSES = {"'": "adjoint", "transpose": "transpose"}
_SQUARE = ("diag", "blkdiag", "inv")
_TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh")


class Parser(Cursor):
    def __init__(self, tokens: list[Token], kind: Kind) -> None:
        super().__init__(tokens)
        self.kind = kind
        self.decimals: list[Number] = []
        self.spaced = kind.shape not in ("scalar", "range")
        self.opener = ""
        self.depth = 0
        self.in_bars = False
        has_brackets = kind.shape in ("matrix", "vector")
        outside = {tokens[n].type for n in self.level(0)} if has_brackets else set()
        self.is_formula = "[" in outside and not outside & {",", ";", "\n"}
        """Whether the answer is arithmetic on brackets, outside which a space is a product."""

    def answer(self) -> Group:
        """The whole text, as rows of entries."""
        if not self.spaced:
            narrowest = NO_GAP
        elif self.kind.entries == "number" or (
            self.kind.shape == "matrix" and spacing.is_tall(self, 0)
        ):
            narrowest = ANY_GAP
        else:
            narrowest = WIDE_GAP
        group = self.rows("", self.token.place, narrowest)
        if self.token.type != "end":
            raise self.unexpected()
        return group

    def rows(self, opener: str, place: int, narrowest: int) -> Group:
        outer = self.narrowest, self.opener, self.in_bars
        self.opener, self.in_bars = opener, False
        rows: list[tuple[Node, ...]] = []
        start, commas = self.index, False
        while True:
            while self.accept(";", "\n"):
                pass
            if self.token.type in _ROW_ENDS:
                break
            has_commas = narrowest != NO_GAP and spacing.row_has_commas(self)
            self.narrowest = NO_GAP if has_commas else narrowest
            commas |= has_commas
            rows.append(self.row())
        self.narrowest, self.opener, self.in_bars = outer
        group = Group(place, opener, tuple(rows))
        if rows and narrowest == ANY_GAP and not commas and self.kind.entries != "number":
            spacing.refuse_spaced_products(group, self.tokens[start : self.index])
        return group

    def row(self) -> tuple[Node, ...]:
        entries = []
        while self.token.type not in _ROW_ENDS:
            entry = self.sum()
            if self.token.type == "⊕":
                entry = self.direct_sum(entry)
            if self.accept(TIMES):
                times = self.take()
                if not times.text.isdigit() or not 0 < int(times.text) <= limits.DEGREE:
                    raise Unreadable(
                        f"A multiplicity is a whole number from 1 to {limits.DEGREE}.", times.place
                    )
                entry = Repeat(entry.place, entry, int(times.text))
            entries.append(entry)
            if self.accept(",") or self.token.type in _ROW_ENDS:
                continue
            if not self.token.gap or self.token.type not in (*OPERANDS, *SIGNS):
                raise self.unexpected()
        return tuple(entries)

    def direct_sum(self, first: Node) -> Node:
        blocks = [first]
        while self.accept("⊕"):
            blocks.append(self.sum())
        return Call(first.place, "blkdiag", tuple(blocks))

    def sum(self) -> Node:
        place = self.token.place
        first = self.take() if self.token.type in SIGNS else None
        term = self.term(first if first and first.type in "±∓" else None)
        terms = [(first.type if first else "+", term)]
        entry = Sum(place, (terms[0],)) if first else term
        while self.token.type in SIGNS:
            if spacing.sign_ends_entry(self, self.narrowest, entry):
                break
            sign = self.take()
            terms.append((sign.type, self.term(sign)))
            entry = Sum(place, ())
        return Sum(place, tuple(terms)) if len(terms) > 1 else entry

    def term(self, sign: Token | None) -> Node:
        size = self.product(sign)
        place = self.token.place
        if not self.accept("∠"):
            return size
        angle = self.product(None)
        if not any(isinstance(part, Name) and part.text == "pi" for part in walk(angle)):
            polar = f"{spell(size)}∠{spell(angle)}"
            raise ambiguous(f"{polar}°", f"{spell(size)}*exp(j*({spell(angle)}))", place)
        turn = Call(place, "exp", (Product(place, (("*", Name(place, "j")), ("*", angle))),))
        return Product(size.place, (("*", size), ("*", turn)))

    def product(self, sign: Token | None) -> Node:
        factors = [("*", self.signed())]
        while True:
            token = self.token
            if self.accept("*", "/"):
                factors.append((token.type, self.signed()))
            elif self.factor_follows(factors[-1][1], sign):
                factor = self.factor()
                if factors[-1][0] == "/":
                    juxtaposition.check_after_division(factors, factor, token)
                factors.append(("*", factor))
            elif len(factors) == 1:
                return factors[0][1]
            else:
                return Product(factors[0][1].place, tuple(factors))

    def factor_follows(self, last: Node, sign: Token | None) -> bool:
        """Whether the product goes on without an operator."""
        if self.token.type in OPERANDS and not self.ends_entry(last, sign):
            juxtaposition.check_neighbours(self, last)
            return True
        return self.token.type == "|" and self.bar_opens()

    def bar_opens(self) -> bool:
        """Whether the bar ahead starts a factor, as in 2|t|. In [0|1|2] it may part entries."""
        if self.in_bars or self.peek(1).gap or self.token.gap >= self.narrowest:
            return False
        closes = any(self.tokens[n].type == "|" for n in self.level(self.index + 1))
        return closes and (not self.spaced or juxtaposition.is_variable(self.peek(1)))

    def ends_entry(self, last: Node, sign: Token | None) -> bool:
        token = self.token
        if not token.gap or self.narrowest == NO_GAP:
            return False
        if not self.opener and self.list_ahead():
            # P diag(…) inv(P) is a product, but [1; 2] [3; 4] is two columns.
            named = token.text in _SQUARE or (isinstance(last, Call) and last.function in _SQUARE)
            return is_list(last) and not (named and self.kind.shape == "matrix")
        if not self.opener and self.is_formula:
            return False
        if token.gap < self.narrowest:
            return False
        return is_list(last) or spacing.gap_ends_entry(self, self.kind, last, sign)

    def list_ahead(self) -> bool:
        token = self.token
        if token.type == "(":
            inner = self.peek(1).type == OPEN and self.peek(2).type == "["
            return inner or spacing.holds_entries(self, self.kind)
        if token.type == OPEN:
            return self.peek(1).type == "["
        return token.type == "[" or (token.type == "function" and token.text in STRUCTURES)

    def signed(self) -> Node:
        if self.token.type not in SIGNS:
            return self.factor()
        sign = self.take()
        return Sum(sign.place, ((sign.type, self.factor()),))

    def factor(self) -> Node:
        self.depth += 1
        limits.check_nesting(self.depth, self.token.place)
        node = self.atom()
        if self.accept("^"):
            node = self.power(node)
        token = self.token
        if token.type in _TRANSPOSES:
            for _ in range(2):
                if self.token.type in _TRANSPOSES:
                    node = Call(self.token.place, _TRANSPOSES[self.take().type], (node,))
        elif self.accept("°"):
            pi, half_turn = Name(token.place, "pi"), Number(token.place, "180", Fraction(180))
            node = Product(node.place, (("*", node), ("*", pi), ("/", half_turn)))
        self.depth -= 1
        return node

    def power(self, base: Node) -> Node:
        if self.token.type in CLOSERS:
            exponent = self.bracket(NO_GAP)
        elif isinstance(base, Name) and base.text in ("e", "E"):
            exponent = self.unbracketed(f"{base.text}^")
        else:
            exponent = self.signed_atom()
            token = self.token
            juxtaposition.check_root(self, base, exponent, self.kind)
            if juxtaposition.is_variable(token) and not token.gap and not varies(base):
                start = f"({spell(base)})^({spell(exponent)}"
                raise ambiguous(f"{start}*{token.text})", f"{start})*{token.text}", token.place)
        if self.token.type == "^":
            raise ambiguous("(a^b)^c", "a^(b^c)", self.token.place)
        return Power(base.place, base, exponent)

    def signed_atom(self) -> Node:
        sign = self.take() if self.token.type in SIGNS else None
        self.depth += 1
        limits.check_nesting(self.depth, self.token.place)
        atom = self.atom()
        self.depth -= 1
        return Sum(sign.place, ((sign.type, atom),)) if sign else atom

    def atom(self) -> Node:
        token = self.token
        if token.type in CLOSERS:
            if token.type == "{" and self.kind.shape == "multiset":
                juxtaposition.check_sets(self)
            return self.bracket(self.narrowest_inside())
        if token.type == "function":
            return self.call()
        if self.accept("name"):
            return Name(token.place, token.text)
        if self.accept("number"):
            if token.text.isdigit() and not may_be_rounded(token, self.tokens, self.kind):
                return Number(token.place, token.text, Fraction(int(token.text)))
            number = Number(token.place, token.text, Fraction(token.text), len(self.decimals))
            self.decimals.append(number)
            return number
        if self.accept("|"):
            outer = self.narrowest, self.in_bars
            self.narrowest, self.in_bars = NO_GAP, True
            inside = self.sum()
            self.narrowest, self.in_bars = outer
            if not self.accept("|"):
                raise Unreadable("This bar is never closed. Add the second |.", token.place)
            return Call(token.place, "abs", (inside,))
        raise self.missing()

    def narrowest_inside(self) -> int:
        if not self.spaced or self.token.type == OPEN or self.peek(-1).type == "/":
            return NO_GAP
        if self.token.type == "(" and not spacing.holds_entries(self, self.kind):
            return NO_GAP
        # In a column of formulas, [t e^t; 2 e^t], nothing stands side by side.
        formulas = self.kind.shape in ("vector", "multiset") and self.kind.entries != "number"
        return WIDE_GAP if formulas and spacing.is_tall(self, self.index + 1) else ANY_GAP

    def bracket(self, narrowest: int) -> Node:
        opener = self.take()
        group = self.rows(opener.type, opener.place, narrowest)
        if not group.rows and opener.type in ("(", OPEN):
            raise self.missing()
        self.close(opener)
        entries = group.entries
        return entries[0] if len(entries) == 1 and opener.type in ("(", OPEN) else group

    def call(self) -> Node:
        name = self.take()
        function, exponent, order = name.text, None, 0
        if function in _TRIGONOMETRIC and self.accept("^"):
            exponent = self.signed_atom()
            if spell(exponent) in ("-1", "(-1)") and function in ("sin", "cos", "tan"):
                function, exponent = "a" + function, None
        while function == "delta" and self.accept("'"):
            order += 1
        derivative: Node = Number(name.place, str(order), Fraction(order))
        if function == "delta" and not order and self.peek(1).type in CLOSERS and self.accept("^"):
            order, derivative = 1, self.order_of_derivative()
        arguments = self.arguments(function) + (derivative,) * bool(order)
        call = Call(name.place, function, arguments)
        return Power(name.place, call, exponent) if exponent else call

    def order_of_derivative(self) -> Node:
        """The (2) of δ^(2)(t). Without its round brackets it would be a square."""
        if "(" not in (self.token.type, self.peek(1).type):
            raise Unreadable("Write a derivative of the impulse as delta'(t).", self.token.place)
        return self.bracket(NO_GAP)

    def arguments(self, function: str) -> tuple[Node, ...]:
        token = self.token
        if function in STRUCTURES and token.type in CLOSERS:
            outer, self.spaced = self.spaced, True
            group = self.rows(self.take().type, token.place, ANY_GAP)
            self.spaced = outer
            self.close(token)
            whole = token.type == "[" or len(group.rows) != 1
            return (group,) if whole else group.rows[0]
        wrapped = (
            token.type == OPEN
            and self.peek(1).type == "("
            and self.partner[self.index] == self.partner[self.index + 1] + 1
        )
        if token.type in ("(", "[", "{") or wrapped:
            inside = self.bracket(NO_GAP)
            return tuple(inside.entries) if isinstance(inside, Group) else (inside,)
        if function == "delta" and self.kind.entries == "time" and token.type not in OPERANDS:
            return (Name(token.place, variables(self.kind)[0]),)
        if function in ("sqrt", "cbrt"):
            return (self.signed_atom(),)
        if function not in (*_TRIGONOMETRIC, "exp", "log", "log10", "log2", "atan", "asin", "acos"):
            raise Unreadable(f"Put the argument in brackets, as in {function}(…).", token.place)
        return (self.unbracketed(function),)

    def unbracketed(self, head: str) -> Node:
        """The exponent of e^-2t, or the argument of cos3t: constants and then one variable."""
        sign = self.take() if self.token.type in SIGNS else None
        closed = self.token.type == "("
        factors = [self.piece()]
        while not closed and not varies(factors[-1]) and juxtaposition.continues(self, head):
            if self.token.type == "number":
                juxtaposition.check_number(self, factors[-1])
            factors.append(self.piece())
        if (
            not closed
            and head != "E^"
            and not varies(factors[-1])
            and juxtaposition.time_follows(self)
        ):
            self.accept("*")
            factors.append(self.factor())
        inside = Product(factors[0].place, tuple(("*", factor) for factor in factors))
        node = inside if len(factors) > 1 else factors[0]
        node = Sum(sign.place, ((sign.type, node),)) if sign else node
        # Mathematica prints E^-t/2 and means what every program does; so does e^t/2.
        if head != "E^":
            lone = head == "e^" and not sign and len(factors) == 1
            juxtaposition.check_reach(self, head, node, lone=lone)
        return node

    def piece(self) -> Node:
        if self.token.type == "number" and self.peek(1).type == "^":
            raise ambiguous("(a^b)^c", "a^(b^c)", self.peek(1).place)
        return self.factor()
