"""The lengths of a species tree: in coalescent units, or in substitutions between speciations."""

from __future__ import annotations

from collections.abc import Iterator
from math import isnan, nan

from cladeweave._base.errors import NoLengthsError
from cladeweave._base.remarks import Log
from cladeweave._quartets.pieces import Piece, pieces
from cladeweave._quartets.posterior import coalescent_length
from cladeweave._quartets.tally import votes_of
from cladeweave._solve.lengths.result import DIVIDED, FITTED, JOINING, UNKNOWN, Lengths
from cladeweave._solve.lengths.substitutions import Estimate, Substitutions
from cladeweave._trees import arrays
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile

TIP_IN_COALESCENT_UNITS = 1.0


def species_tree_lengths(
    kind: str, given: Profile, components: Components, tree: Forest
) -> Lengths:
    count, rates = tree.node_count, arrays.reals(given.forest.tree_count, nan)
    lengths, no_range = arrays.reals(count, 0), arrays.reals(count, nan)
    trees, basis = arrays.ints(count, 0), arrays.ints(count, UNKNOWN)
    log, with_absurd = Log(), 0
    for piece in pieces(given, components, tree):
        if piece.excess:
            continue
        if kind == "coalescent":
            estimates = dict(_in_coalescent_units(piece))
        else:
            fit = Substitutions(piece)
            estimates = fit.estimates()
            with_absurd += fit.with_absurd
            for own, rate in zip(fit.used, fit.rates, strict=True):
                rates[piece.trees[own]] = rate
        halves = [node for node, parent in enumerate(piece.tree.parent) if parent == 0]
        if len(halves) == 2 and (both := next(filter(None, map(estimates.get, halves)), None)):
            estimates.update(dict.fromkeys(halves, both))
        for node, estimate in estimates.items():
            origin, is_half = piece.origins[node], len(halves) == 2 and node in halves
            lengths[origin], trees[origin] = estimate.length / (1 + is_half), estimate.trees
            basis[origin] = DIVIDED if is_half else FITTED
    if with_absurd:
        log.note(
            "in {trees:tree}, a length far beyond those of the other genes had no part in the "
            "estimates. See outliers.tsv for long branches.",
            trees=with_absurd,
        )
    if kind == "coalescent":
        for tip in (node for node, species in enumerate(tree.species) if species >= 0):
            lengths[tip], basis[tip] = TIP_IN_COALESCENT_UNITS, UNKNOWN
        log.note("quartets give no length for a tip in coalescent units, so each has 1.")
    elif not any(trees):
        raise NoLengthsError(
            "branch_lengths=substitutions needs trees of three species or more with branch "
            "lengths, and there are none. Leave it out, or set it to coalescent."
        )
    lengths[0], basis[0] = nan, JOINING if components.count > 1 else FITTED
    unknown = [
        v for v in (tree.clades() if kind == "coalescent" else range(count)) if basis[v] == UNKNOWN
    ]
    if unknown:
        log.warn("no gene gives a length for {edges:edge}, which have 0.", edges=len(unknown))
    fitted = len(rates) if kind == "coalescent" else len(rates) - sum(map(isnan, rates))
    if fitted < len(rates):
        log.warn(
            "{trees:tree} had no part in the lengths, for lack of branch lengths or of species: "
            "see the empty cells under rate in trees.tsv.",
            trees=len(rates) - fitted,
        )
    misfits = arrays.reals(len(rates), nan)
    return Lengths(
        kind, lengths, lengths, no_range, no_range, trees, basis, rates, misfits, fitted, log
    )


def _in_coalescent_units(piece: Piece) -> Iterator[tuple[int, Estimate]]:
    edges, votes = piece.edges, votes_of(piece.voters, piece.lineup)
    counted = votes.all_counts([around.parts for around in edges.values()])
    for node, ((own, second, third), _, decisive) in zip(edges, counted, strict=True):
        if own + second + third:
            yield node, Estimate(coalescent_length((own, second, third)), round(decisive))
