"""Slow, plain twins of the fits of branch lengths, on trees of nested `Node`s."""

import re
from itertools import combinations
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares, linprog

import cladeweave
from cladeweave._base.remarks import sentences


class Node(NamedTuple):
    species: frozenset
    children: tuple
    length: float


def leaf(name, length):
    return Node(frozenset([name]), (), length)


def join(children, length):
    return Node(frozenset().union(*(child.species for child in children)), tuple(children), length)


def parse(text):
    """One tree in simple Newick. Inner labels are dropped."""
    stack = [[]]
    for opening, closing, name, length in re.findall(
        r"(\()|(?=[^,;\s])(\)?)(\w*):?([^(),;]*)", text
    ):
        if opening:
            stack.append([])
        elif closing:
            children = stack.pop()
            stack[-1].append(join(children, float(length or 0)))
        elif name:
            stack[-1].append(leaf(name, float(length or 0)))
    return stack[0][0]


def newick(trees):
    def text(node):
        parts = [f"{text(child)}:{child.length!r}" for child in node.children]
        return f"({','.join(parts)})" if parts else min(node.species)

    return "".join(f"{text(tree)};\n" for tree in trees)


def nodes(tree):
    return [tree, *(node for child in tree.children for node in nodes(child))]


def edges(tree):
    return {node.species: node.length for node in nodes(tree)[1:]}


def depths(tree, above=0.0):
    found = {tree.species: above}
    for child in tree.children:
        found |= depths(child, above + child.length)
    return found


def ages(tree):
    depth = depths(tree)
    return {clade: max(depth.values()) - value for clade, value in depth.items()}


def distances(tree):
    """Between all pairs of species."""
    lengths = edges(tree).items()
    return {
        (a, b): sum(length for clade, length in lengths if (a in clade) != (b in clade))
        for a, b in combinations(sorted(tree.species), 2)
    }


def restrict(tree, keep):
    children = [restrict(child, keep) for child in tree.children if child.species & keep]
    if len(children) == 1:
        return children[0]._replace(length=children[0].length + tree.length)
    return join(children, tree.length) if children else tree


def stretch(tree, factor):
    """`factor()` is asked anew for each edge."""
    children = tuple(stretch(child, factor) for child in tree.children)
    return Node(tree.species, children, tree.length * factor())


def dated_tree(rng, count, fossils=0.0):
    lineages = [(leaf(f"S{i}", 0), rng.random() * (rng.random() < fossils)) for i in range(count)]
    while len(lineages) > 1:
        pair = [lineages.pop(rng.randrange(len(lineages))) for _ in range(2)]
        age = max(age for _, age in pair) + rng.uniform(0.1, 1)
        lineages.append((join([n._replace(length=age - below) for n, below in pair], 0), age))
    return lineages[0][0]


def redate(tree, rng, noise):
    """An ultrametric tree of the same shape, with ages off by up to a factor of 1 + `noise`."""
    true = ages(tree)

    def rebuilt(node):
        if not node.children:
            return node, 0.0
        below = [rebuilt(child) for child in node.children]
        age = true[node.species] * (1 + noise) ** rng.uniform(-1, 1)
        age = max(age, *(own + 0.01 for _, own in below))
        return join([child._replace(length=age - own) for child, own in below], 0), age

    return rebuilt(tree)[0]


def subsets(tree, rng, count, share=0.7):
    species = sorted(tree.species)
    size = max(3, round(share * len(species)))
    return [restrict(tree, frozenset(rng.sample(species, size))) for _ in range(count)]


def swap_species(tree, rng):
    a, b = rng.sample(sorted(tree.species), 2)
    return parse(re.sub(r"S\d+", lambda m: {a: b, b: a}.get(m[0], m[0]), newick([tree])))


def shuffled(tree, rng):
    children = [shuffled(child, rng) for child in tree.children]
    return tree._replace(children=tuple(rng.sample(children, len(children))))


def reroot(tree, rng):
    """The same distances, with the root at a random point."""
    for _ in range(rng.randrange(1, 6)):
        near, far = rng.sample(tree.children, 2)
        if near.children:
            first, second = rng.sample(near.children, 2)
            rest = join([second, far._replace(length=far.length + near.length)], 0)
            near, far = first, rest
        whole, share = near.length + far.length, rng.random()
        parts = near._replace(length=whole * share), far._replace(length=whole * (1 - share))
        tree = join(parts, 0)
    return tree


