from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "compensators_lead",
        level=1,
        a=Statement(
            True,
            r"For $0 < z < p$, the phase of $(s + z)/(s + p)$ lies between $0^\circ$ and "
            r"$90^\circ$ at every $\omega > 0$.",
            r"It is $\arctan(\omega/z) - \arctan(\omega/p)$. Both angles are acute, and the "
            r"first is the larger.",
        ),
        b=Statement(
            False,
            r"For $0 < p < z$, the phase of $(s + z)/(s + p)$ lies between $0^\circ$ and "
            r"$90^\circ$ at every $\omega > 0$.",
            r"The phase is $\arctan(\omega/z) - \arctan(\omega/p)$, which is negative for $p < "
            r"z$. This is a lag.",
        ),
    ),
    Pair(
        "compensators_peak",
        level=2,
        a=Statement(
            False,
            r"For $0 < z < p$, the phase of $(s + z)/(s + p)$ is largest at $\omega = (z + "
            r"p)/2$.",
            r"The peak is at $\omega = \sqrt{zp}$. For $z = 1$ and $p = 9$, the phase "
            r"$\arctan\omega - \arctan(\omega/9)$ is about $53^\circ$ at $\omega = 3$, but only "
            r"$50^\circ$ at $\omega = 5$.",
        ),
        b=Statement(
            True,
            r"For $0 < z < p$, the phase of $(s + z)/(s + p)$ is largest at $\omega = "
            r"\sqrt{zp}$.",
            r"The derivative of the phase is $z/(z^2 + \omega^2) - p/(p^2 + \omega^2)$, which "
            r"changes from positive to negative at $\omega^2 = zp$.",
        ),
    ),
    Pair(
        "compensators_derivative",
        level=1,
        a=Statement(
            True,
            r"The controller $k_p + k_ds$ stabilizes the plant $1/s^2$ for all $k_p, k_d > 0$.",
            r"The closed loop has the polynomial $s^2 + k_ds + k_p$, a quadratic with positive "
            r"coefficients.",
        ),
        b=Statement(
            False,
            r"The controller $k_p + k_i/s$ stabilizes the plant $1/s^2$ for some $k_p, k_i > "
            r"0$.",
            r"The closed loop has the polynomial $s^3 + k_ps + k_i$. Its roots add up to $0$, "
            r"so they cannot all have negative real part.",
        ),
    ),
    Pair(
        "compensators_reset",
        level=2,
        a=Statement(
            False,
            r"The controller $k_p + k_i/s$ stabilizes the plant $1/(s + 1)^2$ for all $k_p, k_i "
            r"> 0$.",
            r"Routh's test on $s^3 + 2s^2 + (1 + k_p)s + k_i$ demands $k_i < 2(1 + k_p)$, which "
            r"fails for $k_p = 1$ and $k_i = 5$.",
        ),
        b=Statement(
            True,
            r"The controller $k_p + k_i/s$ stabilizes the plant $1/(s + 1)$ for all $k_p, k_i > "
            r"0$.",
            r"The closed loop has the polynomial $s^2 + (1 + k_p)s + k_i$, a quadratic with "
            r"positive coefficients.",
        ),
    ),
    Pair(
        "compensators_cancelling",
        level=3,
        a=Statement(
            False,
            r"If the transfer function from the reference to the output is BIBO stable, then "
            r"the loop is internally stable.",
            r"The plant $1/(s - 1)$ and the controller $(s - 1)/(s + 1)$ give $1/(s + 2)$ from "
            r"the reference. A disturbance at the plant's input meets the pole at $1$.",
        ),
        b=Statement(
            True,
            r"If a zero of the controller cancels a pole of the plant with positive real part, "
            r"then the loop is not internally stable.",
            r"With plant $N_G/D_G$ and controller $N_C/D_C$, that pole is a root of both terms "
            r"of the characteristic polynomial $D_GD_C + N_GN_C$.",
        ),
    ),
)
