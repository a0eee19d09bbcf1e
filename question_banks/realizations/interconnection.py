"""The transfer function and a realization of two connected systems."""

import re
from dataclasses import replace
from functools import partial

from eigensheet.algebra import Matrix, Poly, ProblemError, RatFunc, pole_polynomial
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.spelling import unknown
from eigensheet.generator.steps.connection import KINDS, LOOP_SIGNS, connected, wired
from eigensheet.generator.steps.realization import MAX_STATES, companion_form
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import Mistake
from eigensheet.grader.kinds import Fixed

WEIGHTS = {"A": 2, "B": 1, "C": 1.5, "D": 0.5}


def _read_kind(text: str) -> str:
    word = re.sub(r"[\s_]+", "-", text.strip().lower())
    word = {"negative-feedback": "feedback", "cascade": "series"}.get(word, word)
    if word not in KINDS:
        raise ProblemError(unknown("connection", text, KINDS))
    return word


def draw(rng: Stream, level: int, case: str) -> Givens:
    orders = {1: (1, 1), 2: (2, 1), 3: (2, 2)}[level]
    places = rng.shuffled(range(-5, 4))
    poles = [[places.pop() for _ in range(n)] for n in orders]
    zeros = [[places.pop() for _ in range(n - rng.chance(1, 3))] for n in orders]
    if level > 1 and rng.chance(1, 3):  # A mode that the connection hides.
        (poles if case == "parallel" else zeros)[1][:1] = poles[0][:1]
    G1, G2 = (
        RatFunc(Poly.from_roots(above) * rng.choice((1, 1, 2, 3)), Poly.from_roots(below))
        for above, below in zip(zeros, poles, strict=True)
    )
    require(case != "feedback" or G1.at_infinity * G2.at_infinity in (0, 1))
    return {"G1": Matrix([[G1]]), "G2": Matrix([[G2]]), "kind": case}


def _mistakes(G1: Matrix, G2: Matrix, kind: str) -> list[Mistake]:
    follow = "Follow the arrows: blocks in a row multiply, and signals that meet are added."
    slips = [("other connection", follow, G1, G2, k) for k in KINDS[:2] if k != kind]
    if kind == "series":
        slips.append(
            ("order reversed", "The block that acts first is the right factor.", G2, G1, kind)
        )
    if kind in LOOP_SIGNS:
        (other,) = set(LOOP_SIGNS) - {kind}
        slips += [
            ("feedback sign", "Look at the sign where the return path enters.", G1, G2, other),
            ("paths swapped", "The numerator is the path from u straight to y.", G2, G1, kind),
        ]
    made = [
        Mistake(name, text, compute=partial(connected, a, b, k)) for name, text, a, b, k in slips
    ]
    if kind in LOOP_SIGNS:
        message = "This is the signal after G2. The output is taken after G1."
        made.append(Mistake("wrong output", message, compute=lambda: G2 @ connected(G1, G2, kind)))
    return made


def solve(conventions: Conventions, G1: Matrix, G2: Matrix, kind: str = "series") -> Solution:
    G = connected(G1, G2, kind)
    if not all(g.is_proper for g in G.entries):
        raise ProblemError("the connection is improper, so it has no state-space realization.")
    # An improper block, such as a PD controller, has no realization of its own to connect.
    direct = not all(g.is_proper for g in G1.entries + G2.entries)
    forms = [companion_form(part, conventions.companion) for part in ([G] if direct else [G1, G2])]
    if sum(form.system.n for form in forms) > MAX_STATES:
        raise ProblemError(f"the realization has more states than the limit of {MAX_STATES}.")
    wiring = None if direct else wired(forms[0].system, forms[1].system, kind)
    system = wiring.system if wiring else forms[0].system
    about = "the transfer function from u to y"
    return Solution(
        "feedback" if kind in LOOP_SIGNS else kind,
        [
            ask.transfer(
                "G", G, about, fixed=Fixed(*G.shape), weight=3, mistakes=_mistakes(G1, G2, kind)
            ),
            *(replace(f, weight=WEIGHTS[f.name]) for f in ask.realization(G, system, follows="G")),
        ],
        {"G": G, "forms": forms, "wiring": wiring, "system": system}
        | {"degree": pole_polynomial(G).degree, "around": G2 @ G1 if kind in LOOP_SIGNS else None},
        {"G1": G1, "G2": G2, "kind": kind},
    )


FAMILY = Family(
    id="interconnection",
    title="Interconnection of two systems",
    topic="Realizations",
    cases=("series", "parallel", "feedback"),
    givens=(
        Given("G1", kinds.RATIONAL_MATRIX, ("p", "m")),
        Given("G2", kinds.RATIONAL_MATRIX, ("q", "r")),
        Given("kind", optional=True, read=_read_kind),
    ),
    draw=draw,
    solve=solve,
    effort={1: (17, 29), 2: (33, 54), 3: (46, 72)},
    largest=99,
)
