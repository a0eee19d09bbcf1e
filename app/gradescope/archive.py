"""The autograder zip."""

from __future__ import annotations

import stat
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from eigensheet.course.families import COURSE_COPY, FAMILIES
from eigensheet.gradescope import libraries
from eigensheet.gradescope.libraries import Entry
from eigensheet.gradescope.readiness import OLDEST_NUMPY, needs_solver
from eigensheet.sheets.manifest import MANIFEST_FILE, Manifest, write_manifest

_SCRIPTS = ("setup.sh", "run_autograder", "python.sh")
_UNIX = 3


def write_autograder(manifest: Manifest, built: Path, target: Path) -> None:
    """Write the zip for the build in `built`, whole or not at all."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".eigensheet-", dir=target.parent) as scratch:
        draft, copy = Path(scratch, "draft.zip"), Path(scratch, MANIFEST_FILE)
        write_manifest(_for_grading(manifest), copy)
        files = dict(_files(manifest, built))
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


def _requirements(manifest: Manifest) -> Iterator[str]:
    """The releases that are installed here, or the last before them that the image can run."""
    oldest = ".".join(map(str, OLDEST_NUMPY))
    yield f"numpy>={oldest},<={version('numpy').partition('+')[0]}\n"
    if needs_solver(manifest):
        yield f"z3-solver>=4.13,<={version('z3-solver')}\n"


def _files(manifest: Manifest, built: Path) -> Iterator[Entry]:
    for name in _SCRIPTS:  # Read as text, since a checkout on Windows may have other line ends.
        yield name, (Path(__file__).parent / "scripts" / name).read_text(encoding="utf-8").encode()
    yield "requirements.txt", "".join(_requirements(manifest)).encode()
    if (families := built / COURSE_COPY / FAMILIES).is_dir():
        yield from libraries.tree(families, f"{COURSE_COPY}/{FAMILIES}")
    for folder, files in (
        ("lib", libraries.own_code()),
        ("lib", libraries.vendored_code()),
        ("licences", libraries.licences()),
    ):
        yield from ((f"{folder}/{name}", content) for name, content in files)
