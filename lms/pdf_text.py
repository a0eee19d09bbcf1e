"""The text of a typed PDF."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time

from eigensheet.lms import pdf_glyphs
from eigensheet.lms.errors import FileError
from eigensheet.lms.pdf_layout import page_lines
from eigensheet.lms.rich_text import GAP, finished
from eigensheet.lms.text import Text

SECONDS = 20

_FAULTS = {
    "pages": f"is a PDF of more than the limit of {pdf_glyphs.MOST_PAGES} pages",
    "size": "is a PDF past the limit on characters, drawings or memory",
    "time": f"is a PDF that took over the limit of {SECONDS} seconds to read",
    "password": "is a PDF that needs a password",
    "damaged": "is a damaged PDF",
    "library": "is a PDF, which cannot be read here, as pdfminer.six is not installed",
    "scan": "is a PDF with no typed text, such as a scan, a photograph or handwriting",
    "annotated": "is a PDF whose only text is in annotations or form fields, which are not read",
}


def pdf_text(name: str, data: bytes) -> Text:
    def refusal(fault: str) -> FileError:
        return FileError(f"{name} {_FAULTS[fault]}. Hand in the answer file as plain text.")

    deadline = time.monotonic() + SECONDS
    try:
        run = subprocess.run(
            [sys.executable, pdf_glyphs.__file__],
            input=data,
            capture_output=True,
            timeout=SECONDS,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            check=True,
        )
        pages = json.loads(run.stdout)
        if isinstance(pages, str):
            raise refusal(pages)
        lines = [line for n, page in enumerate(pages, 1) for line in page_lines(page, n, deadline)]
    except (subprocess.TimeoutExpired, TimeoutError):
        raise refusal("time") from None
    except (subprocess.CalledProcessError, OSError, ArithmeticError):
        raise refusal("damaged") from None
    is_annotated = any(page["annotated"] for page in pages)
    content = "\n".join(lines)
    if not content.replace(GAP, "").strip():
        raise refusal("annotated" if is_annotated else "scan" if pages else "damaged")
    doubt = f"{name} has annotations or form fields, which were not read." if is_annotated else ""
    return finished(content, name, doubt)
