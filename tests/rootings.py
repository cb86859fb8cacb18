"""Plain twins for moving roots. Trees are as in `naive`, and may hold a species twice."""

from array import array

import naive
import zoo

from cladeweave._trees.forest import Forest


def with_root_on(tree, path):
    """The two sides of the edge above the node that a path of child numbers leads to."""
    outside = ()
    for step in path:
        around = (*tree[:step], *tree[step + 1 :], *outside)
        tree, outside = tree[step], around if len(around) == 1 else (around,)
    return tree, outside[0]


def paths(tree):
    """Those of all nodes, in preorder."""
    below = [] if isinstance(tree, str) else enumerate(tree)
    return [(), *((step, *rest) for step, child in below for rest in paths(child))]


def rootings(tree):
    """The tree rooted at each position: 2v is the edge above node v, and 2v + 1 an inner node."""
    result = {1: tree}
    for node, path in enumerate(paths(tree)):
        if path:
            below, above = result[2 * node] = with_root_on(tree, path)
            if not isinstance(below, str):
                result[2 * node + 1] = (*below, above)
    return result


def rewritten(rng, tree):
    """The same unrooted tree, from any root and in any order."""
    return zoo.shuffled(rng, rng.choice(list(rootings(tree).values())))


def sorted_form(tree):
    return tree if isinstance(tree, str) else tuple(sorted(map(sorted_form, tree), key=str))


def sorted_forms(newick):
    return sorted(map(sorted_form, naive.parse(newick)), key=str)


def with_copies(rng, species, leaves, polytomy=0.0):
    """A random tree in which species recur."""
    names = {f"g{i}": f"s{rng.randrange(species)}" for i in range(leaves)}
    return zoo.renamed(zoo.random_tree(rng, names, polytomy), names)


def flat(trees):
    """A forest and its names, for trees that may repeat a species."""
    names = sorted(naive.species_of(trees))
    start, parent, species = array("i", [0]), array("i"), array("i")

    def add(tree, above):
        node = len(parent)
        parent.append(above)
        species.append(names.index(tree) if isinstance(tree, str) else -1)
        for child in () if isinstance(tree, str) else tree:
            add(child, node)

    for tree in trees:
        add(tree, -1)
        start.append(len(parent))
    return Forest(start, parent, species, len(names)), names
