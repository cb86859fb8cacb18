"""The finished supertree, or the user's reference tree, held against the input."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from math import ceil, fsum, nan
from operator import add, mul, sub
from typing import TYPE_CHECKING

from cladeweave._base.errors import VerificationError
from cladeweave._base.parallel import meanwhile
from cladeweave._base.remarks import Log
from cladeweave._evidence.broken_taxa import breaking_trees, warn_of_broken_taxa
from cladeweave._evidence.chosen import INPUT, chosen_by, input_clades_among, rules_of
from cladeweave._evidence.clade_trees import count_clades, count_trees, tally_verdicts
from cladeweave._evidence.forced.clades import NO, NOT_KNOWN, carry_over, forced_clades
from cladeweave._evidence.forced.sides import Restrictions
from cladeweave._evidence.remarks import tell_of_gene_flow, tell_of_limits, warn_of_hanging_trees
from cladeweave._evidence.stability import by_posterior, standings
from cladeweave._evidence.survey import CladeIndex, Survey
from cladeweave._prepare.collection import Outlier
from cladeweave._solve.merge.merged import Merged
from cladeweave._solve.merge.support import frequencies_for
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest

if TYPE_CHECKING:
    from cladeweave._flow.events import GeneFlow
    from cladeweave._quartets.gene_votes import GeneVotes
    from cladeweave._quartets.support import QuartetSupport

MANY_NODES = 100_000


class Evidence:
    """`subject` is what the evidence is about: the supertree, or the reference in its place.

    That has the `tree`, whose species are `names`. `clade_nodes` are the rows of clades.tsv, and
    arrays about clades go by the nodes of `tree`; `supertree_forced` goes by the supertree's.
    """

    def __init__(self, merged: Merged) -> None:
        collection, forest = merged.collection, merged.collection.forest
        self.merged, self.subject, self.taxonomy = merged, merged.subject, merged.taxonomy
        self.collection, self.components = collection, collection.components
        self.tree, self.names = self.subject.tree, self.subject.names
        self.clade_names = self.subject.clade_names
        self.tree_ids = list(map(collection.catalog.tree_id, range(forest.tree_count)))
        self.input_clades = count_clades(forest)
        are_many_genes = collection.settings.policy.is_for_genes and forest.node_count > MANY_NODES
        with meanwhile(self._by_quartets, are_many_genes, leaves_a_core=True) as measured:
            survey = self._survey()
            self.quartets, self.gene_votes, self.gene_flow, self.score = measured()
        percentages = self.subject.percentages or survey.percentages
        self.support = self.quartets.values.posterior if self.quartets else percentages
        self.clades, self.clade_nodes = CladeIndex(self.tree), self.tree.clades()
        self.kept, self.rejected = survey.kept, survey.rejected
        self.held, self.contradicted = survey.held, survey.contradicted
        self.decisive, self.undecided = survey.decisive, survey.undecided
        self.rivals = survey.rivals
        self.standing = (
            by_posterior(self.support)
            if self.quartets
            else standings(survey.decisive, survey.contradicted.votes)
        )
        self.rejections = survey.rejections
        self.species_trees, self.instability = survey.species_trees, survey.instability
        self.chosen_by = (
            None if collection.reference else chosen_by(merged, self.forced, self.held.counts)
        )
        self.rules = rules_of(merged)
        self.taxonomy_view = self._taxonomy_view()
        breakers, tree_id = breaking_trees(merged), merged.with_backbone.catalog.tree_id
        self.breakers = {taxon: list(map(tree_id, trees)) for taxon, trees in breakers.items()}
        self.remarks = self._remarks(breakers)

    @cached_property
    def outliers(self) -> Sequence[Outlier]:
        collection, screening = self.collection, self.collection.screening
        if collection.settings.outliers == "drop":
            return [*screening.misplaced, *screening.dropped]
        from cladeweave._prepare.filters.outliers import find_outliers

        trees = screening.unscreened or collection.trees
        return [*screening.misplaced, *find_outliers(trees, screening.written)[0]]

    def total(self, of_trees: Iterable[int]) -> int:
        """With each tree counted by its share. Rounded up, so that only none gives 0."""
        shares = self.collection.trees.shares
        return ceil(round(fsum(map(mul, of_trees, shares)), 6)) if shares else sum(of_trees)

    @cached_property
    def is_input_clade(self) -> Ints:
        return input_clades_among(self.collection.forest, self.tree)

    @cached_property
    def choices(self) -> Counter[str]:
        """The clades that are not forced: under `input` those that a tree has, the rest by rule."""
        if not (chosen := self.chosen_by) or NO not in gather(self.forced, self.clade_nodes):
            return Counter()
        nodes = (node for node in self.clade_nodes if self.forced[node] == NO)
        return Counter(self.rules[INPUT if self.is_input_clade[v] else chosen[v]] for v in nodes)

    def _remarks(self, breakers: dict[int, list[int]]) -> Log:
        merged, log = self.merged, Log(self.merged.remarks)
        log += self.quartets.remarks if self.quartets else ()
        warn_of_hanging_trees(merged, log)
        warn_of_broken_taxa(merged, breakers, log)
        open_clades = gather(self.supertree_forced, merged.final.tree.clades()).count(NOT_KNOWN)
        tell_of_limits(self.collection.nested, open_clades, self.opponents.more.count(-1), log)
        if self.gene_flow:
            tell_of_gene_flow(merged, self.gene_flow, log)
        if self.gene_votes and self.gene_votes.edges_left_out:
            log.note(
                "to stay small, gene_votes.tsv leaves out the {edges:edge} least in doubt.",
                edges=self.gene_votes.edges_left_out,
            )
        return log

    def _survey(self) -> Survey:
        """Of the subject. The tree as it was solved is checked, and has its forced clades found."""
        merged, forest, solved = self.merged, self.collection.forest, self.merged.solved
        restrictions = Restrictions(solved)
        observers = [restrictions] if self.tree is solved else []
        trees = self.collection.trees
        survey = Survey(trees, self.tree, frequencies_for(trees, self.tree), observers)
        kept, rejected = survey.kept, survey.rejected
        if not observers:
            verdicts = Concordance(forest, solved, [restrictions]).verdicts
            kept, rejected = (tally_verdicts(forest, verdicts, sign) for sign in (1, -1))
        self._verify(kept, rejected)
        are_many = len(survey.rejections.node) > MANY_NODES
        with meanwhile(lambda: self._forced(solved, restrictions), are_many) as found:
            self.opponents, forced = survey.find_opponents(), found()
        self.solved_kept, self.solved_rejected = self.total(kept), self.total(rejected)
        final = merged.final.tree
        if not merged.reference:
            kept, rejected = survey.kept, survey.rejected
        self.supertree_kept, self.supertree_rejected = self.total(kept), self.total(rejected)
        self.supertree_undecided = self.total(map(sub, self.input_clades, map(add, kept, rejected)))
        self.forced = self.supertree_forced = (
            forced if final is solved else carry_over(forced, solved, final)
        )
        if merged.reference:
            self.forced = carry_over(forced, solved, self.tree)
        return survey

    def _verify(self, kept: Ints, rejected: Ints) -> None:
        """A greedy policy should have kept a clade that its tree does not contradict."""
        is_greedy = self.merged.derivation.account.keeps_clades
        if is_greedy and sum(kept) + sum(rejected) != sum(self.input_clades):
            raise VerificationError(
                "the supertree lacks an input clade that it does not contradict"
            )
        lost = map(sub, self.input_clades, kept)
        with_losses = {c + 1 for c, n in zip(self.components.of_tree, lost, strict=True) if n}
        in_conflict = {conflict.component for conflict in self.merged.conflicts}
        # The names of nested taxa can conflict where no clades do.
        # Nor need a conflict cost a clade once its misplaced tip is left out.
        may_lose_none = self.collection.nested or self.collection.screening.misplaced
        if with_losses - in_conflict or (in_conflict - with_losses and not may_lose_none):
            raise VerificationError("the supertree and the components' verdicts disagree")

    def _forced(self, tree: Forest, restrictions: Restrictions) -> Ints:
        if self.collection.nested:
            return arrays.ints(tree.node_count, NOT_KNOWN)
        inputs, taxonomy = [self.collection.forest], self.taxonomy
        if constrained := self.merged.derivation.constrained:
            inputs.append(constrained.backbone)
        if taxonomy is not None and self.collection.listed is None:
            inputs.append(taxonomy.tree)
        for other in inputs[1:]:
            Concordance(other, tree, [restrictions])
        return forced_clades(inputs, tree, restrictions)

    def _taxonomy_view(self) -> Ints:
        """For each node, whether the taxonomy holds it (1) or contradicts it (-1)."""
        taxonomy = self.taxonomy
        if taxonomy is None:
            return arrays.ints(self.tree.node_count, 0)
        records = Concordance(taxonomy.tree, self.tree).reference_verdicts.to_array()
        view = count_trees(self.tree, records, 1)
        for node, against in enumerate(count_trees(self.tree, records, -1)):
            if against:
                view[node] = -1
        return view

    def _by_quartets(
        self,
    ) -> tuple[QuartetSupport | None, GeneVotes | None, GeneFlow | None, float]:
        if not self.collection.settings.policy.is_for_genes:
            return None, None, None, nan
        from cladeweave._flow.events import gene_flow
        from cladeweave._quartets.gene_votes import gene_votes
        from cladeweave._quartets.pieces import pieces
        from cladeweave._quartets.support import quartet_score, quartet_support

        own = list(pieces(self.collection.trees, self.components, self.tree))
        quartets = self.subject.quartets or quartet_support(own, self.tree)
        flow = gene_flow(own, self.tree, quartets, is_rooted=not self.subject.root_is_arbitrary)
        return quartets, gene_votes(own, quartets), flow, quartet_score(own)

    def score_of(self, tree: Forest) -> float:
        """The share of the genes' quartets that a tree displays; NaN for other input."""
        if not self.collection.settings.policy.is_for_genes:
            return nan
        from cladeweave._quartets.pieces import pieces
        from cladeweave._quartets.support import quartet_score

        return quartet_score(pieces(self.collection.trees, self.components, tree))
