"""Scores and line items (Assignment and Grade Services), with the rules of Canvas and Moodle."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime, timedelta, timezone
from typing import Any

from eigensheet.lms.lti import vocabulary
from eigensheet.lms.lti.addresses import below, with_query
from eigensheet.lms.lti.calls import Reply
from eigensheet.lms.lti.errors import (
    Gone,
    LtiError,
    Overridden,
    Overtaken,
    ServerFault,
    Unavailable,
)
from eigensheet.lms.lti.launches import Launch
from eigensheet.lms.lti.platforms import CANVAS_ISSUER, Registration, is_canvas
from eigensheet.lms.lti.services import Services
from eigensheet.lms.lti.vocabulary import text

CANVAS_SUBMISSION = f"{CANVAS_ISSUER}/lti/submission"
_SCORE = "application/vnd.ims.lis.v1.score+json"
_RESULTS = "application/vnd.ims.lis.v2.resultcontainer+json"
_LINE_ITEM = "application/vnd.ims.lis.v2.lineitem+json"
_LINE_ITEMS = "application/vnd.ims.lis.v2.lineitemcontainer+json"
_POST_AND_READ = f"{vocabulary.SCORE_SCOPE} {vocabulary.RESULT_SCOPE}"

_NOT_ALLOWED = "The LMS does not let the tool write grades here. Check the tool's permissions."
_GONE = (
    "The LMS no longer has this gradebook column, or the student has left the course. If the "
    "activity was replaced, open the new one once, and the scores follow."
)
_LOCKED = "Moodle also says so if the grade is locked, or while it is deleting the activity."
_REASONS = {
    400: "The LMS takes no grade for this person. In Moodle, check that they are enrolled as a "
    "student and that the activity accepts grades from the tool.",
    401: _NOT_ALLOWED,
    403: _NOT_ALLOWED,
    422: "The LMS takes no grade here. In Canvas, the assignment may be unpublished, the course "
    "concluded, or the person not a student (such as the Test Student).",
}


@dataclass(frozen=True)
class Score:
    subject: str
    points: float
    max_points: float
    timestamp: datetime
    submitted_at: datetime
    awaits_mark: bool = False
    new_submission: bool = False
    """Canvas spends one of the student's attempts on every post that does not deny this."""


@dataclass(frozen=True)
class _Result:
    """What a gradebook shows for one student, out of its own maximum."""

    points: float | None
    maximum: float

    def agrees_with(self, score: Score) -> bool:
        """Platforms rescale a score, and may round it to two decimals."""
        share = score.points / score.max_points if score.max_points else 0
        return self.points is not None and abs(self.points - share * self.maximum) < 0.00501

    def __str__(self) -> str:
        return "no grade" if self.points is None else f"{self.points:g} of {self.maximum:g}"


def next_timestamp(now: datetime, last: datetime | None) -> datetime:
    """Moodle compares whole seconds, and refuses a score that is not later than the last."""
    return now if last is None else max(now, last + timedelta(seconds=1))


def post_score(services: Services, registration: Registration, url: str, score: Score) -> None:
    """Return once the platform has the score. Unavailable means that a later try may work."""
    to_canvas = is_canvas(registration.endpoints.issuer, url)
    body = _body(score, to_canvas=to_canvas)
    scope = vocabulary.SCORE_SCOPE if to_canvas else _POST_AND_READ
    try:
        reply = services.call(registration, scope, "POST", below(url, "scores"), _SCORE, body)
    except ServerFault as fault:
        raise fault if to_canvas else Unavailable(f"{fault} {_LOCKED}", fault.wait) from None
    if reply.ok:
        # Moodle accepts a score even where an override hides it. Canvas replaces the grade.
        shown = None if to_canvas else _result(services, registration, url, score.subject)
        if shown and not shown.agrees_with(score):
            raise Overridden(
                f"The LMS took {score.points:g} of {score.max_points:g}, but its gradebook shows "
                f"{shown}. In Moodle, a grade typed or imported into the gradebook is an override, "
                "which no score replaces. Untick Overridden there, or give the same mark here. "
                "Then send again."
            )
    elif reply.status in (404, 410):
        raise Gone(f"{_GONE} (HTTP {reply.status})")
    elif reply.status == 422 and score.new_submission:
        # Canvas may have run out of attempts by its own count. The assignment's count decides.
        post_score(services, registration, url, replace(score, new_submission=False))
    elif not _is_about_time(reply):
        raise LtiError(f"{_REASONS.get(reply.status, 'The LMS refused it.')} ({reply.summary})")
    elif not (
        (shown := _result(services, registration, url, score.subject)) and shown.agrees_with(score)
    ):
        raise Overtaken(
            "The LMS holds a different grade with a later time. If this lasts, compare the clocks "
            "of the two servers."
        )


