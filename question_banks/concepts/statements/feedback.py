from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "feedback_invariant",
        level=2,
        a=Statement(
            True,
            r"If $(A, B)$ is controllable, then so is $(A - BK, B)$ for every $K$.",
            r"If $w^*B = 0$, then $w^*(A - BK) = w^*A$. So the same vectors fail the Hautus "
            r"test for both pairs.",
        ),
        b=Statement(
            False,
            r"If $(A, C)$ is observable, then so is $(A - BK, C)$ for every $B$ and $K$.",
            r"Take $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$, $B = \begin{bmatrix} 1 \\ "
            r"0 \end{bmatrix}$, $C = \begin{bmatrix} 1 & 0 \end{bmatrix}$ and $K = "
            r"\begin{bmatrix} 0 & 1 \end{bmatrix}$. Then $(A, C)$ is observable. But $A - BK = "
            r"0$, so under this feedback the second state never shows in the output.",
        ),
    ),
    Pair(
        "feedback_placing",
        level=1,
        a=Statement(
            True,
            r"If $(A, B)$ is controllable, then some $K$ gives all eigenvalues of $A - BK$ "
            r"negative real part.",
            r"For a controllable pair, $\det(sI - A + BK)$ can be made any real monic "
            r"polynomial of degree $n$, such as $(s + 1)^n$.",
        ),
        b=Statement(
            False,
            r"If some $K$ gives all eigenvalues of $A - BK$ negative real part, then $(A, B)$ "
            r"is controllable.",
            r"For $A = -I$ and $B = \begin{bmatrix} 1 \\ 0 \end{bmatrix}$, $K = 0$ will do, but "
            r"the input never affects the second state.",
        ),
    ),
    Pair(
        "feedback_fixed",
        level=1,
        a=Statement(
            False,
            r"If $(A, B)$ is not controllable, then $A - BK$ has the same eigenvalues as $A$ "
            r"for every $K$.",
            r"The pair $A = -I$, $B = \begin{bmatrix} 1 \\ 0 \end{bmatrix}$ is not controllable, "
            r"but $K = \begin{bmatrix} 1 & 0 \end{bmatrix}$ moves one eigenvalue from $-1$ to "
            r"$-2$.",
        ),
        b=Statement(
            True,
            r"An uncontrollable eigenvalue of $(A, B)$ is an eigenvalue of $A - BK$ for every "
            r"$K$.",
            r"There is a $w \ne 0$ with $w^*A = \lambda w^*$ and $w^*B = 0$. Then $w^*(A - BK) "
            r"= \lambda w^*$.",
        ),
    ),
    Pair(
        "feedback_unique",
        level=2,
        a=Statement(
            True,
            r"If $(A, B)$ is controllable and has one input, then different gains $K$ give $A - "
            r"BK$ different characteristic polynomials.",
            r"In controllable canonical form, each entry of the gain is added to a coefficient "
            r"of its own.",
        ),
        b=Statement(
            False,
            r"If $(A, B)$ is controllable and has two inputs, then different gains $K$ give $A "
            r"- BK$ different characteristic polynomials.",
            r"For $A = 0$ and $B = I$, both $K = I$ and $K = \begin{bmatrix} 1 & 1 \\ 0 & 1 "
            r"\end{bmatrix}$ give $(s + 1)^2$.",
        ),
    ),
    Pair(
        "feedback_zeros",
        level=3,
        a=Statement(
            False,
            r"For one input and one output, if $A$ and $A - BK$ are invertible, then $u = -Kx + "
            r"r$ gives the same static gain from $r$ to $y$ as the plant has from $u$ to $y$.",
            r"The plant $\dot x = -x + u$, $y = x$ has the static gain $1$. With $K = 1$ it "
            r"becomes $1/2$.",
        ),
        b=Statement(
            True,
            r"For one input and one output, $\det(sI - A + BK)\,C(sI - A + BK)^{-1}B$ is the "
            r"same polynomial for every $K$.",
            r"It is the determinant of $\begin{bmatrix} sI - A + BK & B \\ -C & 0 "
            r"\end{bmatrix}$, and column operations remove $BK$. So state feedback leaves the "
            r"numerator alone.",
        ),
    ),
)
