"""One pass over the input trees, held against one tree."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import cached_property, partial

from cladeweave._evidence.clade_trees import (
    CladeTrees,
    Decisions,
    Opponents,
    last_species,
    number_clades,
    tally_verdicts,
    tally_votes,
)
from cladeweave._evidence.rivals import Candidates, Rivals
from cladeweave._evidence.stability import Instability
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.comparison import BothSpans, Concordance, Frequencies, Observer
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile


class CladeIndex:
    """Identifies the clades of a forest in constant space each. Arrays go by node.

    A clade is the smallest that holds both its `first` and its `last` species.
    """

    def __init__(self, forest: Forest) -> None:
        self.number, self.size = number_clades(forest), forest.leaves_below()
        self.first, self.last = forest.first_species(), last_species(forest)


class Rejections:
    """The contradicted input clades, tree by tree, each with three species that show it."""

    def __init__(self, forest: Forest, records: Ints) -> None:
        self.node, self.contradicted_by = records[0::5], records[1::5]
        self.member, self.than_to, self.closer_to = records[2::5], records[3::5], records[4::5]
        self.tree = gather(forest.tree_of_nodes(), self.node) if records else arrays.ints(0, 0)
        self._forest = forest

    @cached_property
    def clades(self) -> tuple[Ints, Ints, Ints, Ints]:
        """The number, size, first species and last species of each."""
        if not self.node:
            return self.node, self.node, self.node, self.node
        forest, node = self._forest, self.node
        return (
            gather(number_clades(forest), node),
            gather(forest.leaves_below(), node),
            gather(forest.first_species(), node),
            gather(last_species(forest), node),
        )


class Survey:
    """`kept` and `rejected` go by input tree, `species_trees` and `instability` by species."""

    def __init__(
        self, trees: Profile, tree: Forest, frequencies: Frequencies, observers: Sequence[Observer]
    ) -> None:
        forest, shares = trees.forest, trees.votes
        spans = BothSpans(forest, tree)
        candidates, decisions = Candidates(tree, spans), Decisions(tree, shares)
        instability = Instability(forest, spans, shares)
        concordance = Concordance(
            forest, tree, [spans, candidates, instability, decisions, frequencies, *observers]
        )
        self.percentages = frequencies.percentages()
        self.kept = tally_verdicts(forest, concordance.verdicts, 1)
        self.rejected = tally_verdicts(forest, concordance.verdicts, -1)
        records = concordance.reference_verdicts.to_array()
        contradictions = concordance.contradictions.to_array()
        del concordance

        self.held, self.contradicted = (CladeTrees(tree, records, v, trees.shares) for v in (1, -1))
        self.decisive, self.undecided = decisions.votes()
        contested = tree.node_count - self.contradicted.counts.count(0)
        self.rejections = Rejections(forest, contradictions)
        self.rivals = Rivals(forest, tree, candidates, contested, self.rejections.tree, shares)
        del candidates
        self.find_opponents = partial(Opponents, forest, tree, contradictions, records, self.held)
        """Left to the caller, since it is half the work."""
        species_count = max(forest.species_count, tree.species_count)
        self.species_trees = tally_votes(
            forest.species, forest.tree_of_nodes(), shares, species_count
        )
        self.instability = instability.means(array("d", self.species_trees))
