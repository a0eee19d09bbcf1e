"""What the web service keeps, on SQLite or PostgreSQL.

Each module has plain functions for one subject. They take a transaction first, so that the caller
decides what is written together, and return frozen dataclasses.
"""

from eigensheet.web.store.database import Database, Transaction
from eigensheet.web.store.errors import StoreError

__all__ = ["Database", "StoreError", "Transaction"]
