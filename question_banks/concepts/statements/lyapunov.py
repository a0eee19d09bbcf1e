from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "lyapunov_equation",
        level=1,
        a=Statement(
            True,
            r"If $\dot x = Ax$ is asymptotically stable, then $A^TP + PA = -I$ has a symmetric "
            r"positive definite solution $P$.",
            r"The integral $P = \int_0^\infty e^{A^Tt}e^{At}\,dt$ converges, is positive "
            r"definite and solves the equation.",
        ),
        b=Statement(
            False,
            r"If $A^TP + PA = -I$ has a symmetric solution $P$, then $\dot x = Ax$ is "
            r"asymptotically stable.",
            r"The scalar system $\dot x = x$ is unstable, yet $2P = -1$ has the solution $P = "
            r"-1/2$. Stability follows only if $P$ is positive definite.",
        ),
    ),
    Pair(
        "lyapunov_norm",
        level=2,
        a=Statement(
            False,
            r"If $\dot x = Ax$ is asymptotically stable, then $A + A^T$ is negative definite.",
            r"The matrix $A = \begin{bmatrix} -1 & 3 \\ 0 & -1 \end{bmatrix}$ has only the "
            r"eigenvalue $-1$. But $x = (1, 1)$ gives $x^T(A + A^T)x = 2 > 0$.",
        ),
        b=Statement(
            True,
            r"If $A + A^T$ is negative definite, then $\dot x = Ax$ is asymptotically stable.",
            r"The Lyapunov function $V = x^Tx$ is positive definite, and $\dot V = x^T(A + "
            r"A^T)x$ is negative definite.",
        ),
    ),
    Pair(
        "lyapunov_semidefinite",
        level=2,
        a=Statement(
            False,
            r"If $P$ is symmetric positive definite and $A^TP + PA$ is negative semidefinite, "
            r"then every solution of $\dot x = Ax$ tends to $0$.",
            r"For $A = \begin{bmatrix} 0 & 1 \\ -1 & 0 \end{bmatrix}$ and $P = I$, $A^TP + PA = "
            r"0$, and the solutions run on circles.",
        ),
        b=Statement(
            True,
            r"If $P$ is symmetric positive definite and $A^TP + PA$ is negative semidefinite, "
            r"then every solution of $\dot x = Ax$ is bounded for $t \ge 0$.",
            r"$V = x^TPx$ never grows, so $x$ stays in the ellipsoid $V \le V(x(0))$.",
        ),
    ),
    Pair(
        "lyapunov_definite",
        level=1,
        a=Statement(
            False,
            r"A symmetric matrix whose entries are all positive is positive definite.",
            r"For $P = \begin{bmatrix} 1 & 2 \\ 2 & 1 \end{bmatrix}$ and $x = (1, -1)$, $x^TPx "
            r"= -2$.",
        ),
        b=Statement(
            True,
            r"A symmetric positive definite matrix has only positive entries on its diagonal.",
            r"The entry $p_{ii}$ is $x^TPx$ for the $i$th unit vector $x$.",
        ),
    ),
    Pair(
        "lyapunov_output",
        level=3,
        a=Statement(
            True,
            r"If $(A, C)$ is observable and $A^TP + PA = -C^TC$ has a symmetric positive "
            r"definite solution, then $\dot x = Ax$ is asymptotically stable.",
            r"Let $Av = \lambda v$ with $v \ne 0$. Multiplying the equation by $v^*$ and $v$ "
            r"gives $2(\operatorname{Re}\lambda)\,v^*Pv = -\|Cv\|^2$. Here $v^*Pv > 0$, and "
            r"observability gives $Cv \ne 0$, so $\operatorname{Re}\lambda < 0$.",
        ),
        b=Statement(
            False,
            r"If $\dot x = Ax$ is asymptotically stable and $C \ne 0$, then the solution of "
            r"$A^TP + PA = -C^TC$ is positive definite.",
            r"For $A = -I$ and $C = \begin{bmatrix} 1 & 0 \end{bmatrix}$, the solution $P = "
            r"\begin{bmatrix} 1/2 & 0 \\ 0 & 0 \end{bmatrix}$ is singular.",
        ),
    ),
)
