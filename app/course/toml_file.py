"""TOML files checked against a model, with errors that name the file and the line."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from eigensheet.generator.spelling import unknown
from eigensheet.generator.toml_lines import Place as Place
from eigensheet.generator.toml_lines import located, syntax_error
from eigensheet.lms.errors import FileError
from eigensheet.lms.text import MEGABYTE, read_text

FORMAT = 1


class Settings(BaseModel):
    """A table of a TOML file. An unknown key is an error, never ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)
    elsewhere: ClassVar[Mapping[str, str]] = {}
    """Keys that users put in this file by mistake, with the file where each belongs."""


Model = TypeVar("Model", bound=Settings)


@dataclass(frozen=True)
class TomlFile:
    path: Path
    text: str
    doubt: str = ""

    @classmethod
    def read(cls, path: Path) -> TomlFile:
        text = read_text(path, limit=MEGABYTE)
        return cls(path, text.content.replace("\N{NO-BREAK SPACE}", " "), text.doubt)

    def parse(self, model: type[Model]) -> Model:
        try:
            data = tomllib.loads(self.text)
        except tomllib.TOMLDecodeError as error:
            raise FileError(syntax_error(self.path, self.text, str(error))) from None
        if str(data.pop("format", FORMAT)) != str(FORMAT):
            raise self.error(
                ("format",), f"this release reads format {FORMAT}. Upgrade Eigensheet."
            )
        try:
            return model.model_validate(data)
        except ValidationError as error:
            # A key that is missing is usually one that is misspelt, and that has the better line.
            faults = [fault for fault in error.errors() if fault["type"] != "missing"]
            messages = [
                str(self.error(fault["loc"], _explain(fault, model)))
                for fault in faults or error.errors()
            ]
            raise FileError("\n".join(messages)) from None

    def error(self, place: Place, message: str) -> FileError:
        """An error at the line that sets `place`, or else at the table that holds it."""
        return FileError(f"{located(self.path, self.text, place)}: {message}")


def _explain(fault: ErrorDetails, model: type[Settings]) -> str:
    keys = [part for part in fault["loc"] if isinstance(part, str)]
    key = keys[-1]
    match fault["type"]:
        case "extra_forbidden":
            return _misplaced(keys, model)
        case "missing":
            return f"'{key}' is missing. Add it."
        case "list_type":
            return f"start each {key} with [[{key}]], in double brackets."
        case "model_type" | "dict_type":
            return f"'{key}' should be a table, such as {key} = {{ name = value }}."
        case "int_type" | "float_type" | "bool_type" if isinstance(fault["input"], str):
            wanted = "true or false" if fault["type"] == "bool_type" else "a number"
            return f"'{key}' should be {wanted}, with no quotes."
    wanted = re.sub(r"^(Input|String|Value error,) ", "", fault["msg"])
    return f"'{key}' {wanted}, but is {fault['input']!r}."


def _misplaced(keys: Sequence[str], model: type[Settings]) -> str:
    *tables, key = keys
    here = model
    for table in tables:
        here = _tables(here)[table]
    if tables and key in model.model_fields:
        return f"'{key}' belongs at the top of the file, above the first table."
    for table, inner in _tables(model).items():
        if key in inner.model_fields:
            return f"'{key}' belongs in the table '{table}'."
    if key in model.elsewhere:
        return f"'{key}' belongs in {model.elsewhere[key]}."
    return unknown("key", key, here.model_fields)


def _tables(model: type[Settings]) -> dict[str, Any]:
    """The models of the tables inside a model, by key."""
    return {
        key: candidate
        for key, field in model.model_fields.items()
        for candidate in (field.annotation, *get_args(field.annotation))
        if isinstance(candidate, type) and issubclass(candidate, Settings)
    }
