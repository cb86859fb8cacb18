"""A tree whose inner nodes name higher taxa."""

from __future__ import annotations

import re
from array import array
from functools import cache
from operator import and_
from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._prepare.copies.duplicates import marked_copies
from cladeweave._prepare.taxonomy.numbering import surviving_nodes
from cladeweave._read.formats.clade_labels import split_label
from cladeweave._read.formats.newick import nodes_with_text
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import restrict

_NEXT_RANK = re.compile(r";[ _]*(?=[a-z]__)")
_MAY_HOLD_SUPPORT = re.compile(r"(?im)^(?:[^a-z]|(?:nan?|n/a|null|none|inf)\b)|[^\S\n]$")


class Taxonomy(NamedTuple):
    tree: Forest
    taxa: list[str]
    """The names; a clade without one is listed with an empty name."""
    nodes: Ints
    """The node of each taxon. Nested taxa with the same species share one, outermost first."""
    numbers: Ints
    """With nested taxa, the place of each in the collection's names, or -1."""


def prepare_taxonomy(
    raw: RawTrees, species_of_label: Ints, names: list[str], prune: bool, log: Log
) -> Taxonomy:
    nodes, taxa = taxa_as_written(raw)
    written, keep = marked_copies(raw, species_of_label, names, prune, log)
    return reduced(Taxonomy(written, taxa, nodes, arrays.ints(len(taxa), -1)), keep)


def taxa_as_written(raw: RawTrees) -> tuple[Ints, list[str]]:
    """Inner nodes and their names, in preorder and outermost first. Support leaves an empty one."""
    if raw.forest.tree_count != 1:
        raise InputError(
            f"{raw.documents[0].path} holds {raw.forest.tree_count} trees, but taxonomy must be "
            "one tree. Join them under one root."
        )
    nodes = nodes_with_text(raw.inner_label)
    labels = list(map(raw.inner_labels.__getitem__, gather(raw.inner_label, nodes)))
    if _MAY_HOLD_SUPPORT.search("\n".join(raw.inner_labels)):
        labels = list(map(str.strip, labels))
        if not _are_identifiers(labels):
            labels = list(map(cache(_without_support), labels))
    return one_for_each_rank(nodes, labels)


def one_for_each_rank(nodes: Ints, labels: list[str]) -> tuple[Ints, list[str]]:
    """GTDB gives all the taxa of a node in one label, as in `f__X; g__Y`."""
    if not _NEXT_RANK.search("\n".join(labels)):
        return nodes, labels
    chains = list(map(_NEXT_RANK.split, labels))
    nodes = array("i", (node for node, chain in zip(nodes, chains, strict=True) for _ in chain))
    return nodes, [label for chain in chains for label in chain]


def reduced(taxonomy: Taxonomy, keep_nodes: Ints) -> Taxonomy:
    """With only the marked leaves, no unary node, and an entry for each clade."""
    tree, origins = restrict(taxonomy.tree, keep_nodes)
    nodes = gather(surviving_nodes(taxonomy.tree, origins), taxonomy.nodes)
    is_left = arrays.where_not(nodes, -1)
    stays = arrays.marked(array("i", map(and_, is_left, map(bool, taxonomy.taxa))))
    named = gather(nodes, stays)
    distinct = arrays.joined(named, named)
    unnamed = arrays.joined(distinct, tree.clades())[len(distinct) :]
    return Taxonomy(
        tree,
        [*map(taxonomy.taxa.__getitem__, stays), *[""] * len(unnamed)],
        named + unnamed,
        gather(taxonomy.numbers, stays) + arrays.ints(len(unnamed), -1),
    )


def _without_support(label: str) -> str:
    """Only values that come first are cut off: in `ncbi:9604` the number is part of the name."""
    taxon, values = split_label(label)
    return taxon if values and label.endswith(taxon) else label


def _are_identifiers(labels: list[str]) -> bool:
    """Whole numbers that never repeat and pass any scale of support, as NCBI's do."""
    numbers = [label for label in labels if label.isdecimal()]
    return len(set(numbers)) == len(numbers) and any(n.zfill(20) > f"{1000:020}" for n in numbers)
