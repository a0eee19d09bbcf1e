from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from eigensheet.algebra import Expr
from eigensheet.generator.audit import floating as fp

STEP = 1e-5
FUNCTIONS = {"log": np.log, "atan": np.arctan, "abs": np.abs}


def _value(g: Any, at: dict[str, Any]) -> Any:
    """At many points at once."""
    if not isinstance(g, Expr):
        return complex(g)
    total = 0j
    for (radicand, powers, exponent), c in g.terms.items():
        term = complex(c) * np.sqrt(complex(radicand)) * np.exp(_value(exponent, at))
        for atom, n in powers:
            function = FUNCTIONS.get(atom.kind)
            term = term * (function(_value(atom.argument, at)) if function else at[atom]) ** n
        total = total + term
    return total / _value(g.divisor, at) if g.divisor else total


def _values(functions: Any, n: int, z: Any, t: float = 0) -> Any:
    """The last axis of z holds the n states and then the inputs."""
    names = [f"x{k + 1}" if k < n else f"u{k - n + 1}" for k in range(z.shape[-1])]
    at = dict(zip(names, np.moveaxis(z + 0j, -1, 0), strict=True))
    at |= {"u": at.get("u1"), "t": t, "π": np.pi}
    return np.stack([_value(g, at) + 0 * at["x1"] for g in functions], -1)


def _jacobian(functions: Any, n: int, z: Any, t: float = 0) -> Any:
    ahead, behind = (z[..., None, :] + d * np.eye(z.shape[-1]) for d in (STEP, -STEP))
    change = _values(functions, n, ahead, t) - _values(functions, n, behind, t)
    return np.swapaxes(change.real, -1, -2) / (2 * STEP)


@lru_cache(maxsize=8)
def _newton(f: Any, ubar: Any) -> Any:
    """The equilibria that Newton's method finds from many starts, with angles in (-π, π]."""
    n, starts = len(f), 80
    spread = np.random.default_rng(0).uniform(-15, 15, (starts, n))
    z = np.hstack([spread, np.tile(ubar, (starts, 1))])
    with np.errstate(all="ignore"):
        turned = (_values(f, n, z + 2 * np.pi * e) for e in np.eye(z.shape[1])[:n])
        angles = [k for k, there in enumerate(turned) if np.allclose(there, _values(f, n, z))]
        for _ in range(40):
            J = np.nan_to_num(_jacobian(f, n, z)[..., :n], posinf=0, neginf=0) + 1e-9 * np.eye(n)
            move = np.linalg.solve(J, np.nan_to_num(_values(f, n, z).real)[..., None])
            z[:, :n] -= np.clip(move[..., 0], -30, 30)
        found = z[np.abs(_values(f, n, z)).max(axis=1) < 1e-10, :n]
    found[:, angles] = np.pi + 1e-4 - (np.pi + 1e-4 - found[:, angles]) % (2 * np.pi)
    return found


def _nominal(given: Any, t: float) -> Any:
    return np.array(
        [_value(g, {"t": t, "π": np.pi}).real for g in given.exact] if given is not None else []
    )


def _matrices_fit(given: Any, answer: Any, z: Any, t: float) -> Iterator[bool]:
    n = len(given.f.exact)
    for side, names in ((given.f, "AB"), (given.h, "CD")):
        if side is not None:
            own = [getattr(answer, name) for name in names[: 1 + (len(z) > n)]]
            own = [M(t) if callable(M) else M for M in own]
            yield fp.close(np.hstack(own), _jacobian(side.exact, n, z, t), 1e-6)


def judge(given: Any, answer: Any) -> Iterator[bool]:
    f, n = given.f.exact, len(given.f.exact)
    if callable(answer.A):
        for t in (0.4, 0.9):
            z = np.concatenate([_nominal(given.xbar, t), _nominal(given.ubar, t)])
            rate = (_nominal(given.xbar, t + STEP) - _nominal(given.xbar, t - STEP)) / (2 * STEP)
            yield fp.close(_values(f, n, z, t), rate, 1e-6)
            yield from _matrices_fit(given, answer, z, t)
        return
    ubar = _nominal(given.ubar, 0)
    point = None if given.xbar is None else _nominal(given.xbar, 0)
    if hasattr(answer, "equilibria"):
        found = _newton(f, tuple(ubar))

        def are_all(points: Any) -> bool:
            near = np.abs(points[:, None] - found).max(axis=2) < 1e-3
            return bool(near.any(axis=0).all() and near.any(axis=1).all())

        readings = (answer.equilibria.T, answer.equilibria)
        points = next((P for P in readings if P.shape[1] == n and are_all(P)), None)
        yield points is not None
        if point is None and points is not None:
            point = max(points, key=lambda p: tuple(p.round(6)))
    z = np.concatenate([point, ubar])
    yield fp.close(_values(f, n, z), np.zeros(n))
    yield from _matrices_fit(given, answer, z, 0)
