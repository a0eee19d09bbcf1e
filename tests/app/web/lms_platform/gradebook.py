"""How Canvas and Moodle treat a score that a tool posts.

The rules follow the two systems' source and documentation. Nothing here imports Eigensheet.
"""

from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone

ACTIVITY = {"Initialized", "Started", "InProgress", "Submitted", "Completed"}
GRADING = {"NotReady", "Failed", "Pending", "PendingManual", "FullyGraded"}
CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"


class Rejected(Exception):
    def __init__(self, status, message):
        super().__init__(message)
        self.status = status


@dataclass
class Grade:
    points: float | None = None
    changed: datetime | None = None
    attempts: int = 0
    comments: list = field(default_factory=list)
    erased: int = 0
    """How often a post took a mark away and left none."""

    def set(self, points, changed):
        self.erased += points is None and self.points is not None
        self.points, self.changed = points, changed


@dataclass
class Column:
    """A line item, with the link that launches it."""

    id: int
    course: str
    label: str
    maximum: float
    custom: dict = field(default_factory=dict)
    url: str | None = None
    published: bool = True
    attempts_allowed: int | None = None
    grades: dict = field(default_factory=dict)

    def grade(self, user_id):
        return self.grades.setdefault(user_id, Grade())

    def rescaled(self, score):
        if score.get("scoreGiven") is None:
            return None
        return score["scoreGiven"] / score["scoreMaximum"] * self.maximum


def checked_timestamp(score):
    """The timestamp of a score that has all that the standard asks for."""
    if score.get("activityProgress") not in ACTIVITY or score.get("gradingProgress") not in GRADING:
        raise Rejected(400, "Invalid progress")
    if score.get("scoreGiven") is not None and not score.get("scoreMaximum"):
        raise Rejected(400, "ScoreMaximum not supplied when ScoreGiven present")
    try:
        timestamp = datetime.fromisoformat(score["timestamp"])
    except (KeyError, ValueError):
        timestamp = None
    if timestamp is None or timestamp.tzinfo is None:
        raise Rejected(400, "Provided timestamp is not a valid timestamp")
    return timestamp


def post_to_canvas(column, score, is_student):
    timestamp = checked_timestamp(score)
    if not is_student:
        raise Rejected(422, "User not found in course or is not a student")
    if not column.published:
        raise Rejected(422, "This assignment is still unpublished")
    grade = column.grade(score["userId"])
    if grade.changed and timestamp < grade.changed:
        raise Rejected(400, f"Provided timestamp of {timestamp} before last updated timestamp")
    extension = score.get(CANVAS_SUBMISSION, {})
    submitted = extension.get("submitted_at") or score.get("submission", {}).get("submittedAt")
    latest = datetime.now(timezone.utc) + timedelta(minutes=1)
    if submitted and datetime.fromisoformat(submitted) > latest:
        raise Rejected(400, f"Provided submitted_at timestamp of {submitted} in the future")
    if extension.get("new_submission", True) or not grade.attempts:
        if grade.attempts == column.attempts_allowed:
            raise Rejected(422, "The maximum number of allowed attempts has been reached")
        grade.attempts += 1
    if score.get("comment"):
        grade.comments.append(score["comment"])
    counts = score["gradingProgress"] in {"FullyGraded", "PendingManual"}
    points = column.rescaled(score) if counts else None
    if points is None and extension.get("preserve_score"):
        points = grade.points
    grade.set(points, timestamp)


def post_to_moodle(column, score, is_student):
    timestamp = checked_timestamp(score).replace(microsecond=0)
    if not is_student:
        raise Rejected(400, "Incorrect score received")
    grade = column.grade(score["userId"])
    if grade.changed and timestamp <= grade.changed.replace(microsecond=0):
        raise Rejected(409, "Refusing score with an earlier timestamp")
    counts = score["gradingProgress"] == "FullyGraded"
    grade.set(column.rescaled(score) if counts else None, timestamp)


POST_SCORE = {"canvas": post_to_canvas, "moodle": post_to_moodle}
