"""Several tabs at one sheet. Each writes only what it changed, and no text is lost.

A form posts every answer, so its token also names the last text that was saved when it was shown.
With script the page knows better, having saved as it went, and posts what is still `unsaved`.
"""

from __future__ import annotations

import json
import re
import secrets
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime

from eigensheet.web.store import Transaction, sheets
from eigensheet.web.store.sheets import SheetRecord

_TOKEN = re.compile(r"[0-9a-f]{32}v([0-9]{1,18})")


@dataclass(frozen=True)
class Edit:
    """What one tab has to say."""

    changes: dict[str, str]
    seen: Mapping[str, str]
    """What it took each answer to be before. An answer that is missing here is not known."""


def new_token(tx: Transaction, sheet: SheetRecord) -> str:
    """For a form that shows the drafts as `tx` sees them."""
    return f"{secrets.token_hex(16)}v{sheets.last_saved(tx, sheet.id)}"


def edit_in(
    tx: Transaction, sheet: SheetRecord, labels: Collection[str], form: Mapping[str, str]
) -> Edit:
    """A form that does not say what it showed is taken to have changed all that it posts."""
    posted = {label: form[label] for label in labels if label in form}
    if (unsaved := _unsaved(form)) is not None:
        return Edit({label: posted[label] for label in posted if label in unsaved}, unsaved)
    if not (token := _TOKEN.fullmatch(form.get("token", ""))):
        return Edit(posted, {})
    seen = dict.fromkeys(labels, "") | sheets.drafts_up_to(tx, sheet.id, int(token[1]))
    return Edit({label: text for label, text in posted.items() if text != seen[label]}, seen)


def write(tx: Transaction, sheet: SheetRecord, edit: Edit, now: datetime) -> dict[str, str]:
    """Returns the texts from elsewhere that this replaced unseen. They stay in the history."""
    saved = sheets.save_drafts(tx, sheet.id, edit.changes, now)
    return {
        label: saved[label]
        for label, text in edit.changes.items()
        if label in edit.seen and saved.get(label, "") not in ("", text, edit.seen[label])
    }


def handed_in(
    saved: Mapping[str, str], edit: Edit, labels: Collection[str], form: Mapping[str, str]
) -> dict[str, str]:
    """The saved drafts with the tab's changes, but for any that it knew of and did not post."""
    texts = {**saved, **edit.changes}
    return {
        label: texts.get(label, "")
        for label in labels
        if label in form or (label in edit.seen and texts.get(label, "") != edit.seen[label])
    }


def _unsaved(form: Mapping[str, str]) -> dict[str, str] | None:
    try:
        found = json.loads(form.get("unsaved", ""))
    except (ValueError, RecursionError):
        return None
    return {label: str(text) for label, text in found.items()} if isinstance(found, dict) else None
