"""Newick's grammar, read without recursion into flat arrays."""

from __future__ import annotations

from math import nan
from typing import Any

from cladeweave._base.errors import InputError
from cladeweave._read.formats import faults
from cladeweave._read.formats.astral import has_aster_support
from cladeweave._read.formats.faults import TextFault
from cladeweave._read.formats.label_table import LabelTable
from cladeweave._read.formats.scanner import Scanner
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector, Reals
from cladeweave._trees.forest import Forest

# A text for some nodes of a forest, at no cost for those that have none.


class NodeTexts:
    def __init__(self) -> None:
        self.texts = LabelTable()
        self.nodes = IntVector()  # one for each text appended

    def add(self, node: int, text: bytes) -> None:
        self.texts.append(text, 0, len(text))
        self.nodes.push(node)

    def of_nodes(self, node_count: int) -> Ints:
        """The number of each node's text in `texts`, or -1."""
        self.texts.flush()
        number = arrays.scratch(node_count, -1)
        for i in range(self.nodes.size):
            number[self.nodes.data[i]] = self.texts.sequence.data[i]
        return arrays.behind(number)

    def export(self) -> tuple[bytes, Ints, Ints]:
        labels, sequence = self.texts.export()
        return labels, sequence, self.nodes.to_array()

    def absorb(self, exported: tuple[bytes, Ints, Ints], first_node: int) -> None:
        self.texts.absorb(exported[0], exported[1])
        extend(self.nodes, exported[2], first_node)


def extend(vector: IntVector, values: Ints, shift: int) -> None:
    """Negative values are not shifted."""
    value = arrays.view(values)
    vector.reserve(vector.size + len(value))
    for i in range(len(value)):
        vector.push(value[i] + shift if value[i] >= 0 else value[i])


def nodes_with_text(text_of_node: Ints) -> Ints:
    text, nodes = arrays.view(text_of_node), IntVector()
    for node in range(len(text)):
        if text[node] >= 0:
            nodes.push(node)
    return nodes.to_array()


MAX_NODES = 400_000_000
MAX_DEPTH = 20_000_000
MAX_NAME_BYTES = 1000  # a longer inner label is no taxon
NO_LENGTH = nan


