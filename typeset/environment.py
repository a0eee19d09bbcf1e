"""The Jinja environment, in which a course's own templates come before the built-in ones."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator, Mapping, MutableMapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import jinja2
from charset_normalizer import from_bytes
from jinja2.environment import TemplateModule
from jinja2.runtime import Macro

import eigensheet.templates
from eigensheet.typeset.choices import choices
from eigensheet.typeset.compiled import CompiledTemplates
from eigensheet.typeset.derivations import DERIVATIONS
from eigensheet.typeset.displays import chain, display, listed, source
from eigensheet.typeset.errors import TemplateError
from eigensheet.typeset.escaping import listing
from eigensheet.typeset.mathematics import GLOBALS
from eigensheet.typeset.pagination import on_one_page
from eigensheet.typeset.paper import as_typed, if_typed
from eigensheet.typeset.scope import FUNCTIONS

BUILT_IN = Path(eigensheet.templates.__file__).parent


class _Loader(jinja2.BaseLoader):
    """Finds a name in the course, then built in. `default/NAME` skips the course."""

    def __init__(self, overrides: Path | None) -> None:
        self.folders = [BUILT_IN] if overrides is None else [overrides, BUILT_IN]

    def get_source(
        self, environment: jinja2.Environment, template: str
    ) -> tuple[str, str, Callable[[], bool]]:
        name = template.removeprefix("default/")
        # A family's template is named by its absolute path, which the join leaves as it is.
        for path in (
            folder / name for folder in (self.folders if name == template else [BUILT_IN])
        ):
            if path.is_file():
                return _read(path), str(path), _unchanged(path)
        raise jinja2.TemplateNotFound(template, f"there is no template {template}")


class _Template(jinja2.Template):
    def make_module(self, *arguments: Any, **options: Any) -> TemplateModule:
        """A course's `steps/NAME` lies over ours, so that an older copy of it still serves."""
        module, name = super().make_module(*arguments, **options), self.name or ""
        ours = BUILT_IN / name
        if name.startswith("steps/") and self.filename != str(ours) and ours.is_file():
            default = self.environment.get_template(f"default/{name}")
            for key, value in vars(default.make_module(*arguments, **options)).items():
                own = vars(module).setdefault(key, value)
                if isinstance(own, Macro) and isinstance(value, Macro) and own is not value:
                    setattr(module, key, _own_if_it_fits(own, value))
        return module


def _own_if_it_fits(own: Macro, default: Macro) -> Callable[..., str]:
    def macro(*arguments: object, **options: object) -> str:
        has_room = own.catch_varargs or len(arguments) <= len(own.arguments)
        known = {*own.arguments, *["caller"] * own.caller}
        knows_all = own.catch_kwargs or options.keys() <= known
        return (own if has_room and knows_all else default)(*arguments, **options)

    return macro


class _Environment(jinja2.Environment):
    template_class = _Template

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """A plain dictionary: Jinja's chain of them is slow to copy, which every import does."""
        return {**self.globals, **(d or {})}


def _unchanged(path: Path) -> Callable[[], bool]:
    written = path.stat().st_mtime_ns
    return lambda: path.is_file() and path.stat().st_mtime_ns == written


def _read(path: Path) -> str:
    data = path.read_bytes()
    try:
        text = data.decode("utf-8-sig")
        if "\0" not in text:
            return text
    except UnicodeDecodeError:
        pass
    guess = from_bytes(data, cp_isolation=["utf_16", "utf_16_le", "utf_16_be"]).best()
    if guess is None or b"\0" not in data:
        raise TemplateError(f"{path} is not UTF-8 text. Save it again with the encoding UTF-8.")
    return str(guess)


def _printed(value: object) -> str:
    return str(value) if isinstance(value, jinja2.Undefined) else source(value)


def _defined(function: Callable[..., str]) -> Callable[..., str]:
    """Report a misspelt name as such, and not as a value that cannot be printed."""

    def checked(*arguments: object, **options: object) -> str:
        for argument in arguments:
            if isinstance(argument, jinja2.Undefined):
                str(argument)
        return function(*arguments, **options)

    return checked


@lru_cache(maxsize=16)
def environment(overrides: Path | None = None) -> jinja2.Environment:
    """The one environment for a folder of overrides, so that a template is compiled once."""
    jinja = _Environment(
        loader=_Loader(overrides),
        variable_start_string="<<",
        variable_end_string=">>",
        block_start_string="<%",
        block_end_string="%>",
        comment_start_string="<#",
        comment_end_string="#>",
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_printed,
        extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
        cache_size=-1,
        bytecode_cache=CompiledTemplates(BUILT_IN.parent, BUILT_IN / "__pycache__"),
    )
    jinja.filters.update(latex=_printed, bracketed=GLOBALS["bracketed"], decimal=GLOBALS["decimal"])
    jinja.globals.update(zip=zip, enumerate=enumerate, len=len, abs=abs, min=min, max=max)
    jinja.globals.update(GLOBALS, **FUNCTIONS)
    jinja.globals.update({f.__name__: _defined(f) for f in (chain, choices, display, listed)})
    jinja.globals.update(DERIVATIONS, listing=listing, if_typed=if_typed, on_one_page=on_one_page)
    return jinja


def render(name: str, context: Mapping[str, object], *, overrides: Path | None = None) -> str:
    """Fill in the template of this name."""
    with located():
        return as_typed(environment(overrides).get_template(name).render(context)).strip()


@contextmanager
def located() -> Iterator[None]:
    """Turn whatever goes wrong inside a template into an error with its file and line."""
    try:
        yield
    except TemplateError:
        raise
    except jinja2.TemplateSyntaxError as error:
        raise TemplateError(f"{error.filename}, line {error.lineno}: {error.message}") from error
    except Exception as error:
        lines = {
            frame.filename: frame.lineno
            for frame in traceback.extract_tb(error.__traceback__)
            if frame.filename.endswith(".j2")
        }
        places = [f"{file}, line {line}" for file, line in lines.items()]
        message = f"{places[-1]}: {error}" if places else str(error)
        if len(places) > 1:
            message += f" (reached from {places[0]})"
        raise TemplateError(message) from error
