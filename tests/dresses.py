"""Ways to type one value: with labels, asides, decimal commas, spaces, and as programs print it.

A dress takes a `Value` and a random stream. It returns text that a marker would read as that
value, or None where it does not suit the value. No dress asks the reader what it can read.
"""

import re
from dataclasses import dataclass
from functools import cached_property

import control
import numpy as np
import sympy
from marking_tools import matlab

from eigensheet.algebra import Matrix, typed
from eigensheet.grader.fields import Field

NAMES = {"j": sympy.I, "delta": sympy.DiracDelta, "step": sympy.Heaviside}


@dataclass(frozen=True)
class Value:
    """An answer to a field: a table of entries, or words (a choice, a range or `none`)."""

    field: Field
    rows: tuple[tuple[str, ...], ...] = ()
    words: str = ""

    @classmethod
    def key_of(cls, field):
        key, shape = field.key, field.kind.shape
        if shape in ("choice", "range") or typed(key) == "none":
            return cls(field, words=str(typed(key)))
        rows = key.rows if isinstance(key, Matrix) else [[key] if shape == "scalar" else key]
        return cls(field, tuple(tuple(map(typed, row)) for row in rows))

    @property
    def shape(self):
        return self.field.kind.shape

    @property
    def entries(self):
        return [entry for row in self.rows for entry in row]

    @property
    def is_line(self):
        """Whether the statement fixes one row or one column, or asks for a list in order."""
        fixed = self.field.fixed
        line = self.shape == "matrix" and 1 in (fixed.rows, fixed.columns)
        return len(self.entries) > 1 and (line or self.shape == "vector")

    @cached_property
    def symbolic(self):
        rows = [[re.sub(r"(?<=\d)j", "*j", entry) for entry in row] for row in self.rows]
        return sympy.Matrix([[sympy.sympify(entry, NAMES) for entry in row] for row in rows])

    @cached_property
    def array(self):
        """The entries as floats, if the field is one of numbers."""
        if self.words or self.field.kind.entries != "number" or self.symbolic.free_symbols:
            return None
        return np.real_if_close(np.array(self.symbolic.evalf(17), dtype=complex))

    def with_entries(self, entries):
        remaining = iter(entries)
        return Value(self.field, tuple(tuple(next(remaining) for _ in row) for row in self.rows))

    def text(self, comma=", ", semicolon="; "):
        body = self.words or semicolon.join(comma.join(row) for row in self.rows)
        bare = self.words or self.shape in ("scalar", "multiset")
        return body if bare else f"[{body}]"


def slips(value, rng):
    """Other values of the same form. Where a field has many right answers, some may be right."""
    if value.field.kind.matched:
        yield Value(value.field, words=", ".join(reversed(value.words.split(", "))))
    elif value.shape == "choice":
        others = [choice for choice in value.field.kind.choices if choice != value.words]
        yield Value(value.field, words=rng.choice(others))
    elif value.shape == "range":
        variable = value.field.kind.variable
        yield Value(value.field, words=f"{rng.randint(31, 39)}/2 < {variable} < 41")
    elif value.words:
        fixed = value.field.fixed
        yield Value(value.field, (("7/2",) * (fixed.columns or 1),) * (fixed.rows or 1))
    else:
        if value.is_line and rng.random() < 0.5:
            yield value.with_entries(reversed(value.entries))
        for place in rng.sample(range(len(value.entries)), len(value.entries)):
            entries = value.entries
            step = 1 if value.field.fixed.count else sympy.Rational(rng.choice((-3, 1, 3, 5)), 2)
            entries[place] = _written(value.symbolic[place] + step)
            yield value.with_entries(entries)
        yield Value(value.field, words="none")


def _written(expression):
    text = str(expression).replace("**", "^").replace("I", "j")
    return text.replace("DiracDelta", "delta").replace("Heaviside", "step")


def _shuffled(items, rng):
    items = list(items)
    return rng.sample(items, len(items))


def _listed(items, rng):
    return rng.choice((", ", "; ", "\n", " and ")).join(items)


def named(value, rng):
    sign = ": " if value.shape in ("choice", "range") else rng.choice((" = ", "=", " =\n"))
    return value.field.name + sign + value.text()


def _labels(value, rng):
    """A label for each entry, if the entries have names that a student would use."""
    name, count = value.field.name, len(value.entries)
    letter = rng.choice((name, name.lower()))
    if value.shape == "multiset" and value.array is not None and name != "values":
        letter = rng.choice(("λ", "s", "lambda_"))
        return [f"{letter}{index + 1}" for index in range(count)]
    if len(name) > 1 or count < 2:
        return None
    if value.is_line:
        first = value.field.fixed.first
        form = rng.choice(("{}{}", "{}_{}", "{}[{}]" if first == 0 else "{}_{{{}}}"))
        return [form.format(letter, first + index) for index in range(count)]
    if value.shape == "matrix" and 1 not in value.symbolic.shape:
        return [f"{letter}{i + 1}{j + 1}" for i, j in np.ndindex(value.symbolic.shape)]
    return None


