"""The file that a student hands in: a variant code, then lines such as `1.Q = [3 1; 1 0]`."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from eigensheet.grader import sign_offs
from eigensheet.grader.comments import Line, lines_of

_CODE_LINE = re.compile(r"(?:variant(?: code)?|code)\s*[=:]\s*(.*)|variant\s+(\S+)", re.IGNORECASE)
_BARE_CODE = re.compile(r"[0-9A-Za-z]{5}-[0-9A-Za-z]{5}")
_LABEL = re.compile(r"(\d{1,4})\s?\.\s?([^\W\d][\w-]*)\s*(?::=|[=:＝])(.*)")
# These count only when they name a field of the sheet, as a value's lines can look the same.
_LOOSE_LABELS = (
    re.compile(r"(\d{1,4})[\s.,:)_-]{0,3}([^\W\d]\w*)\s*=(.*)"),
    re.compile(r"(\d{1,4})\.([^\W\d]\w*)(\s.*|\[.*|)"),
)
_AS_PRINTED = re.compile(r"\d{1,4}\.[^\W\d][\w-]*(?=\s*[=:＝])")
_UNNUMBERED = re.compile(r"([^\W\d]\w*)\s*=(.*)")
_HEADING = re.compile(r"(problem|exercise|question|task)\s+\d+[.:]?", re.IGNORECASE)
_GREETING = re.compile(
    r"\A\s*(?:hi|hello|hey|dear|good \w+|here are)\b[^=\d]{0,120}(?=\d{1,4}\.[^\W\d]\w* ?=)", re.I
)
_CONTINUED = re.compile(r"(?<![. ]) *\.\.\. *\n\s*")

Label = tuple[int, str]


@dataclass(frozen=True)
class Prompt:
    """One field of a file to be written."""

    name: str
    about: str = ""
    answer: str = ""


@dataclass(frozen=True)
class Section:
    """One problem of a file to be written."""

    title: str
    prompts: Sequence[Prompt]


@dataclass(frozen=True)
class Answers:
    """What a file says, sorted by the fields of a sheet."""

    by_problem: tuple[dict[str, str], ...]
    """For each problem, the text of each field that has exactly one answer."""
    repeated: dict[tuple[int, str], str]
    """Fields with different answers, by problem number and name, each with a message."""
    unknown: tuple[str, ...]
    """A message for each answer whose label is not on the sheet."""
    labels: int
    """How many labels the file has, with an answer or without."""
    unsettled: dict[Label, str] = field(default_factory=dict)
    """Fields whose answer may stand elsewhere than after the label, each with a message."""
    notes: tuple[str, ...] = ()
    """What was left out or read from an odd place, where a person might judge otherwise."""


@dataclass
class _Entry:
    line: int
    problem: int | None
    name: str
    lines: list[Line]
    above: str = ""
    """The comment before the label."""
    is_prose: bool = False

    @property
    def text(self) -> str:
        # Spaces at the start stay: a pasted fraction is aligned by them.
        typed = (line.code.rstrip() for line in self.lines if not line.is_comment)
        text = "\n".join(typed).strip("\n").rstrip()
        if not self.is_prose:
            text = _CONTINUED.sub(" ", text).removesuffix(";").rstrip()
        return text if "\n" in text else text.strip()


def compose(code: str, notes: Sequence[str], sections: Sequence[Section]) -> str:
    """The text of an answer file, blank or filled in."""
    lines = [f"variant = {code}", *map(_comment, notes)]
    for number, section in enumerate(sections, start=1):
        lines += ["", "", _comment(f"Problem {number}: {section.title}")]
        for prompt in section.prompts:
            lines += ["", _comment(prompt.about)] if prompt.about else [""]
            lines.append(f"{number}.{prompt.name} = {prompt.answer}")
    return "\n".join(lines) + "\n"


def variant_codes(text: str) -> list[str]:
    """Every variant code in the file, as it was typed."""
    codes, in_preamble = [], True
    for _, line in _lines(text):
        content = line.strip()
        if match := _CODE_LINE.fullmatch(content):
            codes.append(match[1] or match[2])
        elif in_preamble and _BARE_CODE.fullmatch(content):
            codes.append(content)
        elif _LABEL.match(content):
            in_preamble = False
    return [code for code in codes if code]


def labels_in(text: str) -> list[str]:
    """Whatever looks like a label, whichever sheet it is of."""
    lines = (line.strip() for _, line in _lines(text))
    matches = (_LABEL.fullmatch(line) or _LOOSE_LABELS[0].fullmatch(line) for line in lines)
    return [f"{match[1]}.{match[2]}" for match in matches if match]


def has_answers(text: str) -> bool:
    """Whether this is an answer file with something filled in, whichever sheet it is for."""
    loose = (_LOOSE_LABELS[0].fullmatch(line.strip()) for _, line in _lines(text))
    return any(entry.text for entry in _entries(text, (), ())) or any(m and m[3] for m in loose)


def read_answers(
    text: str,
    fields: Sequence[Collection[str]],
    *,
    prose: Collection[int | Label] = (),
    prompts: Mapping[Label, str] | None = None,
    signature: str = "",
) -> Answers:
    """Sort a file's answers by the field names of each problem. No label is guessed at.

    `prose` has the problems, or single fields, that are answered in words, `prompts` the comment
    that the blank file has above each label, and `signature` the student's name and id.
    """
    prompts = prompts or {}
    entries = _entries(text, fields, prose, prompts.values())
    signatures = set(re.findall(r"\w+", signature.casefold()))
    unsettled: dict[Label, str] = {}
    notes: list[str] = []
    for entry in entries:
        if not entry.is_prose:
            _trim(entry, fields, signatures, unsettled, notes)
    found: dict[Label, list[_Entry]] = {}
    unknown = []
    for entry in entries:
        if not entry.text:
            continue
        if label := _resolve(entry.problem, entry.name, fields):
            found.setdefault(label, []).append(entry)
        else:
            unknown.append(_not_on_sheet(entry, fields))
    by_problem: tuple[dict[str, str], ...] = tuple({} for _ in fields)
    repeated = {}
    for (number, name), same in found.items():
        if len({tuple(entry.text.split(" ")) for entry in same}) == 1:
            by_problem[number - 1][name] = same[0].text
        else:
            lines = " and ".join(str(entry.line) for entry in same[:5])
            repeated[number, name] = f"{number}.{name} has different answers on lines {lines}."
    misplaced = _in_comments(text, entries, fields, prompts)
    unsettled |= {label: why for label, why in misplaced.items() if label not in found}
    count = len(entries) or len(misplaced)
    return Answers(by_problem, repeated, tuple(unknown), count, unsettled, tuple(notes))


def _trim(
    entry: _Entry,
    fields: Sequence[Collection[str]],
    signatures: Collection[str],
    unsettled: dict[Label, str],
    notes: list[str],
) -> None:
    """Cut off what follows the answer, and record whatever in it may bear on a mark."""
    ending = sign_offs.parted(entry.lines, signatures)
    own = _resolve(entry.problem, entry.name, fields)
    is_script = bool(ending.rest) and ending.rest[0].starts_cell
    notes += [
        f"Line {line.number}: the comment {_quoted(line.remark)} was left out."
        for line in entry.lines
        if line.comment and line.code.strip() and sign_offs.may_correct(line.remark)
    ]
    entry.lines = ending.value
    doubtful: list[Line] = []
    for line in ending.rest:
        if not (content := line.code.strip()):
            continue
        named = [
            (number, name)
            for number, names in enumerate(fields, start=1)
            for name in names
            if f"{number}.{name}" in content or (len(name) > 1 and name in content.split())
        ]
        restates = named and "=" in content and not is_script
        if restates or sign_offs.may_correct(content) or sign_offs.may_continue(content):
            for label in named or filter(None, [own]):
                unsettled[label] = (
                    f"Line {line.number}, {_quoted(content)}, may change or continue this answer. "
                    "Put the whole answer after its label, and nowhere else."
                )
        if not sign_offs.is_harmless(content) or (ending.is_guess and not doubtful):
            doubtful.append(line)
    if doubtful:
        notes.append(
            f"Line {doubtful[0].number}: {_quoted(doubtful[0].code)} was left out, with all up to "
            f"the next label, as no part of the answer on line {entry.line}."
        )


def _in_comments(
    text: str,
    entries: Sequence[_Entry],
    fields: Sequence[Collection[str]],
    prompts: Mapping[Label, str],
) -> dict[Label, str]:
    """A hint for each field that seems to be answered inside a comment."""
    typed = {}
    for line in lines_of(text):
        match = _LABEL.fullmatch(line.remark)
        if match and (label := _resolve(int(match[1]), match[2], fields)):
            typed[label] = match[3].strip()
    for entry in entries:
        if label := _resolve(entry.problem, entry.name, fields):
            prompt = " ".join(prompts.get(label, "").split()).rstrip(".")
            added = entry.above[len(prompt) :] if prompt and entry.above.startswith(prompt) else ""
            beside = entry.lines[0].remark
            beside = beside if sign_offs.may_continue(beside) else ""
            typed[label] = added.strip(" .:=") or beside or typed.get(label, "")
    return {
        (number, name): f"{_quoted(value)} stands in a comment, and so was not marked. "
        f"Type the answer after '{number}.{name} =', with no # or % before it."
        for (number, name), value in typed.items()
        if value
    }


def _quoted(text: str) -> str:
    return f"'{text.strip()[:60]}'"


def _comment(text: str) -> str:
    return f"# {' '.join(text.split())}".rstrip()


def _lines(text: str) -> list[tuple[int, str]]:
    """Numbered lines without their comments. A line that is only a comment is left out."""
    return [(line.number, line.code) for line in lines_of(text) if not line.is_comment]


def _unwrapped(lines: Sequence[Line], prompts: Collection[str]) -> list[Line]:
    """With each prompt on one line again, where a page or a mail program has broken it."""

    def letters(text: str) -> str:
        return "".join(filter(str.isalnum, text))

    known = [letters(prompt) for prompt in prompts]
    joined: list[Line] = []
    for line in lines:
        if joined and joined[-1].is_comment and not line.comment and letters(line.code):
            whole = f"{joined[-1].comment} {line.code.strip()}"
            start = letters(whole)
            if any(prompt.startswith(start) for prompt in known):
                joined[-1] = joined[-1]._replace(comment=whole)
                continue
        joined.append(line)
    return joined


def _entries(
    text: str,
    fields: Sequence[Collection[str]],
    prose: Collection[int | Label],
    prompts: Collection[str] = (),
) -> list[_Entry]:
    entries: list[_Entry] = []
    current, above = None, ""
    lines = _unwrapped(lines_of(text), prompts)
    printed = {m[0].casefold() for line in lines if (m := _AS_PRINTED.match(line.code.strip()))}
    for line in lines:
        content = (line.code if entries else _GREETING.sub("", line.code)).strip()
        if current and current.is_prose and not _ends_prose(content, fields, printed):
            current.lines.append(_as_prose(line))
        elif _CODE_LINE.fullmatch(content) or _HEADING.fullmatch(content):
            current = None
        elif match := _label(content, fields):
            first, is_prose = line._replace(code=match[3].lstrip()), _is_prose(match, fields, prose)
            if is_prose:
                first = _as_prose(first._replace(code=first.code + " " * line.code.endswith(" ")))
            current = _Entry(line.number, int(match[1]), match[2], [first], above, is_prose)
            entries.append(current)
        elif (match := _UNNUMBERED.match(content)) and _lost_its_number(match[1], current, fields):
            current = _Entry(line.number, None, match[1], [line._replace(code=match[2])])
            entries.append(current)
        elif current:
            current.lines.append(line)
        above = line.remark if line.is_comment else "" if content else above
    return entries


def _is_prose(
    label: re.Match[str], fields: Sequence[Collection[str]], prose: Collection[int | Label]
) -> bool:
    number = int(label[1])
    names = fields[number - 1] if 0 < number <= len(fields) else ()
    meant = [name for name in names if len(names) == 1 or name.casefold() == label[2].casefold()]
    return number in prose or any((number, name) in prose for name in meant)


def _as_prose(line: Line) -> Line:
    """In words, only `#` starts a comment."""
    code, sign, comment = (line.code + line.comment).partition("#")
    return Line(line.number, code, sign + comment)


def _ends_prose(content: str, fields: Sequence[Collection[str]], printed: Collection[str]) -> bool:
    """A proof has lines such as `1. Q = I`. They are labels only where the file lacks that one."""
    if _AS_PRINTED.match(content):
        return True
    match = _label(content, fields)
    if not match or not _resolve(int(match[1]), match[2], fields):
        return False
    return f"{match[1]}.{match[2]}".casefold() not in printed


def _label(content: str, fields: Sequence[Collection[str]]) -> re.Match[str] | None:
    if match := _LABEL.fullmatch(content):
        return match
    for pattern in _LOOSE_LABELS:
        match = pattern.fullmatch(content)
        if match and _resolve(int(match[1]), match[2], fields) == (int(match[1]), match[2]):
            return match
    return None


def _lost_its_number(name: str, current: _Entry | None, fields: Sequence[Collection[str]]) -> bool:
    """Whether `name = ...` starts a new answer. Right after a label it is a pasted printout."""
    if not any(name in names for names in fields):
        return False
    return current is None or (name != current.name and any(x.code for x in current.lines))


def _resolve(
    number: int | None, name: str, fields: Sequence[Collection[str]]
) -> tuple[int, str] | None:
    if number is None or not 1 <= number <= len(fields):
        return None
    # Letter case matters only where it tells two fields apart, as with D and d.
    alike = [known for known in fields[number - 1] if known.casefold() == name.casefold()]
    if name in alike:
        return number, name
    return (number, alike[0]) if len(alike) == 1 else None


def _not_on_sheet(entry: _Entry, fields: Sequence[Collection[str]]) -> str:
    label = entry.name[:40] if entry.problem is None else f"{entry.problem}.{entry.name[:40]}"
    labels = [f"{n}.{name}" for n, names in enumerate(fields, start=1) for name in names]
    nearest = get_close_matches(label, labels, n=1, cutoff=0.5)
    advice = f" The nearest is {nearest[0]}." if nearest else ""
    return f"Line {entry.line}: {label} is not a label of this sheet, and was not marked.{advice}"
