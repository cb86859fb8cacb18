"""A text for some nodes of a forest, at no cost for those that have none."""

from __future__ import annotations

from cladeweave._read.formats.label_table import LabelTable
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector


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
        result = arrays.ints(node_count, -1)
        number = arrays.view(result)
        for i in range(self.nodes.size):
            number[self.nodes.data[i]] = self.texts.sequence.data[i]
        return result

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
