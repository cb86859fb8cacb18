"""A name before each tree of a Newick file, on the same line or on the line above."""

from __future__ import annotations

import re
from itertools import pairwise

from cladeweave._read.formats.document import Document

_MOST_TITLE_LINES = 3  # with more, it is a log that happens to show a tree
_TREE_START = rb"(?=(?:\[[^\]]*\]\s*+)*\()"
_WORD = rb"""[^\s()\[\]',;#"][^\s()\[\],;]{0,300}|'[^'\n]{1,300}'|"[^"\n]{1,300}\""""
_NAME = re.compile(
    rb"(?:(?i:tree) +)?(%s)\s*+[:=;]?\s*+%s|([^()\[\],;#\n]{1,300}?)(?: *+[:=\t]| )\s*+%s"
    % (_WORD, _TREE_START, _TREE_START)
)
_NAME_ALONE = re.compile(rb"(?:%s)\s*+[:=]?\s*+(?:;|NA|N/A|None|nan|-)?\s*+" % _WORD)
_HEADING = re.compile(rb"(?:>|==> ).*|(?:(?i:tree|gene|locus) )?(?:%s)\s*+" % _WORD)
_TREE_BELOW = re.compile(rb"\s*+" + _TREE_START)
_NUMBER = re.compile(rb"([0-9]{1,18}(?:\.[0-9]*)?(?:[eE]-?[0-9]{1,3})?)[:=]?")


class GeneNames:
    """The first tree decides whether a file has them."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._names: list[bytes] = []
        self._has_headings = False

    def pass_further_name(self) -> bool:
        """Move to the tree after a name, if the first tree had one."""
        scanner = self._document.scanner
        match = _NAME.match(scanner.source, scanner.at) if self._names else None
        if match:
            self._add(match)
            scanner.at = match.end()
        return match is not None

    def pass_name(self, line: bytes, titles: list[bytes]) -> bool:
        """Move past the first name, a name above its tree, or a name whose tree is missing."""
        document, scanner = self._document, self._document.scanner
        is_first = not document.marks and len(titles) <= _MOST_TITLE_LINES
        match = _NAME.match(line) if is_first else None
        # Several words with only a blank after them are the first name only on the first line.
        is_prose = match and titles and match[2] and not re.search(rb"[:=\t]\s*$", match[0])
        if match and not is_prose and self._is_whole_tree(line, match.end()):
            self._add(match)
            scanner.at += match.end()
            return True
        if len(document.marks) == 1 and titles and _HEADING.fullmatch(titles[-1]):
            self._has_headings = not self._names
        is_heading = self._has_headings and _HEADING.fullmatch(line)
        if not (is_heading or (self._names and _NAME_ALONE.fullmatch(line))):
            return False
        if _TREE_BELOW.match(scanner.source, scanner.at + len(line)):
            document.name_next_tree(plain_name(line))
        else:
            document.skip_empty_tree(scanner.at)
        scanner.at += len(line)
        return True

    def _add(self, match: re.Match[bytes]) -> None:
        self._names.append(match[1] or match[2])
        self._document.name_next_tree(plain_name(self._names[-1]))

    def _is_whole_tree(self, line: bytes, start: int) -> bool:
        """Rather than prose with brackets, or a tree that lost its beginning."""
        tree = line[start:].rstrip()
        if (
            b", " in tree
            and not tree.startswith(b"((")
            and b"))" not in tree
            and b" " in line[:start]
        ):
            return False
        scanner = self._document.scanner
        end = scanner.at + len(line)
        is_last = not scanner.source[end : end + 4096].strip()
        is_nested_last = is_last and tree.count(b"(") > 1
        is_open = tree.count(b"(") > tree.count(b")") and line[start - 1 : start].isspace()
        is_closed = tree.count(b"(") == tree.count(b")") and (b";" in tree or is_nested_last)
        return b"," in tree and (is_closed or (is_open and b" " not in tree))

    def finish(self, titles: list[bytes]) -> None:
        if self._has_headings and titles:
            self._document.given_names[:1] = [plain_name(titles.pop())]
        warn_of_counts(self._document, self._names)


def plain_name(written: bytes) -> str:
    """Without the quotes and signs around it, as in `>gene1` and `==> gene1 <==`."""
    name = written.decode().strip().removeprefix("==> ").removesuffix(" <==")
    name = name.removeprefix(">").rstrip(":= \t").lstrip()
    if len(name) > 1 and name[0] == name[-1] and name[0] in "'\"":
        return name[1:-1].replace(2 * name[0], name[0])
    return name


def warn_of_counts(document: Document, names: list[bytes]) -> None:
    """Numbers that do not rise from tree to tree are hardly names."""
    matches = [_NUMBER.fullmatch(name) for name in names[:1000]]
    numbers = [float(match[1]) for match in matches if match]
    if len(numbers) == len(matches) and any(a >= b for a, b in pairwise(numbers)):
        document.warn(
            "{path}: the number before each tree was taken as its name. If it is a count or "
            "weight, write it as [&W 12], or list it in weights.",
        )
