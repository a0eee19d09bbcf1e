from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "modelling_superposition",
        level=1,
        a=Statement(
            True,
            r"For $\dot x = Ax + Bu$, $y = Cx$ with $x(0) = 0$, doubling the input doubles the "
            r"output.",
            r"The output is $\int_0^t Ce^{A(t-\tau)}Bu(\tau)\,d\tau$, which is linear in $u$.",
        ),
        b=Statement(
            False,
            r"For $\dot x = Ax + Bu$, $y = Cx$ with any fixed $x(0)$, doubling the input "
            r"doubles the output.",
            r"Take $\dot x = u$, $y = x$ and $x(0) = 1$. The input $1$ gives $y = 1 + t$, and "
            r"the input $2$ gives $1 + 2t$, not $2 + 2t$.",
        ),
    ),
    Pair(
        "modelling_gain",
        level=1,
        a=Statement(
            True,
            r"The system $y(t) = t\,u(t)$ is linear.",
            r"For all inputs and constants, $t(au_1 + bu_2) = a\,tu_1 + b\,tu_2$.",
        ),
        b=Statement(
            False,
            r"The system $y(t) = t\,u(t)$ is time-invariant.",
            r"A unit step at time $0$ gives $y(1) = 1$. The same step at time $1$ gives $y(2) = "
            r"2$, so the output is not just delayed.",
        ),
    ),
    Pair(
        "modelling_equilibria",
        level=1,
        a=Statement(
            True,
            r"If $A$ is invertible, then $x = 0$ is the only equilibrium of $\dot x = Ax$.",
            r"An equilibrium satisfies $Ax = 0$, so $x = A^{-1}0 = 0$.",
        ),
        b=Statement(
            False,
            r"For every $A$, $x = 0$ is the only equilibrium of $\dot x = Ax$.",
            r"For $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$, every state with $x_2 = "
            r"0$ is an equilibrium.",
        ),
    ),
    Pair(
        "modelling_coordinates",
        level=2,
        a=Statement(
            True,
            r"An invertible change of state $\bar x = Tx$ leaves the eigenvalues of the state "
            r"matrix unchanged.",
            r"The new matrix is $TAT^{-1}$, and $\det(sI - TAT^{-1}) = \det T \det(sI - A) \det "
            r"T^{-1} = \det(sI - A)$.",
        ),
        b=Statement(
            False,
            r"An invertible change of state $\bar x = Tx$ leaves the eigenvectors of the state "
            r"matrix unchanged.",
            r"Swapping the two states turns $\begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$ into "
            r"$\begin{bmatrix} 0 & 0 \\ 1 & 0 \end{bmatrix}$. The vector $(1, 0)$ is an "
            r"eigenvector of the first only.",
        ),
    ),
    Pair(
        "modelling_linearized",
        level=3,
        a=Statement(
            False,
            r"Let $f$ be smooth with $f(0) = 0$. If no eigenvalue of its Jacobian at $0$ has "
            r"positive real part, then $0$ is a stable equilibrium of $\dot x = f(x)$.",
            r"For $\dot x = x^3$ the Jacobian is $0$, but $x$ moves away from $0$ from every "
            r"$x(0) \ne 0$.",
        ),
        b=Statement(
            True,
            r"Let $f$ be smooth with $f(0) = 0$. If all eigenvalues of its Jacobian at $0$ have "
            r"negative real part, then $0$ is an asymptotically stable equilibrium of $\dot x = "
            r"f(x)$.",
            r"With $A$ the Jacobian, solve $A^TP + PA = -I$. Then $V = x^TPx$ is positive "
            r"definite and $\dot V = -\|x\|^2 + O(\|x\|^3)$ is negative near $0$.",
        ),
    ),
)
