"""The families in a course's own folder: finding, importing and blaming them."""

from __future__ import annotations

import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module, invalidate_caches
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path

from eigensheet.algebra import ProblemError
from eigensheet.generator.family import Family

PACKAGE = "eigensheet_course_families"
"""The folder is imported as a package, so that its files can share code by relative imports."""

NAME = re.compile(r"[a-z][a-z0-9]*(_[a-z0-9]+)*")
REPLACED = re.compile(r"-v\d+$")


@dataclass(frozen=True)
class CourseFolder:
    path: Path
    files: dict[str, Path]
    """The Python file or the problem file of each family, by id."""

    @staticmethod
    def read(path: Path) -> CourseFolder:
        files: dict[str, Path] = {}
        for file in sorted(path.resolve().glob("[!._]*")):
            if file.suffix.lower() == ".toml" and file.is_file():
                id = re.sub(r"[-_ ]+", "-", file.stem.lower())
                if not NAME.fullmatch(id.replace("-", "_")):
                    raise ProblemError(
                        f"{file}: name a problem file with small letters, digits and "
                        "underscores, such as my_problem.toml."
                    )
                if files.setdefault(id, file) != file:
                    raise ProblemError(f"{file} and {files[id].name} are both {id}. Rename one.")
            elif file.suffix == ".py" and file.with_suffix(".tex.j2").is_file():
                if not NAME.fullmatch(file.stem):
                    raise ProblemError(
                        f"{file}: name a family's files with small letters, digits and "
                        "underscores, such as my_family.py and my_family.tex.j2."
                    )
                files[file.stem.replace("_", "-")] = file
        return CourseFolder(path.resolve(), files)

    def mount(self) -> None:
        """Make the files importable, and forget what was imported from any folder before."""
        for name in [name for name in sys.modules if name.partition(".")[0] == PACKAGE]:
            del sys.modules[name]
        spec = ModuleSpec(PACKAGE, None, is_package=True)
        spec.submodule_search_locations = [str(self.path)]
        sys.modules[PACKAGE] = module_from_spec(spec)
        invalidate_caches()

    def load(self, id: str) -> Family:
        file = self.files[id]
        # Bytecode would litter a build, and can hide an edit made within the same second.
        before, sys.dont_write_bytecode = sys.dont_write_bytecode, True
        try:
            found = getattr(import_module(f"{PACKAGE}.{file.stem}"), "FAMILY", None)
        except Exception as error:
            raise ProblemError(self._explained(error) or f"{file}: {error}") from error
        finally:
            sys.dont_write_bytecode = before
        if not isinstance(found, Family):
            raise ProblemError(f"{file} defines no family. End it with FAMILY = Family(...).")
        if found.id != (expected := REPLACED.sub("", id)):
            raise ProblemError(
                f"{self.place(id)}: the id is '{found.id}', and the name of the file makes it "
                f"'{expected}'. Change one of the two."
            )
        if isinstance(found.cases, str) or not found.cases:
            raise ProblemError(
                f'{self.place(id, "cases")}: cases must list at least one name, as in ("usual",).'
            )
        return found

    def place(self, id: str, key: str = "id") -> str:
        """The file of a family, with the line that sets this argument of `Family`."""
        file = self.files[id]
        if file.suffix != ".py":
            return str(file)
        lines = enumerate(file.read_text(encoding="utf-8", errors="replace").split("\n"), start=1)
        found = [number for number, line in lines if re.search(rf"\b{key}\s*=", line)]
        return f"{file}, line {found[-1]}" if found else str(file)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Turn a crash in the course's code into an error with its file and line."""
        try:
            yield
        except ProblemError:
            raise
        except Exception as error:
            if message := self._explained(error):
                raise ProblemError(message) from error
            raise

    def _explained(self, error: Exception) -> str | None:
        places = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
        cause = str(error)
        if isinstance(error, SyntaxError) and error.filename:
            places.append((error.filename, error.lineno))
            cause = error.msg
        for file, line in reversed(places):
            if Path(file).is_relative_to(self.path):
                return f"{file}, line {line}: {type(error).__name__}: {cause}"
        return None
