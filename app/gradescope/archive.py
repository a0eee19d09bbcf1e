"""The autograder zip."""

from __future__ import annotations

import json
import re
import stat
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from eigensheet.course.families import COURSE_COPY, FAMILIES
from eigensheet.gradescope import libraries
from eigensheet.gradescope.libraries import Entry
from eigensheet.gradescope.readiness import OLDEST_NUMPY, SOLVER
from eigensheet.gradescope.submitters import STAFF_FILE
from eigensheet.sheets.manifest import MANIFEST_FILE, Manifest, write_manifest

_SCRIPTS = ("setup.sh", "run_autograder", "python.sh")
_UNIX = 3
_SOURCES = (".py", ".toml")
_ASKS_FOR_REGION = re.compile(rb"routh.parameter|\bregion\(")


def write_autograder(
    manifest: Manifest, built: Path, target: Path, staff: Sequence[str] = ()
) -> None:
    """Write the zip for the build in `built`, whole or not at all."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".eigensheet-", dir=target.parent) as scratch:
        draft, copy = Path(scratch, "draft.zip"), Path(scratch, MANIFEST_FILE)
        write_manifest(_for_grading(manifest), copy)
        files = dict(_files(manifest, built))
        if staff:
            files[STAFF_FILE] = json.dumps(sorted(staff)).encode()
        with ZipFile(draft, "w") as archive:
            for name, content in {MANIFEST_FILE: copy.read_bytes(), **files}.items():
                entry = ZipInfo(name)  # with a fixed date, so that equal builds give equal zips
                entry.create_system = _UNIX
                entry.external_attr = (stat.S_IFREG | (0o755 if name in _SCRIPTS else 0o644)) << 16
                archive.writestr(entry, content, ZIP_DEFLATED, compresslevel=3)
        draft.replace(target)


def _for_grading(manifest: Manifest) -> Manifest:
    """Only what is named here travels: a manifest also has model answers and a key for redraws."""
    return Manifest(
        manifest.cover,
        manifest.rules,
        manifest.conventions,
        (),
        manifest.variants,
        manifest.replaced,
        resits=manifest.resits,
    )


def _needs_solver(manifest: Manifest, built: Path) -> bool:
    """Whether a problem asks for a region, or a family of the course's own may."""
    problems = (issued for variant in manifest.by_code.values() for issued in variant.problems)
    own = (path for path in (built / COURSE_COPY / FAMILIES).rglob("*") if path.suffix in _SOURCES)
    return any(x.family == "routh-parameter" and "symbols" in x.givens for x in problems) or any(
        _ASKS_FOR_REGION.search(path.read_bytes()) for path in own
    )


def _requirements(manifest: Manifest, built: Path) -> Iterator[str]:
    """The releases that are installed here, or the last before them that the image can run."""
    oldest = ".".join(map(str, OLDEST_NUMPY))
    yield f"numpy>={oldest},<={version('numpy').partition('+')[0]}\n"
    if _needs_solver(manifest, built):
        yield f"{SOLVER}>=4.13,<={version(SOLVER)}\n"


def _files(manifest: Manifest, built: Path) -> Iterator[Entry]:
    for name in _SCRIPTS:  # Read as text, since a checkout on Windows may have other line ends.
        yield name, (Path(__file__).parent / "scripts" / name).read_text(encoding="utf-8").encode()
    yield "requirements.txt", "".join(_requirements(manifest, built)).encode()
    if (families := built / COURSE_COPY / FAMILIES).is_dir():
        yield from libraries.tree(families, f"{COURSE_COPY}/{FAMILIES}")
    for folder, files in (
        ("lib", libraries.own_code()),
        ("lib", libraries.vendored_code()),
        ("licences", libraries.licences()),
    ):
        yield from ((f"{folder}/{name}", content) for name, content in files)
