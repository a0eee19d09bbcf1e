"""What can go wrong between the tool and a platform. Each message is fit to show."""

from __future__ import annotations

from eigensheet.algebra.errors import EigensheetError


class LtiError(EigensheetError):
    """A message or a call was refused, and repeating it will not help."""


class Gone(LtiError):
    """The platform no longer has the line item, or no longer has this student in it."""


class Overridden(LtiError):
    """The platform took a score, and its gradebook goes on showing something else."""


class Unavailable(LtiError):
    """A call failed for now. `wait` is the number of seconds that the platform asked for."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


class ServerFault(Unavailable):
    """The platform answered, with an error of its own."""


class Overtaken(Unavailable):
    """The platform works, but holds a later grade for this one student."""
