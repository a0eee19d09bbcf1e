"""Is a system linear, time-invariant, causal and memoryless? Each verdict is proved."""

import re

from eigensheet.algebra import ProblemError
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.effort import Workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.operators import writing
from eigensheet.generator.operators.formula import Formula, read_formula
from eigensheet.generator.operators.proofs import proved
from eigensheet.generator.operators.witnesses import refuted
from eigensheet.generator.randomness import Stream
from eigensheet.grader import ask
from eigensheet.grader.fields import Mistake

SYSTEMS = {
    "linear-time-invariant": (
        "a*u(t-d); a*u(t+d); a*u(t); u(t)-a*u(t-d)",
        "a*u(t+d)+u(t-b); u[k]-a*u[k-d]; u[k+d]+a*u[k]; a*u(t)+b*u(t-d)",
        "integral(a*u(tau),tau,t-d,t); integral(u(tau),tau,t-b,t+d); sum(a*u[j],j,k-d,k);"
        "integral(a*u(tau),tau,-inf,t-d); sum(u[k+j],j,-b,d)",
    ),
    "linear-time-varying": (
        "t*u(t-d); (t+a)*u(t); t*u(t+d); a*t^2*u(t)",
        "b*u(a*t); u(d-t); cos(a*t)*u(t); k*u[k-d]+a*u[k]; u[a*k-d]; exp(-t)*u(t-d)",
        "integral(tau*u(tau),tau,t-d,t); integral(u(tau),tau,t,a*t); sum(j*u[j],j,k-d,k);"
        "u(t/a)+u(t-d); (-1)^k*u[k]+a*u[k]; cos(t+d)*u(t-b)",
    ),
    "nonlinear-time-invariant": (
        "a*u(t)^2; a*u(t)+b; u(t-d)^2; u(t+d)+a",
        "u(t)*u(t-d); a*abs(u(t+d)); sin(a*u(t)); u[k]*u[k+d]; a*u[k-d]+b; max(u(t),d)",
        "integral(u(tau)^2,tau,t-d,t); max(u[k],u[k-d]); abs(u(t+d)-u(t-b));"
        "sum(u[j],j,k-d,k+b)+a; u(t)/(a+u(t)^2)",
    ),
    "nonlinear-time-varying": (
        "t*u(t)^2+a; u(t)+a*t; u(t-d)+t; t*u(t+d)^2",
        "u(a*t)^2; u(-t)+a; k*abs(u[k-d]); u(t)+cos(a*t); u[k+d]+a*k",
        "integral(tau*u(tau)^2,tau,t-d,t); u(t)*u(d-t); sin(t+a*u(t)); u[k]*u[a*k];"
        "sum(u[j],j,k-d,k)+a*k",
    ),
}
"""For each case and level, formulas in which a, b and d are drawn."""
HINTS = {
    "linear": (
        "Try a multiple of an input, and the zero input. A constant term is not linear.",
        "Only the input has to enter linearly. Coefficients and arguments may depend on time.",
    ),
    "time_invariant": (
        "Delay the input and apply the formula. Then delay the output instead, and compare.",
        "A fixed shift, or a nonlinear function of the input, acts alike at all times.",
    ),
    "causal": (
        "Look at which values of the input are used, at negative times too.",
        "Only later values of the input count. A known function of time needs no foresight.",
    ),
    "memoryless": (
        "Ask whether the present value of the input alone fixes the output.",
        "Only values of the input at other times are memory. A dependence on time itself is not.",
    ),
}
"""For a wrong yes, and for a wrong no."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    text = rng.choice(SYSTEMS[case][level - 1].split(";")).strip()
    numbers = {"a": rng.integer(2, 5), "b": rng.integer(2, 4), "d": rng.integer(1, 3)}
    text = re.sub(r"\b[abd]\b", lambda letter: str(numbers[letter[0]]), text)
    return {"system": read_formula(f"{'y[k]' if '[' in text else 'y(t)'} = {text}")}


def solve(conventions: Conventions, system: Formula) -> Solution:
    verdicts = proved(system)
    witnesses = {name: refuted(system, name) for name, holds in verdicts.items() if not holds}
    fields = []
    for name, holds in verdicts.items():
        word = name.replace("_", "-")
        if not holds and not witnesses[name]:
            raise ProblemError(
                f"whether this system is {word} cannot be settled from the formula. Simplify it, "
                "or state the answers yourself in a problem file."
            )
        slip = Mistake(
            "wrongly denied" if holds else "wrongly granted", HINTS[name][holds], not holds
        )
        fields.append(ask.yes_no(name, holds, f"is the system {word}?", word, mistakes=slip))
    case = "linear" if verdicts["linear"] else "nonlinear"
    case += "-time-invariant" if verdicts["time_invariant"] else "-time-varying"
    work = Workload(4.0 + 4 * len(verdicts) + len(list(system.tree)), 0)
    return Solution(case, fields, {"witnesses": witnesses, "writing": writing}, workload=work)


FAMILY = Family(
    id="system-properties",
    title="Properties of a system",
    topic="Concepts",
    cases=tuple(SYSTEMS),
    givens=(Given("system", read=read_formula, write=lambda formula: f'"{formula.source}"'),),
    draw=draw,
    solve=solve,
)
