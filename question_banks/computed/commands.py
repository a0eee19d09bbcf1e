"""The MATLAB and Python commands that a solution shows."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from eigensheet.algebra import Matrix, approx, symbols_in, sympy_text


@dataclass(frozen=True)
class Step:
    matlab: str
    python: str
    after: tuple[str, ...] = ()
    """The steps whose variables it uses."""


STEPS = {
    "symbols": Step("syms s t", "import sympy as sp\ns, t = sp.symbols('s t')"),
    "system": Step("sys = ss(A, B, C, D);", "sys = ct.ss(A, B, C, D)"),
    "eigenvalues": Step("lambda = eig(A)", "eigenvalues = np.linalg.eigvals(A)"),
    "eigenvectors": Step("[V, J] = eig(A)", "w, V = np.linalg.eig(A)"),
    "kernels": Step(
        "V = null(A - lambda(1)*eye(size(A)), 1e-4)  % for each eigenvalue",
        "V = [linalg.null_space(A - w*np.eye(len(A)), 1e-4) for w in eigenvalues]",
        ("eigenvalues",),
    ),
    "internal": Step("", "", ("eigenvalues",)),
    "diagonalizable": Step("", "", ("eigenvalues",)),
    "Q": Step("Q = V", "Q = V", ("eigenvectors",)),
    "T": Step("T = inv(V)", "T = np.linalg.inv(V)", ("eigenvectors",)),
    "J": Step("", "J = np.diag(w)", ("eigenvectors",)),
    "Bhat": Step("Bhat = V\\B", "Bhat = np.linalg.solve(V, B)", ("eigenvectors",)),
    "Chat": Step("Chat = C*V", "Chat = C @ V", ("eigenvectors",)),
    "jordan": Step(
        "N = A - lambda(1)*eye(size(A));  % for each eigenvalue\n"
        "ranks = arrayfun(@(k) rank(N^k, 1e-4), 1:length(A))",
        "N = A - eigenvalues[0]*np.eye(len(A))  # for each eigenvalue\n"
        "powers = [np.linalg.matrix_power(N, k + 1) for k in range(len(A))]\n"
        "ranks = [np.linalg.matrix_rank(M, 1e-4) for M in powers]",
        ("eigenvalues",),
    ),
    "chains": Step(
        "tops = null(N^2, 1e-4)  % for blocks of size 2",
        "tops = linalg.null_space(N @ N, 1e-4)  # for blocks of size 2",
        ("jordan",),
    ),
    "minpoly": Step("m = minpoly(sym(A))", "", ("eigenvalues",)),
    "G": Step("G = minreal(tf(sys))", "G = ct.minreal(ct.ss2tf(sys), verbose=False)", ("system",)),
    "poles": Step("p = pole(G)", "poles = ct.poles(G)", ("G",)),
    "zeros": Step("z = zero(G)", "zeros = ct.zeros(G)", ("G",)),
    "bibo": Step("", "", ("poles",)),
    "impulse": Step(
        "[num, den] = tfdata(G(1, 1), 'v');\n[r, p, k] = residue(num, den)",
        "r, p, k = signal.residue(G.num[0][0], G.den[0][0])",
        ("G",),
    ),
    "impulse-late": Step("g = C*expm(A)*B", "impulse = C @ linalg.expm(A) @ B"),
    "expAt": Step(
        "E = vpa(expm(A*t), 6)",
        "top = (s*sp.eye(len(A)) - sp.Matrix(A)).adjugate()\n"
        "num = np.array(sp.Poly(top[0, 0], s).all_coeffs(), float)  # each entry\n"
        "r, p, k = signal.residue(num, np.poly(A))",
        ("symbols",),
    ),
    "expAt-late": Step("E = expm(A)", "expAt = linalg.expm(A)"),
    "x": Step(
        "X = (s*eye(size(A)) - A) \\ (x0 + B*laplace(u));\nx = vpa(ilaplace(X), 6)",
        "U = u.applyfunc(lambda f: sp.laplace_transform(f, t, s, noconds=True))\n"
        "exact = lambda M: sp.nsimplify(sp.Matrix(M), rational=True)\n"
        "X = (s*sp.eye(len(A)) - exact(A)).inv() @ (exact(x0) + exact(B) @ U)\n"
        "parts = [sp.Poly(f, s).all_coeffs() for f in sp.fraction(sp.cancel(X[0]))]\n"
        "r, p, k = signal.residue(*(np.array(c, float) for c in parts))  # each entry",
    ),
    "y": Step("y = vpa(C*x + D*u, 6)", "Y = C @ X + D @ U", ("x",)),
    "x-late": Step("vpa(subs(x, t, 1), 6)", "", ("x",)),
    "y-late": Step("vpa(subs(y, t, 1), 6)", "", ("y",)),
    "transform": Step("F = laplace(f)", "F = sp.laplace_transform(f, t, s, noconds=True)"),
    "inverse": Step("[r, p, k] = residue(num, den)", "r, p, k = signal.residue(num, den)"),
    "W": Step("W = lyap(A, B*B')", "W = linalg.solve_continuous_lyapunov(A, -B @ B.T)"),
    "gramian-rank": Step("rank(W)", "rank = np.linalg.matrix_rank(W)", ("W",)),
    "horizon": Step(
        "n = length(A); E = expm([-A, B*B'; zeros(n), A']*T);\nW = expm(A*T)*E(1:n, n+1:end)",
        "n = len(A)\nE = linalg.expm(np.block([[-A, B @ B.T], [0*A, A.T]])*T)\n"
        "W = linalg.expm(A*T) @ E[:n, n:]",
    ),
    "steering": Step(
        "eta = pinv(W)*(x1 - expm(A*T)*x0);\nsyms t; u = vpa(B'*expm(A'*(T - t))*eta, 6)",
        "eta = np.linalg.pinv(W) @ (x1 - linalg.expm(A*T) @ x0)\n"
        "start = linalg.expm(A.T*T) @ eta\n"
        "num, den = signal.ss2tf(-A.T, start, B.T, 0*B.T @ start)\n"
        "modes = [signal.residue(top, den) for top in num]",
        ("horizon",),
    ),
    "samples": Step(
        "M = cell2mat(arrayfun(@(t) C*expm(A*t), times, 'UniformOutput', false));\nx0 = pinv(M)*y",
        "M = np.vstack([C @ linalg.expm(A*t) for t in times.ravel()])\nx0 = np.linalg.pinv(M) @ y",
    ),
    "held": Step(
        "sampled = c2d(ss(A, B, eye(size(A)), 0), T);",
        "sampled = ct.c2d(ct.ss(A, B, np.eye(len(A)), 0), T)",
    ),
    "Ad": Step("Ad = sampled.A", "Ad = sampled.A", ("held",)),
    "Bd": Step("Bd = sampled.B", "Bd = sampled.B", ("held",)),
    "sampled-rank": Step(
        "rank(ctrb(sampled))",
        "rank = np.linalg.matrix_rank(ct.ctrb(sampled.A, sampled.B))",
        ("held",),
    ),
    "uncontrollable": Step(
        "N = null(ctrb(A, B)');\neig(N'*A*N)",
        "N = linalg.null_space(ct.ctrb(A, B).T)\nuncontrollable = np.linalg.eigvals(N.T @ A @ N)",
    ),
    "unobservable": Step(
        "N = null(obsv(A, C));\neig(N'*A*N)",
        "N = linalg.null_space(ct.obsv(A, C))\nunobservable = np.linalg.eigvals(N.T @ A @ N)",
    ),
    "stabilizable": Step("", "", ("uncontrollable",)),
    "detectable": Step("", "", ("unobservable",)),
    "P": Step("[K, P, poles] = lqr(A, B, Qx, R)", "K, P, poles = ct.lqr(A, B, Qx, R)"),
    "K": Step("", "", ("P",)),
    "F": Step("F = -K", "F = -K", ("P",)),
    "closed-loop": Step("", "", ("P",)),
    "covariance": Step(
        "[L, P, poles] = lqe(A, eye(size(A)), C, Qw, Rv)",
        "L, P, poles = ct.lqe(A, np.eye(len(A)), C, Qw, Rv)",
    ),
    "kalman": Step("", "", ("covariance",)),
    "filter": Step("", "", ("covariance",)),
}
STEPS |= {
    name: Step("", "", ("chains",)) for name in ("chains-inverted", "Bhat-chains", "Chat-chains")
}
_IMPORTS = "import numpy as np, control as ct\nfrom scipy import linalg, signal"
_LINE = 70


def _number(x: Any) -> str:
    if symbols_in(x):
        return sympy_text(x)
    text = f"{approx(x).real:.15g}"
    return str(x) if isinstance(x, Fraction) and Fraction(text) != x else text


def _entered(name: str, value: Any) -> Step:
    if isinstance(value, Mapping):
        (delay, part), *others = value.items()
        note = "of the first part, without its delay" if delay or others else ""
        lists = [", ".join(map(_number, p.coefficients[::-1])) for p in (part.num, part.den)]
        return Step(
            "num = [{}]; den = [{}];".format(*lists) + f"  % {note}" * bool(note),
            "num, den = [{}], [{}]".format(*lists) + f"  # {note}" * bool(note),
        )
    rows = [
        list(map(_number, row)) for row in (value.rows if isinstance(value, Matrix) else [[value]])
    ]
    gap = "\n" if sum(len(x) + 2 for row in rows for x in row) > _LINE - 20 else " "
    matlab = f";{gap}".join(", ".join(row) for row in rows)
    matlab = (
        matlab.replace("**", "^").replace("Heaviside", "heaviside").replace("DiracDelta", "dirac")
    )
    python = f",{gap}".join(f"[{', '.join(row)}]" for row in rows)
    if not isinstance(value, Matrix):
        python = f"sp.sympify('{rows[0][0]}')" if name == "f" else rows[0][0]
        return Step(f"{name} = {matlab};", f"{name} = {python}")
    if name == "u":
        return Step(f"u = sym([{matlab}]);", f"u = sp.Matrix(sp.sympify('''[{python}]'''))")
    return Step(f"{name} = [{matlab}];", f"{name} = np.array([{python}])")


def _joined(steps: list[Step]) -> Step:
    matlab, python = [x.matlab for x in steps], [x.python for x in steps]
    return Step("\n".join(filter(None, matlab)), "\n".join(filter(None, python)))


@dataclass(frozen=True)
class Commands:
    data: Mapping[str, Any]

    def opening(self, shown: list[str]) -> Step:
        """The commands that enter the data."""
        data = {name: value for name, value in self.data.items() if value is not None}
        symbols = self.of(["symbols"] if data.keys() & {"u", "f"} else [], shown)
        return _joined([Step("", _IMPORTS), symbols, *(_entered(*item) for item in data.items())])

    def of(self, topics: Iterable[str], shown: list[str]) -> Step:
        """The commands for these topics, without the steps in `shown`, to which they are added."""
        found = []
        for topic in topics:
            if topic not in shown:
                shown.append(topic)
                found += [self.of(STEPS[topic].after, shown), STEPS[topic]]
        return _joined(found)
