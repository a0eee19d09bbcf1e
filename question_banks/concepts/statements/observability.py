from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "observability_dual",
        level=1,
        a=Statement(
            True,
            r"$(A, C)$ is observable if and only if $(A^T, C^T)$ is controllable.",
            r"The observability matrix of the first pair is the transpose of the "
            r"controllability matrix of the second.",
        ),
        b=Statement(
            False,
            r"$(A, C)$ is observable if and only if $(A, C^T)$ is controllable.",
            r"The pair $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$, $C = \begin{bmatrix} "
            r"1 & 0 \end{bmatrix}$ is observable, as $C$ and $CA$ are independent. But $AC^T = "
            r"0$, so $(A, C^T)$ is not controllable.",
        ),
    ),
    Pair(
        "observability_silent",
        level=2,
        a=Statement(
            False,
            r"If $(A, C)$ is observable, $\dot x = Ax$, and $y = Cx$ is zero at $t = 0$, then "
            r"$x(0) = 0$.",
            r"The pair $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$, $C = \begin{bmatrix} "
            r"1 & 0 \end{bmatrix}$ is observable, and $x(0) = (0, 1)$ gives $y(0) = 0$.",
        ),
        b=Statement(
            True,
            r"If $(A, C)$ is observable, $\dot x = Ax$, and $y = Cx$ is zero for all $t \ge 0$, "
            r"then $x(0) = 0$.",
            r"The derivatives of $y$ at $0$ give $CA^kx(0) = 0$ for all $k$, and the "
            r"observability matrix has full column rank.",
        ),
    ),
    Pair(
        "observability_sensors",
        level=1,
        a=Statement(
            True,
            r"If $(A, C)$ is observable, it stays so when a row is added to $C$.",
            r"The observability matrix only gains rows, so its rank cannot fall.",
        ),
        b=Statement(
            False,
            r"If $(A, C)$ is observable and $C$ has two rows, then at least one of these rows "
            r"alone makes the pair observable.",
            r"With two states, $A = 0$ and $C = I$, the output is the whole state. But each row "
            r"alone shows one constant state and nothing of the other.",
        ),
    ),
    Pair(
        "observability_detectable",
        level=2,
        a=Statement(
            True,
            r"If $\dot x = Ax$ is asymptotically stable, then $(A, C)$ is detectable for every "
            r"$C$.",
            r"All eigenvalues have negative real part, so the unobservable ones do too.",
        ),
        b=Statement(
            False,
            r"If $\dot x = Ax$ is asymptotically stable, then $(A, C)$ is observable for every "
            r"$C \ne 0$.",
            r"For $A = -I$ and $C = \begin{bmatrix} 1 & 0 \end{bmatrix}$, the second state "
            r"never affects the output.",
        ),
    ),
    Pair(
        "observability_subspace",
        level=3,
        a=Statement(
            True,
            r"If $x$ is in the unobservable subspace of $(A, C)$, then so is $Ax$.",
            r"The subspace consists of the $x$ with $CA^kx = 0$ for all $k \ge 0$, and "
            r"$CA^k(Ax) = CA^{k+1}x$.",
        ),
        b=Statement(
            False,
            r"If $Cx = 0$, then $x$ is in the unobservable subspace of $(A, C)$.",
            r"For $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$, $C = \begin{bmatrix} 1 & "
            r"0 \end{bmatrix}$ and $x = (0, 1)$, $Cx = 0$ but $CAx = 1$.",
        ),
    ),
)
