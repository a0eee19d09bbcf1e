"""Write families.md from the code. Run it with: make docs"""

from itertools import groupby
from pathlib import Path

import eigensheet as es

HEAD = """# Problem families

`make docs` writes this page from the code. `eigensheet catalogue` makes a PDF with a sample problem
and solution of each family.

Every family has levels 1 to 3 and draws its cases evenly. Givens in brackets are optional. Field
names are those of the default [conventions](files.md#coursetoml). To see how the givens are typed
and what each field asks for, run `eigensheet show FAMILY`.
"""

TAIL = """## Givens that are not matrices

| family | example | notes |
| --- | --- | --- |
| `mechanical-model` | `masses = "[1, 2]"`, `springs = "[3, 1, 0]"`, `output = "q1, a2"` | One spring and damper constant for each link from the left wall, 0 for none. An extra one adds a right wall. `input` lists the masses that a force acts on. Input and output default to the last mass. |
| `circuit-model` | `ladder = "[R(2) + L(1), C(1/2), 0, R(3)]"`, `output = "vC1"` | Branches go along the top and down by turns, and 0 is a wire. `source` is `voltage` or `current`. |
| `linearization` | `f = "[x2, u - sin(x1)]"`, `h = "[x1]"`, `ubar = "[0]"` | Without `xbar`, the equilibrium with the largest x1 is meant. Where the equilibria cannot be listed, `xbar` is required and they are not asked for. Leave out `ubar` if there is no input, and `h` if there is no output. For a trajectory, give functions of time: `xbar = "[t, 1]"`, `ubar = "[t^3]"`. |
| `realization`, `minimal-realization`, `ode-realization` | `form = "modal"` | Or `controllable` or `observable`, with the coefficients in either order. A realization in another form earns half. A modal form takes no repeated complex pair and no cubic that does not factor. |
| `equivalence` | no `Q` and no `T` | The two systems are only compared. |
| `routh-parameter`, `parameter-controllability` | `p = "s^3 + 2s^2 + s/k + 1"` | `k` may stand in a denominator. Values that make one zero are ruled out. |
| `ode-realization` | `equation = "y'' + 3y' + 2y = u' + 4u"` | Or coefficient lists `y` and `u`, highest derivative first |
| `interconnection` | `kind = "feedback"` | Or `series`, the default, `parallel` or `positive-feedback` |
| `separable-ode`, `linear-ode` | `f = "t*x^2"`, `t0 = 0`, `x0 = 1` | The right-hand side. `linear-ode` also takes `a` and `b` of x' = ax + b. |
"""  # noqa: E501


def page() -> str:
    lines = [HEAD]
    for topic, families in groupby(es.families(), key=lambda family: family.topic):
        lines += [f"## {topic}\n", "| family | givens | fields | cases |", "| --- " * 4 + "|"]
        for family in families:
            givens = ", ".join(f"[{g.name}]" if g.optional else g.name for g in family.givens)
            sample = es.problem(family.id, level=1)
            fields = ", ".join(sample.key)
            if working := ", ".join(sample.working_names()):
                fields += f"; with `working`: {working}"
            name = f"{family.title}: `{family.id}`"
            if family.methods:
                name += f" (`method`: {', '.join(family.methods)})"
            lines.append(f"| {name} | {givens} | {fields} | {', '.join(family.cases)} |")
        lines.append("")
    return "\n".join([*lines, TAIL])


if __name__ == "__main__":
    Path(__file__).with_name("families.md").write_text(page(), encoding="utf-8")
