"""A place in the tokens, and the questions that the grammar asks about what lies ahead."""

from __future__ import annotations

from collections.abc import Iterator

from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.signs import CLOSE, OPEN
from eigensheet.grader.reading.tokens import CLOSERS, Token, partners

SIGNS = ("+", "-", "±", "∓")
OPERANDS = frozenset({"number", "name", "function", *CLOSERS})
"""The types of token that a factor can start with."""
ENDINGS = frozenset({"number", "name", "'", "transpose", "°", *CLOSERS.values()})
"""The types of token that a factor can end with."""
ANY_GAP, WIDE_GAP, NO_GAP = 1, 2, 10**9
"""The narrowest gap that ends an entry, in each of the three kinds of row."""


class Cursor:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.partner = partners(tokens)
        self.index = 0
        self.token = tokens[0]
        self.narrowest = NO_GAP
        """The narrowest gap that ends an entry here."""

    def peek(self, offset: int) -> Token:
        """The token `offset` places on, or back. Past either end it is the end token."""
        index = self.index + offset
        return self.tokens[index if 0 <= index < len(self.tokens) else -1]

    def take(self) -> Token:
        token = self.token
        if token.type != "end":
            self.index += 1
            self.token = self.tokens[self.index]
        return token

    def accept(self, *types: str) -> bool:
        found = self.token.type in types
        if found:
            self.take()
        return found

    def level(self, start: int) -> Iterator[int]:
        """The indices from `start` to the end of its bracket, passing over inner brackets."""
        while start < len(self.tokens) and self.tokens[start].type not in (")", "]", "}", CLOSE):
            yield start
            start = self.partner.get(start, start) + 1

    def close(self, opener: Token) -> None:
        closer = CLOSERS[opener.type]
        if self.token.type == "end" and opener.type != OPEN:
            raise Unreadable(f"This bracket is never closed. Add the {closer}.", opener.place)
        if not self.accept(closer):
            raise self.unexpected()

    def unexpected(self) -> Unreadable:
        token = self.token
        if token.type in (")", "]", "}"):
            message = f"This {token.text} matches no bracket. Check that the brackets pair up."
        elif token.type in ("=", "=="):
            message = "Give one value, without the working or an equation."
        elif token.type in (",", ";", "\n"):
            message = "One value is expected here, on one line. Remove the rest."
        elif token.type in ("end", CLOSE):
            message = "The answer stops too soon. Complete it."
        else:
            message = f'"{token.text}" is out of place. Remove it, or add the missing operator.'
        return Unreadable(message, token.place)

    def missing(self) -> Unreadable:
        before = self.peek(-1)
        after = f' after "{before.text}"' if before.text.strip(f"\n{OPEN}") else ""
        return Unreadable(f"A value is missing{after}. Fill it in.", self.token.place)
