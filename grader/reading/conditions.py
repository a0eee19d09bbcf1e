"""The grammar of a range: inequalities, intervals and sets, joined by "and" and "or".

range      = either {"," either}
either     = both {"∨" both}
both       = condition {("&" | "∖") condition}
condition  = "(" range ")" | [variable "∈"] set | sum relation sum {relation sum}
set        = interval | "{" values "}" | reals | SymPy's Interval, Union or FiniteSet
"""

from __future__ import annotations

import re

from eigensheet.algebra import declared
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import limits
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.grammar import Parser
from eigensheet.grader.reading.names import variables
from eigensheet.grader.reading.signs import OPEN
from eigensheet.grader.reading.source import Source
from eigensheet.grader.reading.tokens import Token
from eigensheet.grader.reading.tree import Call, Name, Node, children, spell, varies, walk

RELATIONS = ("<", "<=", ">", ">=", "=", "==", "!=")
_JOINERS = {"and": " and ", "or": " or ", "list": ", "}

_WITHOUT = re.compile(r"(?<=[Rℝ)\]]) ?\\(?= ?\{[^\\]*\Z| [\[(][^\\]*\Z)|(?<=[Rℝ]) ?-(?= ?\{)")
_ALL = re.compile(
    r"(?i)\A(?:for )?(?:all|any|every)(?: real)?(?: values?| numbers?| reals?)?(?: of)?(?: \w\b)?"
    r"|\A(?:always(?: stable)?|true)\Z"
)
_STOP = re.compile(r"(?<!\.)[.;]\Z")
_EXCEPT = re.compile(r"\bexcept(?: for)?\b")
_NEVER = re.compile(r"(?i)\A(?:never(?: stable)?|false|unstable for all \w|\w ?∈ ?∅)\Z")
_QUANTIFIER = re.compile(r"(?i)\A(?:all|any|every|∀) ?(?=\w ?[<>!∈]|[-\d.]+ ?<)")
_SIGNED = re.compile(r"(?i)\A(?:(?:all|any) |\w (?:is )?)?(positive|negative)(?: \w)?\Z")
_EPSILON = re.compile(r"(?<=\w) ?ε(?= ?[(\[\]])")
_FOR = re.compile(
    r"(?i)\A(?:(?:the |it )?(?:closed.loop )?(?:system )?(?:is )?(?:asymptotically )?stable )?"
    r"(?:for|if and only if|if|when|iff)\b *|\A(?!un|in?stab|not)[a-z]{3,20}(?::| =)"
    r"|\A(?:either|only(?: for| if| when)?)\b"
    r"| for stability\Z| \((?:stable|\w real)\)\Z|\A\w(?: ?∈ ?[Rℝ])? ?:(?!=)"
    r"|\AElement\[\w, Reals\] &|(?<=\w )(?:must|should|has to|needs to) be\b|\bstrictly\b"
)
_WORDS = {"greater": ">", "larger": ">", "more": ">", "less": "<", "smaller": "<", "bigger": ">"}
_IN_WORDS = re.compile(rf"(?:is )?({'|'.join(_WORDS)}) than( or equal to)?")
_BOUNDS = {"at least": ">=", "at most": "<=", "above": ">", "below": "<", "not": "!="}
_BOUND = re.compile(
    rf"(?:(?<=\A\w )|(?<=and )|(?<= \w ))(?:is )?({'|'.join(_BOUNDS)})(?: equal to)? (?=[-\d])"
)
_NOT_IN = re.compile(r"∉|\bnot in\b")
_BAR_AS_OR = re.compile(r"\A([^|<>]*[<>][^|]*)\|(?=[^|<>]*[<>][^|]*\Z)")
_LETTER_AS_OR = re.compile(r"(?<=[\w)\]] )[vV](?= [-\w(\[])")
_CALLED = re.compile(r"\b(And|Or)\(((?:[^(),]|\([^()]*\))*),((?:[^(),]|\([^()]*\))*)\)")
_END = r" ?(Open\()?((?:[^(),]|\([^()]*\))+)"
_MAPLE = re.compile(rf"RealRange\({_END}(?(1)\)),{_END}(?(3)\))\)")
_BUILDER = re.compile(r"\A[{⟮] ?\w+(?: ?∈ ?[Rℝ])? ?[|:](.*)[}⟯]\Z")
_OUTWARD_OPEN = re.compile(r"(?:\A|(?<=[∈∪Uu=])|(?<=in)|(?<=or))( *)\]")
_OUTWARD_CLOSE = re.compile(
    r"(?<=[\w∞)⟯])(?<!\bin)(?<!\bor)(?<!\b[Uu])(?<!and)(?<!Sqrt) ?\[(?= *(?:\Z|[∪∨,Uu]|or\b))"
)
_ANGLED = re.compile(r"(?:\A|(?<=∈)) *<([^<>=,;]*[,;][^<>=]*)>\Z")
_BRACED = re.compile(r"\A[{⟮]([^{}⟮⟯]*[<>][^{}⟮⟯]*)[}⟯]\Z")
_BETWEEN = re.compile(
    r"(?i)\A(?:\w (?:is |lies )?)?(strictly )?between (\S+) and ([^\s,]+)"
    r"(?:,? \(?(exclusive|inclusive)\)?)?\Z"
)
_OPEN_ENDS = re.compile(r", ?(?:left_open=)?(True|False), ?(?:right_open=)?(True|False)\Z")
_SYMPY_INTERVAL = re.compile(r"Interval(?:\.(open|Lopen|Ropen))?\(((?:[^()]|\([^()]*\))*)\)")
_SYMPY_OR = re.compile(r"(?<=\)) ?\| ?(?=\(|Eq)")
_SYMPY_RELATION = re.compile(r"\b(Eq|Ne)\((\w+),")
_MATHEMATICA = re.compile(r"Inequality\[([^,]+), Less(Equal)?, (\w+), Less(Equal)?, ([^,]+)\]")
_ENDS = {None: "[]", "open": "()", "Lopen": "(]", "Ropen": "[)"}


