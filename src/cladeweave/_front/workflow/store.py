"""Files written whole or not at all, and the work files that pass between rules."""

from __future__ import annotations

import io
import json
import os
import pickle
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum
from pathlib import Path
from typing import Any, TextIO

from cladeweave._base.errors import InputError
from cladeweave._base.layout import RESULTS, WORK_FOLDER, checksum
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest

STAGING_FOLDER = "staging"
_ARRAY_NAMES = ("array", "_array_reconstructor")


class Staging:
    """Files are written aside, and take their names together once all are complete.

    If there are results among them, their checksums take their name first.
    """

    def __init__(self, work_folder: Path, checksums: Path | None = None) -> None:
        self._folder, self._checksums = work_folder / STAGING_FOLDER, checksums
        self._staged: dict[Path, Path] = {}
        self._owner = os.getpid()

    def __enter__(self) -> Staging:
        self._folder.mkdir(parents=True, exist_ok=True)
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            if failure is None:
                self._publish()
        finally:
            for staged in self._staged.values():
                with suppress(OSError):
                    staged.unlink()

    def _publish(self) -> None:
        if self._checksums:
            sums = {f.name: checksum(s) for f, s in self._staged.items() if f.name in RESULTS}
            self.write(
                self._checksums, json.dumps({"program": "cladeweave", **sums}, indent=2).encode()
            )
        for final in sorted(self._staged, key=lambda final: final != self._checksums):
            final.parent.mkdir(parents=True, exist_ok=True)
            self._staged[final].replace(final)

    def expect(self, finals: Iterable[Path]) -> None:
        """Name files that a forked process may be the one to write."""
        for final in finals:
            self._stage(final)

    def _stage(self, final: str | Path) -> Path:
        staged = self._staged[Path(final)] = self._folder / f"{self._owner}-{Path(final).name}"
        return staged

    def write(self, final: str | Path, content: bytes) -> None:
        self._stage(final).write_bytes(content)

    @contextmanager
    def text(self, final: Path) -> Iterator[TextIO]:
        with self._stage(final).open(
            "w", encoding="utf-8", errors="backslashreplace", newline=""
        ) as stream:
            yield stream


def dumps(value: object) -> bytes:
    """Equal values give equal bytes, so a hash of them can name a batch."""
    buffer = io.BytesIO()
    pickler = pickle.Pickler(buffer, protocol=5)
    pickler.fast = True  # no memo, whose use depends on the identity of objects
    pickler.dump(value)
    return buffer.getvalue()


class _Unpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        """Only arrays and our own records, so that a foreign file can run nothing."""
        if module == "array" and name in _ARRAY_NAMES:
            return super().find_class(module, name)
        if module.startswith("cladeweave.") and module != "cladeweave.__main__":
            found = super().find_class(module, name)
            if isinstance(found, type) and issubclass(found, tuple | Enum | Forest | Components):
                return found
        raise pickle.UnpicklingError(f"unexpected {module}.{name}")


def load(path: str | Path) -> Any:
    try:
        with open(path, "rb") as stream:
            return _Unpickler(stream).load()
    except (pickle.UnpicklingError, EOFError, FileNotFoundError) as error:
        raise InputError(
            f"the work file {path} is damaged ({error}). Delete the folder {WORK_FOLDER} in outdir "
            "and run again."
        ) from None
