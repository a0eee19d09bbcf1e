"""The error of the store."""

from eigensheet.algebra.errors import EigensheetError


class StoreError(EigensheetError):
    """The database cannot be used as it is."""
