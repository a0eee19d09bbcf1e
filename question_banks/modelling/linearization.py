"""The equilibria of a nonlinear system, and its linearization at one or along a trajectory."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cmp_to_key

from eigensheet.algebra import (
    ZERO,
    EigensheetError,
    Matrix,
    ProblemError,
    Scalar,
    aside,
    assume_nonzero,
    cancel,
    derivative,
    imag,
    sign,
    substitute,
    symbol,
    symbols_in,
    typed,
    variables_in,
)
from eigensheet.algebra.scalars.forms import atoms
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Solution
from eigensheet.generator.given import MAX_SIZE, Given
from eigensheet.generator.steps.equilibria import Equilibria, Point, equilibria
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.grader.reading import read_value
from eigensheet.question_banks.modelling.nonlinear_draws import draw

NAMES = tuple(f"{letter}{k}" for letter in "xu" for k in range(1, MAX_SIZE + 1))
FUNCTIONS = kinds.Kind("vector", "function", "u", ("x", "t", *NAMES))
IN_TIME = kinds.Kind("vector", "function", "t")
PARTS = {"A": ("state", 4), "B": ("input", 1.5), "C": ("output", 2), "D": ("feedthrough", 1)}


def _read(text: str) -> Point:
    found: Point = read_value(re.sub(r"(?<=[xu\d])\(t\)", "", text), FUNCTIONS)
    if any(atom.kind in ("step", "impulse") for g in found or () for atom in atoms(g)):
        raise ProblemError("a step or an impulse has no derivative to linearize with")
    return found


def _read_nominal(text: str) -> Point:
    """Numbers, or else functions of time."""
    try:
        found: Point = read_value(text, kinds.VECTOR)
    except EigensheetError:
        found = read_value(text, IN_TIME)
    if any(atom.kind in ("step", "impulse") for g in found or () for atom in atoms(g)):
        raise ProblemError("a trajectory must have no steps or impulses")
    return found


def _last(candidates: Iterable[Point]) -> Point:
    """The one with the largest x1; among several, the largest x2, and so on."""

    def compare(p: Point, q: Point) -> int:
        return next((sign(a - b) for a, b in zip(p, q, strict=True) if a != b), 0)

    return max(candidates, key=cmp_to_key(compare))


def _at(M: Matrix, at: dict[str, Scalar]) -> Matrix:
    try:
        value = M.map(lambda g: substitute(g, at))
        if not any(map(imag, value.entries)):
            return value
    except ZeroDivisionError:
        pass
    raise ProblemError("f or h, as written, has no real value or no derivative at xbar.")


def _search(f: Point, states: list[str], xbar: Point | None) -> Equilibria | None:
    """With xbar, a system whose equilibria cannot be listed is only linearized."""
    try:
        with aside() as needed:
            found = equilibria(f, states)
    except EigensheetError as error:
        if xbar:
            return None
        raise ProblemError(f"the equilibria cannot be listed: {error}. Give xbar.") from None
    if not found.points:
        raise ProblemError("the system has no equilibrium for this ubar.")
    assume_nonzero(*needed)
    return found


def solve(
    conventions: Conventions, f: Point, h: Point = (), ubar: Point = (), xbar: Point | None = None
) -> Solution:
    states = list(NAMES[: len(f)])
    inputs = list(NAMES[MAX_SIZE:][: len(ubar)]) if ubar[1:] else ["u"] * len(ubar)
    alias = {a: symbol(b) for a, b, lone in (("x", "x1", f), ("u1", "u", ubar)) if not lone[1:]}
    f, h = (
        tuple(substitute(g, alias) if symbols_in(g) & {*alias} else g for g in side)
        for side in (f, h)
    )
    if strays := set().union(*map(variables_in, f + h)) - {*states, *inputs, "t"}:
        raise ProblemError(
            f"{min(strays)} is none of {', '.join(states + inputs)}. There is a state for each "
            "entry of f, and an input for each entry of ubar."
        )
    held = dict(zip(inputs, ubar, strict=True))
    resting = _held(f, held)
    is_moving = any("t" in variables_in(g) for g in (*f, *h, *ubar, *(xbar or ())))
    if is_moving:
        _require_trajectory(resting, states, xbar)
    elif (
        xbar and not (rate := _at(Matrix([resting]), dict(zip(states, xbar, strict=True)))).is_zero
    ):
        raise ProblemError(f"xbar is no equilibrium: f(xbar, ubar) is {typed(rate)}, and not zero.")
    found = None if is_moving else _search(resting, states, xbar)
    point = xbar or _last(found.points if found else ())
    sides = [(side, names) for side in (f, h) for names in (states, inputs)]
    jacobians = {
        part: Matrix([derivative(g, name) for name in names] for g in side)
        for part, (side, names) in zip(PARTS, sides, strict=True)
        if side and names
    }

    def at(M: Matrix, x: Point) -> Matrix:
        value = _at(M, held | dict(zip(states, x, strict=True)))
        return value.map(cancel) if is_moving else value

    def field(part: str) -> Field:
        J, (noun, weight) = jacobians[part], PARTS[part]
        others = [p for p in (found.points if found else ()) if p != point]
        where = "trajectory" if is_moving else "equilibrium"
        mistakes = [
            Mistake(
                "other equilibrium",
                "This belongs to another equilibrium than the one that is asked for.",
                test=lambda M: any(at(J, p) == M for p in others),
            ),
            Mistake(
                "taken at the origin",
                f"Put the {where} and its input into the derivatives, and not zero.",
                test=lambda M: _at(J, dict.fromkeys(states + inputs, ZERO)) == M,
            ),
        ]
        own = Follows("equilibria", lambda P: at(J, _last(p.entries for p in P.columns)))
        about = f"the {noun} matrix of the linearization"
        build = ask.feedthrough if part == "D" else ask.matrix
        made = build(
            part, at(J, point), about, fixed=Fixed(*J.shape), weight=weight, mistakes=mistakes
        )
        if is_moving:
            start = Mistake(
                "frozen in time",
                "This holds at t = 0 only. Along a trajectory the matrices depend on t.",
                compute=lambda: _at(made.key, {"t": ZERO}),
            )
            kind = replace(IN_TIME, shape="matrix")
            return replace(made, kind=kind, mistakes=(*made.mistakes, start))
        return made if xbar else replace(made, follows=(own,))

    fields = [field(part) for part in jacobians]
    steps: dict[str, object] = {
        "states": states,
        "inputs": inputs,
        "resting": resting,
        "found": found,
        "point": point,
        "is_moving": is_moving,
    }
    steps |= {"jacobians": jacobians, "ybar": at(Matrix([h]), point).entries if h else ()}
    steps |= {"values": [made.key for made in fields]}
    case = "trajectory" if is_moving else "several-equilibria"
    if found:
        fields.insert(
            0,
            ask.points(
                "equilibria",
                Matrix(found.points).T,
                "all equilibria",
                fixed=Fixed(len(f)),
                weight=3,
            ),
        )
        case = "pendulum" if found.angles else case if found.points[1:] else "one-equilibrium"
    stated = {"f": f, "h": h, "ubar": ubar, "xbar": xbar}
    return Solution(case, fields, steps, {name: x for name, x in stated.items() if x})


def _require_trajectory(resting: Point, states: list[str], xbar: Point | None) -> None:
    if not xbar:
        raise ProblemError("the givens depend on t, so give the trajectory to follow as xbar.")
    rates = _at(Matrix([resting]), dict(zip(states, xbar, strict=True))).entries
    for name, x, rate in zip(states, xbar, rates, strict=True):
        if cancel(rate - (slope := derivative(x, "t"))):
            raise ProblemError(
                f"xbar is no solution: its {name} has the derivative {typed(slope)}, but "
                f"f(xbar, ubar) gives {typed(rate)}."
            )


def _held(f: Point, held: dict[str, Scalar]) -> Point:
    try:
        return tuple(substitute(g, held) for g in f)
    except ZeroDivisionError:
        raise ProblemError("f is not defined for this ubar.") from None


FAMILY = Family(
    id="linearization",
    title="Equilibria and linearization",
    topic="Modelling",
    cases=("one-equilibrium", "several-equilibria", "pendulum"),
    givens=(
        Given("f", FUNCTIONS, ("n",), read=_read),
        Given("h", FUNCTIONS, ("p",), optional=True, read=_read),
        Given("ubar", IN_TIME, ("m",), optional=True, numbers="real", read=_read_nominal),
        Given("xbar", IN_TIME, ("n",), optional=True, numbers="real", read=_read_nominal),
    ),
    draw=draw,
    solve=solve,
    effort={1: (36, 56), 2: (48, 90), 3: (60, 105)},
    largest=99,
)
