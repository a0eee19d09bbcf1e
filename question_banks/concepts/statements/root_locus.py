from eigensheet.question_banks.concepts.statements import Pair, Statement

PAIRS = (
    Pair(
        "root_locus_branches",
        level=1,
        a=Statement(
            False,
            r"If $L$ is strictly proper, then every root of $1 + kL(s) = 0$ tends to a finite "
            r"zero of $L$ as $k \to \infty$.",
            r"For $L = (s + 1)/s^2$, the roots of $s^2 + ks + k$ add up to $-k$. One tends to "
            r"the zero $-1$, so the other tends to $-\infty$.",
        ),
        b=Statement(
            True,
            r"If $L$ is strictly proper with $n$ poles, then $1 + kL(s) = 0$ has $n$ roots for "
            r"every $k > 0$. Both are counted with multiplicity.",
            r"With $L = N/D$, they are the roots of $D + kN$, which has the degree of $D$.",
        ),
    ),
    Pair(
        "root_locus_high",
        level=2,
        a=Statement(
            False,
            r"If all poles and finite zeros of $L$ have negative real part and $L(0) > 0$, then "
            r"the closed loop of $kL$ is stable for all $k > 0$.",
            r"For $L = 1/(s + 1)^3$, Routh's test on $s^3 + 3s^2 + 3s + 1 + k$ demands $k < 8$.",
        ),
        b=Statement(
            True,
            r"If $L$ has at least three more poles than finite zeros, then the closed loop of "
            r"$kL$ is unstable for all large enough $k > 0$.",
            r"At least three branches of the root locus go to infinity, along asymptotes at most "
            r"$120^\circ$ apart. So one of them ends up in the open right half-plane.",
        ),
    ),
    Pair(
        "root_locus_low",
        level=1,
        a=Statement(
            False,
            r"If $L$ is strictly proper and has a pole with positive real part, then the closed "
            r"loop of $kL$ is unstable for all $k > 0$.",
            r"For $L = 1/(s - 1)$, the closed-loop pole $1 - k$ is negative for $k > 1$.",
        ),
        b=Statement(
            True,
            r"If $L$ is strictly proper and all its poles have negative real part, then the "
            r"closed loop of $kL$ is stable for all small enough $k > 0$.",
            r"The closed-loop poles depend continuously on $k$, and start at the poles of $L$.",
        ),
    ),
    Pair(
        "root_locus_real",
        level=2,
        a=Statement(
            False,
            r"Let $L = N/D$ with $N$ and $D$ monic. A real point that is no pole or zero lies "
            r"on the root locus for $k > 0$ if an odd number of real poles and zeros, with "
            r"multiplicity, lie to its left.",
            r"For $L = 1/(s + 1)$, one pole lies to the left of $0$, but the closed-loop pole "
            r"$-1 - k$ is never $0$ for $k > 0$.",
        ),
        b=Statement(
            True,
            r"Let $L = N/D$ with $N$ and $D$ monic. A real point that is no pole or zero lies "
            r"on the root locus for $k > 0$ if an odd number of real poles and zeros, with "
            r"multiplicity, lie to its right.",
            r"Each of them gives one negative factor, and the other factors have a positive "
            r"product. So $L < 0$ there, and $k = -1/L > 0$.",
        ),
    ),
    Pair(
        "root_locus_centre",
        level=3,
        a=Statement(
            False,
            r"If $L$ has exactly one more pole than finite zeros, then the sum of the "
            r"closed-loop poles of $kL$ is the same for all $k > 0$.",
            r"For $L = 1/s$, the only closed-loop pole is $-k$.",
        ),
        b=Statement(
            True,
            r"If $L$ has at least two more poles than finite zeros, then the sum of the "
            r"closed-loop poles of $kL$ is the same for all $k > 0$.",
            r"With $L = N/D$, the sum is fixed by the two leading coefficients of $D + kN$, "
            r"which $kN$ does not reach.",
        ),
    ),
)