class NewickParser:
    """Collects trees from any number of texts. Lengths and the like are kept only on request.

    Inner labels that may be names are always kept. Support is kept as text: labels and comments.
    """

    def __init__(
        self,
        keep_lengths: bool = False,
        keep_support: bool = False,
        keep_inner_labels: bool = False,
        keep_offsets: bool = False,
    ) -> None:
        self.keep_lengths, self.keep_support = keep_lengths, keep_support
        self.keep_inner_labels, self.keep_offsets = keep_inner_labels, keep_offsets
        self.labels, self.inner_labels, self.comments = LabelTable(), NodeTexts(), NodeTexts()
        self.start, self.parent, self.offset = IntVector(), IntVector(), IntVector()
        self.start.push(0)
        # For each tree:
        self.has_lengths, self.has_labels = IntVector(), IntVector()
        self.arbitrary_root = IntVector()
        self._lengths = arrays.reals(0, 0)  # with room for more nodes
        self.length = self._lengths
        # Of the tree being read:
        self.length_count = self.leaf_lengths = self.decimal_commas = self.first_decimal_comma = 0
        self.clade_count = self.label_count = self.first_label = 0
        self.root = self.root_edges = self.root_leaves = 0
        self.first_root_length = self.second_root_length = nan

    def empty_copy(self) -> NewickParser:
        return NewickParser(self.keep_lengths, self.keep_support, self.keep_inner_labels)

    def read_tree(self, scanner: Scanner) -> None:
        """Read one tree and its semicolon, which may be missing at the end of the text."""
        self.length_count = self.leaf_lengths = self.decimal_commas = 0
        self.clade_count = self.label_count = self.root_edges = self.root_leaves = 0
        self.root = self.parent.size
        open_node, depth = -1, 0
        while True:
            byte = _peek(scanner)
            if byte == ord("("):
                open_node = self._add_node(open_node, scanner.at)
                scanner.at += 1
                depth += 1
                if depth > MAX_DEPTH:
                    raise TextFault(scanner.at, faults.past_limit(MAX_DEPTH, "levels of nesting"))
                continue
            if byte < 0:
                raise TextFault(scanner.at, faults.CUT_OFF)
            self._read_leaf(scanner, byte, open_node)
            byte = _peek(scanner)
            while byte == ord(")") and depth > 0:
                scanner.at += 1
                self._read_clade_details(scanner, open_node)
                open_node = self.parent.data[open_node]
                depth -= 1
                byte = _peek(scanner)
            if byte == ord(",") and depth > 0:
                scanner.at += 1
            elif depth == 0 and (byte == ord(";") or byte < 0):
                break
            elif byte < 0:
                raise TextFault(scanner.at, faults.CUT_OFF)
            else:
                raise TextFault(scanner.at, faults.UNEXPECTED.get(chr(byte), faults.STRAY_TEXT))
        if 2 * self.decimal_commas > self.length_count:
            raise TextFault(
                self.first_decimal_comma,
                "the branch lengths seem to have decimal commas, which Newick reads as extra "
                "leaves. Export the tree with decimal points.",
            )
        if byte >= 0:
            scanner.at += 1
        self.has_lengths.push(2 * self.length_count >= self.parent.size - self.root)
        self.has_labels.push(self.label_count > 0)
        self.arbitrary_root.push(self._is_from_astral(scanner))
        self.start.push(self.parent.size)

    def read_lines(self, scanner: Scanner, offsets: IntVector, end: int) -> None:
        """Read on while each line before `end` opens a tree, and note where those start."""
        while scanner.at + 1 < end and scanner.text[scanner.at] == ord("\n"):
            offset = scanner.at + 1
            if scanner.text[offset] != ord("("):
                break
            scanner.at = offset
            self.read_tree(scanner)
            offsets.push(offset)

    def _add_node(self, parent: int, offset: int) -> int:
        if self.parent.size >= MAX_NODES:
            raise TextFault(offset, faults.past_limit(MAX_NODES, "nodes"))
        self.parent.push(parent)
        if self.keep_offsets:
            self.offset.push(offset)
        if self.keep_lengths and self.parent.size > len(self.length):
            self._make_room_for_lengths()
        return self.parent.size - 1

    def _make_room_for_lengths(self) -> None:
        self._lengths = self._lengths + arrays.reals(max(1024, self.parent.size), nan)
        self.length = self._lengths

    def lengths(self) -> Reals:
        """NaN where there is none; empty unless they are kept."""
        return self._lengths[: self.parent.size]

    def _read_leaf(self, scanner: Scanner, byte: int, parent: int) -> None:
        offset = scanner.at
        if not (scanner.starts_label(byte) and scanner.label(self.labels)):
            raise TextFault(offset, "a leaf has no name. Name it, or remove the stray comma.")
        lengths_before = self.length_count
        self._read_length(scanner, self._add_node(parent, offset))
        self.leaf_lengths += self.length_count - lengths_before
        self.root_leaves += parent == self.root

    def _read_clade_details(self, scanner: Scanner, node: int) -> None:
        self.clade_count += 1
        if self.keep_support:
            scanner.comments = []
        if scanner.starts_label(_peek(scanner)):
            if not self.label_count:
                self.first_label = scanner.at
            self.label_count += 1
            if self.keep_support or self.keep_inner_labels or not scanner.pass_numbers():
                self._read_inner_label(scanner, node)
        self._read_length(scanner, node)
        if self.keep_support:
            _peek(scanner)
            if scanner.comments:
                self.comments.add(node, b"\1".join(scanner.comments).replace(b"\0", b" "))
            scanner.comments = None

    def _read_inner_label(self, scanner: Scanner, node: int) -> None:
        offset, wrapped = scanner.at, scanner.first_wrapped_label
        is_kept = self.keep_support or self.keep_inner_labels
        if not is_kept:
            scanner.label(None)
            is_kept = scanner.at - offset < MAX_NAME_BYTES and not _is_annotation(scanner, offset)
        if is_kept:
            scanner.at = offset
            if scanner.label(self.inner_labels.texts):
                self.inner_labels.nodes.push(node)
            scanner.first_wrapped_label = wrapped
        if node == self.root and b"\n" in scanner.source[offset : scanner.at].strip():
            raise TextFault(offset, faults.STRAY_TEXT)

    def _read_length(self, scanner: Scanner, node: int) -> None:
        low = -1
        if _peek(scanner) == ord(":"):
            scanner.at += 1
            low = scanner.pass_length()
            self.length_count += 1
            if self.keep_lengths:
                self.length[node] = scanner.length_from(low)
            if scanner.at - low <= 4 and _splits_at_decimal_comma(scanner, low):
                if not self.decimal_commas:
                    self.first_decimal_comma = low
                self.decimal_commas += 1
        if self.parent.data[node] == self.root:
            self.root_edges += 1
            if self.root_edges <= 2:
                self.first_root_length = self.second_root_length
                self.second_root_length = scanner.length_from(low) if low >= 0 else NO_LENGTH

    def _is_from_astral(self, scanner: Scanner) -> bool:
        """ASTRAL hangs its unrooted tree from a leaf, and has no values for that edge."""
        if self.root_edges != 2 or not 0 < self.clade_count - 2 <= self.length_count:
            return False
        first, second = self.first_root_length, self.second_root_length
        if not self.leaf_lengths:
            return self.root_leaves == 1 or not (first > 0 and second > 0)
        if self.root_leaves != 1 or self.label_count != self.clade_count - 2:
            return False
        if first == second:  # ASTRAL-IV measures every edge, and halves that one
            return has_aster_support(scanner.source, self.first_label, scanner.at)
        # With several individuals of a species, its tip has a length.
        return self.leaf_lengths + self.clade_count < self.parent.size - self.root and not (
            first > 0 and second > 0
        )

    def export(self) -> tuple[Any, ...]:
        """All that was read, for `absorb` in another process."""
        vectors = self.start, self.parent, self.has_lengths, self.has_labels, self.arbitrary_root
        tables = self.labels.export(), self.inner_labels.export(), self.comments.export()
        return *[vector.to_array() for vector in vectors], self.lengths(), *tables

    def absorb(self, exported: tuple[Any, ...]) -> None:
        """The same as reading the other parser's trees here."""
        start, parent, has_lengths, has_labels, arbitrary_root = exported[:5]
        lengths, labels, inner, comments = exported[5:]
        shift = self.parent.size
        if shift + len(parent) > MAX_NODES:
            raise InputError(faults.past_limit(MAX_NODES, "nodes"))
        extend(self.start, start[1:], shift)
        extend(self.parent, parent, shift)
        extend(self.has_lengths, has_lengths, 0)
        extend(self.has_labels, has_labels, 0)
        extend(self.arbitrary_root, arbitrary_root, 0)
        self._lengths = self._lengths[:shift] + lengths
        self.length = self._lengths
        self.labels.absorb(labels[0], labels[1])
        self.inner_labels.absorb(inner, shift)
        self.comments.absorb(comments, shift)

    def finish(self) -> tuple[Forest, list[str]]:
        """All trees read, with leaves that number the labels."""
        labels = self.labels.labels()
        result = arrays.ints(self.parent.size, -1)
        label, leaf = arrays.view(result), 0
        for node in range(len(label)):
            # Without a branch, which the processor could not predict. The last node is a leaf.
            is_inner = 1 if node + 1 < len(label) and self.parent.data[node + 1] == node else 0
            label[node] = self.labels.sequence.data[leaf] | -is_inner
            leaf += 1 - is_inner
        return Forest(self.start.to_array(), self.parent.to_array(), result, len(labels)), labels


