from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "nyquist_encircling",
        level=1,
        a=Statement(
            True,
            r"If $L$ is strictly proper, all its poles have negative real part, and its Nyquist "
            r"curve neither meets nor encircles $-1$, then the closed loop is stable.",
            r"The number of unstable closed-loop poles is that of $L$ plus the net number of "
            r"clockwise encirclements, here $0 + 0$.",
        ),
        b=Statement(
            False,
            r"If $L$ is strictly proper, has no pole on the imaginary axis, and its Nyquist "
            r"curve neither meets nor encircles $-1$, then the closed loop is stable.",
            r"$L = 1/(s - 2)$ has $|L(j\omega)| \le 1/2$, so its curve stays clear of $-1$. The "
            r"closed loop has a pole at $1$.",
        ),
    ),
    Pair(
        "nyquist_unstable",
        level=2,
        a=Statement(
            True,
            r"If $L$ is strictly proper, has exactly one pole with positive real part, which is "
            r"simple, and none on the imaginary axis, and the closed loop is stable, then the "
            r"Nyquist curve encircles $-1$.",
            r"By the Nyquist criterion, stability needs one net anticlockwise encirclement for "
            r"each unstable pole of $L$.",
        ),
        b=Statement(
            False,
            r"If $L$ is strictly proper, has no pole on the imaginary axis, and its Nyquist "
            r"curve encircles $-1$, then the closed loop is unstable.",
            r"The curve of $L = 2/(s - 1)$ is the circle of radius $1$ about $-1$, and the "
            r"closed loop has its pole at $-1$.",
        ),
    ),
    Pair(
        "nyquist_small",
        level=1,
        a=Statement(
            False,
            r"If $L$ is strictly proper and BIBO stable, and $|L(j\omega)| > 1$ for some "
            r"$\omega$, then the closed loop is unstable.",
            r"$L = 2/(s + 1)$ has $|L(0)| = 2$, and the closed loop has its pole at $-3$.",
        ),
        b=Statement(
            True,
            r"If $L$ is strictly proper and BIBO stable, and $|L(j\omega)| < 1$ for all "
            r"$\omega$, then the closed loop is stable.",
            r"The Nyquist curve stays inside the unit circle, so it cannot meet or encircle "
            r"$-1$, and $L$ has no unstable pole.",
        ),
    ),
    Pair(
        "nyquist_crossover",
        level=2,
        a=Statement(
            False,
            r"Multiplying $L$ by a constant $k > 0$ leaves the frequencies at which its "
            r"magnitude is $1$ unchanged.",
            r"For $L = 1/s$, the magnitude of $kL$ is $1$ at $\omega = k$, which moves with $k$.",
        ),
        b=Statement(
            True,
            r"Multiplying $L$ by a constant $k > 0$ leaves the frequencies at which its phase "
            r"is $-180^\circ$ unchanged.",
            r"A positive constant has phase $0$, so the whole phase plot stays as it is.",
        ),
    ),
    Pair(
        "nyquist_lowering",
        level=3,
        a=Statement(
            False,
            r"If $L$ is strictly proper and its closed loop is stable, then so is the closed "
            r"loop of $kL$ for every $k$ with $0 < k < 1$.",
            r"For $L = 2/(s - 1)$, the closed loop of $kL$ has its pole at $1 - 2k$. That is "
            r"stable for $k = 1$, but not for $k = 1/4$.",
        ),
        b=Statement(
            True,
            r"If $L$ is strictly proper and BIBO stable, and $\operatorname{Re}L(j\omega) \ge "
            r"0$ for all $\omega$, then the closed loop of $kL$ is stable for every $k > 0$.",
            r"The Nyquist curve of $kL$ stays in the closed right half-plane, so it cannot meet "
            r"or encircle $-1$.",
        ),
    ),
)
