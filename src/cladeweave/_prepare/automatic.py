"""The value that each `auto` takes, from the diagnosis of the input."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.diagnosis import KINDS, Diagnosis
from cladeweave._prepare.roots.marks import FITS_AS_WRITTEN, conflict_as_written, rootless_marks
from cladeweave._prepare.roots.positions import dated_trees
from cladeweave._prepare.support.weak_edges import highest_support, negligible_length
from cladeweave._quartets import limits
from cladeweave._read.formats.document import UNROOTED
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather, gather_reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_INTS, Profile

LENGTHS_OF_GENES = ("substitutions", "coalescent")
# Weights by length help genes that lack many species, and harm complete ones under transfer.
PATCHY = 2 / 3


class Chosen(NamedTuple):
    value: str | float
    why: str


class Automatic:
    """Each method settles some settings, unless the user has. `settings` has those so far."""

    def __init__(self, given: Settings, diagnosis: Diagnosis) -> None:
        self.settings, self.diagnosis = given, diagnosis
        self.chosen: dict[str, Chosen] = {}

    def _take(self, key: str, value: str | float, why: str) -> None:
        self.chosen[key] = Chosen(value, why)
        self.settings = Settings(**{**self.settings._asdict(), key: value})

    def choose_for_characters(self) -> None:
        """Each is a rooted tree of one clade."""
        for key, value in (
            ("on_conflict", "vote"),
            ("unrooted", "as_written"),
            ("clade_weights", "none"),
            ("sources", "trees"),
        ):
            if getattr(self.settings, key) == "auto":
                self._take(key, value, self.diagnosis.why)
        self.choose_placement(Forest(arrays.ints(1, 0), NO_INTS, NO_INTS, 0))

    def choose_sources(self, raw: RawTrees) -> tuple[Ints, Ints]:
        """For each tree as read, the first tree of its source, and whether that is a sample."""
        sample_of, trees = self.diagnosis.sample_of, arrays.count(0, raw.first_tree[-1])
        files = arrays.ints_of(low for _, low, high in raw.spans() for _ in range(low, high))
        found = arrays.ints_of(own if own >= 0 else tree for tree, own in enumerate(sample_of))
        if self.settings.sources == "auto":
            if found == trees:
                why = "no file is marked as a sample of one analysis; if each is one, set files"
                self._take("sources", "trees", why)
            else:
                why = "the trees of a sample share one vote; to give each its own, set trees"
                self._take("sources", "files" if found == files else "auto", why)
        if self.settings.sources == "trees":
            return trees, arrays.ints(len(trees), 0)
        return files if self.settings.sources == "files" else found, arrays.where_not(sample_of, -1)

    def choose_policy(self, forest: Forest) -> None:
        settings, kind = self.settings, self.diagnosis.kind
        if settings.on_conflict != "auto":
            return
        if settings.branch_lengths in LENGTHS_OF_GENES:
            self._take("on_conflict", "coalescent", "only that gives these branch_lengths")
        elif kind != "genes":
            why = f"the input is {KINDS[kind]}; for gene trees, set coalescent"
            self._take("on_conflict", "vote", why)
        elif settings.nested_taxa or settings.characters is not None:
            self._take("on_conflict", "vote", "quartets take no higher taxa or characters")
        elif excess := limits.excess(forest):
            self._take("on_conflict", "vote", f"for coalescent, the genes have {excess}")
        else:
            why = "the input is gene trees; for studies or a sample of one analysis, set vote"
            self._take("on_conflict", "coalescent", why)

    def choose_roots(self, trees: Profile, raw: RawTrees) -> bytearray:
        """The mark that each tree has in effect."""
        settings = self.settings
        if settings.unrooted != "auto":
            return rootless_marks(trees, raw, settings)
        is_by_a_program = self.diagnosis.kind in ("genes", "sample") or settings.policy.is_for_genes
        marks = rootless_marks(trees, raw, settings, is_by_a_program)
        if UNROOTED not in marks and not (settings.outgroup or settings.duplicates == "paralogs"):
            self._take("unrooted", "as_written", "every tree has a root")
        elif self._roots_may_stay(trees.forest):
            self._take("unrooted", "auto", "the unrooted trees fit together as they are written")
            return marks.replace(bytes([UNROOTED]), bytes([FITS_AS_WRITTEN]))
        elif marks == rootless_marks(trees, raw, settings._replace(unrooted="infer")):
            self._take("unrooted", "infer", "a tree that has no root gets one from the others")
        else:
            why = "some trees have no root; others keep theirs, which infer would doubt"
            self._take("unrooted", "auto", why)
        return marks

    def _roots_may_stay(self, forest: Forest) -> bool:
        """No root could fit better, and nothing that was asked for needs a likely one."""
        settings = self.settings
        guides = (settings.outgroup, settings.taxonomy, settings.species_list)
        is_asked = settings.ignore_roots or settings.branch_lengths != "none"
        return (
            not is_asked and all(own is None for own in guides) and not conflict_as_written(forest)
        )

    def choose_edges(self, trees: Profile, raw: RawTrees) -> None:
        """What the edges count by. `trees` have their support if the policy is for genes."""
        settings = self.settings
        if settings.clade_weights == "auto":
            self._take("clade_weights", *self._weights(trees, raw))
        if settings.min_length is None and settings.policy.is_for_genes:
            limit = negligible_length(trees.forest, trees.lengths)
            if limit is not None:
                why = "shorter edges hold no substitution, and were resolved at random"
                self._take("min_length", limit, why)

    def _weights(self, trees: Profile, raw: RawTrees) -> tuple[str, str]:
        policy, forest = self.settings.policy, trees.forest
        counted = self.diagnosis.counted_trees
        half = len(counted) / 2
        if not policy.takes_weights:
            return "none", f"{self.settings.on_conflict} takes no weights"
        if self.diagnosis.kind == "sample" or self.settings.characters is not None:
            return "none", "each tree of a sample, and each character, counts once"
        if self.settings.duplicates == "paralogs":
            return "none", "the values of a family's edges are not those of its parts"
        highest = trees.support and gather_reals(highest_support(forest, trees.support), counted)
        if policy.is_for_genes and sum(value >= 0 for value in highest) > half:
            return "support", "most genes have support values"
        if gather(raw.has_lengths, counted).count(1) <= half:
            return "none", "most trees have no values to count by"
        if policy.is_for_genes:
            if self.diagnosis.coverage < PATCHY:
                return "length", "the genes lack many species, and have no support values"
            return "none", "the genes are nearly complete, and have no support values"
        dated = gather(dated_trees(forest, trees.lengths), counted)
        if 2 * dated.count(1) >= gather(raw.has_lengths, counted).count(1):
            return "none", "the trees are dated, and time is no evidence for a clade"
        if self.settings.weights is not None or any(document.weights for document in raw.documents):
            return "none", "the trees have weights of their own"
        if forest.leaf_count() == forest.tree_count * forest.species_count:
            return "none", "the trees have the same species, so their majority decides"
        return "length", "most trees have lengths, and a longer edge is more often right"

    def choose_placement(self, forest: Forest) -> None:
        settings, kind = self.settings, self.diagnosis.kind
        if settings.placement != "auto":
            return
        uses = arrays.tally(forest.species, forest.species_count)
        if settings.branch_lengths != "none" or settings.species_list is not None:
            self._take("placement", "lowest", "lengths and lists need clades kept together")
        elif settings.backbone is not None:
            self._take("placement", "lowest", "no tree is to be scattered along the backbone")
        elif 1 not in uses or max(forest.tree_sizes()) >= len(uses) - uses.count(0):
            self._take("placement", "highest", "no tree can be scattered along another")
        elif settings.policy.follows_rank:
            why = "as in the Open Tree of Life; for a backbone and trees of its clades, set lowest"
            self._take("placement", "highest", why)
        elif kind == "backbone":
            why = "the trees of clades must stay together; highest is the paper's tree"
            self._take("placement", "lowest", why)
        elif settings.taxonomy is not None:
            self._take("placement", "highest", "the taxonomy places what the trees leave free")
        else:
            why = "no tree is to be scattered along another; highest is the paper's tree"
            self._take("placement", "together", why)
