"""The words and punctuation of NEXUS."""

from __future__ import annotations

import re

from cladeweave._read.formats.scanner import WORD_GOES_ON, Scanner

# A quote counts only at the start of a word and where it is closed at the end of one, so that an
# apostrophe in a name or in a foreign block cannot swallow the commands after it.
_TOKEN = re.compile(
    rb"""'((?:[^']++|'')*+)'(?![\w\x80-\xff])|"([^"\n]*(?=")|[^"]*(?="\s*;))"|([,;=(])"""
    rb"""|([0-9]+(?='[^'\n]+'\s*[,;])|(?:[^\s,;=(\[']|(?<![/{):*])')+|')"""
)
_PUNCTUATION = {mark: mark.decode() for mark in (b",", b";", b"=", b"(")}
# Programs count on a comment to end these, though by the standard it ends no word.
_WHOLE_WORD = re.compile(rb"(?i)[0-9]+|#nexus|begin|u?tree|translate|taxlabels|matrix|title|link")


class Word(str):
    """A name, even if it is a quoted comma or keyword."""

    __slots__ = ()


def is_mark(token: str | None, mark: str) -> bool:
    return token == mark and not isinstance(token, Word)


def name_key(name: str) -> str:
    return name.replace("_", " ").casefold()


def is_number(token: str) -> bool:
    return token.isascii() and token.isdigit() and len(token) < 19


def next_token(scanner: Scanner) -> str | None:
    if scanner.peek() < 0:
        return None
    text, genus = scanner.source, b""
    if text[scanner.at] == ord("["):  # a bracketed genus
        end = text.index(b"]", scanner.at) + 2
        genus, scanner.at = text[scanner.at : end], end
    match = _TOKEN.match(text, scanner.at)
    if match is None or (genus and not match[4]):
        return Word(genus.decode())
    scanner.at = match.end()
    if match[3]:
        return _PUNCTUATION[match[3]]
    if match[4] is None:
        return Word((match[2] or (match[1] or b"").replace(b"''", b"'")).decode())
    pieces = [genus, match[4]]
    if text.startswith(b"[", scanner.at) and not _WHOLE_WORD.fullmatch(match[4]):
        while (more := WORD_GOES_ON.match(text, scanner.at)) is not None:
            pieces.append(scanner.continuation(more))
            scanner.at = more.end()
    return Word(b"".join(pieces).decode())


def option(words: list[str], key: str) -> str | None:
    """The value in `key = value`."""
    for first, second, third in zip(words, words[1:], words[2:], strict=False):
        if first.lower() == key and is_mark(second, "="):
            return third
    return None
