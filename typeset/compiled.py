"""Our own templates are kept compiled in `__pycache__`, as Python keeps its modules.

Compiling them takes each process longer than filling them in for a class does.
"""

import sys
from contextlib import suppress
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket


class CompiledTemplates(jinja2.FileSystemBytecodeCache):
    """For the templates below `root`. One that cannot be kept or read back is compiled anew."""

    def __init__(self, root: Path, folder: Path) -> None:
        super().__init__(str(folder), f"%s.{sys.implementation.cache_tag}.jinja")
        self.root = root
        # The environment's settings and filters go into the compiled code.
        written = max(path.stat().st_mtime_ns for path in Path(__file__).parent.glob("*.py"))
        self.compiler = f"{jinja2.__version__} {written}"

    def get_bucket(
        self, environment: jinja2.Environment, name: str, filename: str | None, source: str
    ) -> Bucket:
        is_ours = filename is not None and Path(filename).is_relative_to(self.root)
        key = self.get_cache_key(name, filename) if is_ours else ""
        bucket = Bucket(environment, key, self.get_source_checksum(self.compiler + source))
        if key:
            with suppress(Exception):
                self.load_bytecode(bucket)
        return bucket

    def set_bucket(self, bucket: Bucket) -> None:
        if bucket.key and not sys.dont_write_bytecode:
            with suppress(OSError):
                Path(self.directory).mkdir(exist_ok=True)
                self.dump_bytecode(bucket)
