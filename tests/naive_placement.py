"""`placement=lowest` from its definition, on trees of nested tuples."""

from naive import leaves, parts


def in_order(trees, priority):
    """The clades of BUILD, if it expands only the leading nodes and stops when a set falls apart.

    `priority` takes the number of a tree and one of its nodes.
    """
    clades, pending = set(), _pieces([(number, tree) for number, tree in enumerate(trees)])
    tops = {_species(piece) for piece in pending}
    while pending:
        piece = pending.pop()
        if len(_species(piece)) == 1:
            continue
        clades.add(_species(piece))
        numbers = [number for number, _ in piece]
        ready = [
            (n, node) for n, node in piece if numbers.count(n) == 1 and isinstance(node, tuple)
        ]
        first = max(priority(*entry) for entry in ready)
        chosen = [entry for entry in ready if priority(*entry) >= first - 1e-9]
        rest = [entry for entry in piece if entry not in chosen]
        pending += _pieces(rest + [(n, child) for n, node in chosen for child in node])
    return clades - tops


def _species(piece):
    return frozenset().union(*(leaves(node) for _, node in piece))


def _pieces(entries):
    sets = parts(_species(entries), [leaves(node) for _, node in entries])
    return [[entry for entry in entries if leaves(entry[1]) <= own] for own in sets]


def held_twice(sets):
    return {name for own in sets for name in own if sum(name in other for other in sets) > 1}


def by_shapes(trees):
    shared = held_twice(set(map(leaves, trees)))
    linking, free, priorities = held_twice(list(map(leaves, trees))), [], {}

    def without_free_children(number, node):
        if isinstance(node, str):
            return node
        tied = [child for child in node if leaves(child) & linking]
        if len(tied) > 1:
            free.extend((leaves(node) & linking, child) for child in node if child not in tied)
        left = tuple(without_free_children(number, c) for c in (tied if len(tied) > 1 else node))
        shares = [len(leaves(child) & shared) / len(leaves(child)) for child in node]
        is_tied = sum(map(bool, shares)) > 1
        priorities[number, left] = 1e3 + max(shares) if is_tied else len(leaves(node) & shared)
        return left

    rest = [without_free_children(number, tree) for number, tree in enumerate(trees)]
    clades = in_order(rest, lambda number, node: priorities[number, node])
    grown = {
        clade.union(*(leaves(child) for siblings, child in free if siblings <= clade))
        for clade in clades
    }
    return grown.union(*(_with_subclades(child) for _, child in free))


def _with_subclades(node):
    return set() if isinstance(node, str) else {leaves(node)}.union(*map(_with_subclades, node))