def _labelled(value, rng):
    labels = _labels(value, rng) or ()
    return [f"{label} = {entry}" for label, entry in zip(labels, value.entries, strict=False)]


def labels_shuffled(value, rng):
    return _listed(_shuffled(_labelled(value, rng), rng), rng)


def labels_backwards(value, rng):
    """On a reversed key, this puts the numbers in the key's order."""
    return _listed(reversed(_labelled(value, rng)), rng)


def labelled_vectors(value, rng):
    if value.shape != "vectors":
        return None
    columns = enumerate(zip(*value.rows, strict=True), 1)
    return _listed(_shuffled((f"v{i} = ({', '.join(v)})" for i, v in columns), rng), rng)


def other_way_round(value, rng):
    if not value.is_line:
        return None
    return (
        "[" + ("; " if len(value.rows) == 1 else rng.choice((", ", ","))).join(value.entries) + "]"
    )


def reason(value, rng):
    """The reason holds numbers, which are not the answer."""
    why = rng.choice(("det(A) = 0", "G(0)=0", "the rank is 2", "row 3 is twice row 1", "n = 3"))
    form = rng.choice((" because {}", ", since {}", " (because {})", "\nsince {}", ", so {}"))
    return value.text() + form.format(why)


def remark(value, rng):
    what = rng.choice(("see page 2", "checked in MATLAB", "by hand", "as in lecture 7"))
    return value.text() + rng.choice((" ({})", ", {}", "\n{}")).format(what)


def decimal_commas(value, rng):
    if value.array is None or np.iscomplexobj(value.array):
        return None
    if np.all(value.array == value.array.round()):
        return None
    commas = value.with_entries(f"{x:.6g}".replace(".", ",") for x in value.array.flat)
    return commas.text(rng.choice(("; ", " ")) if value.shape in ("multiset", "vector") else " ")


def wide_spaces(value, rng):
    def padded(match):
        return " " * rng.randint(0, 2) + match[1] + " " * rng.randint(1, 3)

    return " " + re.sub(r"([][,;<>]=?) ?", padded, value.text()) + "\t"


def no_spaces(value, rng):
    return None if value.words else value.text().replace(" ", "")


def pasted_from_a_document(value, rng):
    text = re.sub(r"\^2(?![\d.])", "²", value.text()).replace("-", "−").replace("*", "·")
    return text.replace("<=", "≤").replace(" ", rng.choice((" ", "\N{NO-BREAK SPACE}")))


def _printed(*printers):
    """A dress from the functions with which one program prints the value's array."""

    def dress(value, rng):
        printer = rng.choice(printers)
        if value.array is None:
            return None
        if value.shape == "scalar":
            return printer(value.array[0, 0])
        return printer(value.array[0] if value.shape in ("vector", "multiset") else value.array)

    return dress


def _single(array):
    return repr(array.astype(np.complex64 if np.iscomplexobj(array) else np.float32))


def _noisy(array):
    """As a computation leaves it, with 1e-16 where 0 belongs."""
    return str(
        array + 3e-16 * np.abs(array).max() * np.cos(np.arange(array.size)).reshape(array.shape)
    )


def _by_sympy(printer):
    def dress(value, rng):
        if value.words:
            return None
        if value.shape == "multiset":
            return printer(list(value.symbolic))
        return printer(value.symbolic[0] if value.shape == "scalar" else value.symbolic)

    return dress


def _coefficients(value, entries):
    """Those of the numerator and of the denominator, if the value is one function of this sort."""
    if value.field.kind.entries != entries or len(value.entries) != 1:
        return None
    variable = sympy.Symbol(value.field.kind.variable)
    if value.symbolic.free_symbols - {variable}:
        return None
    parts = sympy.fraction(sympy.together(value.symbolic[0]))
    top, bottom = (np.array(sympy.Poly(p, variable).all_coeffs(), dtype=float) for p in parts)
    return top, bottom


def coefficient_vector(value, rng):
    parts = _coefficients(value, "polynomial")
    return parts and rng.choice((str, repr, matlab))(parts[0] / parts[1])


def _by_control(printer):
    def dress(value, rng):
        parts = _coefficients(value, "rational")
        # Its print keeps four digits, and would make a longer coefficient another number.
        if not parts or max(np.abs(part).max() for part in parts) >= 1e4:
            return None
        return printer(control.tf(*parts, value.field.kind.variable == "z", name="G"))

    return dress


DRESSES = {
    "named": named,
    "labels shuffled": labels_shuffled,
    "labels backwards": labels_backwards,
    "labelled vectors": labelled_vectors,
    "other way round": other_way_round,
    "reason": reason,
    "remark": remark,
    "decimal commas": decimal_commas,
    "wide spaces": wide_spaces,
    "no spaces": no_spaces,
    "document": pasted_from_a_document,
    "numpy": _printed(str, repr, _single, _noisy),
    "matlab": _printed(matlab),
    "sympy print": _by_sympy(str),
    "sympy latex": _by_sympy(sympy.latex),
    "coefficient vector": coefficient_vector,
    "control print": _by_control(str),
    "control repr": _by_control(repr),
}