def _body(score: Score, *, to_canvas: bool) -> dict[str, Any]:
    """There is always a score, and a progress that keeps it: anything else erases the grade."""
    submitted = _written(min(score.submitted_at, score.timestamp))
    body = {
        "userId": score.subject,
        "scoreGiven": score.points,
        "scoreMaximum": score.max_points,
        "timestamp": _written(score.timestamp),
        "activityProgress": "Completed",
        "gradingProgress": "PendingManual" if score.awaits_mark and to_canvas else "FullyGraded",
        "submission": {"submittedAt": submitted},
        CANVAS_SUBMISSION: {"new_submission": score.new_submission, "submitted_at": submitted},
    }
    if score.awaits_mark and not to_canvas:
        body["comment"] = "Provisional: some answers are still to be marked."
    return body


def _written(moment: datetime) -> str:
    return moment.astimezone(timezone.utc).isoformat(timespec="milliseconds")


def _is_about_time(reply: Reply) -> bool:
    return reply.status == 409 or (reply.status == 400 and b"timestamp" in reply.body.lower())


def _result(
    services: Services, registration: Registration, url: str, subject: str
) -> _Result | None:
    """None if the platform does not tell."""
    address = with_query(below(url, "results"), user_id=subject)
    from_canvas = is_canvas(registration.endpoints.issuer, url)
    scope = vocabulary.RESULT_SCOPE if from_canvas else _POST_AND_READ
    pages = services.pages(registration, scope, address, _RESULTS, "the grades")
    results = (one for page in pages if isinstance(page, list) for one in page)
    try:
        found = next(one for one in results if text(one, "userId") == subject)
        points, maximum = found.get("resultScore"), float(found.get("resultMaximum", 1))
        return _Result(None if points is None else float(points), maximum)
    except (LtiError, StopIteration, TypeError, ValueError, OverflowError):
        return None


def line_item(assignment: str, title: str, maximum: float) -> dict[str, Any]:
    return {"label": title, "scoreMaximum": maximum, "resourceId": assignment, "tag": "eigensheet"}


def find_or_make_line_item(
    services: Services, registration: Registration, launch: Launch, wanted: dict[str, Any]
) -> str:
    """The address of the column for a launch that names none, or "" if there can be none."""
    scopes = (vocabulary.LINE_ITEM_SCOPE, vocabulary.READ_LINE_ITEM_SCOPE)
    scope = next((one for one in scopes if one in launch.grade_scopes), "")
    url, link = launch.lineitems_url, launch.resource_link_id
    if not (url and scope):
        return ""
    pages = services.pages(registration, scope, url, _LINE_ITEMS, "the gradebook's columns")
    items = [one for page in pages if isinstance(page, list) for one in page if text(one, "id")]
    found = [one for one in items if text(one, "resourceId") == wanted["resourceId"]]
    linked = [one for one in items if text(one, "resourceLinkId") == link]
    # The link's own column comes first, unless it was made for another assignment.
    found[:0] = [one for one in linked if one in found or not text(one, "resourceId")]
    if found:
        return text(found[0], "id")
    if scope != vocabulary.LINE_ITEM_SCOPE or wanted["scoreMaximum"] <= 0:
        return ""
    body = {**wanted, "resourceLinkId": link}
    reply = services.call(registration, scope, "POST", url, _LINE_ITEM, body)
    if reply.status in (400, 404, 422):  # Canvas ties columns only to links that are assignments
        reply = services.call(registration, scope, "POST", url, _LINE_ITEM, wanted)
    if not reply.ok:
        raise LtiError(f"The LMS refused to add a gradebook column ({reply.summary}).")
    return text(reply.json(), "id")
