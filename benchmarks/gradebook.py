"""Time `eigensheet gradebook` for a large class, against a script that only adds up the points."""

from __future__ import annotations

import argparse
import csv
import random
import subprocess
import sys
import time
from dataclasses import asdict
from datetime import datetime, timezone
from pathlib import Path
from tempfile import TemporaryDirectory

from eigensheet.course.assignment import read_assignment
from eigensheet.lms.students import Student
from eigensheet.lms.tables import write_table
from eigensheet.marks.record import Record, write_record
from eigensheet.sheets.issuing import Order, issue
from eigensheet.web.private_files import local_database
from eigensheet.web.store import Database, people, tables

PROBLEMS = '[[problem]]\nfamily = "jordan-form"\npoints = 10\n' * 5
HEADER = ["student_id", "name", "points", "max_points", "status", "flags", "email", "variant"]
BASELINE = """
import collections, csv, pathlib, sqlite3
totals = collections.Counter()
for path in pathlib.Path("marks").glob("*/grades.csv"):
    for row in csv.DictReader(path.open()):
        totals[row["student_id"]] += float(row["points"])
for student, points in sqlite3.connect("server/eigensheet.sqlite").execute(
    "SELECT student_id, points FROM scores JOIN sheets ON sheets.id = sheet_id "
    "JOIN people ON people.id = person_id"
):
    totals[student] += points
with open("baseline.csv", "w") as file:
    csv.writer(file).writerows([("student_id", "total"), *totals.items()])
"""


def make_course(folder: Path, size: int, assignments: int) -> None:
    """Every second assignment has its marks on the web."""
    rng = random.Random(0)
    students = [Student(f"s{n}", f"Student {n} Sample", f"s{n}@example.edu") for n in range(size)]
    names = [f"hw{n + 1}" for n in range(assignments)]
    (folder / "course.toml").write_text('title = "Sample course"\n')
    (folder / "secret.key").write_text("a secret for the benchmark only\n")
    listed = [(one.id, one.name, one.email) for one in students]
    write_table(folder / "roster.csv", ["id", "name", "email"], listed)
    blanks = [""] * len(names)
    write_table(
        folder / "export.csv", ["id", "name", "email", *names], ([*x, *blanks] for x in listed)
    )
    for name in names:
        (folder / f"{name}.toml").write_text(PROBLEMS)
    for name in names[::2]:
        marks = folder / "marks" / name
        marks.mkdir(parents=True)
        write_record(marks, Record(name, name, "", 50, "2030-01-01"))
        rows = ((x.id, x.name, rng.randint(0, 50), 50, "marked", "", x.email, "") for x in students)
        write_table(marks / "grades.csv", HEADER, rows)
    store_scores(folder, students, names[1::2], rng)


def store_scores(
    folder: Path, students: list[Student], names: list[str], rng: random.Random
) -> None:
    db = Database(local_database(folder))
    db.migrate()
    variant = issue(read_assignment(folder / "hw1.toml"), Order("all"))[0]
    sheet = {"variant": asdict(variant), "attempts_used": 1, "extra_attempts": 0}
    score = {"max_points": 50, "pending_manual": False, "submitted_at": datetime.now(timezone.utc)}
    with db.transaction() as tx:
        group = people.local_group(tx)
        ids = [people.enrol(tx, group.id, one.id, one, "student").id for one in students]
        sheets = [{"person_id": x, "assignment_id": name, **sheet} for name in names for x in ids]
        tx.execute(tables.sheets.insert(), sheets)
        scores = [
            {"sheet_id": n + 1, "points": rng.randint(0, 50), **score} for n in range(len(sheets))
        ]
        tx.execute(tables.scores.insert(), scores)
    db.close()


def seconds(folder: Path, *arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def totals(path: Path) -> dict[str, float]:
    with path.open(encoding="utf-8") as file:
        return {row["student_id"]: float(row["total"]) for row in csv.DictReader(file)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=3000)
    parser.add_argument("--assignments", type=int, default=14)
    options = parser.parse_args()
    command = ("-m", "eigensheet", "gradebook", ".", "--out", "book.csv")
    with TemporaryDirectory() as name:
        folder = Path(name)
        make_course(folder, options.students, options.assignments)
        baseline = seconds(folder, "-c", BASELINE)
        print(f"baseline: {baseline:.2f} s")
        for part, more in (("gradebook", ()), ("with an export", ("--gradebook", "export.csv"))):
            taken = seconds(folder, *command, *more)
            print(f"{part}: {taken:.2f} s, {taken / baseline:.0f} times the baseline")
            if totals(folder / "book.csv") != totals(folder / "baseline.csv"):
                sys.exit("The totals differ from the baseline's.")


if __name__ == "__main__":
    main()
