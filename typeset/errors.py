"""What can go wrong between a problem and its PDF."""

from eigensheet.algebra.errors import EigensheetError


class TemplateError(EigensheetError):
    """A template cannot be read or filled in. The message names its file and line."""


class TypesetError(EigensheetError):
    """An engine cannot make a PDF. The message names the document and the cause."""


class MarkupError(TypesetError):
    """LaTeX cannot be set. The message is the cause, to which a writer adds the document."""


class PictureError(TypesetError):
    """An image file cannot be used. The message names it, the cause and the remedy."""
