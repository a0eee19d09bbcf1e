"""Finding an issued sheet by its variant code, its student's id or its letter."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from eigensheet.algebra.errors import EigensheetError
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import folded
from eigensheet.sheets.codes import read_code
from eigensheet.sheets.manifest import MANIFEST_FILE, Manifest, Variant, read_manifest

_DEEPEST = 4
_OF_SHEETS = ("handouts", "solutions", "keys", "tex")
_CODE = re.compile(r"[^\W_]{5}-[^\W_]{5}")


def looks_like_a_code(name: str) -> bool:
    """True of a mistyped code too."""
    return bool(read_code(name) or (_CODE.fullmatch(name) and re.search("[A-Z0-9]", name)))


def sheet_in(manifest: Manifest, name: str, out: Path) -> Variant:
    if variant := _named(manifest, name):
        return variant
    raise _not_found(name, f"in {out}")


def find_sheet(name: str, out: Path | None) -> tuple[Path, Manifest, Variant]:
    """The sheet in the build `out` or, with None, in one at or below the working directory."""
    if out is not None:
        manifest = read_manifest(out)
        return build_folder(out), manifest, sheet_in(manifest, name, out)
    found = []
    for folder in _builds():
        with suppress(FileError):  # Other programs have files of this name too.
            manifest = read_manifest(folder)
            if variant := _named(manifest, name):
                found.append((folder, manifest, variant))
    if not found:
        raise _not_found(name, "at or below this folder", " Name the build's folder with --out.")
    if any((m.rules, v) != (found[0][1].rules, found[0][2]) for _, m, v in found):
        folders = ", ".join(str(folder) for folder, _, _ in found)
        raise EigensheetError(
            f"Several builds have a sheet {name}: {folders}. Name one with --out."
        )
    return found[0]


def build_folder(out: Path) -> Path:
    """The folder of a build, which may have been named by its manifest."""
    return out.parent if out.name == MANIFEST_FILE and out.is_file() else out


def _named(manifest: Manifest, name: str) -> Variant | None:
    return manifest.by_code.get(read_code(name) or "") or manifest.by_id.get(folded(name))


def _not_found(name: str, where: str, advice: str = "") -> EigensheetError:
    if looks_like_a_code(name) and not read_code(name):
        return EigensheetError(f"The variant code {name} is mistyped. Compare it with the sheet.")
    return EigensheetError(
        f"No sheet {where} has the variant code, student id or version letter '{name}'.{advice}"
    )


def _builds() -> Iterator[Path]:
    for path, folders, files in os.walk("."):
        if MANIFEST_FILE in files:
            yield Path(path)
        deeper = folders if len(Path(path).parts) < _DEEPEST else []
        folders[:] = sorted(n for n in deeper if not n.startswith(".") and n not in _OF_SHEETS)
