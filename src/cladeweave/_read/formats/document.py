"""One input text, and where its trees are in it."""

from __future__ import annotations

import re
from math import isnan, nan
from typing import Any

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._base.wording import SHOWN, excerpt
from cladeweave._read.catalog import InputFile
from cladeweave._read.formats import lines
from cladeweave._read.formats.faults import TextFault
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.formats.scanner import Scanner
from cladeweave._trees import arrays

UNMARKED, ROOTED, UNROOTED = 0, 1, 2
_ROOT_MARK = re.compile(rb"(?i)(r|u)(?:ooted|nrooted)?")
_WEIGHT = re.compile(rb"(?is)w(?![a-z_])\s*=?(.*)")
_CLOCK_RATE = re.compile(rb"(?i)clockrate\s*=\s*([0-9]*\.?[0-9]+(?:e[-+]?[0-9]{1,2})?)")
_LATE_WEIGHT = re.compile(rb"[ \t]*\[\s*(&W\s*)?([0-9]{0,9}\.?[0-9]{1,20})\s*\][ \t]*(?=\n|$)")


class Document:
    scanner = Scanner(b"")
    """Holds the text only while it is read, and again if a message must name a place in it."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.name = path  # as it appears in tree ids
        self.earlier_trees = 0  # under the same name, or dropped as burn-in
        self.sha256 = ""
        self.log = Log()
        self.is_converted = False  # the scanner holds Newick made from other text, so has no lines
        self.is_only_input = False
        self.has_translated_labels = False
        self.has_comments = False
        self.quotes_numbers = False  # as inner labels
        self.generations: list[int] = []  # of the trees, if they are named as in a Markov chain
        self.offsets = arrays.ints(0, 0)
        self.marks = bytearray()
        self.weights = arrays.reals(0, 0)  # up to the last tree that has one; NaN for none
        self.given_names: list[str] = []  # up to the last tree that has one; empty for none
        self.clock_rates: dict[int, float] = {}  # by the tree's position, burn-in included
        self._empty_trees: list[str] = []

    def warn(self, template: str, /, **facts: Any) -> None:
        self.log.warn(template, path=self.path, **facts)

    def read_tree(self, parser: NewickParser, mark: int) -> None:
        offset = self.scanner.at
        parser.read_tree(self.scanner)
        self.offsets.append(offset)
        self.marks.append(mark)

    def name_next_tree(self, name: str) -> None:
        missing = len(self.marks) - len(self.given_names)
        self.given_names[len(self.marks) :] = [*[""] * missing, name]

    def read_lines(self, parser: NewickParser) -> None:
        """The usual case, kept short: trees without marks, one to a line."""
        try:
            if len(self.marks) == 1 and not parser.keep_offsets:
                lines.read_in_pieces(parser, self.scanner, self.offsets)
            lines.read_lines(parser, self.scanner, self.offsets, len(self.scanner.source))
        finally:
            self.marks += bytes([UNMARKED]) * (len(self.offsets) - len(self.marks))

    def read_marks(self, root: int = UNMARKED) -> int:
        """Pass the comments before a tree, keep its weight, and return what they say of a root."""
        comments: list[bytes] = []
        self.scanner.comments = comments
        self.scanner.peek()
        self.scanner.comments = None
        for comment in comments:
            if not comment.lstrip().startswith(b"&") or b'"' in comment:
                continue
            for command in comment.split(b"&"):
                if match := _ROOT_MARK.fullmatch(command.strip(b" \t\n,")):
                    root = ROOTED if match[1] in b"rR" else UNROOTED
                elif match := _WEIGHT.fullmatch(command.strip(b" \t\n,")):
                    self._set_weight(match[1], comment)
                elif (match := _CLOCK_RATE.fullmatch(command.strip())) and float(match[1]) > 0:
                    self.clock_rates[self.earlier_trees + len(self.marks)] = float(match[1])
        return root

    def _set_weight(self, text: bytes, comment: bytes) -> None:
        numerator, slash, denominator = text.partition(b"/")
        try:
            weight = float(numerator) / (float(denominator) if slash else 1)
        except (ValueError, ZeroDivisionError):
            weight = nan
        if not 0 <= weight < 1e100:
            raise TextFault(
                self.scanner.source.rfind(comment, 0, self.scanner.at) - 1,
                f"{excerpt(comment.decode())} is no tree weight. Write a number that is 0 or "
                "more, as in [&W 0.25] or [&W 1/4].",
            )
        self.weights += arrays.reals(len(self.marks) + 1 - len(self.weights), nan)
        self.weights[-1] = weight

    def read_late_weight(self) -> bool:
        """Whether the last tree's line ends with a bare number, as PHYLIP writes a weight."""
        if len(self.weights) == len(self.marks) > 0 and not isnan(self.weights[-1]):
            return False
        found = _LATE_WEIGHT.match(self.scanner.source, self.scanner.at) if self.marks else None
        if found:
            self.weights += arrays.reals(len(self.marks) - len(self.weights), nan)
            self.weights[-1], self.scanner.at = float(found[2]), found.end()
        return bool(found and not found[1])

    def skip_empty_tree(self, which: str | int) -> None:
        """`which` describes it, or is its offset."""
        del self.weights[len(self.marks) :]
        if isinstance(which, int):
            which = self.line_and_column(which) if len(self._empty_trees) < SHOWN else ""
        self._empty_trees.append(which)

    def finish(self) -> None:
        del self.weights[len(self.marks) :]  # one that no tree follows
        if self._empty_trees:
            self.warn(
                "{path}: left out {places:empty tree} ({places:some;}), which tree ids do not "
                "count. Check the program that should have written a tree there.",
                places=self._empty_trees,
            )

    def drop_first(self, count: int) -> None:
        self.earlier_trees += count
        del self.offsets[:count], self.marks[:count], self.weights[:count]
        del self.given_names[:count]

    def input_file(self, role: str) -> InputFile:
        names = tuple(self.given_names)
        return InputFile(self.path, self.name, role, self.sha256, self.earlier_trees, (), names)

    def line_and_column(self, offset: int) -> str:
        text = self.scanner.source
        line = text.count(b"\n", 0, offset) + 1
        column = len(text[text.rfind(b"\n", 0, offset) + 1 : offset].decode(errors="replace")) + 1
        return f"line {line}, column {column}"

    def place(self, position: int, offset: int) -> str:
        """Name a spot in the tree at this position, counted from 0."""
        where = f"{self.path}, tree {self.earlier_trees + position + 1}"
        return where if self.is_converted else f"{where}, {self.line_and_column(offset)}"

    def error(self, fault: TextFault) -> InputError:
        return InputError(f"{self.place(len(self.marks), fault.offset)}: {fault}")

    def node_offset(self, position: int, node: int) -> int:
        """Where a tree's node is written. Only errors ask, so the tree is read again."""
        parser = NewickParser(keep_offsets=True)
        self.scanner.at = self.offsets[position]
        parser.read_tree(self.scanner)
        return parser.offset.to_array()[node]
