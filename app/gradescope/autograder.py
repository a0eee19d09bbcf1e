"""Marking one submission inside Gradescope. If this crashes, run_autograder's report stands."""

from __future__ import annotations

import json
import sys
from pathlib import Path

from eigensheet.course.families import use_build
from eigensheet.gradescope.results import for_the_instructor, results
from eigensheet.gradescope.submitters import read_users, script_of, without_staff
from eigensheet.gradescope.uploads import read_uploads
from eigensheet.marks.graded import Outline
from eigensheet.marks.one_student import grade_script
from eigensheet.marks.totals import decided
from eigensheet.sheets.manifest import read_manifest


def autograde(source: Path, root: Path) -> None:
    """Write `root/results/results.json`. `source` is the unpacked zip."""
    manifest = read_manifest(source)
    use_build(source)
    uploads = read_uploads(root / "submission")
    users = without_staff(read_users(root / "submission_metadata.json"), source)
    script = script_of(manifest, users, uploads)
    problems = [issued.problem() for issued in script.variant.problems] if script.variant else []
    graded = decided(grade_script(script, problems, manifest.rules), {}, Outline.of(manifest))
    for line in for_the_instructor(graded):
        print(line.encode(errors="replace").decode())
    name = uploads[0].source if uploads else ""
    report = results(graded, problems, name, manifest.cover.visibility)
    draft = root / "results" / "results.draft"
    draft.parent.mkdir(exist_ok=True)
    draft.write_text(json.dumps(report, indent=1, allow_nan=False) + "\n", encoding="ascii")
    draft.replace(draft.with_suffix(".json"))


if __name__ == "__main__":
    autograde(*map(Path, sys.argv[1:3]))
