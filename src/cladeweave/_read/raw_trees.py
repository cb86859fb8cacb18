"""The trees of all files as they are written, with the origin of each."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

from cladeweave._read.formats.document import Document
from cladeweave._read.formats.newick import NewickParser, NodeTexts
from cladeweave._read.formats.scanner import Scanner
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.reshape import Selector

Number = TypeVar("Number", int, float)


class RawTrees:
    """`forest.species` numbers the `labels`, and nodes may be unary.

    `inner_label` and `comment` give each node's place in `inner_labels` and `comments`, or -1. They
    are empty if no node has one. `dropped` has the trees to leave out at each document's start.
    """

    def __init__(
        self,
        parser: NewickParser,
        documents: list[Document],
        dropped: list[int],
        text_of: Callable[[int], bytes],
    ) -> None:
        self.documents, self._text_of = documents, text_of
        self.forest, self.labels = parser.finish()
        self.has_lengths = parser.has_lengths.to_array()
        self.has_labels = parser.has_labels.to_array()
        self.arbitrary_root = parser.arbitrary_root.to_array()
        self.lengths, self.has_support_texts = parser.lengths(), parser.keep_support
        self.inner_label = self._of_nodes(parser.inner_labels, parser.keep_inner_labels)
        self.comment = self._of_nodes(parser.comments, False)
        self._inner_labels, self._comments = parser.inner_labels.texts, parser.comments.texts
        # The keys of TRANSLATE tables were numbered as labels, and no leaf has them now.
        if any(dropped) or any(document.has_translated_labels for document in documents):
            self._drop(dropped)
        self.marks = b"".join(document.marks for document in documents)
        self.first_tree = self._first_trees()

    @cached_property
    def inner_labels(self) -> list[str]:
        return self._inner_labels.labels()

    @cached_property
    def comments(self) -> list[str]:
        """Those of one node are parted by the byte 1."""
        return self._comments.labels()

    @property
    def may_have_support(self) -> bool:
        return 1 in self.has_labels or any(document.has_comments for document in self.documents)

    def spans(self) -> Iterator[tuple[Document, int, int]]:
        """Each document with the range of its trees."""
        return zip(self.documents, self.first_tree, self.first_tree[1:], strict=False)

    def tree_id(self, tree: int) -> str:
        index, position = self._locate(tree)
        document = self.documents[index]
        return f"{document.name}:{document.earlier_trees + position + 1}"

    def tree_place(self, tree: int) -> str:
        document, position = self._with_text(tree)
        return document.place(position, document.offsets[position])

    def node_place(self, node: int) -> str:
        tree = bisect_right(self.forest.start, node) - 1
        document, position = self._with_text(tree)
        offset = document.node_offset(position, node - self.forest.start[tree])
        return document.place(position, offset)

    def _locate(self, tree: int) -> tuple[int, int]:
        index = bisect_right(self.first_tree, tree) - 1
        return index, tree - self.first_tree[index]

    def _with_text(self, tree: int) -> tuple[Document, int]:
        index, position = self._locate(tree)
        if not self.documents[index].scanner.source:
            self.documents[index].scanner = Scanner(self._text_of(index))
        return self.documents[index], position

    def _first_trees(self) -> list[int]:
        return [0, *accumulate(len(document.marks) for document in self.documents)]

    def _of_nodes(self, texts: NodeTexts, even_if_none: bool) -> Ints:
        return texts.of_nodes(self.forest.node_count if texts.nodes.size or even_if_none else 0)

    def _drop(self, dropped: list[int]) -> None:
        first, start = self._first_trees(), self.forest.start
        trees = [(first[i] + count, first[i + 1]) for i, count in enumerate(dropped)]
        self.forest, used = Selector(self.forest).take(_kept(arrays.count(0, first[-1]), trees))
        self.labels = [self.labels[label] for label in used]
        if not any(dropped):
            return
        nodes = [(start[low], start[high]) for low, high in trees]
        self.has_lengths = _kept(self.has_lengths, trees)
        self.has_labels = _kept(self.has_labels, trees)
        self.arbitrary_root = _kept(self.arbitrary_root, trees)
        self.lengths = _kept(self.lengths, nodes)
        self.inner_label, self.comment = _kept(self.inner_label, nodes), _kept(self.comment, nodes)
        for document, count in zip(self.documents, dropped, strict=True):
            document.drop_first(count)


def _kept(values: array[Number], ranges: list[tuple[int, int]]) -> array[Number]:
    kept = values[:0]
    for low, high in ranges:
        kept += values[low:high]
    return kept
