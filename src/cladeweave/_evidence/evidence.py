"""The finished supertree, or the user's reference tree, held against the input."""

from __future__ import annotations

from math import nan
from operator import sub
from typing import TYPE_CHECKING

from cladeweave._base.errors import VerificationError
from cladeweave._base.parallel import meanwhile
from cladeweave._base.wording import counted
from cladeweave._evidence.broken_taxa import breaking_trees, describe_broken_taxa
from cladeweave._evidence.chosen import chosen_by
from cladeweave._evidence.clade_trees import count_clades, count_trees, tally_verdicts
from cladeweave._evidence.forced.clades import NOT_KNOWN, carry_over, forced_clades
from cladeweave._evidence.forced.sides import Restrictions
from cladeweave._evidence.remarks import limit_notes, warn_of_hanging_trees
from cladeweave._evidence.stability import by_posterior, standings
from cladeweave._evidence.support import collapsed, frequencies_for, with_quartets
from cladeweave._evidence.survey import CladeIndex, Survey
from cladeweave._solve.merge.merged import Merged
from cladeweave._solve.policies.interface import procedures
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest

if TYPE_CHECKING:
    from cladeweave._quartets.gene_votes import GeneVotes
    from cladeweave._quartets.support import QuartetSupport

MANY_NODES = 100_000


