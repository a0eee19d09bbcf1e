from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "stability_bibo",
        level=1,
        a=Statement(
            False,
            r"If $\dot x = Ax + Bu$, $y = Cx$ is BIBO stable, then $\dot x = Ax$ is "
            r"asymptotically stable.",
            r"Take $A = \begin{bmatrix} 1 & 0 \\ 0 & -1 \end{bmatrix}$, $B = \begin{bmatrix} 0 "
            r"\\ 1 \end{bmatrix}$ and $C = \begin{bmatrix} 0 & 1 \end{bmatrix}$. The transfer "
            r"function is $1/(s + 1)$, but $A$ has the eigenvalue $1$.",
        ),
        b=Statement(
            True,
            r"If $\dot x = Ax$ is asymptotically stable, then $\dot x = Ax + Bu$, $y = Cx$ is "
            r"BIBO stable.",
            r"Every pole of $C(sI - A)^{-1}B$ is an eigenvalue of $A$, and so has negative real "
            r"part.",
        ),
    ),
    Pair(
        "stability_axis",
        level=2,
        a=Statement(
            True,
            r"If the eigenvalues of $A$ are distinct and none has positive real part, then "
            r"every solution of $\dot x = Ax$ is bounded for $t \ge 0$.",
            r"$A$ is diagonalizable, so each solution is a sum of terms $e^{\lambda t}v$ with "
            r"$|e^{\lambda t}| \le 1$.",
        ),
        b=Statement(
            False,
            r"If no eigenvalue of $A$ has positive real part, then every solution of $\dot x = "
            r"Ax$ is bounded for $t \ge 0$.",
            r"For $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$ both eigenvalues are $0$, "
            r"but $x(t) = (t, 1)$ is an unbounded solution.",
        ),
    ),
    Pair(
        "stability_trace",
        level=1,
        a=Statement(
            True,
            r"If $\dot x = Ax$ is asymptotically stable, then the trace of $A$ is negative.",
            r"The trace is the sum of the eigenvalues, and each has negative real part.",
        ),
        b=Statement(
            False,
            r"If the trace of $A$ is negative, then $\dot x = Ax$ is asymptotically stable.",
            r"The matrix $\begin{bmatrix} 1 & 0 \\ 0 & -2 \end{bmatrix}$ has the trace $-1$ and "
            r"the eigenvalue $1$.",
        ),
    ),
    Pair(
        "stability_coefficients",
        level=2,
        a=Statement(
            True,
            r"If all roots of a real monic polynomial have negative real part, then all its "
            r"coefficients are positive.",
            r"It is a product of factors $s + a$ and $s^2 + bs + c$ with $a, b, c > 0$.",
        ),
        b=Statement(
            False,
            r"If all coefficients of a real monic polynomial are positive, then all its roots "
            r"have negative real part.",
            r"The polynomial $s^3 + s^2 + s + 1 = (s + 1)(s^2 + 1)$ has the roots $\pm j$.",
        ),
    ),
    Pair(
        "stability_combined",
        level=3,
        a=Statement(
            True,
            r"If $\dot x = Ax$ is asymptotically stable, then so is $\dot x = A^Tx$.",
            r"A matrix and its transpose have the same characteristic polynomial.",
        ),
        b=Statement(
            False,
            r"If $\dot x = Ax$ and $\dot x = Mx$ are asymptotically stable and of the same "
            r"size, then so is $\dot x = (A + M)x$.",
            r"Both $A = \begin{bmatrix} -1 & 3 \\ 0 & -1 \end{bmatrix}$ and $M = A^T$ have only "
            r"the eigenvalue $-1$, but $A + M$ has the eigenvalues $1$ and $-5$.",
        ),
    ),
)
