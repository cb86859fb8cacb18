"""The inner labels that name taxa, as opposed to support, node numbers and tags."""

from __future__ import annotations

import re
from itertools import repeat

from cladeweave._read.formats.clade_labels import split_label
from cladeweave._read.formats.newick import nodes_with_text
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints

# IQ-TREE's and HyPhy's Node1, TreeTime's NODE_0000001, Biopython's Inner1, OrthoFinder's n1.
_SERIAL_LINE = re.compile(r"\n(?i:node|inner|internal|n)[ _]?[0-9]+(?=\n)")
_NO_NAME_LINE = re.compile(r"\n(?:[^A-Za-z]|[Nn](?i:a|an|ull|one)\n|[Ii](?i:nf)\n)")
_NEEDS_SPLITTING = re.compile(r"[:/|={#$(]|^[^A-Za-z]|\s$|^(?i:na|nan|null|none|inf)$")


def inner_names(raw: RawTrees) -> tuple[Ints, Ints, list[str]]:
    """The nodes that have a name, ascending; the number of each one's name; and the names."""
    if not raw.inner_labels:
        return arrays.ints(0, 0), arrays.ints(0, 0), []
    names = raw.inner_labels
    text = "\n".join(["", *names, ""])
    if any(mark in text for mark in [*":/|={#$(", " \n"]) or _NO_NAME_LINE.search(text):
        names = [split_label(t)[0] if _NEEDS_SPLITTING.search(t) else t for t in names]
        text = "\n".join(["", *names, ""])
    # Where tips are named in the same way, such names are taxa.
    if _SERIAL_LINE.search(text) and not _SERIAL_LINE.search("\n".join(["", *raw.labels, ""])):
        names = _SERIAL_LINE.sub("\n", text)[1:-1].split("\n")
    if names is raw.inner_labels:
        nodes = nodes_with_text(raw.inner_label)
        return nodes, arrays.gather(raw.inner_label, nodes), names
    numbers = {name: number for number, name in enumerate(dict.fromkeys(filter(None, names)))}
    number_of_label = arrays.ints_of(map(numbers.get, names, repeat(-1)))
    name_of_node = arrays.gather(number_of_label, raw.inner_label)
    nodes = nodes_with_text(name_of_node)
    return nodes, arrays.gather(name_of_node, nodes), list(numbers)
