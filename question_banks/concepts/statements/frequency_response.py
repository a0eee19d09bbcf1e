from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "frequency_response_sine",
        level=1,
        a=Statement(
            True,
            r"If $G$ is proper and BIBO stable, then its response from rest to $\sin\omega t$ "
            r"approaches $|G(j\omega)|\sin(\omega t + \arg G(j\omega))$.",
            r"In partial fractions, the input's poles $\pm j\omega$ give this sinusoid, and the "
            r"terms of the poles of $G$ decay.",
        ),
        b=Statement(
            False,
            r"If $G$ is proper and has no pole on the imaginary axis, then its response from "
            r"rest to $\sin\omega t$ approaches $|G(j\omega)|\sin(\omega t + \arg G(j\omega))$.",
            r"For $G = 1/(s - 1)$ and $\omega = 1$, the response has the growing term $e^t/2$.",
        ),
    ),
    Pair(
        "frequency_response_decibels",
        level=1,
        a=Statement(
            False,
            r"The magnitude in dB of $G_1 + G_2$ is the sum of the magnitudes in dB of $G_1$ "
            r"and $G_2$, wherever these are finite.",
            r"Take $G_1 = G_2 = 1$, with $0$ dB each. Their sum has $20\log_{10}2 \approx 6$ dB.",
        ),
        b=Statement(
            True,
            r"The magnitude in dB of $G_1G_2$ is the sum of the magnitudes in dB of $G_1$ and "
            r"$G_2$, wherever these are finite.",
            r"The logarithm turns a product into a sum: $20\log_{10}|G_1G_2| = 20\log_{10}|G_1| "
            r"+ 20\log_{10}|G_2|$.",
        ),
    ),
    Pair(
        "frequency_response_delay",
        level=2,
        a=Statement(
            True,
            r"Multiplying $G(s)$ by the delay $e^{-s\tau}$ with $\tau > 0$ leaves the Bode "
            r"magnitude plot unchanged.",
            r"The delay has the magnitude $|e^{-j\omega\tau}| = 1$ at every frequency.",
        ),
        b=Statement(
            False,
            r"Multiplying $G(s)$ by the delay $e^{-s\tau}$ with $\tau > 0$ lowers the phase by "
            r"the same angle at every frequency.",
            r"It lowers the phase by $\omega\tau$ radians, which grows with $\omega$.",
        ),
    ),
    Pair(
        "frequency_response_mirror",
        level=2,
        a=Statement(
            True,
            r"For $a > 0$, the factors $a + s$ and $a - s$ have the same Bode magnitude plot.",
            r"Both have the magnitude $\sqrt{a^2 + \omega^2}$ at $s = j\omega$.",
        ),
        b=Statement(
            False,
            r"Two BIBO stable transfer functions with the same Bode magnitude plot and the same "
            r"static gain have the same phase plot.",
            r"Both $1$ and $(1 - s)/(1 + s)$ have magnitude $1$ and static gain $1$. At $\omega "
            r"= 1$ their phases are $0^\circ$ and $-90^\circ$.",
        ),
    ),
    Pair(
        "frequency_response_resonance",
        level=3,
        a=Statement(
            True,
            r"If $0 < \zeta < 1/2$, then the magnitude of $1/(s^2 + 2\zeta s + 1)$ exceeds $1$ "
            r"at some frequency.",
            r"At $\omega = 1$ it is $1/(2\zeta) > 1$.",
        ),
        b=Statement(
            False,
            r"If $0 < \zeta < 1$, then the magnitude of $1/(s^2 + 2\zeta s + 1)$ exceeds $1$ at "
            r"some frequency.",
            r"For $\zeta = 1/\sqrt{2}$ it is $1/\sqrt{1 + \omega^4}$, which is at most $1$.",
        ),
    ),
)
