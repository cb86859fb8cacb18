"""The one lexer of NEXUS: words, punctuation, and the rows of a matrix."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cladeweave._read.formats.scanner import WORD_GOES_ON, Scanner

# A quote counts only at the start of a word and where it is closed at the end of one, so that an
# apostrophe in a name or in a foreign block cannot swallow the commands after it.
_TOKEN = (
    rb"""'((?:[^']++|'')*+)'(?![\w\x80-\xff])|"([^"\n]*(?=")|[^"]*(?="\s*;))"|([%s])"""
    rb"""|([0-9]+(?='[^'\n]+'\s*[,;])|(?:[^\s%s\[']|(?<![/{):*])')+|')"""
)
# What counts as punctuation depends on the command, since programs leave many names unquoted.
OF_TREES, OF_CHARACTERS, _OF_ROWS = (
    re.compile(_TOKEN % (marks, marks)) for marks in (b",;=(", b",;=/", b";")
)
_STATES_IN_LINE = re.compile(rb"\[?[^\n;\[]*")
_SEVERAL_STATES = re.compile(rb"(?<=\{)[^{};]*\}|(?<=\()[^();]*\)")
_STATE = rb"\s*(?:\{[^{};]*\}|\([^();]*\)|\S)"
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


def next_token(scanner: Scanner, token: re.Pattern[bytes] = OF_TREES) -> str | None:
    if scanner.peek() < 0:
        return None
    text, genus = scanner.source, b""
    if text[scanner.at] == ord("["):  # a bracketed genus
        end = text.index(b"]", scanner.at) + 2
        genus, scanner.at = text[scanner.at : end], end
    match = token.match(text, scanner.at)
    if match is None or (genus and not match[4]):
        return Word(genus.decode())
    scanner.at = match.end()
    if match[3]:
        return match[3].decode()
    if match[4] is None:
        return Word((match[2] or (match[1] or b"").replace(b"''", b"'")).decode())
    pieces = [genus, match[4]]
    if text.startswith(b"[", scanner.at) and not _WHOLE_WORD.fullmatch(match[4]):
        while (more := WORD_GOES_ON.match(text, scanner.at)) is not None:
            pieces.append(scanner.continuation(more))
            scanner.at = more.end()
    return Word(b"".join(pieces).decode())


def rest_of_command(scanner: Scanner, token: re.Pattern[bytes] = OF_TREES) -> list[str]:
    """The tokens before the semicolon, at which the scanner stays unless the text has ended."""
    words = []
    while scanner.peek() != ord(";") and (word := next_token(scanner, token)) is not None:
        words.append(word)
    return words


def options(words: list[str]) -> dict[str, str]:
    """Each `key = value` under its key in lower case. A key that stands alone has empty text."""
    found: dict[str, str] = {}
    for before, word, after, value in zip(
        ["", *words], words, [*words[1:], ""], [*words[2:], "", ""], strict=False
    ):
        if not is_mark(word, "=") and not is_mark(before, "="):
            found[word.lower()] = value if is_mark(after, "=") else found.get(word.lower(), "")
    return found


def matrix_rows(
    scanner: Scanner, length: int | None, name: re.Pattern[bytes] | None = None
) -> Iterator[tuple[str, str]]:
    """Each name with its states. A cell of several states is given as its opening bracket.

    Without a `length`, a row is one line. With one, rows may wrap or share a line, and a row is
    cut short only by a line that opens with a `name`.
    """
    text = scanner.source
    while scanner.peek() != ord(";") and (label := next_token(scanner, _OF_ROWS)) is not None:
        row = bytearray()
        while length is None or len(row) < length:
            is_new_line = _passes_line_end(scanner)
            run = _STATES_IN_LINE.match(text, scanner.at)
            if not (run and run[0]):
                break
            if is_new_line and (length is None or (name and name.match(text, scanner.at))):
                break
            if length and len(row) + len(_states(run[0])) > length:
                run = re.match(rb"(?:%s){%d}\S*" % (_STATE, length - len(row)), run[0]) or run
            row += _states(run[0])
            scanner.at += len(run[0])
        yield str(label), row.decode()


def _states(run: bytes) -> bytes:
    has_sets = b"{" in run or b"(" in run
    return (_SEVERAL_STATES.sub(b"", run) if has_sets else run).translate(None, b" \t")


def _passes_line_end(scanner: Scanner) -> bool:
    """Pass blanks and comments. A line end within a comment does not count."""
    at, comments = scanner.at, list[bytes]()
    scanner.comments = comments
    scanner.peek()
    scanner.comments = None
    return scanner.source.count(b"\n", at, scanner.at) > b"".join(comments).count(b"\n")
