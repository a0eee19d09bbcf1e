from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "time_varying_composition",
        level=1,
        a=Statement(
            False,
            r"For continuous $A(t)$, the transition matrix of $\dot x = A(t)x$ satisfies "
            r"$\Phi(t_1, t_0) = \Phi(t_1 - t_0, 0)$.",
            r"The equation $\dot x = 2tx$ has $\Phi(t_1, t_0) = \exp(t_1^2 - t_0^2)$. So "
            r"$\Phi(2, 1) = e^3$, but $\Phi(1, 0) = e$.",
        ),
        b=Statement(
            True,
            r"For continuous $A(t)$, the transition matrix of $\dot x = A(t)x$ satisfies "
            r"$\Phi(t_2, t_0) = \Phi(t_2, t_1)\Phi(t_1, t_0)$.",
            r"As functions of $t_2$, both sides solve the same differential equation, and they "
            r"agree at $t_2 = t_1$.",
        ),
    ),
    Pair(
        "time_varying_integral",
        level=2,
        a=Statement(
            False,
            r"For every continuous $A(t)$, $\dot x = A(t)x$ has $\Phi(t, 0) = "
            r"\exp\left(\int_0^t A(\tau)\,d\tau\right)$.",
            r"Take $A(t) = \begin{bmatrix} 0 & t \\ 0 & 1 \end{bmatrix}$ and $x(0) = (0, 1)$. "
            r"Then $x_2 = e^t$ and $x_1(1) = \int_0^1 te^t\,dt = 1$. The integral $M$ of $A$ "
            r"over $[0, 1]$ has $M^2 = M$, so the formula gives $I + (e - 1)M$, and with it "
            r"$x_1(1) = (e - 1)/2$.",
        ),
        b=Statement(
            True,
            r"For a continuous scalar $a(t)$ and a constant matrix $M$, $\dot x = a(t)Mx$ has "
            r"$\Phi(t, 0) = \exp\left(M\int_0^t a(\tau)\,d\tau\right)$.",
            r"It is $I$ at $t = 0$, and by the chain rule its derivative is $a(t)M\Phi(t, 0)$.",
        ),
    ),
    Pair(
        "time_varying_frozen",
        level=3,
        a=Statement(
            False,
            r"If $A(t)$ is continuous and all eigenvalues of $A(t)$ equal $-1$ for every $t$, "
            r"then every solution of $\dot x = A(t)x$ tends to $0$.",
            r"The matrix $A(t) = \begin{bmatrix} -1 & e^{2t} \\ 0 & -1 \end{bmatrix}$ has only "
            r"the eigenvalue $-1$, but $x(t) = (e^t/2, e^{-t})$ is a solution, and it grows.",
        ),
        b=Statement(
            True,
            r"If $A(t)$ is continuous and all eigenvalues of $A(t) + A(t)^T$ are at most $-1$ "
            r"for every $t$, then every solution of $\dot x = A(t)x$ tends to $0$.",
            r"$V = x^Tx$ has $\dot V = x^T(A + A^T)x \le -V$, so $V(t) \le e^{-t}V(0)$.",
        ),
    ),
    Pair(
        "time_varying_invertible",
        level=1,
        a=Statement(
            False,
            r"If $a(t)$ is continuous and negative for all $t \ge 0$, then every solution of "
            r"the scalar equation $\dot x = a(t)x$ tends to $0$.",
            r"For $a(t) = -e^{-t}$, $x(t) = x(0)\exp(e^{-t} - 1)$ tends to $x(0)/e$.",
        ),
        b=Statement(
            True,
            r"For continuous $A(t)$, the transition matrix $\Phi(t, t_0)$ of $\dot x = A(t)x$ "
            r"is always invertible.",
            r"Its inverse is $\Phi(t_0, t)$, since $\Phi(t_0, t)\Phi(t, t_0) = \Phi(t_0, t_0) = "
            r"I$.",
        ),
    ),
    Pair(
        "time_varying_pointwise",
        level=2,
        a=Statement(
            True,
            r"If $A(t)$ and $B(t)$ are continuous and $B(t)$ has rank $n$, the number of "
            r"states, for every $t$, then the system is controllable on $[0, 1]$.",
            r"The Gramian is the integral of $\Phi(1, t)B(t)B(t)^T\Phi(1, t)^T$, which is "
            r"positive definite for each $t$.",
        ),
        b=Statement(
            False,
            r"If $A(t)$ and $B(t)$ are continuous and the system is controllable on $[0, 1]$, "
            r"then the constant pair $(A(t), B(t))$ is controllable for some $t$.",
            r"For $A = 0$ and $B(t) = \begin{bmatrix} 1 \\ t \end{bmatrix}$, the Gramian "
            r"$\begin{bmatrix} 1 & 1/2 \\ 1/2 & 1/3 \end{bmatrix}$ is invertible, but the "
            r"controllability matrix of each constant pair has rank $1$.",
        ),
    ),
)
