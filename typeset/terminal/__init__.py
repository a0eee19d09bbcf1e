"""Statements as plain text for a terminal. The templates are those of the PDFs."""

from eigensheet.typeset.terminal.prose import statement_text

__all__ = ["statement_text"]
