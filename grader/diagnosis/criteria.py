"""What decides a question, by the words in which it is asked. None depends on the answer."""

from __future__ import annotations

import re

_CRITERIA = {
    r"BIBO": "BIBO stability is decided by the poles of G that remain after cancelling.",
    r"stabilizable": "Stabilizable means that every uncontrollable eigenvalue is stable.",
    r"detectable": "Detectable means that every unobservable eigenvalue is stable.",
    r"diagonalizable": "Diagonalizable means one independent eigenvector for each state.",
    r"whether G is realizable": "G is realizable just when every entry is rational and proper.",
    r"realization is minimal": "Minimal means both controllable and observable.",
    r"McMillan": "The McMillan degree is that of the least common denominator of all minors of G.",
    r"algebraically equivalent": "One invertible Q has to fit A, B and C, and D has to agree.",
    r"zero-state equivalent": "Zero-state equivalent systems have the same transfer matrix.",
    r"steered to the origin": "Test whether the columns of A^n lie in the reachable subspace.",
    r"can be reached": "Every state can be reached just when the Gramian has full rank.",
    r"Hautus|un(controllable|observable) eigenvalues": (
        "At each eigenvalue λ, test whether λI − A loses rank with B beside it or C under it."
    ),
    r"^the rank": "The rank is the number of pivots that row reduction leaves.",
    r"(whether|for which).* controllable": (
        "For controllability, compare the rank of the test matrix with the number of states."
    ),
    r"whether.* observable": (
        "For observability, compare the rank of the test matrix with the number of states."
    ),
    r"marginally": (
        "Look at each eigenvalue, and for one on the boundary of stability, at whether it has "
        "as many eigenvectors as repeats."
    ),
    r"every polynomial of the family": "All four Kharitonov polynomials have to be stable.",
    r"how many roots": "Each change of sign in the first column of Routh's table is one such root.",
    r"every root has|for which p is stable": (
        "Stability takes a first column of Routh's table with one sign throughout, and no zero."
    ),
    r"gain on the reference": "It has to make the closed loop's static gain from r to y equal 1.",
    r"a gain that|of the controller": (
        "A design is impossible only if an eigenvalue that has to move is one that cannot."
    ),
    r"the inputs u": "Inputs exist just when x1 − A^N x0 lies in the span of B, …, A^(N−1)B.",
    r"reachable subspace": "The reachable subspace is spanned by the columns of B, AB, A²B, …",
    r"unobservable subspace": "That subspace is the kernel of the observability matrix.",
    r"^the zeros": "The zeros are the roots of the numerator, after cancelling.",
    r"^the poles of G": "The poles are the roots of the denominator, after cancelling.",
    r"^the eigenvalues of A": "The eigenvalues are the roots of det(λI − A).",
    r"feedthrough": "The feedthrough is the part of the input that reaches the output directly.",
    r"^the transfer (function|matrix)": "It is the output's transform over the input's, from rest.",
    r"^the characteristic polynomial": "Every square matrix has one: expand det(sI − A).",
    r"desired characteristic": "Multiply out one factor s − λ for each desired eigenvalue λ.",
    r"^the controllability matrix": "Put B, AB, A²B, … side by side, one block for each state.",
    r"^the observability matrix": "Put C, CA, CA², … under one another, one block for each state.",
    r"matrix exponential": "It is the solution of X' = AX that starts from X(0) = I.",
    r"^the change of basis": "Take the new basis vectors from what the form asks of each state.",
    r"^the new (state|input|output) matrix": "It follows from the change of basis by its formula.",
    r"of a (minimal )?realization": "Every proper rational transfer matrix has a realization.",
    r"Riccati": "Write the equation out entry by entry, and keep the solution that stabilizes.",
    r"^the corner": "Each pole or zero away from the origin has a corner at its modulus.",
    r"^the slope at": "Above its corner a zero adds 20 dB a decade, and a pole takes 20 away.",
    r"^the phase at high": "A root to the right of the axis turns the phase the other way.",
    r"^the (magnitude|phase) of G": "Magnitudes of factors multiply, and their phases add.",
    r"^the gain crossover": "It is a frequency at which |L(jω)| = 1.",
    r"^the phase crossover": "It is a frequency at which L(jω) is real and negative.",
    r"^the phase margin": "Add 180° to the phase of L at the gain crossover.",
    r"^the gain margin": "It is 1/|L(jω)| at the phase crossover.",
    r"^the delay margin": "Divide the phase margin, in radians, by the gain crossover frequency.",
    r"curve meets the real axis": "Find where the imaginary part of L(jω) is zero.",
    r"encirclements": "Follow the whole curve, with its mirror image and any arcs at infinity.",
    r"on the locus": "Count the real poles and zeros to the right of each stretch.",
    r"centroid": "Take the sum of the poles less that of the zeros, over the excess of poles.",
    r"angles of the asymptotes": "They share the circle evenly, one for each excess pole.",
    r"breakaway": "They are the roots of dL/ds that lie on the locus.",
    r"locus meets": "Put s = jω into 1 + kL(s) = 0, and separate real and imaginary parts.",
    r"^the (natural frequency|damping ratio)": "Compare the denominator with s² + 2ζωs + ω².",
    r"^the peak time": "The first peak comes after half a period of the damped oscillation.",
}


def criterion(about: str) -> str:
    return next((words for asked, words in _CRITERIA.items() if re.search(asked, about)), "")
