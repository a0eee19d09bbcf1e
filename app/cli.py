"""The `eigensheet` command: a command line in, an exit code out."""

import io
import os
import sys
from collections.abc import Sequence


def run(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit code. Errors are printed, not raised."""
    # Loading takes a moment, and a Ctrl-C in that moment must reach `main`.
    from eigensheet.algebra.errors import AlreadyIssued, EigensheetError
    from eigensheet.commands import console
    from eigensheet.commands.application import app
    from eigensheet.commands.console import Exit

    try:
        app(list(arguments), prog_name="eigensheet")
    except SystemExit as stop:
        return _interrupted() if stop.code == Exit.INTERRUPTED else int(stop.code or Exit.OK)
    except KeyboardInterrupt:
        return _interrupted()
    except EigensheetError as error:
        console.error(str(error))
        return Exit.ALREADY_ISSUED if isinstance(error, AlreadyIssued) else Exit.BAD_INPUT
    except OSError as error:
        console.error(f"{error.filename}: {error.strerror}." if error.filename else str(error))
        return Exit.BAD_INPUT
    except Exception as error:
        if os.environ.get("EIGENSHEET_DEBUG"):
            raise
        console.error(
            f"This is a fault in Eigensheet ({type(error).__name__}: {error}). Earlier results "
            "are unchanged. Set EIGENSHEET_DEBUG=1 to see the details for a bug report."
        )
        return Exit.FAULT
    return Exit.OK


def _interrupted() -> int:
    print("Interrupted. No results are left half written.", file=sys.stderr)
    return 130


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a name that the terminal lacks stops nothing
    try:
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(_interrupted())