def with_set_difference(source: Source) -> Source:
    """Save the backslash of R \\ {2} from being taken for LaTeX."""
    return source.sub(_WITHOUT, "∖")


def plain_range(source: Source) -> Source:
    """Words, and each program's notation, brought to the one that the grammar knows."""
    source = source.strip().sub(_STOP, "")
    source = source.sub(_BETWEEN, lambda match: _between(match, source.origin[0]))
    source = source.sub(_NEVER, "none").sub(_FOR, "").sub(_QUANTIFIER, "").sub(_EPSILON, "∈")
    source = source.sub(_SIGNED, lambda m: "(0, oo)" if m[1].lower() == "positive" else "(-oo, 0)")
    source = source.sub(_ALL, "ℝ").sub(_EXCEPT, "∖").strip()
    source = source.sub(_IN_WORDS, lambda m: _WORDS[m[1]] + "=" * bool(m[2])).sub(_NOT_IN, "∈ R ∖")
    source = source.sub(_BOUND, lambda match: _BOUNDS[match[1]])
    source = source.sub(_CALLED, lambda m: f"({m[2]} {m[1].lower()} {m[3]})")
    source = source.sub(
        _MAPLE, lambda m: f"{'(' if m[1] else '['}{m[2]}, {m[4]}{')' if m[3] else ']'}"
    )
    source = source.sub(_BUILDER, lambda match: source.group(match, 1))
    source = source.sub(_BRACED, lambda match: source.group(match, 1)).sub(_ANGLED, r"(\1)")
    source = source.sub(_OUTWARD_OPEN, r"\1(").sub(_OUTWARD_CLOSE, ")")
    source = source.sub(_SYMPY_INTERVAL, _sympy_interval)
    source = source.sub(_SYMPY_OR, "∨").sub(_BAR_AS_OR, r"\1∨").sub(_LETTER_AS_OR, "∨")
    source = source.sub(_SYMPY_RELATION, lambda m: f"({m[2]} {'=' if m[1] == 'Eq' else '!='}")
    return source.sub(
        _MATHEMATICA, lambda m: f"{m[1]} <{'=' * bool(m[2])} {m[3]} <{'=' * bool(m[4])} {m[5]}"
    )


