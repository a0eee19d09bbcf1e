"""The names that an answer of each kind may use."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from eigensheet.grader.kinds import Kind

_SPELLINGS = {
    "sqrt": "√",
    "log": "ln log_e",
    "log10": "log_10 lg",
    "log2": "log_2",
    "atan": "arctan",
    "asin": "arcsin",
    "acos": "arccos",
    "step": "heaviside heavisidetheta unitstep unit_step",
    "delta": "dirac diracdelta impulse",
    "array": "matrix immutabledensematrix vector tensor",
    "eye": "identity identitymatrix",
    "diag": "diagonalmatrix diagm",
    "blkdiag": "block_diag blockdiag",
    "rational": "fraction",
    "tf": "transferfunction",
    "poly2sym": "poly1d",
}
_PLAIN = "exp sin cos tan cot sec csc sinh cosh tanh abs cbrt sind cosd tand ramp"
STRUCTURES = frozenset(
    {"array", "eye", "zeros", "ones", "diag", "blkdiag", "transpose", "span", "tf", "zpk", "col"}
    | {"conv", "poly", "poly2sym", "inv", "jordanblock"}
)
"""Functions of vectors and matrices, whose arguments are spaced as in MATLAB."""

_FUNCTIONS = {name: name for name in [*_PLAIN.split(), *STRUCTURES, *_SPELLINGS]} | {
    spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()
}
_SIGNALS = dict.fromkeys(
    ["u", "u_s", "us", "u_-1", "U", "H", "θ", "Θ", "theta", "σ", "ε", "μ"], "step"
)
_PARTS = {"Re": "real", "real": "real", "Im": "imag", "imag": "imag"}
_CONSTANTS = {"e": "e", "E": "E", "i": "j", "j": "j", "J": "j", "im": "j", "I": "I", "π": "pi"}
_RANGE_WORDS = {"and": "&", "but": "&", "or": "∨", "U": "∨", "u": "∨", "∪": "∨", "in": "∈"}
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi "
    "chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega"
)
GREEK = {
    unicodedata.lookup(
        f"GREEK {'SMALL' if name.islower() else 'CAPITAL'} LETTER {name.replace('mbd', 'md')}"
    ): name
    for name in _GREEK_NAMES.split()
}
"""The name of each Greek letter."""


@dataclass(frozen=True)
class Vocabulary:
    pattern: re.Pattern[str]
    words: dict[str, tuple[str, str]]
    """For each spelling, the token's type and its usual text."""

    def match(self, text: str, index: int) -> tuple[str, str, int] | None:
        """The longest name at `index`: its token type, its usual text and where it ends."""
        found = self.pattern.match(text, index)
        if found is None:
            return None
        return *(self.words.get(found[0]) or self.words[found[0].lower()]), found.end()


def variables(kind: Kind) -> tuple[str, ...]:
    """The letters that can be the variable. There are two if the kind leaves it open."""
    if kind.variable:
        return (kind.variable,)
    if kind.shape == "range":
        return ("k",)
    return {"number": (), "time": ("t",), "function": ()}.get(kind.entries, ("s", "z"))


def is_function(word: str) -> bool:
    return word in _FUNCTIONS or word in _PARTS


def with_letters(kind: Kind, names: tuple[str, ...]) -> Kind:
    """The kind, with these parameters allowed as well."""
    added = [name for name in names if name not in (*kind.parameters, *variables(kind))]
    if not added or kind.shape == "choice":
        return kind
    return replace(kind, parameters=(*kind.parameters, *added))


@lru_cache(maxsize=256)
def vocabulary(kind: Kind) -> Vocabulary:
    any_case = {word: ("function", name) for word, name in _FUNCTIONS.items()}
    any_case |= {"pi": ("name", "pi"), "deg": ("°", "°"), "degrees": ("°", "°")}
    for word in ("lg", "ln"):
        if set(word) <= {name.lower() for name in kind.parameters}:
            del any_case[word]  # It is their product.
    exact = {word: ("name", name) for word, name in _CONSTANTS.items()}
    exact["δ"] = ("function", "delta")
    if kind.shape == "range":
        any_case |= dict.fromkeys(["oo", "inf", "infty", "infinity", "∞"], ("name", "oo"))
        any_case |= {word: (sign, word) for word, sign in _RANGE_WORDS.items() if word != "U"}
        any_case |= {word: ("set", word) for word in ("union", "interval", "finiteset")}
        any_case |= dict.fromkeys(["reals", "ℝ"], ("set", "reals"))
        any_case |= {word: ("function", word) for word in ("max", "min") if kind.region}
        exact["R"] = ("set", "reals")
    symbols = _symbols(kind)
    called = {}
    if kind.entries in ("time", "function"):
        called = {word: ("function", name) for word, name in _SIGNALS.items()}
    called |= {word: ("function", name) for word, name in _PARTS.items()}
    choices = {word: f"(?ai:{re.escape(word)})" for word in any_case}
    # Without a bracket, log2 is the logarithm of 2.
    choices |= {word: rf"(?ai:{word})(?=[(\[⟮])" for word in ("log10", "log2")}
    choices |= {word: re.escape(word) + r"(?= ?[(\[⟮])" for word in called}
    choices |= {word: re.escape(word) for word in exact}
    choices |= {word: re.escape(word) + r"(?!\d)" * word[-1].isdigit() for word in symbols}
    pattern = "|".join(choices[word] for word in sorted(choices, key=len, reverse=True))
    words = any_case | called | exact | {word: ("name", name) for word, name in symbols.items()}
    return Vocabulary(re.compile(pattern), words)


def _symbols(kind: Kind) -> dict[str, str]:
    letters = variables(kind)
    symbols = {name.upper(): name for name in letters if name in ("s", "z", "k")}
    if kind.entries in ("polynomial", "rational"):
        symbols |= dict.fromkeys(["lambda", "lamda", "Lambda", "λ"], letters[0])
    if kind.entries == "polynomial":
        symbols["x"] = letters[0]
    if kind.region:  # The letter case is forgiven, as it is for k.
        for name in (*letters, *kind.parameters):
            symbols |= dict.fromkeys((name.lower(), name.upper(), name.capitalize()), name)
    if "k" in kind.parameters:
        symbols["K"] = "k"
    for name in (*letters, *kind.parameters):
        stem, index = stem_and_index(name)
        for letter in {stem, _greek(stem)}:
            symbols[letter + index] = symbols[f"{letter}_{index}".rstrip("_")] = name
    return symbols | {name: name for name in (*letters, *kind.parameters)}


def stem_and_index(name: str) -> tuple[str, str]:
    """
    >>> stem_and_index("K1"), stem_and_index("Kp"), stem_and_index("omega_n"), stem_and_index("mu")
    (('K', '1'), ('K', 'p'), ('omega', 'n'), ('mu', ''))
    """
    stem = name.partition("_")[0].rstrip("0123456789")
    if len(name) == 2 and name not in GREEK.values():
        stem = name[0]
    return stem, name[len(stem) :].lstrip("_")


def _greek(name: str) -> str:
    return next((letter for letter, spelled in GREEK.items() if spelled == name), name)
