"""An answer in words, which a person marks."""

from eigensheet.grader.fields import Field
from eigensheet.grader.kinds import Kind
from eigensheet.grader.marks import Mark

AWAITING = Mark(
    "invalid",
    0,
    "This problem awaits a mark from the instructor. Its points are not in the total yet.",
    undecided=True,
)


def written(name: str) -> Field:
    return Field(
        name,
        Kind("choice"),
        "See the worked solution.",
        "your answer in words, or where you handed it in; a person marks it",
        check=lambda answer: AWAITING,
        same=lambda answer, value: False,
    )
