"""The field for e^(At), which the families on time responses share."""

from collections.abc import Iterable

from eigensheet.algebra import TIME, Matrix, exp
from eigensheet.generator.steps import Exponential
from eigensheet.grader import ask
from eigensheet.grader.fields import Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed

ENTRYWISE = "This is the exponential of each entry. Use e^(At) = Q e^(Jt) Q⁻¹ instead."


def exponential_field(A: Matrix, found: Exponential, follows: Iterable[Follows] = ()) -> Field:
    Q, expJt, inverse = found.Q, found.expJt, found.inverse.value

    def without_powers() -> Matrix:
        S, J = found.basis.Q, found.basis.J
        modes = Matrix.of(*J.shape, lambda i, j: exp(J[i, i] * TIME) if i == j else 0)
        return S @ modes @ S.inv()

    slips = [
        ("entrywise exponential", ENTRYWISE, lambda: A.map(lambda a: exp(a * TIME))),
        ("entrywise exponential", ENTRYWISE, lambda: A.map(lambda a: a and exp(a * TIME))),
        (
            "not transformed back",
            "This is the exponential of the Jordan form. Transform it back to the given basis.",
            lambda: expJt,
        ),
        (
            "inverse of the transformation",
            "Q and its inverse have changed places. From AQ = QJ follows A = QJQ⁻¹.",
            lambda: inverse @ expJt @ Q,
        ),
        (
            "powers of t forgotten",
            "The exponential of a Jordan block has powers of t above its diagonal.",
            without_powers,
        ),
    ]
    mistakes = [Mistake(name, message, compute=value) for name, message, value in slips]
    about = "the matrix exponential e^(At)"
    return ask.signal(
        "expAt",
        found.value,
        about,
        fixed=Fixed(*A.shape),
        weight=4,
        mistakes=mistakes,
        follows=follows,
    )
