"""What the two families of scalar initial value problems share."""

from eigensheet.algebra import Scalar, derivative, substitute
from eigensheet.algebra.functions.domains import at, local
from eigensheet.generator.given import Given
from eigensheet.grader.fields import Mistake
from eigensheet.grader.kinds import NUMBER, Kind

F = Given("f", Kind("scalar", "function", "t", ("x",)), numbers="real")
T0 = Given("t0", NUMBER, optional=True, numbers="real")
X0 = Given("x0", NUMBER, numbers="real")


def solves(x: Scalar, f: Scalar, t0: Scalar) -> bool:
    """Whether x' = f(t, x) near t0."""
    x = local(x, t0)
    return derivative(x, "t") == substitute(f, {"x": x})


def starts_at(x: Scalar, t0: Scalar, x0: Scalar) -> bool:
    return at(local(x, t0), t0) == x0


def initial_value_missed(f: Scalar, t0: Scalar, x0: Scalar) -> Mistake:
    return Mistake(
        "initial value missed",
        "This solves the differential equation, but it does not have the initial value. Find the "
        "constant of integration, and the sign of any root, from the initial condition.",
        test=lambda x: solves(x, f, t0) and not starts_at(x, t0, x0),
    )
