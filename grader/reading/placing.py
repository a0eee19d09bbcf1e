"""The labels inside a list, which are checked and put each value in its place."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.labels import LABEL, QUANTITY
from eigensheet.grader.reading.source import Source, join
from eigensheet.grader.reading.tokens import TIMES

_LABELS = re.compile(rf"(?:(?<=[\s,;{{\[(])|\A)(?:{LABEL}\s*)+")
_LINK = re.compile(r"==?|->|∈")
_INDEXED = re.compile(
    r"(?P<stem>[^\W\d_][^\W\d]*?)\*?_?[(\[⟮]? ?(?P<index>\d{1,3}(?: ?[,/] ?\d)*) ?[)\]⟯]?"
    r"(?:[(\[]\w+[)\]])?"
)
_ENTRY = r"⟮?[^\W\d]_?(?:\d\d?|\(\d\)|\[\d\])(?:\(t\))?⟯?"
_ENTRY_NAMES = re.compile(
    rf"(?:\A|(?<==)) *⟮?[\[(] *(?:{_ENTRY}[,; ]*){{2,9}}[\])]⟯?(?:\^T|\^⟮T⟯|')? *=(?!=) *"
)
_ENCLOSED = re.compile(r"(?s)⟮?[\[({](.*)[\])}]⟯?(\^T|')?")
_COLON = re.compile(
    r"(?:\A|(?<=[\s,;]))[^\W\d]{1,6}_?(?:\d\d?|\[\d\]|\(\d\))(?:\([st]\))? ?(:)(?!=)"
)
_POWER = re.compile(r"(?:\A|(?<=[\s,;]))s\^⟮?(\d)⟯? ?[:=] *")
_POINT = re.compile(r"(?:\A|(?<=[\s,;]))[A-Z]_?\d(?= ?\([^()]*[,;])")
_FOREIGN = re.compile(rf"(?i)(?:{QUANTITY}|(?:re|im|abs|arg|real|imag)(?= ?[(\[]))(?![^\W\d])")
_DECIMAL_COMMA = re.compile(r"\A(-?(?:0|\d+(?!,\d{3}\Z))),(\d+)\Z")
_IN_ORDER = "Give the entries in order, from the first, without labels."


class Mislabelled(Unreadable):
    """Labels that leave an entry out, give one twice or do not show the order."""


class _Name(NamedTuple):
    stem: str
    indices: tuple[int, ...]
    """λ1,2 has two, and p12 has one."""


class _Item(NamedTuple):
    """A value, with the labels before it and the separator after it."""

    names: list[_Name]
    value: Source
    separator: str
    place: int

    @property
    def stem(self) -> str:
        return self.names[-1].stem

    @property
    def indices(self) -> list[int]:
        return [n for name in self.names for n in name.indices]

    @property
    def is_entry(self) -> bool:
        return not re.search(r"[\[;\n]|,(?!\d)|\(.*,", self.value.text)


def with_entry_names(source: Source, kind: Kind) -> Source:
    """[k2 k1] = [3 4] as k2 = 3, k1 = 4. Names that are in order are simply dropped."""
    found = _ENTRY_NAMES.search(source.text)
    if found is None:
        return source
    names = [name.strip("⟮⟯") for name in re.findall(_ENTRY, found[0])]
    indices = [_name(name).indices for name in names]
    steps = {b[0] - a[0] for a, b in pairwise(indices)}
    if indices == sorted(indices) and (steps <= {0, 1} or indices[0][0] > 10):
        return source.sub(_ENTRY_NAMES, "")
    if kind.fixed.symmetric and len(names) == 4 and indices[1] == indices[2]:
        return source.sub(_ENTRY_NAMES, "")
    rest = source[found.end() :]
    if kind.shape != "scalar" and (inside := _ENCLOSED.fullmatch(rest.text)):
        rest = rest.group(inside, 1)
        for entry in (r"[^,;\n]+", r"[^;\n]+", r"\S+"):
            values = [rest.group(match) for match in re.finditer(entry, rest.text)]
            if len(values) == len(names):
                pairs = (join([v[:0], f"{n} = ", v]) for n, v in zip(names, values, strict=True))
                return join(pairs, "; " if ";" in rest.text or inside[2] else ", ")
    raise Mislabelled(f"These labels do not fit the values. {_IN_ORDER}", source.origin[0])


def with_equals_signs(source: Source, kind: Kind) -> Source:
    """K1: … and the point P1(1; 2), with their labels written as all others are."""
    powers = [int(n) for n in _POWER.findall(source.text)] if kind.shape == "vector" else []
    if len(powers) > 1 and all(a == b + 1 for a, b in pairwise(powers)):
        return source.sub(_POWER, "")  # The rows of a Routh table count downwards.
    if ":" in source.text:
        source = source.sub(_COLON, lambda match: join([source.group(match)[:-1], " ="]))
    if kind.shape == "vectors":
        source = source.sub(_POINT, lambda match: join([source.group(match), " = "]))
    return source


def placed(source: Source, kind: Kind) -> Source:
    """The values without their labels, each where its label puts it."""
    if not _LINK.search(source.text):
        return source
    labels = list(_LABELS.finditer(source.text))
    if not labels:
        return source
    items = _items(source, labels)
    before = source[: labels[0].start()]
    if len(items) > 1 and items[0].value.text in ("[", "(", "{"):
        return placed(source[labels[0].end() :], kind)
    inside = _ENCLOSED.fullmatch(source.text)
    if inside and kind.shape in ("vector", "matrix") and len(before.text.strip()) == 1:
        return placed(source.group(inside, 1).strip(), kind)
    _refuse_other_quantity(source, labels, items, kind)
    if kind.shape == "multiset":
        return join([before, _in_a_row([_counted(item) for item in _each_once(items)], kind)])
    is_entries = all(item.is_entry for item in items)
    if kind.shape == "vectors" and not (is_entries and _is_one_point(items, before)):
        return join([before, _in_a_row(items, kind)])
    if re.search(r"\d", before.text):
        raise Unreadable(f"Only some entries have labels. {_IN_ORDER}", items[0].place)
    if len(items) == 1 and not _is_lone_entry(items[0]):
        return join([before, items[0].value])
    return join([before, _arranged(items, kind)])


def _name(text: str) -> _Name:
    if found := _INDEXED.fullmatch(text):
        stem, indices = found["stem"], tuple(map(int, re.findall(r"\d+", found["index"])))
    else:
        stem, indices = re.sub(r"\(\w\)\Z", "", text), ()
    return _Name(re.sub(r"\A(?:lam(?:b?da)?|λ)", "l", stem.lower().rstrip("_")), indices)


def _items(source: Source, labels: list[re.Match[str]]) -> list[_Item]:
    items = []
    stops = [label.start() for label in labels[1:]] + [len(source.text)]
    for label, stop in zip(labels, stops, strict=True):
        between, place = source[label.end() : stop], source.origin[label.start()]
        value = between[: len(between.text.rstrip(",; \n"))].strip()
        if not value.text:
            raise Unreadable("A value is missing after this label.", place)
        names = [_name(name.strip()) for name in _LINK.split(label[0])[:-1]]
        separator = "; " if re.search(r"[;\n]\s*\Z", between.text) else ", "
        items.append(_Item([x for x in names if x.indices] or names, value, separator, place))
    return items


def _refuse_other_quantity(
    source: Source, labels: list[re.Match[str]], items: list[_Item], kind: Kind
) -> None:
    """Neither the rank in λ = 2, rank = 1 nor the D of [V, D] = eig(A) is an entry."""
    for label, item in zip(labels, items, strict=True):
        before = source.text[: label.start()]
        follows = bool(re.search(r"\d", before))
        is_named = label[0][0].isupper() and not item.indices and not items[0].is_entry
        if kind.shape in ("matrix", "vectors") and follows and is_named:
            raise Unreadable(
                "A second answer starts here. Give only the one that is asked for.", item.place
            )
        is_other = item.stem != items[0].stem and (
            kind.shape == "multiset"
            or (kind.shape == "vectors" and item.is_entry != items[0].is_entry)
        )
        is_foreign = _FOREIGN.match(label[0]) and not item.indices
        if (
            is_other
            or (is_foreign and (follows or kind.shape in ("multiset", "vectors")))
            or re.search(r"[\d\]ij] *\( *\Z", before[-9:])
        ):
            raise Unreadable(
                "This is another quantity. Give only the values that are asked for, each whole.",
                item.place,
            )


def _each_once(items: list[_Item]) -> list[_Item]:
    seen: set[int] = set()
    for item in items:
        if seen & set(item.indices):
            raise Mislabelled("This label is used twice. Give each value once.", item.place)
        seen.update(item.indices)
    return items


def _counted(item: _Item) -> _Item:
    """λ1 = λ2 = -3 is two values."""
    if len(item.indices) < 2 or re.search(f"[±∓,;\n{TIMES}]", item.value.text):
        return item
    return item._replace(value=join([item.value, f" {TIMES}{len(item.indices)}"]))


def _is_one_point(items: list[_Item], before: Source) -> bool:
    """Whether the labels are the coordinates of one vector. Those of several must be in order."""
    indices = [n for item in items for n in item.indices]
    if len(set(indices)) == len(indices) > 1 and not before.text:
        return all(re.fullmatch(r"\S+", item.value.text) for item in items)
    for first, second in pairwise([0, *indices]):
        if second not in (min(indices), first + 1):
            raise Unreadable(f"The labels are out of order. {_IN_ORDER}", items[0].place)
    return False


def _is_lone_entry(item: _Item) -> bool:
    """As k2 = 5 and n1 = n2 = 1 are. In G2 = 1/s the digit is part of a name."""
    is_number = re.fullmatch(r"-?[\d./]+", item.value.text) is not None
    return item.is_entry and (
        len(item.indices) > 1 or (is_number and item.stem in "klnux" and bool(item.indices))
    )


def _in_a_row(items: list[_Item], kind: Kind) -> Source:
    # A semicolon parts the rows of a matrix, and shows a comma in a number to be decimal.
    matters = kind.shape == "matrix" or any(re.match(r"[-±]?\d+,\d", x.value.text) for x in items)
    parts: list[Source | str] = []
    for item in items:
        separator = item.separator if matters else ", "
        parts += [item.value, "" if item.value.text[-1] in "{[(" else separator]
    return join(parts[:-1])


def _arranged(items: list[_Item], kind: Kind) -> Source:
    if not all(item.indices for item in items) or len({item.stem for item in items}) > 1:
        letters = "".join(item.stem for item in items)
        if len(letters) == len(items) and letters in "abcdefgh xyz pqr uvw":
            return _in_a_row(items, kind)
        raise Mislabelled(f"These labels do not show the order. {_IN_ORDER}", items[0].place)
    cells: dict[int, _Item] = {}
    for item in items:
        for name in item.names:
            is_pair = kind.shape == "matrix" and len(name.indices) == 2
            for index in [10 * name.indices[0] + name.indices[1]] if is_pair else name.indices:
                if index in cells:
                    raise Mislabelled("This label is used twice. Give each entry once.", item.place)
                cells[index] = item
    if kind.shape == "matrix" and min(cells) > 10:
        return _table(cells, kind)
    # Counting from 0 is plain enough, except that k1, k0 may follow the powers of s.
    from_zero = min(cells) == 0 and (list(cells) == sorted(cells) or items[0].stem in "ux")
    first = 0 if from_zero else kind.fixed.first
    if min(cells) < first:
        raise Mislabelled(f"These labels do not show the order. {_IN_ORDER}", items[0].place)
    size = kind.fixed.rows if kind.fixed.symmetric else None
    if size and size > 1 and all(item.is_entry for item in items):
        raise Unreadable("Label each entry by its row and column, as in p12.", items[0].place)
    _refuse_gap([n for n in range(first, max(cells)) if n not in cells], items[0])
    is_line = kind.shape != "matrix" or 1 in (kind.fixed.rows, kind.fixed.columns)
    separator = items[0].separator
    if kind.shape == "matrix" and is_line and all(item.is_entry for item in items):
        separator = ", " if kind.fixed.rows == 1 else "; "
    ordered = [cells[n]._replace(separator=separator) for n in sorted(cells)]
    if all(item.is_entry for item in items) and (is_line or kind.entries != "number"):
        return join(map(_whole, ordered), separator if kind.shape == "matrix" else ", ")
    return _in_a_row(ordered, kind)


def _table(cells: dict[int, _Item], kind: Kind) -> Source:
    table = {divmod(index, 10): item for index, item in cells.items()}
    if kind.fixed.symmetric:
        table = {(j, i): item for (i, j), item in table.items()} | table
    rows = range(1, max(kind.fixed.rows or 0, *(i for i, _ in table)) + 1)
    columns = range(1, max(kind.fixed.columns or 0, *(j for _, j in table)) + 1)
    first = next(iter(cells.values()))
    if any(not j or i > 9 for i, j in table):
        raise Mislabelled(f"These labels do not show the order. {_IN_ORDER}", first.place)
    _refuse_gap([10 * i + j for i in rows for j in columns if (i, j) not in table], first)
    lines = (join((_whole(table[i, j]) for j in columns), ", ") for i in rows)
    return join([first.value[:0], "[", join(lines, "; "), "]"])


def _refuse_gap(missing: list[int], item: _Item) -> None:
    if missing:
        raise Mislabelled(
            f"No value has the label {item.stem}{missing[0]}. Give every entry.", item.place
        )


def _whole(item: _Item) -> Source:
    """One entry, which no space or decimal comma can part."""
    value = item.value.sub(_DECIMAL_COMMA, r"\1.\2")
    return (
        join([value[:0], "⟮", value, "⟯"]) if " " in value.text and "=" not in value.text else value
    )
