"""Numbers with units, such as 9.5 dB, 25° or 40 mA."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from itertools import product
from operator import mul
from typing import Any

from eigensheet.algebra import PI, Scalar, approx, exp, log, symbols_in
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.result import Reading
from eigensheet.grader.reading.source import Source

_MOST_DECIBELS = 2000
_AGREEMENT = 0.03


@dataclass(frozen=True)
class Unit:
    name: str
    spellings: str
    convert: Callable[[Scalar], Scalar] | None = None
    """To the unit of the key. None for that unit itself."""

    @property
    def pattern(self) -> re.Pattern[str]:
        word = rf"(?<![a-z_])(?:{self.spellings})(?![a-z_]|\}}? ?/ ?[a-z]| per\b)"
        signs = {"deg": r"|\^ ?\{?(?:\\circ|o\b)\}?|\\degree|[°º˚]", "%": r"|\\?%"}
        bare = f"(?:{word}{signs.get(self.name, '')})"
        forms = rf"\\(?:text|mathrm)\{{ ?{bare} ?\}}|\[{bare}\]|\({bare}\)|{bare}"
        return re.compile(rf"(?<=\S)(?: |\\[,; ]){{0,3}}(?:{forms})", re.IGNORECASE)


def _ratio(decibels: Scalar) -> Scalar:
    if symbols_in(decibels):
        return exp(decibels * log(10) / 20)
    if abs(level := approx(decibels)) > _MOST_DECIBELS or level.imag:
        raise Unreadable(f"A gain in dB must be real, and at most {_MOST_DECIBELS} in size.")
    return Fraction(f"{10 ** (level.real / 20):.14g}")


_PER = r" ?(?:/|per) ?"
_DB = r"db|decibels?"
_SECOND = r"s|secs?|seconds?"
_RADIAN = r"rads?|radians?"
UNITS = {
    "gain": (Unit("dB", _DB, _ratio), Unit("times", "times")),
    "angle": (Unit("deg", "degs?|degrees?"), Unit("rad", _RADIAN, lambda x: x * 180 / PI)),
    "frequency": (
        Unit("rad/s", rf"(?:{_RADIAN}){_PER}(?:{_SECOND})|rad[ *·]?s\^?[({{]?(?:-1|⁻¹)[)}}]?"),
        Unit("Hz", "hz|hertz", lambda x: 2 * PI * x),
    ),
    "time": (Unit("s", _SECOND), Unit("ms", "ms|msec|milliseconds?", lambda x: x / 1000)),
    "percent": (Unit("%", "per ?cent"),),
    "share": (Unit("%", "per ?cent", lambda x: x / 100),),
    "slope": (
        Unit("dB/decade", rf"(?:{_DB})(?:{_PER}| a )dec(?:ade)?"),
        Unit("dB/octave", rf"(?:{_DB}){_PER}oct(?:ave)?", lambda x: x * Fraction(10, 3)),
    ),
}
_NAMED = {"s": "time", "rad/s": "frequency", "deg": "angle", "°": "angle", "%": "percent"}
_PREFIXES = {"M": 6, "k": 3, "": 0, "c": -2, "m": -3, "[uµμ]": -6}
_BASES = {
    **{"V": "volts?", "A": "amps?|amperes?", "N": "newtons?", "W": "watts?", "J": "joules?"},
    **{"m": "met(?:er|re)s?", "g": "grams?", "H": "henry", "F": "farads?", "Pa": "pascals?"},
    **{"s": _SECOND, "Ω": "ohms?", "m/s": "met(?:er|re)s? per second"},
}


@cache
def _units_of(quantity: str) -> dict[Unit, re.Pattern[str]]:
    """A quantity is one of UNITS, or the symbol of any unit, such as mA or N m."""
    units = UNITS.get(_NAMED.get(quantity, quantity)) or tuple(_multiples(quantity))
    return {unit: unit.pattern for unit in units}


def _multiples(symbol: str) -> Iterator[Unit]:
    for (own, power), (base, words) in product(_PREFIXES.items(), _BASES.items()):
        if re.fullmatch(own + base, symbol):
            for prefix, other in _PREFIXES.items():
                spellings = f"(?-i:{prefix}){base}" if prefix else f"{base}|{words}"
                scale = partial(mul, Fraction(10) ** (other - power)) if other != power else None
                yield Unit(prefix[-2:][:1] + base, spellings, scale)
            return
    factors = (re.escape(x).replace("/", " ?/ ?") for x in re.split(r"[ *·]+", symbol))
    yield Unit(symbol, "[ *·]?".join(factors).replace("°", "(?:°|deg ?)?"))


_INFINITE = re.compile(
    r"(?:[^=]{1,30}= ?)?\$?\+?(?:(?:np\.|math\.)?inf(?:inite|inity)?|\\infty|∞|oo|unbounded)\$?\.?"
    r"|(?:it )?(?:grows without bound|diverges)\.?|infinite (?:\w+ )?margin\.?",
    re.IGNORECASE,
)
_FORM = re.compile(r"(?:(?!, | or | \(|\\approx)[^=≈~;])+")


def with_units(text: Source, quantity: str, read: Callable[[Source], Reading]) -> Reading:
    """The value in the key's unit. `inf` is None, as `none` is: there is no finite value."""
    if quantity == "sinusoid":
        degree, radian = _units_of("angle").values()
        return read(text.sub(degree, "*pi/180").sub(radian, ""))
    patterns = _units_of(quantity)
    used = [unit for unit, pattern in patterns.items() if pattern.search(text.text)]
    bare = text
    for unit in used:
        bare = bare.sub(patterns[unit], "")
    may_fall = quantity in ("angle", "share")
    unsigned = re.sub("[-−] ?|minus ", "", bare.text, count=1) if may_fall else bare.text
    if _INFINITE.fullmatch(unsigned.strip()):
        return Reading(None, "inf", None)
    other = next((unit for unit in used if unit.convert), None)
    if other is None or other.convert is None:
        return read(bare)
    if twice := _stated_twice(text, quantity, read):
        return twice
    if len(used) > 1 or re.search(r"\d \([^()]*\)\s*\Z", bare.text):
        raise Unreadable("This gives values in different units. Give one value, with its unit.")
    return _converted(read(bare), other.name, other.convert)


