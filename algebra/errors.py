"""The errors that Eigensheet raises on purpose. Each message is fit to show to a user."""


class EigensheetError(Exception):
    """Something that the user can put right. The command line prints it without a traceback."""


class ProblemError(EigensheetError, ValueError):
    """A problem cannot be made as asked. The message gives the mathematical reason."""


class NoClosedForm(ProblemError):
    """The roots that a problem needs cannot be written with square roots."""


class TooLarge(EigensheetError):
    """A computation would pass a stated limit."""


class Undecided(EigensheetError):
    """No normal form settles the question, so a person has to."""


class Depends(Undecided):
    """A verdict is not the same for all values of the letters, as far as can be shown."""

    def __init__(self, what: str, family: str = "") -> None:
        super().__init__(what, family)
        self.what, self.family = what, family
        """The family that asks for the condition."""

    def __str__(self) -> str:
        return f"{self.what} depends on the letters"


class AlreadyIssued(EigensheetError):
    """A build would change sheets that students may already have."""