class Evidence:
    """`subject` is what the evidence is about: `merged`, or the reference in its supertree's place.

    That has the `tree`, whose species are `names`. `clade_nodes` are the rows of clades.tsv, and
    arrays about clades go by the nodes of `tree`; `supertree_forced` goes by the supertree's.
    """

    def __init__(self, merged: Merged) -> None:
        collection, forest = merged.collection, merged.collection.forest
        self.merged = self.subject = merged
        self.collection, self.components = collection, collection.components
        self.tree_ids = list(map(collection.catalog.tree_id, range(forest.tree_count)))
        self.input_clades = count_clades(forest)
        policy = collection.settings.policy
        self._procedures = procedures(policy) if policy.module else None
        if collection.reference:
            from cladeweave._evidence.reference import in_place_of_supertree

            self.subject = collapsed(in_place_of_supertree(merged))
        has_measures = bool(self._procedures and self._procedures.support)
        with meanwhile(self._measures, has_measures and forest.node_count > MANY_NODES) as measured:
            is_as_solved = collection.reference is None and merged.solved is None
            survey = self._survey_supertree() if is_as_solved else self._survey_both()
            self.quartets, self.gene_votes, self.score = measured()
        subject = self.subject = self.subject._replace(quartets=self.quartets)
        self.support = self.quartets.values.posterior if self.quartets else survey.percentages
        self.tree, self.names, self.clade_names = (
            subject.tree,
            subject.collection.names,
            subject.clade_names,
        )
        self.clades, self.clade_nodes = CladeIndex(self.tree), self.tree.clades()
        self.kept, self.rejected = survey.kept, survey.rejected
        self.held, self.contradicted = survey.held, survey.contradicted
        self.decisive, self.undecided = survey.decisive, survey.undecided
        self.rivals = survey.rivals
        self.standing = (
            by_posterior(self.support)
            if self.quartets
            else standings(survey.decisive, survey.contradicted.counts)
        )
        self.rejections, self.opponents = survey.rejections, survey.opponents
        self.species_trees, self.instability = survey.species_trees, survey.instability
        self.chosen_by = None if collection.reference else chosen_by(merged, self.forced)
        self.taxonomy_view = self._taxonomy_view()
        self.breakers = breaking_trees(merged)
        self.warnings = [
            *subject.warnings,
            *(self.quartets.warnings if self.quartets else ()),
            *warn_of_hanging_trees(merged),
            *describe_broken_taxa(merged, self.breakers),
        ]
        self.notes = subject.notes + limit_notes(
            collection,
            gather(self.supertree_forced, merged.tree.clades()).count(NOT_KNOWN),
            self.opponents.more.count(-1),
        )
        if self.gene_votes and (left_out := self.gene_votes.edges_left_out):
            self.notes.append(
                f"to stay small, gene_votes.tsv leaves out the {counted(left_out, 'edge')} least "
                "in doubt."
            )

    def _survey_supertree(self) -> Survey:
        restrictions = Restrictions(self.merged.tree)
        survey = Survey(
            self.collection.forest, self.merged.tree, frequencies_for(self.merged), [restrictions]
        )
        self._verify(survey.kept, survey.rejected)
        self.supertree_kept = sum(survey.kept)
        self.forced = self.supertree_forced = self._forced(self.merged.tree, restrictions)
        return survey

    def _survey_both(self) -> Survey:
        """The tree as it was solved is only checked, and has its forced clades found."""
        merged, forest = self.merged, self.collection.forest
        solved = merged.solved or merged.tree
        restrictions = Restrictions(solved)
        verdicts = Concordance(forest, solved, [restrictions]).verdicts
        self._verify(tally_verdicts(forest, verdicts, 1), tally_verdicts(forest, verdicts, -1))
        self.supertree_kept, forced = verdicts.count(1), self._forced(solved, restrictions)
        self.forced = self.supertree_forced = (
            carry_over(forced, solved, merged.tree) if merged.solved else forced
        )
        if self.collection.reference:
            self.forced = carry_over(forced, solved, self.subject.tree)
        return Survey(forest, self.subject.tree, frequencies_for(self.subject), [])

    def _verify(self, kept: Ints, rejected: Ints) -> None:
        """A greedy policy should have kept a clade that its tree does not contradict."""
        is_greedy = self.collection.settings.policy.keeps_clades
        if is_greedy and sum(kept) + sum(rejected) != sum(self.input_clades):
            raise VerificationError(
                "the supertree lacks an input clade that it does not contradict"
            )
        lost = map(sub, self.input_clades, kept)
        with_losses = {c + 1 for c, n in zip(self.components.of_tree, lost, strict=True) if n}
        in_conflict = {conflict.component for conflict in self.merged.conflicts}
        # The names of nested taxa can conflict where no clades do.
        if with_losses - in_conflict or (in_conflict - with_losses and not self.collection.nested):
            raise VerificationError("the supertree and the components' verdicts disagree")

    def _forced(self, tree: Forest, restrictions: Restrictions) -> Ints:
        if self.collection.nested:
            return arrays.ints(tree.node_count, NOT_KNOWN)
        inputs, taxonomy = [self.collection.forest], self.collection.taxonomy
        if taxonomy is not None and self.collection.listed is None:
            inputs.append(taxonomy.tree)
            Concordance(taxonomy.tree, tree, [restrictions])
        return forced_clades(inputs, tree, restrictions)

    def _taxonomy_view(self) -> Ints:
        """For each node, whether the taxonomy holds it (1) or contradicts it (-1)."""
        taxonomy = self.collection.taxonomy
        if taxonomy is None:
            return arrays.ints(self.tree.node_count, 0)
        records = Concordance(taxonomy.tree, self.tree).reference_verdicts.to_array()
        view = count_trees(self.tree, records, 1)
        for node, against in enumerate(count_trees(self.tree, records, -1)):
            if against:
                view[node] = -1
        return view

    def _measures(self) -> tuple[QuartetSupport | None, GeneVotes | None, float]:
        """The policy's own, of the subject."""
        tree, quartets = self.subject.tree, with_quartets(self.subject).quartets
        votes = self._procedures and self._procedures.votes
        if votes is None or quartets is None:
            return quartets, None, self.score_of(tree)
        trees = self.collection.trees
        return quartets, votes(trees, self.components, tree, quartets), self.score_of(tree)

    def score_of(self, tree: Forest) -> float:
        """By the policy's objective; NaN if it has none."""
        score = self._procedures and self._procedures.score
        return score(self.collection.trees, self.components, tree) if score else nan
