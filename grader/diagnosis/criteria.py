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
    r"^the steady response": "Scale the sinusoid by |G(jω)|, and shift it by the phase of G(jω).",
    r"^the DC gain": "It is G(0), after cancelling.",
    r"input of least energy": "Solve Wη = x1 − e^(AT)x0 first, with the Gramian W.",
    r"^the overshoot": "The overshoot depends on the damping ratio alone.",
    r"^the (finite )?zeros$": "The zeros are the roots of the numerator, after cancelling.",
    r"^the poles$": "The poles are the roots of the denominator.",
    r"^the gain$": "Read it from the end of a step response, or at a Bode plot's low frequencies.",
    r"^the sensitivity": "It takes the reference to the error: solve e = r − Le for e.",
    r"^the complementary": "It takes the reference to the output: solve y = L(r − y) for y.",
    r"internally stable": "Test the closed loop's polynomial before any factor is cancelled.",
    r"^the type": "Count the poles of the loop at the origin.",
    r"^the steady-state error": "If the loop is stable, take the limit of sE(s) as s goes to 0.",
    r"gains k for which": "Find the gains at which the curve of kL passes through −1.",
    r"^the discrete controller": "Apply the stated rule to C(s), and clear the fractions in z.",
    r"of the linearization": "Take the partial derivatives, and then put in the equilibrium.",
    r"equilibria": "At an equilibrium every derivative of the state is zero.",
    r"^the (state|input) matrix$": "Solve for each state's derivative, and read off its row.",
    r"^the output matrix$": "Write each output in terms of the states and inputs.",
    r"^the (remainder|power of A$)": "The power and its remainder agree at every eigenvalue.",
    r"Jordan form": "The ranks of the powers of A − λI give the sizes of the blocks of λ.",
    r"minimal polynomial": "Each factor s − λ has the size of the largest block of λ as its power.",
    r"of the image": "The image is spanned by the columns of A.",
    r"solution of Ax": "A solution exists just when b lies in the span of the columns of A.",
    r"least-squares": "It solves the normal equations, and lies in the row space of A.",
    r"Laplace transform of": "Split the function into terms that the table of transforms has.",
    r"inverse transform|impulse response": "Split into partial fractions, and invert each.",
    r"integrating factor": "It has to turn the terms in x into the derivative of one product.",
    r"^the solution x,": "Put your x into the equation, and into the initial condition.",
    r"largest interval": "It holds the initial time, and ends where the solution breaks down.",
    r"^the (state x\(t\)|output y)": "Add the responses to the initial state and to the input.",
    r"Kharitonov polynomials": "Take the bounds in the pattern low, low, high, high, and shift it.",
    r"symmetric solution": "Write the equation out entry by entry, with p21 = p12.",
    r"principal minors": "They are the determinants of the upper left square blocks.",
    r"derivative of V": "Multiply each partial derivative of V by that state's rate, and add.",
    r"first column of the Routh": "Each row of the table comes from the two rows above it.",
    r"n-step .* Gramian": "Add one term for each of the n steps.",
    r"Gramian": "Integrate e^(At)B times its transpose over the horizon.",
    r"of [BC] that decide": "A chain is driven at its last state, and is seen at its first.",
    r"^the four sizes": "Intersect the reachable subspace with the unobservable one.",
    r"not (controllable|observable)$": "Find where the test matrix loses rank.",
    r"gives these samples": "Each sample gives linear equations for the initial state.",
    r"strictly proper part": "Take from G its limit as s goes to infinity.",
    r"least common denominator": "Cancel within each entry first, and take each factor once.",
    r"^the (Kalman|optimal) gain": "Use the stabilizing solution of the Riccati equation.",
    r"^the poles of the (filter|closed)": "They are the eigenvalues of A with the gain's term.",
    r"of the observer|enters the observer|w estimates": (
        "The error w − Sx has to decay by itself, whatever x and u are."
    ),
    r"^the power A\^k": "It has to be I at k = 0, and be multiplied by A at each step.",
    r"^the sampled": "Solve the state equation over one period, with the input held constant.",
    r"with (M0, M1|N0, N1)": "Each block comes from the one before it, and from its derivative.",
    r"transition matrix": "It is the solution of X' = A(t)X that starts from the identity.",
}


def criterion(about: str) -> str:
    return next((words for asked, words in _CRITERIA.items() if re.search(asked, about)), "")
