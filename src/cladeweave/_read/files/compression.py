"""gzip, bzip2 and xz, and the limit on what they may expand to."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from io import BufferedReader
from typing import IO

from cladeweave._base.errors import InputError

MAX_BYTES = 1 << 30
CHUNK = 1 << 20
# Tree files shrink less than tenfold as a rule. What expands further is measured before it is kept.
_TRUSTED_RATIO, _TRUSTED_BYTES = 10, 32 << 20
_SIGNATURE = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\0)"
)
_MODULES = {"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}


def too_large(path: str) -> InputError:
    return InputError(
        f"{path} passes the limit of 1 GiB of text for one file or archive. Split it or thin the "
        "sample."
    )


def compression_of(raw: bytes) -> str | None:
    match = _SIGNATURE.match(raw)
    return match.lastgroup if match else None


def is_zip(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_tar(head: bytes) -> bool:
    return head.startswith((b"ustar\0", b"ustar  \0"), 257)


def may_be_packed(head: bytes) -> bool:
    return is_zip(head) or is_tar(head) or compression_of(head) is not None


@contextmanager
def reporting_damage(path: str, kind: str) -> Iterator[None]:
    """Libraries raise errors of many classes on damaged data, so take all but our own."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = str(error)[:200] or type(error).__name__
        raise InputError(
            f"{path} is a damaged or cut-off {kind} ({cause}). Copy it or save it again."
        ) from None


class _Limited(io.RawIOBase):
    """Reads another stream up to a limit, and reports what goes wrong as bad input."""

    def __init__(self, path: str, kind: str, stream: IO[bytes], limit: int) -> None:
        self._path, self._kind, self._stream, self._left = path, kind, stream, limit

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        with reporting_damage(self._path, self._kind):
            chunk = self._stream.read(min(len(buffer), CHUNK))
        self._left -= len(chunk)
        if self._left < 0:
            raise too_large(self._path)
        buffer[: len(chunk)] = chunk
        return len(chunk)


def limited(path: str, kind: str, stream: IO[bytes], limit: int | None = None) -> BufferedReader:
    return BufferedReader(_Limited(path, kind, stream, limit or MAX_BYTES), 1 << 16)


def expanding(path: str, packed: bytes | BufferedReader, limit: int | None = None) -> IO[bytes]:
    """The content as a stream, whether compressed or not."""
    kind = compression_of(packed if isinstance(packed, bytes) else packed.peek())
    stream = io.BytesIO(packed) if isinstance(packed, bytes) else packed
    if kind is None:
        return stream
    return limited(path, f"{kind} file", import_module(_MODULES[kind]).open(stream), limit)


def expand(path: str, raw: bytes) -> bytes:
    return read_all(path, len(raw), lambda: iter([(path, expanding(path, raw))]))[path]


def read_all(
    path: str, packed_size: int, streams: Callable[[], Iterator[tuple[str, IO[bytes]]]]
) -> dict[str, bytes]:
    """The content of the streams. If they pass the limit together, little was held in memory."""
    trusted = max(_TRUSTED_BYTES, _TRUSTED_RATIO * packed_size)
    while True:
        contents, size = {}, 0
        for name, stream in streams():
            content = io.BytesIO()
            while chunk := stream.read(CHUNK):
                size += len(chunk)
                if size > MAX_BYTES:
                    raise too_large(path)
                if size <= trusted:
                    content.write(chunk)
            contents[name] = content.getvalue()
        if size <= trusted:
            return contents
        trusted = size
