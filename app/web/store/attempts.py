"""What was handed in, the grader's verdicts on it, and the instructor's overrides."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import Row, bindparam, select

from eigensheet.grader.marks import Mark, Result
from eigensheet.marks.attempts import Attempt, By, Override
from eigensheet.web.store import excusals, tables
from eigensheet.web.store.database import Transaction, upsert
from eigensheet.web.store.sheets import sheet_ids

_ATTEMPTS = select(tables.attempts).order_by("number")
_OVERRIDES = select(tables.overrides).order_by("label")
# What every submission runs is built once: building takes longer than running.
_OWN_ATTEMPTS = _ATTEMPTS.filter_by(sheet_id=bindparam("sheet"))
_OWN_OVERRIDES = _OVERRIDES.filter_by(sheet_id=bindparam("sheet"))
_WITH_TOKEN = _OWN_ATTEMPTS.filter_by(token=bindparam("token"))
_ADD = tables.attempts.insert().returning(tables.attempts)
_SPEND = (
    tables.sheets.update()
    .filter_by(id=bindparam("sheet"))
    .values(attempts_used=tables.sheets.c.attempts_used + 1)
    .returning(tables.sheets.c.attempts_used, tables.sheets.c.spared)
)


def add_attempt(
    tx: Transaction,
    sheet_id: int,
    token: str,
    submitted_at: datetime,
    answers: Mapping[str, str],
    results: Sequence[Result],
    penalty: float,
    *,
    problem: int | None = None,
    spent_on: Sequence[int] = (),
    by: By = "student",
) -> Attempt:
    """Spend an attempt. To keep to a limit, `lock_sheet` and check it first."""
    number, spared = tx.execute(_SPEND, {"sheet": sheet_id}).one()
    if spent_on:
        others = {str(n) for n in range(1, len(results) + 1) if n not in spent_on}
        _spare(tx, sheet_id, number, spared | {n: spared.get(n, 0) + 1 for n in others}, others)
    new = {
        "sheet_id": sheet_id,
        "number": number,
        "token": token,
        "submitted_at": submitted_at,
        "answers": dict(answers),
        "penalty": penalty,
        "problem": problem,
        "spent_on": list(spent_on),
        "by": by,
    }
    return _attempt(tx.execute(_ADD, new | _marks(results)).one())


def _spare(
    tx: Transaction, sheet_id: int, number: int, spared: dict[str, int], others: set[str]
) -> None:
    """An attempt costs the `others` nothing, and outdates no mark that they were given."""
    tx.execute(tables.sheets.update().filter_by(id=sheet_id).values(spared=spared))
    for label, override in overrides(tx, sheet_id).items():
        if label.partition(".")[0] in others and 0 < override.after_attempt == number - 1:
            current = tables.overrides.update().filter_by(sheet_id=sheet_id, label=label)
            tx.execute(current.values(after_attempt=number))


def attempt_with(tx: Transaction, sheet_id: int, token: str) -> Attempt | None:
    row = tx.execute(_WITH_TOKEN, {"sheet": sheet_id, "token": token}).first()
    return _attempt(row) if row else None


def attempts(tx: Transaction, sheet_id: int) -> list[Attempt]:
    """Oldest first."""
    return _attempts(tx.execute(_OWN_ATTEMPTS, {"sheet": sheet_id}))[sheet_id]


def attempts_of(tx: Transaction, group_id: int, assignment_id: str) -> dict[int, list[Attempt]]:
    """A whole class's, by sheet id."""
    theirs = tables.attempts.c.sheet_id.in_(sheet_ids(group_id, assignment_id))
    return dict(_attempts(tx.execute(_ATTEMPTS.where(theirs))))


def set_results(tx: Transaction, attempt_id: int, results: Sequence[Result]) -> None:
    tx.execute(tables.attempts.update().filter_by(id=attempt_id).values(_marks(results)))


def set_penalty(tx: Transaction, attempt_id: int, penalty: float) -> None:
    tx.execute(tables.attempts.update().filter_by(id=attempt_id).values(penalty=penalty))


def overrides(tx: Transaction, sheet_id: int) -> dict[str, Override]:
    """By label: `1.Q`, `1` or `total`."""
    return _overrides(tx.execute(_OWN_OVERRIDES, {"sheet": sheet_id}))[sheet_id]


def overrides_of(
    tx: Transaction, group_id: int, assignment_id: str
) -> dict[int, dict[str, Override]]:
    """A whole class's, by sheet id."""
    theirs = tables.overrides.c.sheet_id.in_(sheet_ids(group_id, assignment_id))
    return dict(_overrides(tx.execute(_OVERRIDES.where(theirs))))


def save_override(tx: Transaction, sheet_id: int, label: str, override: Override) -> None:
    """One with neither points nor a comment is removed, unless it holds an excusal."""
    kept = {name: getattr(override, name) for name in ("points", "comment", "after_attempt")}
    new = upsert(tx, tables.overrides).values(sheet_id=sheet_id, label=label, **kept)
    tx.execute(new.on_conflict_do_update(index_elements=["sheet_id", "label"], set_=kept))
    excusals.prune(tx, sheet_id)


def _attempts(rows: Iterable[Row[Any]]) -> defaultdict[int, list[Attempt]]:
    found = defaultdict(list)
    for row in rows:
        found[row.sheet_id].append(_attempt(row))
    return found


def _overrides(rows: Iterable[Row[Any]]) -> defaultdict[int, dict[str, Override]]:
    found: defaultdict[int, dict[str, Override]] = defaultdict(dict)
    for row in rows:
        found[row.sheet_id][row.label] = Override(
            row.points, row.comment, row.after_attempt, excused=row.excused
        )
    return found


def _marks(results: Sequence[Result]) -> dict[str, Any]:
    return {
        "results": [
            {
                "marks": {name: vars(mark) for name, mark in result.items()},
                "worth": dict(result.worth),
            }
            for result in results
        ],
        "points": round(sum(result.points for result in results), 9),
    }


def _attempt(row: Row[Any]) -> Attempt:
    results = tuple(
        Result({name: Mark(**mark) for name, mark in result["marks"].items()}, result["worth"])
        for result in row.results
    )
    stored = {name: value for name, value in row._mapping.items() if name != "token"}
    return Attempt(**{**stored, "results": results, "spent_on": tuple(row.spent_on)})
