"""Bytes as people save them, to UTF-8 with line feeds. The one place where encodings matter."""

from __future__ import annotations

import codecs
import re

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._read.files.compression import (
    MAX_BYTES,
    compression_of,
    expand,
    expanding,
    too_large,
)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = (
    (b"PK\x03\x04", "a workbook, a Word document or an archive within an archive"),
    (b"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls) or Word document"),
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
    (b"{\\rtf", "rich text (RTF), which must be saved as plain text"),
    (b"7z\xbc\xaf", "a 7-Zip archive, which must be unpacked first"),
    (b"Rar!\x1a", "a RAR archive, which must be unpacked first"),
    (b"\x1f\x8b", "compressed twice, which must be undone first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd, which must be unpacked first"),
)
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_STRAY_WORD = re.compile("(?<![A-Za-z])[A-Za-z]*+[\udc80-\udcff][A-Za-z\udc80-\udcff]*")
_SAMPLE = 1 << 20


class NoTreesError(InputError):
    """A file that holds no tree at all, as opposed to a damaged one."""

    def __init__(self, path: str, seems: str) -> None:
        super().__init__(
            f"{path} holds no tree: it {seems}. Give a file of trees, such as Newick or NEXUS."
        )
        self.seems = seems


def decode(path: str, raw: bytes, encoding: str | None) -> tuple[bytes, str | None]:
    """The text, and the code page if it had to be guessed."""
    if compression_of(raw):
        _marked_encoding(path, expanding(path, raw).read(1024))  # what is not text stays packed
        raw = expand(path, raw)
    marked = _marked_encoding(path, raw)
    guessed = None
    if marked or not raw.isascii():
        text, guessed = _to_text(path, raw, marked, encoding)
        # Files joined with `cat` carry byte-order marks in the middle.
        raw = text.replace("\ufeff", "").encode()
    if b"\r" in raw:
        raw = raw.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if len(raw) > MAX_BYTES:
        raise too_large(path)
    return raw.removesuffix(b"\x1a"), guessed


def warn_of_guess(path: str, code_page: str, names: list[str], log: Log) -> None:
    affected = [name for name in names if not name.isascii()]
    if affected:
        log.warn(
            "{path} is not UTF-8 and was read as {code_page}, giving {affected:some quoted}. If "
            "that is misspelt, set encoding.",
            about="names",
            path=path,
            code_page=code_page,
            affected=affected,
        )


def _marked_encoding(path: str, raw: bytes) -> str | None:
    """The wide encoding that the first bytes show, if any. Refuses what is not text."""
    for signature, kind in _SIGNATURES:
        if raw.startswith(signature):
            raise NoTreesError(path, f"seems to be {kind}")
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    head = raw[:1024]
    if b"\0" not in head:
        return None
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    if head.lstrip()[:1] == b"(" or head.lstrip()[:6].lower() == b"#nexus":
        return None  # a damaged tree: the parser will say where
    raise NoTreesError(path, "seems to be binary data")


def _to_text(
    path: str, raw: bytes, marked: str | None, chosen: str | None
) -> tuple[str, str | None]:
    if not marked:
        try:
            return raw.decode(), None
        except UnicodeDecodeError:
            declared = _XML_ENCODING.match(raw)
            marked = chosen or (declared[1].decode() if declared else None)
    if marked:
        try:
            return raw.decode(marked), None
        except (UnicodeError, LookupError) as error:
            raise InputError(
                f"{path} is not valid {marked} ({error}). Save it as UTF-8, or set encoding."
            ) from None
    # Whatever is valid UTF-8 stays so: files pieced together may mix it with a code page.
    text = raw.decode(errors="surrogateescape")
    page = _code_page(text)
    return _STRAY_BYTES.sub(lambda stray: _in_code_page(stray[0], page), text), page


def _in_code_page(stray: str, page: str) -> str:
    raw = stray.encode(errors="surrogateescape")
    # Bytes that a page leaves undefined must stay distinct, or two names could become one.
    return "".join(bytes([byte]).decode(page, "ignore") or chr(byte) for byte in raw)


def _code_page(text: str) -> str:
    """chardet is shown only the words in doubt: brackets, numbers and Latin would mislead it."""
    import chardet

    start = max(0, next(_STRAY_BYTES.finditer(text)).start() - 100)
    words = " ".join(_STRAY_WORD.findall(text, start, start + _SAMPLE))
    sample = words.encode(errors="surrogateescape")
    guess = chardet.detect(sample, include_encodings=_CODE_PAGES, compat_names=False)
    return str(guess["encoding"]).replace("-", "_")
