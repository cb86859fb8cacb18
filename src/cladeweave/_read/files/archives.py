"""The members of tar and zip archives, as streams. Nothing is written to disk."""

from __future__ import annotations

import io
import posixpath
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING, TypeAlias

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._read.files import compression
from cladeweave._read.files.compression import CHUNK, is_zip, limited, reporting_damage, too_large
from cladeweave._read.files.finding import Source, natural_key, printable, read_bytes

if TYPE_CHECKING:
    from zipfile import ZipFile

MAX_MEMBERS = 100_000
_TAR_BLOCK = 512


Members: TypeAlias = Iterator[tuple[str, io.BufferedReader]]
"""Each name with its stream, which is valid until the next member is taken."""


def loaded(source: Source) -> Source:
    """With its bytes at hand, so that it can be looked at more than once."""
    return source._replace(content=read_bytes(source))


def opened(source: Source) -> IO[bytes]:
    """The content of a file that may be compressed."""
    return compression.expanding(source.path, read_bytes(source))


def is_archive(source: Source) -> bool:
    raw = read_bytes(source)
    if is_zip(raw):
        return not is_office_document(raw)
    return compression.is_tar(compression.expanding(source.path, raw).read(_TAR_BLOCK))


def is_office_document(raw: bytes) -> bool:
    """Word, Excel and OpenDocument files are zip archives with a telltale member."""
    return is_zip(raw) and (raw.startswith(b"mimetype", 30) or b"[Content_Types].xmlPK" in raw)


def members(source: Source, limit: int, links: list[str]) -> Members:
    """The visible files in stored order; links go to `links`. `limit` is on all bytes together."""
    raw = read_bytes(source)
    read = _zip_members if is_zip(raw) else _tar_members
    for name, stream in read(source.path, raw, limit, links):
        name = printable(posixpath.normpath(name.replace("\\", "/"))).lstrip("/")
        if not any(_is_hidden(part) for part in name.split("/")):
            yield name, stream


def unpack(source: Source, log: Log) -> list[Source]:
    """The members as if found in a folder. Compressed ones count at their full size."""
    source, links = loaded(source), list[str]()

    def streams() -> Iterator[tuple[str, IO[bytes]]]:
        links.clear()
        for name, stream in members(source, compression.MAX_BYTES, links):
            yield name, compression.expanding(f"{source.path}/{name}", stream)

    contents = compression.read_all(source.path, len(read_bytes(source)), streams)
    for name in links:
        log.warn(
            "skipped {path}, which is only a link. If it should count, store the file itself in "
            "the archive.",
            path=f"{source.path}/{printable(name)}",
        )
    return [
        Source(f"{source.path}/{name}", f"{source.location}/{name}", contents[name], True)
        for name in sorted(contents, key=natural_key)
    ]


def checked_zip(path: str, raw: bytes, limit: int) -> ZipFile:
    """No member yields more than its stated size, so the limit can be checked at once."""
    import zipfile

    if raw.count(b"PK\x01\x02") > MAX_MEMBERS:
        raise _too_many(path)
    with reporting_damage(path, "zip archive"):
        archive = zipfile.ZipFile(io.BytesIO(raw))
    if sum(entry.file_size for entry in archive.infolist()) > limit:
        raise too_large(path)
    for entry in archive.infolist():
        # zipfile cannot bound what the other methods expand to.
        if entry.flag_bits & 1 or entry.compress_type not in (0, zipfile.ZIP_DEFLATED):
            raise InputError(
                f"{path}: {entry.filename} is encrypted or packed by an unusual method. Unpack "
                "the archive, or make it again with zip's default settings."
            )
    return archive


def _is_hidden(part: str) -> bool:
    return part == "__MACOSX" or (part.startswith(".") and part != "..")


def _zip_members(path: str, raw: bytes, limit: int, links: list[str]) -> Members:
    import stat

    archive = checked_zip(path, raw, limit)
    for entry in archive.infolist():
        if stat.S_ISLNK(entry.external_attr >> 16):
            links.append(entry.filename)
        elif not entry.filename.endswith("/"):
            with reporting_damage(path, "zip archive"):
                stream = archive.open(entry)
            yield entry.filename, limited(path, "zip archive", stream, limit)


def _tar_members(path: str, raw: bytes, limit: int, links: list[str]) -> Members:
    import tarfile

    tape, size = _Tape(compression.expanding(path, raw, limit + 2 * _TAR_BLOCK * MAX_MEMBERS)), 0
    with reporting_damage(path, "tar archive"):
        archive = tarfile.TarFile(fileobj=tape)  # type: ignore[arg-type]
    for _ in range(MAX_MEMBERS + 1):
        with reporting_damage(path, "tar archive"):
            entry = archive.next()
            if entry is None:
                tape.check_end()
                return
            stream = archive.extractfile(entry) if entry.isfile() else None
        archive.members.clear()  # type: ignore[attr-defined]
        size += entry.size
        if size > limit:
            raise too_large(path)
        if stream is not None:
            yield entry.name, limited(path, "tar archive", stream, limit)
        elif entry.issym() or entry.islnk():
            links.append(entry.name)
    raise _too_many(path)


class _Tape:
    """What tarfile needs of a file, going forward only."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self._at, self._last_read = stream, 0, b""

    def read(self, size: int) -> bytes:
        if not 0 <= size <= 2 * CHUNK:  # data is taken in chunks, but a header whole
            raise ValueError("a header has an impossible size")
        self._last_read = self._stream.read(size)
        self._at += len(self._last_read)
        return self._last_read

    def tell(self) -> int:
        return self._at

    def seekable(self) -> bool:
        return True

    def seek(self, position: int) -> None:
        if position < self._at:
            raise ValueError("its members overlap")
        while self._at < position and self.read(min(CHUNK, position - self._at)):
            pass

    def check_end(self) -> None:
        """tarfile stops in silence at a damaged header. Reading on also tests the checksum."""
        if self._last_read != bytes(_TAR_BLOCK):
            raise ValueError("it does not end as it should")
        while self.read(CHUNK):
            if self._last_read.strip(b"\0"):
                raise ValueError("more data follows its end")


def _too_many(path: str) -> InputError:
    return InputError(
        f"{path} passes the limit of {MAX_MEMBERS:,} files in an archive. Pack only the trees."
    )
