from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "observers_existence",
        level=1,
        a=Statement(
            False,
            r"If $(A, B)$ is controllable and $C \ne 0$, then some $L$ gives all eigenvalues of "
            r"$A - LC$ negative real part.",
            r"For $A = \begin{bmatrix} 1 & 0 \\ 0 & -1 \end{bmatrix}$, $B = \begin{bmatrix} 1 "
            r"\\ 1 \end{bmatrix}$ and $C = \begin{bmatrix} 0 & 1 \end{bmatrix}$, the pair $(A, "
            r"B)$ is controllable, but $A - LC$ keeps the eigenvalue $1$.",
        ),
        b=Statement(
            True,
            r"If $(A, C)$ is observable, then some $L$ gives all eigenvalues of $A - LC$ "
            r"negative real part.",
            r"$(A^T, C^T)$ is controllable, so $L^T$ can place the eigenvalues of $A^T - "
            r"C^TL^T$, which are those of $A - LC$.",
        ),
    ),
    Pair(
        "observers_error",
        level=1,
        a=Statement(
            False,
            r"For $\dot x = Ax + Bu$, $y = Cx$ and the observer $\dot{\hat x} = A\hat x + Bu + "
            r"L(y - C\hat x)$, the error $x - \hat x$ can tend to $0$ from every initial error "
            r"only if $\dot x = Ax$ is asymptotically stable.",
            r"For $A = C = 1$ and $L = 2$, the plant is unstable and the error obeys $\dot e = "
            r"-e$.",
        ),
        b=Statement(
            True,
            r"For $\dot x = Ax + Bu$, $y = Cx$ and the observer $\dot{\hat x} = A\hat x + Bu + "
            r"L(y - C\hat x)$, the error $x - \hat x$ does not depend on $u$.",
            r"Subtracting gives $\dot e = (A - LC)e$ for $e = x - \hat x$.",
        ),
    ),
    Pair(
        "observers_separation",
        level=2,
        a=Statement(
            True,
            r"With $u = -K\hat x$ and a full-order observer of gain $L$ for the exact model, "
            r"the closed loop has the eigenvalues of $A - BK$ together with those of $A - LC$.",
            r"In the coordinates $x$ and $x - \hat x$, the state matrix is block triangular "
            r"with these two blocks on its diagonal.",
        ),
        b=Statement(
            False,
            r"If all eigenvalues of $A - BK$ and of $A - LC$ have negative real part, then so "
            r"have those of the controller's own state matrix $A - BK - LC$.",
            r"Take $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$, $B = \begin{bmatrix} 0 "
            r"\\ 1 \end{bmatrix}$, $C = \begin{bmatrix} 1 & 1 \end{bmatrix}$, $K = "
            r"\begin{bmatrix} 3 & 1 \end{bmatrix}$ and $L = \begin{bmatrix} 3 \\ 1 "
            r"\end{bmatrix}$. Then $A - BK$ and $A - LC$ have the stable polynomials $s^2 + s + "
            r"3$ and $s^2 + 4s + 1$. But $A - BK - LC$ has the determinant $-2$, and so a "
            r"positive eigenvalue.",
        ),
    ),
    Pair(
        "observers_static",
        level=3,
        a=Statement(
            False,
            r"If $(A, B, C)$ is controllable and observable, then some constant output feedback "
            r"$u = -Fy$ makes the closed loop asymptotically stable.",
            r"For the double integrator $\ddot y = u$, the closed loop has the polynomial $s^2 "
            r"+ F$, whose roots add up to $0$.",
        ),
        b=Statement(
            True,
            r"If $(A, B, C)$ is controllable and observable, then some dynamic output feedback "
            r"makes the closed loop asymptotically stable.",
            r"Choose $K$ and $L$ so that $A - BK$ and $A - LC$ are stable, and feed back the "
            r"observer's estimate. The loop has just their eigenvalues.",
        ),
    ),
    Pair(
        "observers_injection",
        level=2,
        a=Statement(
            False,
            r"If $(A, C)$ is detectable, then the choice of $L$ can make $\det(sI - A + LC)$ "
            r"any real monic polynomial of degree $n$.",
            r"The pair $A = -I$, $C = \begin{bmatrix} 1 & 0 \end{bmatrix}$ is detectable, but "
            r"$-1$ is an eigenvalue of $A - LC$ for every $L$.",
        ),
        b=Statement(
            True,
            r"If $(A, C)$ is observable, then so is $(A - LC, C)$ for every $L$.",
            r"If $Cv = 0$, then $(A - LC)v = Av$. So the same vectors fail the Hautus test for "
            r"both pairs.",
        ),
    ),
)
