from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "realizations_poles",
        level=1,
        a=Statement(
            True,
            r"Every pole of $C(sI - A)^{-1}B$ is an eigenvalue of $A$.",
            r"It equals $C\operatorname{adj}(sI - A)B/\det(sI - A)$, whose numerator is "
            r"polynomial.",
        ),
        b=Statement(
            False,
            r"Every eigenvalue of $A$ is a pole of $C(sI - A)^{-1}B$.",
            r"For $A = \begin{bmatrix} 1 & 0 \\ 0 & -1 \end{bmatrix}$, $B = \begin{bmatrix} 0 "
            r"\\ 1 \end{bmatrix}$ and $C = \begin{bmatrix} 0 & 1 \end{bmatrix}$ it is $1/(s + "
            r"1)$, which has no pole at $1$.",
        ),
    ),
    Pair(
        "realizations_minimal",
        level=1,
        a=Statement(
            False,
            r"Every controllable realization is minimal.",
            r"The realization $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$, $B = "
            r"\begin{bmatrix} 0 \\ 1 \end{bmatrix}$, $C = \begin{bmatrix} 0 & 1 \end{bmatrix}$ "
            r"is controllable, but its transfer function $1/s$ needs only one state.",
        ),
        b=Statement(
            True,
            r"Every minimal realization is controllable.",
            r"Otherwise its controllable part alone would have the same transfer function, with "
            r"fewer states.",
        ),
    ),
    Pair(
        "realizations_equivalent",
        level=2,
        a=Statement(
            False,
            r"Two realizations with the same transfer function and the same number of states "
            r"are related by an invertible change of state.",
            r"With $B = \begin{bmatrix} 0 \\ 1 \end{bmatrix}$ and $C = \begin{bmatrix} 0 & 1 "
            r"\end{bmatrix}$, both $A = -I$ and $A = \begin{bmatrix} 1 & 0 \\ 0 & -1 "
            r"\end{bmatrix}$ give $1/(s + 1)$, but their eigenvalues differ.",
        ),
        b=Statement(
            True,
            r"Two realizations that are related by an invertible change of state have the same "
            r"transfer function.",
            r"The change $\bar x = Tx$ gives $CT^{-1}(sI - TAT^{-1})^{-1}TB = C(sI - A)^{-1}B$, "
            r"and $D$ does not change.",
        ),
    ),
    Pair(
        "realizations_proper",
        level=2,
        a=Statement(
            False,
            r"Every rational function of $s$ with real coefficients is the transfer function of "
            r"some $\dot x = Ax + Bu$, $y = Cx + Du$.",
            r"Such a transfer function tends to $D$ as $s \to \infty$, but $G(s) = s$ has no "
            r"finite limit.",
        ),
        b=Statement(
            True,
            r"The transfer function of $\dot x = Ax + Bu$, $y = Cx$ tends to $0$ as $s \to "
            r"\infty$.",
            r"It is $C(sI - A)^{-1}B = s^{-1}C(I - A/s)^{-1}B$. The inverse tends to $I$, and "
            r"the factor $s^{-1}$ to $0$.",
        ),
    ),
    Pair(
        "realizations_series",
        level=3,
        a=Statement(
            True,
            r"The series connection of two asymptotically stable state-space systems is "
            r"asymptotically stable.",
            r"Its state matrix is block triangular, with the two state matrices on the "
            r"diagonal, so it has just their eigenvalues.",
        ),
        b=Statement(
            False,
            r"The series connection of two minimal realizations is minimal.",
            r"The systems $1/(s + 1)$ and $(s + 1)/(s + 2)$ need one state each. Their series "
            r"connection has two states, but its transfer function $1/(s + 2)$ needs only one.",
        ),
    ),
)
