from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "linear_algebra_diagonalizable",
        level=1,
        a=Statement(
            False,
            r"An $n \times n$ matrix that is diagonalizable over the complex numbers has $n$ "
            r"distinct eigenvalues.",
            r"The $2 \times 2$ identity is diagonal, and its only eigenvalue is $1$.",
        ),
        b=Statement(
            True,
            r"An $n \times n$ matrix with $n$ distinct eigenvalues is diagonalizable over the "
            r"complex numbers.",
            r"Eigenvectors of distinct eigenvalues are independent, so these $n$ form a basis.",
        ),
    ),
    Pair(
        "linear_algebra_singular",
        level=1,
        a=Statement(
            True,
            r"A square matrix that has the eigenvalue $0$ is not invertible.",
            r"There is a $v \ne 0$ with $Av = 0$. An inverse would give $v = A^{-1}0 = 0$.",
        ),
        b=Statement(
            False,
            r"A square matrix whose only eigenvalue, real or complex, is $0$ is the zero "
            r"matrix.",
            r"The matrix $\begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$ is not zero, but its "
            r"characteristic polynomial is $s^2$, so $0$ is its only eigenvalue.",
        ),
    ),
    Pair(
        "linear_algebra_similar",
        level=2,
        a=Statement(
            True,
            r"Similar matrices have the same characteristic polynomial.",
            r"For every invertible $T$, $\det(sI - T^{-1}AT) = \det T^{-1} \det(sI - A) \det T = "
            r"\det(sI - A)$.",
        ),
        b=Statement(
            False,
            r"Square matrices with the same characteristic polynomial are similar.",
            r"Both $\begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$ and the $2 \times 2$ zero "
            r"matrix have the characteristic polynomial $s^2$. Their ranks differ, so they are "
            r"not similar.",
        ),
    ),
    Pair(
        "linear_algebra_powers",
        level=2,
        a=Statement(
            True,
            r"For every $n \times n$ matrix $A$, $A^n$ is a linear combination of $I, A, \dots, "
            r"A^{n-1}$.",
            r"By Cayley--Hamilton, $A$ satisfies its characteristic polynomial, which is monic "
            r"of degree $n$. Solve that equation for $A^n$.",
        ),
        b=Statement(
            False,
            r"For every $n \times n$ matrix $A$, the matrices $I, A, \dots, A^{n-1}$ are "
            r"linearly independent.",
            r"For $n = 2$ and $A = I$, the list consists of $I$ and $A$, which are equal and so "
            r"dependent.",
        ),
    ),
    Pair(
        "linear_algebra_blocks",
        level=3,
        a=Statement(
            True,
            r"The number of Jordan blocks of $A$ for an eigenvalue $\lambda$ equals the "
            r"dimension of $\ker(A - \lambda I)$.",
            r"The dimension is the same for $A$ and its Jordan form, where each block for "
            r"$\lambda$ contributes exactly one independent eigenvector.",
        ),
        b=Statement(
            False,
            r"The number of Jordan blocks of $A$ for an eigenvalue $\lambda$ equals the "
            r"multiplicity of $\lambda$ as a root of $\det(sI - A)$.",
            r"The matrix $\begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$ is one Jordan block, "
            r"and $0$ is a double root of $s^2$.",
        ),
    ),
)
