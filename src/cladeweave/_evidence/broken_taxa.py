"""Which input trees break each taxon that the supertree lacks."""

from __future__ import annotations

from collections.abc import Iterable

from cladeweave._base.errors import VerificationError
from cladeweave._base.remarks import Log
from cladeweave._base.wording import SHOWN, some_of
from cladeweave._build.buildst.engine import build
from cladeweave._build.witness.search import Witness, first_witness
from cladeweave._build.witness.shrinking import CALL_OVERHEAD, Shrinker
from cladeweave._build.witness.stuck_sets import Neighbourhoods, smallest_stuck_sets
from cladeweave._evidence.clade_trees import CladeTrees
from cladeweave._solve.merge.merged import BROKEN, Merged
from cladeweave._solve.strategy import displayed_clades
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import concatenate, contract

# Tracing breaks that no tree makes alone, in nodes given to the engine: for the taxa that the
# warning names, for all others together, and for shrinking one proof.
SHOWN_WORK, OTHER_WORK, SHRINK_WORK = 8_000_000, 40_000_000, 1_000_000
WORK_PER_LEAF = 12  # of finding a first proof


def breaking_trees(merged: Merged, only_shown: bool = False) -> dict[int, list[int]]:
    """For each broken taxon, trees whose kept clades contradict it, each alone or else together.

    With `only_shown`, the lists are empty but for the taxa that the warning names.
    """
    taxonomy = merged.taxonomy
    broken = arrays.marked(arrays.where(merged.final.taxon_places, BROKEN))
    if taxonomy is None or not broken:
        return {}
    given = merged.with_backbone.trees
    kept = merged.derivation.kept or displayed_clades(given, merged.solved).forest
    against = CladeTrees(
        taxonomy.tree, Concordance(kept, taxonomy.tree).reference_verdicts.to_array(), -1
    )
    nodes = gather(taxonomy.nodes, broken)
    shown = dict.fromkeys(nodes[:SHOWN])
    by_node = {node: against.trees_of(node) for node in (shown if only_shown else nodes)}
    joint = [node for node, trees in by_node.items() if not trees]
    # Taxa may also be broken through nested names, or by clades that no input tree has.
    if joint and not merged.collection.nested and not merged.is_cut:
        is_certain = merged.derivation.account.keeps_clades
        tracer = _Tracer(kept, taxonomy.tree, nodes, merged.solved, is_certain)
        by_node |= tracer.trace((node for node in joint if node in shown), SHOWN_WORK)
        by_node |= tracer.trace((node for node in joint if node not in shown), OTHER_WORK)
    return {taxon: by_node.get(node, []) for taxon, node in zip(broken, nodes, strict=True)}


class _Tracer:
    """A taxon's conflict lies within the smallest clade of the supertree that holds the taxon."""

    def __init__(
        self, kept: Forest, taxa: Forest, broken: Ints, supertree: Forest, is_certain: bool
    ) -> None:
        self.kept, self.is_certain = kept, is_certain
        self.around = Neighbourhoods(concatenate([kept, taxa], taxa.species_count), supertree)
        is_broken = arrays.ints(taxa.node_count, 0)
        arrays.mark(is_broken, broken)
        self.standing = arrays.ints(kept.node_count, 1) + arrays.where(is_broken, 0)

    def trace(self, nodes: Iterable[int], work: int) -> dict[int, list[int]]:
        """The cheapest first, for as many as the work allows."""
        found = {}
        for cost, node in sorted((self._cost(node), node) for node in nodes):
            if cost > work:
                break
            work -= cost
            if proof := self._first_proof(self.kept.node_count + node):
                if not proof.minimal:
                    shrinker = Shrinker(proof, min(work, SHRINK_WORK))
                    proof, work = shrinker.run(), work - shrinker.work
                found[node] = [tree for tree in proof.trees if tree < self.kept.tree_count]
        return found

    def _cost(self, node: int) -> int:
        clade = self.around.images[self.kept.node_count + node]
        return WORK_PER_LEAF * self.around.leaf_count(clade) + 2 * CALL_OVERHEAD

    def _first_proof(self, taxon: int) -> Witness | None:
        forest, trees, origins = self.around.of(self.around.images[taxon])
        self.standing[taxon] = 1
        forest = contract(forest, gather(self.standing, origins))[0]
        self.standing[taxon] = 0
        outcome = build(forest)
        if outcome.tree is None:
            stuck = smallest_stuck_sets(outcome.stuck, arrays.ints(forest.species_count, 0))
            return first_witness(Witness.whole(forest)._replace(trees=trees).restrict(stuck))
        if self.is_certain:
            raise VerificationError("a taxon was rejected without a reason")
        return None


def warn_of_broken_taxa(merged: Merged, breakers: dict[int, list[int]], log: Log) -> None:
    if merged.taxonomy is None or not breakers:
        return
    listed, tree_id = [], merged.with_backbone.catalog.tree_id
    for taxon, trees in breakers.items():
        culprits = some_of(list(map(tree_id, trees))) or "several trees together"
        listed.append(f"{merged.taxonomy.taxa[taxon] or 'an unnamed group'} ({culprits})")
    log.warn("the trees outrank the taxonomy and break {taxa:taxon}: {taxa:some;}.", taxa=listed)
