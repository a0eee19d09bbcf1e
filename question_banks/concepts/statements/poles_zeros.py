from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "poles_zeros_final",
        level=1,
        a=Statement(
            False,
            r"If $G$ is proper and $G(0)$ is finite, then its unit step response tends to "
            r"$G(0)$.",
            r"For $G = 1/(s - 1)$, $G(0) = -1$, but the response $e^t - 1$ has no limit.",
        ),
        b=Statement(
            True,
            r"If $G$ is proper and all its poles have negative real part, then its unit step "
            r"response tends to $G(0)$.",
            r"In the partial fractions of $G(s)/s$, the pole at $0$ gives the constant $G(0)$, "
            r"and all other terms decay.",
        ),
    ),
    Pair(
        "poles_zeros_overshoot",
        level=2,
        a=Statement(
            True,
            r"The unit step response of $1/((s + a)(s + b))$ with $a, b > 0$ never exceeds its "
            r"final value.",
            r"Its derivative is the convolution of $e^{-at}$ and $e^{-bt}$, which is positive. "
            r"So it rises all the time.",
        ),
        b=Statement(
            False,
            r"If $G$ is strictly proper, $G(0) > 0$ and all poles are real and negative, then "
            r"the unit step response never exceeds its final value.",
            r"$G = (4s + 2)/((s + 1)(s + 2))$ has the response $1 + 2e^{-t} - 3e^{-2t}$, which "
            r"exceeds $1$ for $t > \ln(3/2)$.",
        ),
    ),
    Pair(
        "poles_zeros_damping",
        level=1,
        a=Statement(
            True,
            r"For $\omega_n^2/(s^2 + 2\zeta\omega_ns + \omega_n^2)$ with $0 < \zeta < 1$ and "
            r"$\omega_n > 0$, the percentage overshoot of the step response depends on $\zeta$ "
            r"alone.",
            r"Changing $\omega_n$ only rescales time. The overshoot is "
            r"$100\,e^{-\pi\zeta/\sqrt{1 - \zeta^2}}$ per cent.",
        ),
        b=Statement(
            False,
            r"For $\omega_n^2/(s^2 + 2\zeta\omega_ns + \omega_n^2)$ with $0 < \zeta < 1$ and "
            r"$\omega_n > 0$, the peak time of the step response depends on $\zeta$ alone.",
            r"The peak time is $\pi/(\omega_n\sqrt{1 - \zeta^2})$. For $\zeta = 1/2$ it halves "
            r"when $\omega_n$ goes from $1$ to $2$.",
        ),
    ),
    Pair(
        "poles_zeros_undershoot",
        level=3,
        a=Statement(
            False,
            r"If $G$ is strictly proper and has a real zero $z > 0$, then its unit step "
            r"response is unbounded.",
            r"The poles decide whether it is bounded. For example, $G = (1 - s)/((s + 1)(s + "
            r"2))$ has a zero at $1$ and two negative poles, so its step response tends to $G(0) "
            r"= 1/2$.",
        ),
        b=Statement(
            True,
            r"If $G$ is strictly proper and BIBO stable, $G(0) > 0$, and $G$ has a real zero $z "
            r"> 0$, then its unit step response is negative at some time.",
            r"At $s = z$, the Laplace transform of the step response $y$ is $\int_0^\infty "
            r"y(t)e^{-zt}\,dt = G(z)/z = 0$. Since $y$ is positive in the end, it must be "
            r"negative somewhere.",
        ),
    ),
    Pair(
        "poles_zeros_bounded",
        level=2,
        a=Statement(
            False,
            r"If $G$ is proper and its unit step response is bounded, then $G$ is BIBO stable.",
            r"$G = 1/(s^2 + 1)$ has the step response $1 - \cos t$, but the input $\sin t$ "
            r"makes the output grow without bound.",
        ),
        b=Statement(
            True,
            r"If $G$ is proper and BIBO stable, then its unit step response is bounded.",
            r"The unit step is a bounded input.",
        ),
    ),
)