def fit(trees, kind, **settings):
    """The supertree with its lengths, and the arrays behind it, whose nodes are in that order."""
    text = trees if isinstance(trees, str) else newick(trees)
    result = cladeweave.supertree(text, branch_lengths=kind, **settings)
    fit = result._merged.final.lengths
    told = {f"{level}s": sentences(fit.all_remarks(), level) for level in ("warning", "note")}
    told["dropped"] = [t for t in result._merged.collection.screening.misplaced if t.is_dropped]
    return parse(result.newick), SimpleNamespace(**fit._asdict(), **told)


def place(node, tree, supertree):
    """The supertree's clade that corresponds to a node of a tree, or None."""
    fitting = [n.species for n in nodes(supertree) if n.species & tree.species == node.species]
    return min(fitting, key=len, default=None)


def given_ages(trees, weights, supertree):
    given = {node.species: [] for node in nodes(supertree)}
    for tree, weight in zip(trees, weights, strict=True):
        age = ages(tree)
        for node in nodes(tree):
            if clade := place(node, tree, supertree):
                given[clade].append((age[node.species], weight))
    return given


def deviation(pairs, age):
    return sum(weight * abs(value - age) for value, weight in pairs)


def weighted_median(pairs):
    def is_median(middle):
        below = sum(weight for value, weight in pairs if value < middle)
        above = sum(weight for value, weight in pairs if value > middle)
        return max(below, above) <= sum(weight for _, weight in pairs) / 2 + 1e-12

    best = [value for value, _ in pairs if is_median(value)]
    return (min(best) + max(best)) / 2


def span(pairs):
    return min(pairs)[0], max(pairs)[0]


def least_deviation(given, supertree, tip_ages):
    """Of ages in order, each within the range of the given ones, as a linear program."""
    clades = list(given)
    pairs = [(i, *pair) for i, c in enumerate(clades) if len(c) > 1 for pair in given[c]]
    unit = np.eye(len(clades) + len(pairs))
    rows, limits = [], []
    for error, (node, value, _) in enumerate(pairs, len(clades)):
        rows += [unit[node] - unit[error], -unit[node] - unit[error]]
        limits += [value, -value]
    for node in nodes(supertree):
        for child in node.children:
            rows.append(unit[clades.index(child.species)] - unit[clades.index(node.species)])
            limits.append(0)
    bounds = [(tip_ages[c], tip_ages[c]) if len(c) == 1 else span(given[c]) for c in clades]
    costs = [0] * len(clades) + [weight for *_, weight in pairs]
    return linprog(costs, rows, limits, bounds=bounds + [(0, None)] * len(pairs)).fun


def rows_of(tree, supertree):
    """Each edge of a tree: the clades of the supertree's edges along it, and its length."""
    depth, rows, at_root = depths(tree), [], []
    matched = {n.species: clade for n in nodes(tree) if (clade := place(n, tree, supertree))}
    for own, clade in matched.items():
        if above := min((other for other in matched if own < other), key=len, default=None):
            path = {c for c in edges(supertree) if clade <= c < matched[above]}
            (at_root if above == tree.species else rows).append((path, depth[own] - depth[above]))
    if len(at_root) == 2:
        at_root = [(at_root[0][0] | at_root[1][0], at_root[0][1] + at_root[1][1])]
    return rows + at_root


def dense_fit(trees, weights, supertree):
    """Lengths by clade, rates and misfits, from one dense bounded least-squares problem."""
    clades = list(edges(supertree))
    blocks = []
    for tree, weight in zip(trees, weights, strict=True):
        rows = rows_of(tree, supertree)
        given = np.array([length for _, length in rows])
        matrix = np.array([[clade in path for clade in clades] for path, _ in rows], float)
        blocks.append((matrix, given, np.sqrt(weight / np.mean(given**2))))

    def errors(unknowns):
        lengths, rates = unknowns[: len(clades)], unknowns[len(clades) :]
        return [
            given - rate * (m @ lengths) for (m, given, _), rate in zip(blocks, rates, strict=True)
        ]

    def residuals(unknowns):
        scaled = [error * block[2] for error, block in zip(errors(unknowns), blocks, strict=True)]
        return np.concatenate([*scaled, [unknowns[len(clades) :].mean() - 1]])

    start = np.ones(len(clades) + len(trees))
    best = least_squares(residuals, start, bounds=(0, np.inf), ftol=1e-13, xtol=1e-13, gtol=1e-13).x
    rates = best[len(clades) :]
    typical = weighted_median(list(zip(rates, weights, strict=True)))
    misfits = [
        np.linalg.norm(error) / np.linalg.norm(block[1])
        for error, block in zip(errors(best), blocks, strict=True)
    ]
    return dict(zip(clades, best[: len(clades)] * typical, strict=True)), rates / typical, misfits
