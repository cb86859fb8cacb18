"""The tree and its evidence as the viewer's script reads them."""

from __future__ import annotations

from array import array
from base64 import b64encode
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import chain, compress
from operator import sub
from typing import Any

from cladeweave._evidence.clade_trees import CladeTrees
from cladeweave._evidence.evidence import Evidence
from cladeweave._output.figure import numbers, style
from cladeweave._output.figure.outline import Outliner, shares
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals, gather, gather_reals
from cladeweave._trees.profile import gathered

MAX_TREE_BYTES, BYTES_PER_NODE, BYTES_FOR_LENGTHS = 12_000_000, 24, 32
ROWS_WHEN_CUT = 20_000
MAX_TREE_MENTIONS = 400_000


def tree_data(evidence: Evidence, outliner: Outliner, mentioned: set[int]) -> dict[str, Any]:
    """Nodes are in preorder. Columns under `clades` have an entry for each inner node only.

    A tree that is too large is cut to its overview, and the clades that the page mentions.
    """
    tree, size = evidence.tree, evidence.clades.size
    is_whole = _fits(evidence)
    if is_whole:
        nodes, parents = arrays.count(0, tree.node_count), tree.parent
    else:
        nodes = arrays.ints_of(sorted({*outliner.overview.nodes(ROWS_WHEN_CUT), *mentioned}))
        parents = outliner.overview.parents(nodes)
    species = gather(tree.species, nodes)
    places = arrays.indices_of(species, -1)
    inner = gather(nodes, places)
    named = species if is_whole else _own_species(evidence, nodes, parents)
    of_leaves = arrays.ints_of(map(abs, species))
    taxa, placed_by = evidence.clade_names, evidence.subject.placed_by
    data: dict[str, Any] = {
        "up": arrays.ints_of(map(sub, range(len(nodes)), parents)),
        "names": [evidence.names[own] if own >= 0 else "" for own in named],
        "taxa": {i: taxa[v] for i, v in zip(places, inner, strict=True) if v in taxa}
        if taxa
        else {},
        "sizes": None if is_whole else gather(size, nodes),
        "treeNodes": None if is_whole else nodes,
        "speciesTrees": gathered(evidence.species_trees, of_leaves),
        "instability": _packed(gather_reals(evidence.instability, of_leaves)),
        "exactNames": evidence.collection.settings.exact_names,
        "placedBy": {i: placed_by[own] for i, own in enumerate(species) if own in placed_by}
        if placed_by
        else {},
        "firstLeaves": None
        if is_whole
        else [bisect_left(outliner.names.leaves, node) for node in nodes],
        "colours": {
            way: [group if group < len(style.PALETTE) else -1 for group in own.of_leaf]
            for way, own in outliner.colourings.items()
        },
        "numbers": {
            kind: " ".join(numbers.texts(evidence, kind, inner)) for kind in numbers.kinds(evidence)
        },
        **_clades(evidence, inner, is_whole),
    }
    if outliner.depths and (lengths := outliner.lengths):
        data["lengths"] = {
            "depth": _packed(gather_reals(outliner.depths, nodes), "d"),
            "reach": None if is_whole else _packed(gather_reals(outliner.reaches, nodes), "d"),
            **{
                key: _packed(gather_reals(getattr(lengths, key), nodes))
                for key in ("estimates", "lowest", "highest")
            },
            "trees": gather(lengths.trees, nodes),
            "basis": gather(lengths.basis, nodes),
        }
    if support := evidence.quartets:
        keys = ("q1", "q2", "q3", "genes", "gcf")
        data["quartets"] = {
            key: _packed(gather_reals(getattr(support.values, key), inner)) for key in keys
        }
    return data


def _fits(evidence: Evidence) -> bool:
    each = BYTES_PER_NODE + (BYTES_FOR_LENGTHS if evidence.subject.lengths else 0)
    room = MAX_TREE_BYTES - each * evidence.tree.node_count
    return room > 0 and sum(map(len, evidence.names)) <= room


def _own_species(evidence: Evidence, nodes: Ints, parents: Ints) -> Ints:
    """For each node of a cut tree, one of its species that none of its children has, or -1."""
    first, last = gather(evidence.clades.first, nodes), gather(evidence.clades.last, nodes)
    for ends in (first, last):
        for place, parent in enumerate(parents):
            if place and ends[parent] == ends[place]:
                ends[parent] = -1
    return arrays.ints_of(map(max, first, last))


def _clades(evidence: Evidence, inner: Ints, is_whole: bool) -> dict[str, Any]:
    rivals = evidence.rivals
    columns = {
        "decisive": evidence.decisive,
        "held": evidence.held.counts,
        "against": evidence.contradicted.counts,
        "rival": rivals.votes,
        "undecided": evidence.undecided,
        "standing": evidence.standing,
        "forced": evidence.forced,
        "taxonomy": evidence.taxonomy_view,
        **({"reading": evidence.quartets.reading} if evidence.quartets else {}),
        **({} if is_whole else {"number": evidence.clades.number}),
    }
    clades = {key: gathered(values, inner) for key, values in columns.items()}
    with_rival = arrays.ints_of(compress(inner, clades["rival"]))
    triplets = [gather(c, with_rival) for c in (rivals.member, rivals.closer_to, rivals.than_to)]
    rival_tree = gather(evidence.rejections.tree, gather(rivals.rejection, with_rival))
    held, held_limit = _lists(evidence.held, inner, clades["held"])
    against, against_limit = _lists(evidence.contradicted, inner, clades["against"])
    (held, against, rival_tree), ids = _renumbered([held, against, rival_tree], evidence.tree_ids)
    triplets, names = _renumbered(triplets, evidence.names)
    return {
        "clades": {key: values for key, values in clades.items() if any(values)},
        "shares": [shares(evidence, node) for node in inner]
        if evidence.collection.trees.shares
        else None,
        "lists": {
            "held": {"trees": held, "limit": held_limit},
            "against": {"trees": against, "limit": against_limit},
        },
        "rivals": {"tree": rival_tree, "triplet": triplets, "names": names},
        "treeIds": ids,
    }


def _lists(side: CladeTrees, inner: Ints, counts: Ints) -> tuple[Ints, int]:
    """The trees of each clade, one list after another; and the length to which all are cut."""
    lengths = Counter(counts)

    def mentions(limit: int) -> int:
        return sum(min(length, limit) * clades for length, clades in lengths.items())

    limit = bisect_left(range(side.limit + 1), MAX_TREE_MENTIONS, key=mentions) - 1
    trees = arrays.ints(0, 0)
    for start, count in compress(zip(gather(side.start, inner), counts, strict=True), counts):
        trees += side.trees[start : start + min(count, limit)]
    return trees, limit


def _renumbered(columns: list[Ints], words: Sequence[str]) -> tuple[list[Ints], list[str]]:
    """Keeps only the words that the columns refer to."""
    place = {old: new for new, old in enumerate(dict.fromkeys(chain(*columns)))}
    return [arrays.ints_of(map(place.__getitem__, own)) for own in columns], [
        words[old] for old in place
    ]


def _packed(values: Reals, kind: str = "f") -> str | None:
    """As base64, which is short, and has room for NaN. None if all are 0."""
    return b64encode(array(kind, values)).decode() if any(values) else None
