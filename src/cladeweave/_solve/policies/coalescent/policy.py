"""The policy `coalescent`: the species tree that agrees best with the quartets of the genes."""

from __future__ import annotations

from importlib import import_module

from cladeweave._base.parallel import meanwhile
from cladeweave._quartets.genes import (
    Genes,
    voting_genes,
)
from cladeweave._quartets.support import (
    displayed_quartets,
)
from cladeweave._quartets.tally import Counts, votes_of
from cladeweave._solve.policies.coalescent.constrained import constrained
from cladeweave._solve.policies.coalescent.parts import VOTES, count_ahead, together
from cladeweave._solve.policies.coalescent.problem import (
    Problem,
    by_rank,
    problem_of,
    refuse_excess,
)
from cladeweave._solve.policies.coalescent.search import mended, peaks
from cladeweave._solve.policies.interface import Account, Choice, Division, Options, Procedures
from cladeweave._solve.root_source import (
    RootSource,
    given_roots,
    root_source,
)
from cladeweave._trees.arrays import gather
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import name_ranks

# Each part must lay out all the genes again, which takes about a twentieth of the whole search.
MOST_PARTS, LEAVES_PER_PART = 8, 200_000
NODES_PER_PROCESS = 200_000

_SEARCH = (
    "The species tree was estimated from their quartets, under the multispecies coalescent: a "
    "neighbour-joining tree of mean internode distances (Liu & Yu 2011) was improved by subtree "
    "pruning and regrafting, on {} quartet score of Mirarab et al. 2014."
)
_METHODS = {
    "balanced": _SEARCH.format("a weighted form of the"),
    "equal": _SEARCH.format("the"),
    "mended": "Edges with a local posterior below 0.05 were given the resolution that most genes "
    "favour.",
    "support": "Quartets were also weighted by support (after Zhang & Mirarab 2022).",
    "length": "Quartets were also weighted by branch length (after Zhang & Mirarab 2022).",
    "weights": "Trees counted by their given weights.",
}


def choose(trees: Profile, options: Options) -> Choice:
    refuse_excess(trees)
    return _search(trees, options, problem_of(trees, options), {})


def part_count(trees: Profile) -> int:
    forest = (trees.samples or trees).forest
    return min(MOST_PARTS, forest.leaf_count() // LEAVES_PER_PART, forest.species_count // 8)


def begin(trees: Profile, options: Options) -> tuple[Problem, Genes]:
    refuse_excess(trees)
    return problem_of(trees, options), _voters(trees)


def solve_part(begun: tuple[Problem, Genes], part: int, parts: int) -> dict[str, Counts]:
    return count_ahead(*begun, part, parts)


def finish(
    trees: Profile, options: Options, begun: tuple[Problem, Genes], parts: list[dict[str, Counts]]
) -> Choice:
    return _search(trees, options, begun[0], together(parts))


def _voters(trees: Profile) -> Genes:
    shapes = trees._replace(forest=(trees.samples or trees).forest)
    return voting_genes(shapes, name_ranks(trees.names))


def _search(trees: Profile, options: Options, problem: Problem, ahead: dict[str, Counts]) -> Choice:
    is_large, species = trees.forest.node_count > NODES_PER_PROCESS, by_rank(trees.names)
    # The climb has steps that leave cores idle, and the votes are made ready in those.
    with meanwhile(lambda: peaks(problem, ahead), is_large) as climbed:
        voters = _voters(trees)
        votes = votes_of(voters, problem.lineup(), ahead.get(VOTES))
        if is_large:
            import_module("scipy.special")
        reached = climbed()
    has_outgroup = root_source(trees.outgroup, given_roots(trees)) is RootSource.OUTGROUP
    outgroup = gather(trees.outgroup, species) if has_outgroup else None
    found = [mended(peak, votes, outgroup) for peak in reversed(reached)]
    if len(found) > 1 and not _has_edge_weights(trees, options):
        # Mending can leave the balanced tree on a higher peak than the last climb found.
        found.sort(key=lambda own: -displayed_quartets(voters, own.tree))
    tree, remarks, is_mended = found[0]
    steps = [options.quartet_weights, *[options.clade_weights] * _has_edge_weights(trees, options)]
    steps += ["weights"] * trees.has_given_weights + ["mended"] * is_mended
    account = Account(tuple(steps), tuple(remarks), keeps_clades=False, rule="quartets")
    return Choice(tree.relabel(species, len(species)), account)


def _has_edge_weights(trees: Profile, options: Options) -> bool:
    _, lengths, support = (trees.samples or trees).edges
    values = {"length": lengths, "support": support}.get(options.clade_weights, ())
    return any(value >= 0 for value in values)


PROCEDURES = Procedures(
    choose, _METHODS, None, Division(part_count, begin, solve_part, finish), constrained
)
