"""Where the command's answer goes: to standard output, or to a file that is whole or absent."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from contextlib import suppress

from cladeweave._base.errors import InputError
from cladeweave._base.layout import would_read
from cladeweave._front.failures import silence

STANDARD_OUTPUT = "-"


def check_destination(path: str, trees: Iterable[str], inputs: Iterable[str]) -> None:
    """Before the work, so that none is lost. Among the `inputs`, '-' is standard input."""
    if path == STANDARD_OUTPUT:
        if sys.stdout is None:
            raise InputError("standard output is closed. Send it to a file or to /dev/null.")
        return
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path) or not os.path.basename(path):
        raise InputError(f"cannot write to '{path}', which is no file's name. Give one with -o.")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise InputError(f"cannot write to {path}, which is read-only. Choose another file.")
    if not _is_stream(path) and not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
        raise InputError(f"cannot write to {path}: {folder} is not a writable folder.")
    for source in inputs if os.path.isfile(path) else ():
        with suppress(OSError):
            if os.path.samestat(os.stat(0 if source == "-" else source), os.stat(path)):
                raise InputError(f"{path} is input, and would be overwritten. Choose another file.")
    for entry in () if _is_stream(path) else trees:
        if would_read(entry, path):
            raise InputError(
                f"{path} would be among the trees of {entry} in the next run. Write it elsewhere."
            )


def write(parts: Iterable[str], path: str) -> None:
    """As they come, and always in UTF-8, whatever the locale."""
    content = map(str.encode, parts)
    try:
        if path == STANDARD_OUTPUT:
            sys.stdout.buffer.writelines(content)
            sys.stdout.buffer.flush()
        elif _is_stream(path):
            with open(path, "ab") as stream:
                stream.writelines(content)
        else:
            _replace(os.path.realpath(path), content)
    except OSError as error:
        if path == STANDARD_OUTPUT:
            silence(1)
        name = "the output" if path == STANDARD_OUTPUT else f"to {path}"
        raise InputError(
            f"cannot write {name}: {error.strerror}. Free some space or write elsewhere."
        ) from None


def _is_stream(path: str) -> bool:
    """A device, a pipe or a descriptor that the shell opened, which must not be replaced."""
    is_descriptor = path.startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/"))
    return is_descriptor or (os.path.exists(path) and not os.path.isfile(path))


def _replace(path: str, content: Iterable[bytes]) -> None:
    """The name of the unfinished file is hidden, so that no run takes it for input."""
    aside = os.path.join(os.path.dirname(path), f".cladeweave-{os.urandom(6).hex()}")
    try:
        with open(aside, "xb") as stream:
            with suppress(OSError):
                os.fchmod(stream.fileno(), os.stat(path).st_mode & 0o777)
            stream.writelines(content)
        os.replace(aside, path)
    finally:
        with suppress(OSError):
            os.unlink(aside)
