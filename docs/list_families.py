"""Write families.md from the code. Run it with: make docs"""

from pathlib import Path

import eigensheet as es
from eigensheet.generator.operators.formula import FUNCTIONS, PAIRED
from eigensheet.generator.searching import by_topic
from eigensheet.question_banks.concepts.refutable import CLAIMS

HEAD = """# Problem families

`make docs` writes this page from the code. `eigensheet catalogue` makes a PDF with a sample problem
and solution of each family, and `eigensheet list WORDS` finds one.

Every family has levels 1 to 3 and draws its cases evenly. Givens in brackets are optional. Field
names are those of the default [conventions](files.md#coursetoml). To see how the givens are typed
and what each field asks for, run `eigensheet show FAMILY`. To pose your own, see
[Givens that are not matrices](#givens-that-are-not-matrices) and
[Posing classical control](#posing-classical-control).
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
| `equation-model` | `equations = "p'' + 2p' + q = u; q' + q = p"`, `states = "p, p', q"`, `inputs = "u"`, `outputs = "p - q"` | Linear equations of any order, with semicolons between them. Students must use your states, in your order. A state may be a combination, such as q + 3u. |
| `system-properties` | `system = "y(t) = t*u(t-1)"` | Or y[k] = u[k]^2, y(t) = u'(t), y(t) = integral(u(s), s, -inf, t), y[k] = sum(u[j], j, 0, k). Time runs over negative values too. The functions are FUNCTIONS; step(t) is the unit step. A formula for which a verdict cannot be proved is refused. |
| `concepts` | `topic = "stability"` | Each student still gets their own five statements. See [Concept questions](concepts.md). |
| `counterexample` | `claim = "bibo-not-stable"`, `n = 3`, `eigenvalue = -2`, `triangular = "no"` | One of [the claims](#claims-to-refute). The other three are optional, and keep students from copying a stock example: the number of states, up to 4, an eigenvalue that A must have, and whether A may be triangular. |
| `linear-equations` | `A = "[1 2 3; 2 4 6]"`, `b = "1, 2"` | A may have any shape. Any solution `x` is right, or `none` if there is none. |
| `transition-matrix` | `A = "[0, 1/(t+1); 0, 0]"` | Formulas in t, with commas between them. `Phi` is Φ(t, 0). |
| `lyapunov-function` | `f = "[x2 - x1*x2^2, -x1^3]"`, `V = "x1^4 + 2*x2^2"` | Both must be zero at the origin. The conclusion is what the signs prove by themselves, without LaSalle's principle. |
| `discrete-stability` | `A = "[0.5 1; 0 0.2]"` | `P` solves AᵀPA − P = −N, and N defaults to I. |
| `discrete-response` | `A = "[0 1; 0 0.5]"`, `B = "[0; 1]"`, `C = "[1 0]"`, `u = "2^k"` | A formula in k from k = 0, or `step` or `impulse` |
| `continuous-steering` | `A = "[0 1; 0 0]"`, `B = "[0; 1]"`, `x0 = "0, 0"`, `x1 = "1, 0"`, `T = 1` | From x0 at time 0 to x1 at time T, with the least energy |
| `state-reconstruction` | `A = "[0 1; -2 -3]"`, `C = "[1 0]"`, `y = "1, 0.4"`, `times = "0, 1"` | With several outputs, y has a row for each sample. Without `times`, time is discrete, the samples are y[0], y[1], …, and `B` and `u` may give an input. |
| `parameter-observability` | `A = "[0 1; -2 -3]"`, `C = "[k 1]"` | The parameter is k. |
| `integral-action` | `A = "[-1]"`, `B = "[2]"`, `C = "[1]"`, `poles = "-2, -3"` | One pole for each state and each output. The integrator has the input y − r, and u = −Kx − Kᵢxᵢ. |

The plants are [problem files](authoring.md), whose givens are their physical parameters. `show` prints
their names, and the statement has their units. A given that ends in `_order` only shuffles a choice.

## Posing classical control

Type `L`, `G` and `C` as formulas in s. `L` is the loop, under negative unit feedback. Frequencies are
in rad/s, angles in degrees, and gains are ratios. The phase is followed continuously from low
frequencies, where an integrator gives −90° and a negative gain −180°. A delay is a factor such as
`exp(-0.5s)`. Each statement gives its [tolerances](marking.md#stated-tolerances).

| family | example | notes |
| --- | --- | --- |
| `poles-zeros` | `G = "(s-1)/(s^2+3s+2)"` | Minimum phase means no zero with a positive real part, and no delay. |
| `second-order` | `overshoot = "10%"`, `peak_time = "0.5"` | Either `G` alone, or two of the other givens. The settling time is 4/(ζωₙ), and the rise time 1.8/ωₙ. |
| `block-diagram` | `diagram = "r -> e -> C -> P -> y; y -> -e; C = 2 + 1/s; P = 1/(s+1)"` | The main path, then [each side path](templates.md#plots-and-block-diagrams), then the blocks. A minus sign subtracts at that signal. |
| `steady-state-error` | `L = "4/(s(1+5s))"`, `input = "ramp"` | Or `step` or `parabola`, which is t²/2. With `Gd`, the input is a disturbance that reaches the output through it, and the reference is 0. The error is r − y. |
| `sensitivity` | `G = "1/(s-1)"`, `C = "(s-1)/(s+2)"` | A pole that cancels between them still counts for internal stability. |
| `root-locus` | `L = "1/(s(s+1)(s+2))"` | Leave the gain out: the locus is that of 1 + kL = 0 for k > 0. For negative gains, give −L. No delay. |
| `frequency-response` | `G = "exp(-0.5s)/(s+1)"`, `w = 2` | The input is sin(wt). |
| `bode` | `G = "10(s+1)/(s(s+10))"` | Roots on the imaginary axis count as lightly damped. |
| `margins` | `L = "10/(s(s^2+6s+5))"` | Of several crossovers, the one whose margin is nearest to 0° or 0 dB is meant. |
| `nyquist` | `L = "8/(s+1)^3"` | The curve passes poles on the axis on their right. Clockwise encirclements are positive, and `range` has gains of either sign. |
| `identification` | `G = "2 exp(-0.3s)/(0.7s+1)"`, `plot = "step"` | Students see only the plot. A step response can show K/(Ts + 1), K/(s(Ts + 1)) or a pair of poles with ζ from 0.02 to 0.7, with or without a delay. For others choose `bode`, and keep the corners a factor of 2 apart. |
| `plot-matching` | `systems = "1/(s+1); 1/(s^2+s+4); 1/s"`, `plots = "step"`, `against = "poles"` | Two to six systems. The lettered `plots` are `step`, `poles` or `bode`, and are matched `against` another of these or `formulas`. Systems that look alike are refused. |
| `lead-lag` | `G = "1/(s(s+1))"`, `wc = 3`, `pm = 50`, `error = 0.1` | `pm` is the least margin. The optional `error` is the largest steady-state error: for a step, a ramp or a parabola, as G has 0, 1 or 2 integrators. |
| `pid-design` | `G = "1/s^2"`, `poles = "-1+j, -1-j"` | Any other poles of the closed loop must be stable. |
| `controller-sampling` | `C = "(s+1)/(s+10)"`, `T = "10 ms"`, `method = "tustin"` | Or `forward` or `backward`. Here `method` is one of the givens. |

## Claims to refute

For `counterexample`. Each is false, and any system with one input and one output that refutes it is right.

| claim | students are told |
| --- | --- |
"""  # noqa: E501


def page() -> str:
    lines = [HEAD]
    for topic, families in by_topic(es.families()).items():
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
    tail = TAIL.replace("FUNCTIONS", ", ".join((*FUNCTIONS, *PAIRED)))
    claims = "".join(f"| `{name}` | {claim.words} |\n" for name, claim in CLAIMS.items())
    return "\n".join([*lines, tail + claims])


if __name__ == "__main__":
    Path(__file__).with_name("families.md").write_text(page(), encoding="utf-8")
