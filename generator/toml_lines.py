"""Where things stand in a TOML file, for messages that name the line."""

import re
from collections.abc import Iterator
from pathlib import Path

Place = tuple[str | int, ...]
"""The keys and list positions that lead to a value."""

_HEADER = re.compile(r"""\s*(\[\[?)\s*([\w."' -]+?)\s*\]\]?\s*(#.*)?$""")
_KEY = re.compile(r"""\s*([\w."' -]+?)\s*=""")


def located(path: Path, text: str, place: Place) -> str:
    """The file, with the line that sets `place`, or else that of the table that holds it."""
    lines = dict(_places(text))
    for length in range(len(place), 0, -1):
        for found, line in lines.items():
            if found[:length] == place[:length]:
                return f"{path}, line {line}"
    return str(path)


def syntax_error(path: Path, text: str, message: str, table: str = "problem") -> str:
    """What tomllib said, with the line and a remedy."""
    lines = text.rstrip().split("\n")
    found = re.search(r"at line (\d+)", message)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip()
    advice = "Write key = value, with text and matrices in straight quotes."
    if "\\" in line:
        advice = "Put text that has a backslash in single quotes."
    elif re.search(r"=\s*-?\d+,\d+\s*(#.*)?$", line):
        advice = "Write a decimal point, as in 2.5."
    elif re.search(r"=\s*\d+[-./]\d+[-./]\d+", line):
        advice = "Write a date as year-month-day, such as 2030-09-16 or 2030-09-16T23:59:00."
    elif "overwrite" in message or "twice" in message:
        advice = f"Set each key once, and start each {table} with [[{table}]]."
    cause = message.partition(" (at ")[0]
    return f"{path}, line {number}: {cause} in `{line[:80]}`. {advice}"


def _places(text: str) -> Iterator[tuple[Place, int]]:
    """The line of each table and key, which tomllib does not keep."""
    table: Place = ()
    counts: dict[str, int] = {}
    in_string = False
    for number, line in enumerate(text.split("\n"), start=1):
        if not in_string and (header := _HEADER.match(line)):
            first, *rest = _dotted(header[2])
            if header[1] == "[[" and not rest:
                counts[first] = counts.get(first, -1) + 1
            table = (first, counts[first], *rest) if first in counts else (first, *rest)
            yield table, number
        elif not in_string and (key := _KEY.match(line)):
            yield (*table, *_dotted(key[1])), number
        in_string ^= (line.count('"""') + line.count("'''")) % 2 == 1


def _dotted(key: str) -> list[str]:
    return [part.strip(" \"'") for part in key.split(".")]
