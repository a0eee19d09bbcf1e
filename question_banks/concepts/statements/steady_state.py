from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "steady_state_integrator",
        level=1,
        a=Statement(
            True,
            r"If the closed loop is stable and $L$ has a pole at $0$, then the error after a "
            r"step in the reference tends to $0$.",
            r"The final value theorem applies, and gives a multiple of $1/(1 + L(s))$ as $s \to "
            r"0$, which is $0$.",
        ),
        b=Statement(
            False,
            r"If $L$ has a pole at $0$, then the error after a step in the reference tends to "
            r"$0$.",
            r"For $L = 1/s^2$ the closed loop is not stable, and the error after a unit step is "
            r"$\cos t$.",
        ),
    ),
    Pair(
        "steady_state_ramp",
        level=2,
        a=Statement(
            False,
            r"If the closed loop is stable and $L$ has a simple pole at $0$, then the error for "
            r"a ramp reference tends to $0$.",
            r"For $L = 1/s$, the error for a unit ramp is $1 - e^{-t}$, which tends to $1$.",
        ),
        b=Statement(
            True,
            r"If the closed loop is stable and $L$ has a double pole at $0$, then the error for "
            r"a ramp reference tends to $0$.",
            r"For a unit ramp the final value theorem gives the limit of $1/(s + sL(s))$ as $s "
            r"\to 0$, and $|sL(s)| \to \infty$.",
        ),
    ),
    Pair(
        "steady_state_offset",
        level=1,
        a=Statement(
            True,
            r"If the closed loop is stable and $L(0)$ is finite, then the error after a unit "
            r"step in the reference tends to $1/(1 + L(0))$.",
            r"The error is the step response of the stable $S = 1/(1 + L)$, so it tends to "
            r"$S(0)$.",
        ),
        b=Statement(
            False,
            r"If the closed loop is stable and $L(0)$ is finite and not zero, then the error "
            r"after a unit step in the reference tends to $1/L(0)$.",
            r"For $L = 1/(s + 1)$ we have $1/L(0) = 1$, but the error tends to $1/(1 + L(0)) = "
            r"1/2$.",
        ),
    ),
    Pair(
        "steady_state_sensitivity",
        level=2,
        a=Statement(
            False,
            r"With $S = 1/(1 + L)$ and $T = L/(1 + L)$, $|S(j\omega)| + |T(j\omega)| = 1$ "
            r"wherever both are defined.",
            r"For $L = 1/s$ at $\omega = 1$, both magnitudes are $1/\sqrt{2}$, so their sum is "
            r"$\sqrt{2}$.",
        ),
        b=Statement(
            True,
            r"With $S = 1/(1 + L)$ and $T = L/(1 + L)$, $|S(j\omega)| + |T(j\omega)| \ge 1$ "
            r"wherever both are defined.",
            r"Since $S + T = 1$, the triangle inequality gives $|S| + |T| \ge |S + T| = 1$.",
        ),
    ),
    Pair(
        "steady_state_disturbance",
        level=3,
        a=Statement(
            True,
            r"Let $L = GC$ with plant $G$ and controller $C$, and let the loop be internally "
            r"stable. If $C$ has a pole at $0$, then the effect on the output of a step "
            r"disturbance at the plant's input tends to $0$.",
            r"The disturbance acts through $G/(1 + GC) = T/C$ with $T = L/(1 + L)$. This is "
            r"stable, and it is $0$ at $s = 0$.",
        ),
        b=Statement(
            False,
            r"Let $L = GC$ with plant $G$ and controller $C$, and let the loop be internally "
            r"stable. If $G$ has a pole at $0$, then the effect on the output of a step "
            r"disturbance at the plant's input tends to $0$.",
            r"For $G = 1/s$ and $C = 1$, the disturbance acts through $1/(s + 1)$, so a unit "
            r"step leaves an offset of $1$.",
        ),
    ),
)