def _stated_twice(text: Source, quantity: str, read: Callable[[Source], Reading]) -> Reading | None:
    """The first form of an answer such as 3 (9.54 dB), if the others agree with it."""
    forms = [text.group(m).strip() for m in _FORM.finditer(text.text)]
    found = []
    for form in forms if len(forms) > 1 else ():
        form = form[1:].strip() if form.text.startswith("(") and form is not forms[0] else form
        form = form[:-1] if form.text.count(")") > form.text.count("(") else form
        form = form.sub(re.compile(r"\A(?:or|approx) "), "")
        with suppress(Unreadable):
            found.append(with_units(form, quantity, read))
    values = [x.value for x in found]
    if len(found) < 2 or any(x is None or isinstance(x, tuple) or symbols_in(x) for x in values):
        return None
    first, *others = (approx(x).real for x in values)
    return found[0] if all(math.isclose(first, x, rel_tol=_AGREEMENT) for x in others) else None


def _converted(reading: Reading, name: str, convert: Callable[[Scalar], Scalar]) -> Reading:
    def each(value: Any) -> Any:
        return tuple(map(convert, value)) if isinstance(value, tuple) else convert(value)

    if reading.value is None:
        return reading
    return replace(
        reading,
        value=each(reading.value),
        raw=each(reading.raw),
        read_as=f"{reading.alone().read_as} {name}",
        evaluate=lambda values: each(reading.at(values)),
    ).without(reading.aside)