def _peek(scanner: Scanner) -> int:
    """`Scanner.peek`, without the call where no blank or comment is in the way."""
    if scanner.at < len(scanner.text):
        byte = scanner.text[scanner.at]
        if byte > ord(" ") and byte != ord("["):
            return byte
    return scanner.peek()


def _is_annotation(scanner: Scanner, label: int) -> bool:
    """ASTRAL's '[q1=0.4;q2=0.3]', as opposed to '[Clostridium]'."""
    if scanner.at - label < 5 or scanner.text[label + 1] != ord("["):
        return False
    return scanner.text[scanner.at - 2] == ord("]") and scanner.text[scanner.at - 3] <= ord("9")


def _splits_at_decimal_comma(scanner: Scanner, low: int) -> bool:
    """Whether a whole-number length runs on like 0,25 into what would be a bare numeric leaf."""
    comma = at = scanner.at
    if at == low or at + 1 >= len(scanner.text) or scanner.text[at] != ord(","):
        return False
    for i in range(low, comma):
        if scanner.text[i] == ord("."):
            return False
    at += 1
    if not ord("0") <= scanner.text[at] <= ord("9"):
        return False
    while at < len(scanner.text) and scanner.text[at] in b"0123456789eE+-":
        at += 1
    return at < len(scanner.text) and scanner.text[at] in b",)["
