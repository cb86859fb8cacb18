"""Which files the user means, in which order, and under which names."""

from __future__ import annotations

import io
import os
import re
import sys
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import BinaryIO, NamedTuple

from cladeweave._base.errors import InputError, suggestion
from cladeweave._base.layout import is_job_record, is_output_folder, is_result
from cladeweave._base.remarks import Log
from cladeweave._read.files.compression import CHUNK, MAX_BYTES, may_be_packed, too_large

_SMALL_FILE = 1 << 16


class Source(NamedTuple):
    path: str
    """As the user would recognise it."""
    location: str = ""
    """Where to open it, or '-' for standard input; empty for trees given in memory."""
    content: bytes | None = None
    found_in_folder: bool = False


def printable(path: str) -> str:
    """A file name need not be valid UTF-8; what we write must be."""
    return os.fsencode(path).decode(errors="backslashreplace")


def natural_key(path: str) -> tuple[list[str | int], str]:
    parts = re.split(r"([0-9]+)", path.casefold())
    return [int(part) if i % 2 else part for i, part in enumerate(parts)], path


def find_sources(entry: str, root: str, log: Log) -> list[Source]:
    """The files behind a file, folder or glob. Relative paths start from `root`."""
    if entry == "-":
        return [Source("stdin", "-")]
    location = locate(entry, root)
    if os.path.isdir(location):
        try:
            paths = [os.path.join(entry, name) for name in os.listdir(location) if name[0] != "."]
        except OSError as error:
            raise unreadable(entry, error) from None
    elif os.path.lexists(location) or not re.search(r"[*?[]", entry):
        return [Source(printable(entry), location)]
    else:
        import glob

        paths = glob.glob(os.path.expanduser(entry), root_dir=root or None, recursive=True)

    sources, results = [], []
    for path in sorted(paths, key=natural_key):
        place = locate(path, root)
        if os.path.isdir(place):
            if "**" not in entry and not is_output_folder(place):
                log.warn(
                    "the folder {path} was not searched. To read it too, add it to trees.",
                    path=printable(path),
                )
        elif is_result(place) and os.path.basename(path) != os.path.basename(entry):
            results.append(printable(path))  # but 'runs/*/supertree.nwk' names them
        elif not is_job_record(place):
            sources.append(Source(printable(path), place, found_in_folder=True))
    if results:
        log.warn(
            ("{path} and {others:more file}" if results[1:] else "{path}")
            + ": results of cladeweave are not read as input. To read one, name it in trees.",
            path=results[0],
            others=results[1:],
        )
    if not sources:
        raise InputError(f"no files found in '{printable(entry)}'. Check the path given as trees.")
    return sources


def locate(path: str, root: str) -> str:
    return os.path.join(root, os.path.expanduser(path))


def loaded_unless_plain(source: Source) -> Source:
    """A large file that is no archive can wait. Others are read now: a pipe allows one try."""
    if source.content is None and source.location != "-":
        with suppress(OSError), open(source.location, "rb", buffering=0) as stream:
            size = os.fstat(stream.fileno()).st_size
            if size <= _SMALL_FILE:
                return source._replace(content=_whole(source.path, stream, size))
            if not may_be_packed(stream.read(512)):
                return source
    return source._replace(content=read_bytes(source))


def read_bytes(source: Source) -> bytes:
    if source.content is not None:
        return source.content
    try:
        if source.location == "-":
            return _whole(source.path, sys.stdin.buffer, 0)
        with open(source.location, "rb", buffering=0) as stream:
            return _whole(source.path, stream, os.fstat(stream.fileno()).st_size)
    except FileNotFoundError:
        folder, name = os.path.split(source.location)
        neighbours = os.listdir(folder or ".") if os.access(folder or ".", os.R_OK) else []
        raise InputError(
            f"{source.path} does not exist.{suggestion(name, neighbours)} Check the path."
        ) from None
    except OSError as error:
        raise unreadable(source.path, error) from None


def _whole(path: str, stream: BinaryIO, size: int) -> bytes:
    if size > MAX_BYTES:
        raise too_large(path)
    if size:
        return stream.read()
    content = io.BytesIO()  # a pipe has no size
    while chunk := stream.read(CHUNK):
        content.write(chunk)
        if content.tell() > MAX_BYTES:
            raise too_large(path)
    return content.getvalue()


def sha256(raw: bytes) -> str:
    import hashlib

    return hashlib.sha256(raw).hexdigest()


def unreadable(path: str, error: OSError) -> InputError:
    return InputError(f"{path} cannot be read: {error.strerror}. Check the path and permissions.")


def without_repeats(sources: Iterable[Source], log: Log) -> list[Source]:
    """A file given twice would vote twice and share its ids with itself."""
    seen, kept = set(), []
    for source in sources:
        identity = os.path.abspath(source.location) if source.location else object()
        if identity in seen:
            log.warn("{path} is given twice in trees; it was read once.", path=source.path)
        else:
            seen.add(identity)
            kept.append(source)
    return kept


def short_names(paths: list[str]) -> list[str]:
    """Each file's name, with as many folders as it takes to tell it from the others."""
    parts = [os.path.normpath(path).split(os.sep) for path in paths]
    names = [part[-1] for part in parts]
    for depth in range(2, max(map(len, parts)) + 1):
        uses = Counter(names)
        if len(uses) == len(names):
            return names
        names = [
            "/".join(part[-depth:]) if uses[name] > 1 else name
            for name, part in zip(names, parts, strict=True)
        ]
    uses = Counter(names)
    return [f"{name}#{i + 1}" if uses[name] > 1 else name for i, name in enumerate(names)]
