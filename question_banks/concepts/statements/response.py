from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "response_product",
        level=2,
        a=Statement(
            True,
            r"If $A$ and $M$ are $n \times n$ and $AM = MA$, then $e^{A+M} = e^Ae^M$.",
            r"Since they commute, the binomial theorem holds for $(A + M)^k$, and the two "
            r"series multiply as they do for numbers.",
        ),
        b=Statement(
            False,
            r"If $A$ and $M$ are $n \times n$, then $e^{A+M} = e^Ae^M$.",
            r"Take $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$ and $M = A^T$. The top "
            r"left entry of $e^Ae^M = (I + A)(I + M)$ is $2$. As $(A + M)^2 = I$, the series "
            r"gives $\cosh 1 \approx 1.54$ for that entry of $e^{A+M}$.",
        ),
    ),
    Pair(
        "response_inverse",
        level=1,
        a=Statement(
            False,
            r"If $A$ is singular, then $e^{At}$ is singular for some $t$.",
            r"The matrix $A = 0$ is singular, but $e^{At} = I$ at all times.",
        ),
        b=Statement(
            True,
            r"For every square $A$ and every $t$, the matrix $e^{At}$ is invertible.",
            r"Its inverse is $e^{-At}$: since $At$ and $-At$ commute, $e^{At}e^{-At} = e^{0} = "
            r"I$.",
        ),
    ),
    Pair(
        "response_entries",
        level=1,
        a=Statement(
            True,
            r"If $A$ is diagonal, then $e^{At}$ is diagonal with the entries $e^{a_{ii}t}$.",
            r"Each $A^k$ is diagonal with the entries $a_{ii}^k$, so the series sums entry by "
            r"entry.",
        ),
        b=Statement(
            False,
            r"For every square $A$, the entries of $e^{At}$ are $e^{a_{ij}t}$.",
            r"For the $2 \times 2$ zero matrix, $e^{At} = I$ has zeros off the diagonal, but "
            r"$e^{0} = 1$.",
        ),
    ),
    Pair(
        "response_modes",
        level=2,
        a=Statement(
            False,
            r"If $A$ has a positive eigenvalue, then every solution of $\dot x = Ax$ with $x(0) "
            r"\ne 0$ is unbounded for $t \ge 0$.",
            r"For $A = \begin{bmatrix} 1 & 0 \\ 0 & -1 \end{bmatrix}$ and $x(0) = (0, 1)$, the "
            r"solution $(0, e^{-t})$ decays.",
        ),
        b=Statement(
            True,
            r"If $Av = \lambda v$ for a real vector $v$ and $x(0) = v$, then $\dot x = Ax$ has "
            r"the solution $x(t) = e^{\lambda t}v$.",
            r"It starts at $v$, and its derivative is $\lambda e^{\lambda t}v = Ae^{\lambda "
            r"t}v$.",
        ),
    ),
    Pair(
        "response_repeated",
        level=3,
        a=Statement(
            False,
            r"If $\lambda$ is a repeated eigenvalue of $A$, then some entry of $e^{At}$ has a "
            r"term in $te^{\lambda t}$.",
            r"For the $2 \times 2$ matrix $A = -I$, $e^{At} = e^{-t}I$. Such a term needs a "
            r"Jordan block larger than $1 \times 1$.",
        ),
        b=Statement(
            True,
            r"If $A^2 = 0$, then $e^{At} = I + At$.",
            r"All terms of the series $\sum_k A^kt^k/k!$ from $k = 2$ on vanish.",
        ),
    ),
)
