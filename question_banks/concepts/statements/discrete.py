from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "discrete_circle",
        level=1,
        a=Statement(
            True,
            r"If all eigenvalues of $A$ have modulus less than $1$, then every solution of "
            r"$x[k+1] = Ax[k]$ tends to $0$.",
            r"By the Jordan form, the entries of $A^k$ are, for large $k$, sums of terms "
            r"$k^i\lambda^k$, which tend to $0$.",
        ),
        b=Statement(
            False,
            r"If all eigenvalues of $A$ have negative real part, then every solution of $x[k+1] "
            r"= Ax[k]$ tends to $0$.",
            r"The scalar $A = -2$ is negative, but $x[k] = (-2)^kx[0]$ grows. In discrete time "
            r"the moduli decide.",
        ),
    ),
    Pair(
        "discrete_deadbeat",
        level=2,
        a=Statement(
            False,
            r"If all eigenvalues of $A$ are $0$, then every solution of $x[k+1] = Ax[k]$ has "
            r"$x[1] = 0$.",
            r"Both eigenvalues of $A = \begin{bmatrix} 0 & 1 \\ 0 & 0 \end{bmatrix}$ are $0$, "
            r"but $x[0] = (0, 1)$ gives $x[1] = (1, 0)$.",
        ),
        b=Statement(
            True,
            r"If all eigenvalues of the $n \times n$ matrix $A$ are $0$, then every solution of "
            r"$x[k+1] = Ax[k]$ has $x[n] = 0$.",
            r"The characteristic polynomial is $z^n$, so $A^n = 0$ by Cayley--Hamilton.",
        ),
    ),
    Pair(
        "discrete_sampled",
        level=1,
        a=Statement(
            True,
            r"If $\dot x = Ax$ is asymptotically stable, then so is $x[k+1] = e^{Ah}x[k]$ for "
            r"every $h > 0$.",
            r"Each eigenvalue $\lambda$ of $A$ becomes $e^{\lambda h}$, whose modulus is "
            r"$e^{h\operatorname{Re}\lambda} < 1$.",
        ),
        b=Statement(
            False,
            r"If $\dot x = Ax$ is asymptotically stable, then so is its Euler approximation "
            r"$x[k+1] = (I + hA)x[k]$ for every $h > 0$.",
            r"For $A = -1$ and $h = 3$, the approximation is $x[k+1] = -2x[k]$, which is "
            r"unstable.",
        ),
    ),
    Pair(
        "discrete_hold",
        level=3,
        a=Statement(
            False,
            r"If $(A, B)$ is controllable, then its zero-order-hold model can reach every state "
            r"from $0$ for every sampling period $h > 0$.",
            r"The pair $A = \begin{bmatrix} 0 & 1 \\ -1 & 0 \end{bmatrix}$, $B = \begin{bmatrix} "
            r"0 \\ 1 \end{bmatrix}$ is controllable, and $e^{At}B = (\sin t, \cos t)$. For $h = "
            r"2\pi$, the sampled input matrix $\int_0^h e^{At}B\,dt$ is zero.",
        ),
        b=Statement(
            True,
            r"If the zero-order-hold model of $(A, B)$ can reach every state from $0$ for some "
            r"sampling period, then $(A, B)$ is controllable.",
            r"The piecewise constant inputs that reach each state are inputs of the continuous "
            r"system too.",
        ),
    ),
    Pair(
        "discrete_origin",
        level=2,
        a=Statement(
            False,
            r"If $x[k+1] = Ax[k] + Bu[k]$ can be steered from every state to $0$, then it can "
            r"reach every state from $0$.",
            r"With $A = 0$ and $B = 0$, every state goes to $0$ in one step, and no other state "
            r"is ever reached.",
        ),
        b=Statement(
            True,
            r"If $x[k+1] = Ax[k] + Bu[k]$ can reach every state from $0$, then it can be "
            r"steered from every state to $0$.",
            r"Every state can be reached in $n$ steps. The input that takes $0$ to $-A^nx[0]$ "
            r"takes $x[0]$ to $0$.",
        ),
    ),
)
