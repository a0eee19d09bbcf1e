from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "optimal_stabilizing",
        level=1,
        a=Statement(
            False,
            r"If $(A, B)$ is controllable, $Q$ is positive semidefinite and $R$ positive "
            r"definite, then the input that minimizes $\int_0^\infty (x^TQx + u^TRu)\,dt$ among "
            r"all inputs takes the state to $0$.",
            r"For $\dot x = x + u$, $Q = 0$ and $R = 1$, the input $u = 0$ costs nothing and "
            r"lets $x$ grow.",
        ),
        b=Statement(
            True,
            r"If $(A, B)$ is controllable and $Q$ and $R$ are positive definite, then the "
            r"feedback that minimizes $\int_0^\infty (x^TQx + u^TRu)\,dt$ makes the closed loop "
            r"asymptotically stable.",
            r"Controllability makes the least cost finite. With $Q$ positive definite, a mode "
            r"that does not decay would make it infinite.",
        ),
    ),
    Pair(
        "optimal_scaling",
        level=1,
        a=Statement(
            False,
            r"In an LQR problem with $(A, B)$ controllable and $Q$, $R$ positive definite, "
            r"doubling $Q$ alone doubles the optimal gain.",
            r"For $\dot x = u$ and $R = 1$, the Riccati equation is $P^2 = Q$, so $K = "
            r"\sqrt{Q}$. Doubling $Q$ multiplies it by $\sqrt{2}$.",
        ),
        b=Statement(
            True,
            r"In an LQR problem with $(A, B)$ controllable and $Q$, $R$ positive definite, "
            r"doubling both $Q$ and $R$ leaves the optimal gain unchanged.",
            r"The cost of every input doubles, so the same input is best.",
        ),
    ),
    Pair(
        "optimal_riccati",
        level=2,
        a=Statement(
            False,
            r"If $(A, B)$ is controllable and $Q$, $R$ are positive definite, then $A^TP + PA - "
            r"PBR^{-1}B^TP + Q = 0$ has exactly one symmetric solution $P$.",
            r"For $A = 0$ and $B = Q = R = 1$ the equation is $1 - P^2 = 0$, and both $P = 1$ "
            r"and $P = -1$ solve it.",
        ),
        b=Statement(
            True,
            r"For $b \ne 0$ and $q, r > 0$, the scalar Riccati equation $2ap - b^2p^2/r + q = "
            r"0$ has exactly one positive solution $p$.",
            r"The product of the two roots is $-qr/b^2 < 0$, so they are real and of opposite "
            r"signs.",
        ),
    ),
    Pair(
        "optimal_margin",
        level=3,
        a=Statement(
            False,
            r"Let $K$ be the LQR gain for a controllable pair with one input and positive "
            r"definite $Q$ and $R$. Then $u = -cKx$ is stabilizing for every $c > 0$.",
            r"For $A = B = R = 1$ and $Q = 3$, the Riccati equation $2P - P^2 + 3 = 0$ gives $K "
            r"= P = 3$. With $c = 1/4$ the closed loop is $\dot x = x/4$, which is unstable.",
        ),
        b=Statement(
            True,
            r"Let $K$ be the LQR gain for a controllable pair with one input and positive "
            r"definite $Q$ and $R$. Then $u = -cKx$ is stabilizing for every $c \ge 1$.",
            r"Let $P$ solve the Riccati equation, and take the Lyapunov function $V = x^TPx$. "
            r"That equation turns its derivative into $\dot V = -x^T(Q + (2c - 1)K^TRK)x$, which "
            r"is negative for $x \ne 0$.",
        ),
    ),
    Pair(
        "optimal_filter",
        level=2,
        a=Statement(
            True,
            r"For $\dot x = w$, $y = x + v$, with independent white noises of intensities $q > "
            r"0$ and $r > 0$, the steady-state Kalman gain falls as the intensity $r$ of $v$ "
            r"grows.",
            r"The Riccati equation is $q - p^2/r = 0$, so the gain is $p/r = \sqrt{q/r}$.",
        ),
        b=Statement(
            False,
            r"For $\dot x = w$, $y = x + v$, with independent white noises of intensities $q > "
            r"0$ and $r > 0$, the steady-state Kalman gain falls as the intensity $q$ of $w$ "
            r"grows.",
            r"The Riccati equation is $q - p^2/r = 0$, so the gain is $p/r = \sqrt{q/r}$, which "
            r"grows with $q$.",
        ),
    ),
)