def _between(match: re.Match[str], place: int) -> str:
    ends, said = f"{match[2]}; {match[3]}", (match[4] or "").lower()
    if bool(match[1] or said == "exclusive") == (said == "inclusive"):
        raise ambiguous(f"({ends})", f"[{ends}]", place)
    return f"[{ends}]" if said == "inclusive" else f"({ends})"


def _sympy_interval(match: re.Match[str]) -> str:
    flags = _OPEN_ENDS.search(match[2])
    if flags is None:
        return match[2].join(_ENDS[match[1]])
    return "[("[flags[1] == "True"] + match[2][: flags.start()] + "])"[flags[2] == "True"]


class RangeParser(Parser):
    """Conditions become calls, named "and", "or", "list", "not", "reals" or by their relation."""

    longest_chain: int | None = 2

    def __init__(self, tokens: list[Token], kind: Kind) -> None:
        super().__init__(tokens, kind)
        self.variable = Name(0, variables(kind)[0])
        self.count = 0

    def whole(self) -> Node:
        node = self.listed()
        if self.token.type != "end":
            raise self.unexpected()
        return node

    def listed(self) -> Node:
        parts = [self.either()]
        while self.accept(",", ";", "\n"):
            if self.token.type == "∨" and self.take():
                parts[-1] = _joined("or", [parts[-1], self.either()])
            elif self.accept("&"):
                parts[-1] = _joined("and", [parts[-1], self.either()])
            else:
                parts.append(self.either())
        return _joined("list", parts)

    def either(self) -> Node:
        parts = [self.both()]
        while self.accept("∨"):
            parts.append(self.both())
        return _joined("or", parts)

    def both(self) -> Node:
        parts = [self.condition()]
        while self.token.type in ("&", "∖"):
            sign = self.take()
            part = self.condition(excluded=sign.type == "∖")
            parts.append(Call(sign.place, "not", (part,)) if sign.type == "∖" else part)
        return _joined("and", parts)

    def condition(self, *, excluded: bool = False) -> Node:
        token = self.token
        self.tally()
        if token.type == "name" and self.peek(1).type in ("∈", "="):
            named = self.peek(1).type == "∈" or self.is_set(self.index + 2)
            if named and token.text == self.variable.text:
                self.take(), self.take()
                return self.set()
        if token.type == "(" and self.holds_condition():
            self.take()
            inside = self.listed()
            self.close(token)
            return inside
        if self.is_set(self.index):
            return self.set()
        if excluded and token.type != "name":
            return self.values("=", self.variable)
        return self.comparison()

    def tally(self) -> None:
        self.count += 1
        if self.count > 2 * limits.CONDITIONS:
            raise limits.too_large(f"{limits.CONDITIONS} conditions", self.token.place)

    def holds_condition(self) -> bool:
        inside = self.tokens[self.index : self.partner[self.index]]
        return any(token.type in (*RELATIONS, "∈", "∨", "&") for token in inside)

    def is_set(self, index: int) -> bool:
        type_ = self.tokens[min(index, len(self.tokens) - 1)].type
        if type_ in ("(", "["):
            return any(self.tokens[n].type in (",", ";") for n in self.level(index + 1))
        # The braces of R \setminus {2} were taken for LaTeX's own.
        braced = type_ == OPEN and self.tokens[index - 1].type in ("∈", "∖")
        return braced or type_ in ("set", "{")

    def set(self) -> Node:
        token = self.take()
        if token.text == "reals":
            return Call(token.place, "reals", ())
        opener = self.take() if token.type == "set" else token
        if opener.type not in ("(", "[", "{", "⟮"):
            raise Unreadable("An interval is expected here, such as (0, 6).", opener.place)
        if token.text == "union":
            parts = [self.condition()]
            while self.accept(","):
                parts.append(self.condition())
            node = _joined("or", parts)
        elif token.text == "finiteset" or token.type in ("{", "⟮"):
            node = self.values("=", self.variable)
        else:
            return self.interval(opener)
        self.close(opener)
        return node

    def holds_variable(self, node: Node) -> bool:
        if not (letters := declared().names):
            return varies(node)
        names = (part for part in walk(node) if isinstance(part, Name) and varies(part))
        return any(name.text not in letters or name.text == self.variable.text for name in names)

    def interval(self, opener: Token) -> Node:
        low = self.sum()
        if not self.accept(",", ";"):
            raise self.unexpected()
        high = self.sum()
        closer = self.token
        if not self.accept(")", "]"):
            raise Unreadable("An interval has two ends, and closes with ) or ].", closer.place)
        if self.holds_variable(low) or self.holds_variable(high):
            raise Unreadable("The ends of an interval must be numbers.", opener.place)
        above = Call(low.place, "<=" if opener.type == "[" else "<", (low, self.variable))
        below = Call(high.place, "<=" if closer.type == "]" else "<", (self.variable, high))
        return _joined("and", [above, below])

    def values(self, relation: str, left: Node) -> Node:
        """The right side of k = 1, 2 or of k ≠ 1, 2."""
        parts: list[Node] = [Call(left.place, relation, (left, self.sum()))]
        while self.token.type in (",", ";") and self.peek(1).type in ("number", "-", "±", "⟮"):
            if any(self.tokens[n].type in RELATIONS for n in self.level(self.index)):
                break
            self.take()
            self.tally()
            parts.append(Call(left.place, relation, (left, self.sum())))
        return _joined("or" if relation == "=" else "and", parts)

    def comparison(self) -> Node:
        start = self.token
        # In k > 0 and < 6 the variable is understood.
        understood = start.type in RELATIONS and self.peek(-1).type in ("&", "∨")
        understood = understood and self.tokens[0][:2] == ("name", self.variable.text)
        left = self.variable if understood and self.tokens[1].type in RELATIONS else self.sum()
        if self.token.type not in RELATIONS:
            if self.token.type != "end" and varies(left):
                raise self.unexpected()
            name = self.variable.text
            raise Unreadable(f"A range is expected, such as 0 < {name} < 6.", start.place)
        links: list[Node] = []
        if self.token.type in ("=", "==", "!=") and varies(left):
            return self.values(self.take().type.replace("==", "="), left)
        directions = set()
        while self.token.type in RELATIONS:
            relation = self.take()
            self.tally()
            right = self.sum()
            directions.add(relation.type[0])
            if not varies(left) and not varies(right):
                raise Unreadable(
                    f"This compares two numbers. Say what {self.variable.text} must be.", left.place
                )
            if len(links) == self.longest_chain:
                raise Unreadable(
                    'This chain is too long. Join its inequalities with "and" or "or".',
                    relation.place,
                )
            if len(directions) > 1:
                raise Unreadable(
                    'These signs point both ways. Join two inequalities with "and" or "or".',
                    relation.place,
                )
            links.append(Call(relation.place, relation.type.replace("==", "="), (left, right)))
            left = right
        return _joined("and", links)


def _joined(word: str, parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else Call(parts[0].place, word, tuple(parts))


def _is_chain(first: Node, second: Call) -> bool:
    is_inequality = isinstance(first, Call) and first.function[0] in "<>"
    return is_inequality and children(first)[1] is next(iter(second.arguments), None)


def spell_range(node: Node, *, inner: bool = False) -> str:
    assert isinstance(node, Call)
    if node.function in RELATIONS:
        return f" {node.function} ".join(map(spell, node.arguments))
    if node.function == "reals":
        return "R"
    if node.function == "not":
        return f"R ∖ ({spell_range(node.arguments[0])})"
    if node.function == "and" and len(node.arguments) == 2:
        first, second = node.arguments
        if isinstance(second, Call) and second.function[0] in "<>" and _is_chain(first, second):
            return f"{spell_range(first)} {second.function} {spell(second.arguments[1])}"
    text = _JOINERS[node.function].join(spell_range(part, inner=True) for part in node.arguments)
    return f"({text})" if inner else text
