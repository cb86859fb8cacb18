"""What kind of input this is. It goes by what the files say and by how the trees overlap.

docs/defaults.md gives the rules. None depends on the order of the trees.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import compress
from typing import Literal, NamedTuple

from cladeweave._base.settings.declarations import Settings
from cladeweave._base.wording import counted
from cladeweave._prepare.copies.individuals import has_duplicates
from cladeweave._prepare.roots.positions import THREE_WAY, dated_trees, root_shapes
from cladeweave._read.burnin import CHAIN_FILE
from cladeweave._read.formats.document import Document
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.components import find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_INTS, Profile

# Genes nearly always come with lengths, so trees without them must be more to count as genes.
FEWEST_GENES, FEWEST_BARE_GENES = 10, 20
# The middle study has under a tenth of the species, and the middle gene over a fifth.
GENE_COVERAGE = 1 / 7
# The lower quartile of the trees' sizes over the upper. Studies vary far more than genes.
SIMILAR_SIZES = 1 / 4
# Sparser trees are genes if likelihood programs wrote them, and a species is in so many.
GENES_PER_SPECIES = 10
# The share of the species that only one tree has, and of the other trees that a backbone touches.
MOSTLY = 2 / 3

_SAMPLE_FILE = re.compile(
    r"(?i)posterior|boot(?:strap|_?trees)|ufboot|mcmc|\.trprobs|\.run[0-9]+\.t\b|\bmpts?\b"
)
_SAMPLED_TREE = re.compile(r"(?i)(?:paup|mpt|b|boot(?:strap)?|rep(?:licate)?|sample)[_. ]?[0-9]+")
_RUN = re.compile(r"(?i)(?:run|chain)[._-]?[0-9]+")
# PhyloBayes and BAli-Phy number their chains with a bare C, as others number clusters of genes.
_CHAIN = re.compile(rf"{_RUN.pattern}|(?<![a-z])c[0-9]+")

Kind = Literal["genes", "studies", "sample", "backbone"]
KINDS: dict[Kind, str] = {
    "genes": "gene trees",
    "studies": "studies",
    "sample": "a sample of trees from one analysis",
    "backbone": "a backbone with trees of its clades",
}


class Diagnosis(NamedTuple):
    kind: Kind
    why: str
    coverage: float = 1.0
    """The share of the species that the middle tree has, in the largest component."""
    sample_of: Ints = NO_INTS
    """For each tree as read, the first tree of the sample that it is in, or -1."""

    @property
    def counted_trees(self) -> Ints:
        """The first tree of a sample has the same species as any other, and stands for all."""
        return arrays.ints_of(t for t, first in enumerate(self.sample_of) if first in (t, -1))


def diagnose(trees: Forest, raw: RawTrees, settings: Settings) -> Diagnosis:
    """`trees` are those of `raw`, on species. A sample counts as one tree."""
    samples, uniform = _samples(trees, raw, settings.sources == "files")
    sample_of = _joined(arrays.ints(trees.tree_count, -1), samples)
    if settings.duplicates == "paralogs" and has_duplicates(trees):
        return Diagnosis("genes", "they are gene families", _Overlap(trees).coverage, sample_of)
    if -1 not in sample_of and len(samples) < FEWEST_GENES and _are_uniform(trees):
        marks = "sources=files takes" if settings.sources == "files" else "the files mark"
        why = f"{marks} them as one, and all have the same species"
        return Diagnosis("sample", why, 1.0, sample_of)
    # Unmarked trees on the very same species are genes, unless they lie among studies.
    if uniform and len(samples) + sample_of.count(-1) - sum(map(len, uniform)) >= 2:
        among_others = _joined(sample_of, [[own] for own in uniform])
        if (found := _of_single_trees(trees, raw, among_others)).kind != "genes":
            return found
    return _of_single_trees(trees, raw, sample_of)


def _joined(sample_of: Ints, samples: list[list[range]]) -> Ints:
    sample_of = sample_of[:]
    for chains in samples:
        for own in chains:
            sample_of[own.start : own.stop] = arrays.ints(len(own), chains[0].start)
    return sample_of


def _samples(
    trees: Forest, raw: RawTrees, are_all_marked: bool
) -> tuple[list[list[range]], list[range]]:
    """The files whose trees have the same species: those that are marked, by run, and the rest."""
    runs: dict[tuple[str, frozenset[int]], list[range]] = {}
    unmarked, sizes = [], trees.tree_sizes()
    for document, low, high in raw.spans():
        own = range(low, high)
        if (
            len(own) > 1
            and sizes[low:high].count(sizes[low]) == len(own)
            and _size(trees, own) <= sizes[low]
        ):
            if are_all_marked or _is_marked_as_sample(document, 1 in raw.has_labels[low:high]):
                is_chain = document.generations or CHAIN_FILE.search(document.path)
                run = f"{low}" if are_all_marked else _run_of(document.path, bool(is_chain))
                species = trees.species[trees.start[low] : trees.start[low + 1]]
                runs.setdefault((run or f"{low}", frozenset(species)), []).append(own)
            elif len(own) >= FEWEST_GENES:
                unmarked.append(own)
    # So many files are no chains: their numbers are those of genes.
    samples = [chains for chains in runs.values() if len(chains) < FEWEST_GENES]
    samples += [[own] for chains in runs.values() if len(chains) >= FEWEST_GENES for own in chains]
    return samples, unmarked


def _run_of(path: str, is_chain: bool) -> str:
    """The path without the number of its chain; empty if it has none."""
    run = (_CHAIN if is_chain else _RUN).sub("#", path)
    return run if run != path else ""


def _is_marked_as_sample(document: Document, has_clade_labels: bool) -> bool:
    """A file of genes may be named for its bootstrap values, which replicates do not have."""
    names, weights, count = document.given_names, document.weights, len(document.marks)
    is_named = _SAMPLE_FILE.search(document.path.rpartition("/")[2]) or CHAIN_FILE.search(
        document.path
    )
    return bool(
        document.generations
        or (is_named and not has_clade_labels)
        or (len(names) == count and all(map(_SAMPLED_TREE.fullmatch, names)))
        or (len(weights) == count and all(weight < 1 for weight in weights))
    )


def _size(trees: Forest, own: range) -> int:
    """The species of these trees together."""
    species = trees.species[trees.start[own.start] : trees.start[own.stop]]
    return trees.species_count - arrays.tally(species, trees.species_count).count(0)


def _are_uniform(trees: Forest) -> bool:
    return _size(trees, range(trees.tree_count)) <= min(trees.tree_sizes())


class _Overlap:
    """The component with most leaves: the numbers of its `trees`, and their sorted `sizes`."""

    def __init__(self, forest: Forest) -> None:
        components = find_components(forest)
        self.uses = arrays.tally(forest.species, forest.species_count)
        leaves = arrays.tally(gather(components.of_species, forest.species), components.count)
        species = arrays.tally(components.of_species, components.count)
        counts = arrays.tally(components.of_tree, components.count)
        self.leaves, self.species, _, largest = max(
            zip(leaves, species, counts, range(components.count), strict=True)
        )
        self.trees = components.trees.of(largest)
        self.sizes = sorted(gather(forest.tree_sizes(), self.trees))
        self.middle = self.sizes[len(self.sizes) // 2]
        self.coverage = min(1.0, self.middle / self.species)
        self.lone_species = gather(
            self.uses, arrays.indices_of(components.of_species, largest)
        ).count(1)


def _of_single_trees(trees: Forest, raw: RawTrees, sample_of: Ints) -> Diagnosis:
    found = Diagnosis("studies", "", sample_of=sample_of)
    kind, why, coverage = _kind(trees, raw, found.counted_trees)
    return Diagnosis(kind, why, coverage, sample_of)


def _kind(trees: Forest, raw: RawTrees, counted_trees: Ints) -> tuple[Kind, str, float]:
    are_all = len(counted_trees) == trees.tree_count
    forest = trees if are_all else Profile(trees).take(counted_trees)[0].forest
    overlap = _Overlap(forest)
    count, sizes, coverage = len(overlap.trees), overlap.sizes, overlap.coverage
    has_lengths = gather(raw.has_lengths, gather(counted_trees, overlap.trees))
    are_many = count >= (FEWEST_GENES if 2 * has_lengths.count(1) > count else FEWEST_BARE_GENES)
    middle = f"the middle one of {counted(count, 'tree')} has {coverage:.0%} of the species"
    is_patchwork = overlap.lone_species >= MOSTLY * overlap.species
    if (
        are_many
        and not is_patchwork
        and overlap.middle > 3
        and sizes[count // 4] >= SIMILAR_SIZES * sizes[3 * count // 4]
    ):
        if coverage >= GENE_COVERAGE:
            return "genes", f"their sizes are similar, and {middle}", coverage
        if overlap.leaves >= GENES_PER_SPECIES * overlap.species:
            shapes = compress(gather(root_shapes(forest), overlap.trees), has_lengths)
            if 2 * sum(map(THREE_WAY.__eq__, shapes)) > count:
                why = "they are many, of similar sizes, and written as by a likelihood program"
                return "genes", why, coverage
    if count > 2 and is_patchwork:
        why = "most species are in one tree only, and "
        if _has_backbone(forest, overlap):
            return "backbone", why + "one tree links most of the others", coverage
        if 0 not in gather(
            dated_trees(raw.forest, raw.lengths), gather(counted_trees, overlap.trees)
        ):
            return "backbone", why + "all the trees are dated", coverage
    if not are_many:
        return "studies", "too few of them overlap to be taken for genes", coverage
    why = "most species are in one tree only" if is_patchwork else "they are small or vary in size"
    return "studies", f"{why}, and {middle}", coverage


def _has_backbone(forest: Forest, overlap: _Overlap) -> bool:
    is_shared = gather(arrays.where_not(overlap.uses, 1), forest.species)
    shared = gather(forest.sum_by_tree(arrays.where(is_shared, 1)), overlap.trees)
    most = max(shared)
    return any(
        touched - 1 >= MOSTLY * (len(shared) - 1)
        for touched in _trees_touched(
            forest, gather(overlap.trees, arrays.indices_of(shared, most))
        )
    )


def _trees_touched(forest: Forest, hubs: Ints) -> Iterator[int]:
    """By each tree that shares most species. Where many tie for that, none stands out."""
    for hub in hubs if len(hubs) <= 3 else ():
        own = forest.species[forest.start[hub] : forest.start[hub + 1]]
        in_hub = gather(arrays.tally(own, forest.species_count), forest.species)
        yield forest.tree_count - forest.sum_by_tree(arrays.where(in_hub, 1)).count(0)
