from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "controllability_inputs",
        level=1,
        a=Statement(
            True,
            r"If $B$ has rank $n$, the number of states, then $(A, B)$ is controllable.",
            r"The controllability matrix contains the columns of $B$, so it has rank $n$ too.",
        ),
        b=Statement(
            False,
            r"If $(A, B)$ is controllable, then $B$ has rank $n$, the number of states.",
            r"For $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$ and $B = \begin{bmatrix} 0 "
            r"\\ 1 \end{bmatrix}$, the vectors $B$ and $AB$ are independent, but $B$ has rank "
            r"$1$.",
        ),
    ),
    Pair(
        "controllability_diagonal",
        level=2,
        a=Statement(
            False,
            r"If $A$ is diagonal and $B$ is one column with no zero entry, then $(A, B)$ is "
            r"controllable.",
            r"For $A = I$ and $B = \begin{bmatrix} 1 \\ 1 \end{bmatrix}$, $AB = B$, so the "
            r"controllability matrix has rank $1$.",
        ),
        b=Statement(
            True,
            r"If $A$ is diagonal with distinct diagonal entries and $B$ is one column with no "
            r"zero entry, then $(A, B)$ is controllable.",
            r"The left eigenvectors are the multiples of the unit vectors, and none is "
            r"orthogonal to $B$. So the Hautus test is passed.",
        ),
    ),
    Pair(
        "controllability_shifted",
        level=2,
        a=Statement(
            False,
            r"If $(A, B)$ is controllable, then so is $(A^2, B)$.",
            r"The pair $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$, $B = \begin{bmatrix} "
            r"0 \\ 1 \end{bmatrix}$ is controllable, but $A^2 = 0$, and $B$ alone has rank $1$.",
        ),
        b=Statement(
            True,
            r"If $(A, B)$ is controllable, then so is $(A + I, B)$.",
            r"$A + I$ has the same left eigenvectors as $A$, so the Hautus test gives the same "
            r"verdict.",
        ),
    ),
    Pair(
        "controllability_stabilizable",
        level=1,
        a=Statement(
            False,
            r"Every stabilizable pair $(A, B)$ is controllable.",
            r"For $A = \begin{bmatrix} 1 & 0 \\ 0 & -1 \end{bmatrix}$ and $B = \begin{bmatrix} 1 "
            r"\\ 0 \end{bmatrix}$, the input does not reach the second state, so the pair is not "
            r"controllable. That state decays by itself, so the pair is stabilizable.",
        ),
        b=Statement(
            True,
            r"Every controllable pair $(A, B)$ is stabilizable.",
            r"Stabilizability asks that every uncontrollable eigenvalue has negative real part, "
            r"and there is none.",
        ),
    ),
    Pair(
        "controllability_steering",
        level=3,
        a=Statement(
            False,
            r"If $(A, B)$ is controllable and the input is not limited, then for any initial "
            r"state some input holds the state there.",
            r"The pair $\dot x_1 = x_2$, $\dot x_2 = u$ is controllable. At $x = (0, 1)$, $\dot "
            r"x_1 = 1$ whatever the input is.",
        ),
        b=Statement(
            True,
            r"If $(A, B)$ is controllable and the input is not limited, then any state can be "
            r"steered to any other in any given time $T > 0$.",
            r"The Gramian $W$ on $[0, T]$ is invertible for every $T > 0$, and $u(t) = "
            r"B^Te^{A^T(T-t)}W^{-1}(x_1 - e^{AT}x_0)$ takes $x_0$ to $x_1$.",
        ),
    ),
)
