from array import array
from collections import Counter
from random import Random

import naive
import pytest

from cladeweave._build.buildst.connectivity.hdt import HdtConnectivity
from cladeweave._build.buildst.connectivity.search import LockStepSearch


def random_graph(rng, n):
    """Dense clusters joined by few edges, which forces promotions; parallel edges included."""
    cluster = rng.choice([3, 6, n])
    pairs = []
    for _ in range(rng.randint(n, 4 * n)):
        a = rng.randrange(n)
        near = a - a % cluster + rng.randrange(cluster)
        pairs.append((a, near % n if rng.random() < 0.85 else rng.randrange(n)))
    return {edge: pair for edge, pair in enumerate(pairs) if pair[0] != pair[1]}, len(pairs)


def delete_at_random(structure_class, rng, n, after_each=None):
    edges, count = random_graph(rng, n)
    tails, heads = (array("i", [edges.get(e, (-1, -1))[i] for e in range(count)]) for i in (0, 1))
    graph = structure_class(n, tails, heads)
    components = set(naive.parts(range(n), edges.values()))
    while edges:
        vertex = edges[rng.choice(sorted(edges))][0]
        home = next(part for part in components if vertex in part)
        candidates = [edge for edge, pair in edges.items() if pair[0] in home]
        batch = rng.sample(candidates, min(len(candidates), rng.choice([1, 1, 1, 4])))
        for piece in map(frozenset, graph.delete_edges(batch)):
            whole = next(part for part in components if piece < part)
            components ^= {whole, piece, whole - piece}
        for edge in batch:
            del edges[edge]
        assert components == set(naive.parts(range(n), edges.values()))
        if after_each:
            after_each(graph, edges, n)


@pytest.mark.parametrize("structure_class", [HdtConnectivity, LockStepSearch])
def test_agrees_with_naive_connectivity(structure_class):
    for seed in range(60):
        delete_at_random(structure_class, Random(seed), 2 + seed % 40)


def test_deleting_only_vital_edges_misses_no_piece():
    for seed in range(120):
        rng = Random(seed)

        def choose_at_times(graph, edges, n, rng=rng):
            if rng.random() < 0.05:
                graph.choose_vital(array("i", rng.sample(sorted(edges), len(edges))))

        delete_at_random(LockStepSearch, rng, 2 + seed % 40, choose_at_times)


def test_hdt_keeps_its_invariants(uncompiled):
    hdt, tours = uncompiled.hdt, uncompiled.euler_tours
    levels_seen = Counter()

    def check(graph, edges, n):
        cell = graph.tours.cell

        def top(node):
            while cell[node + tours.PARENT]:
                node = cell[node + tours.PARENT]
            return node

        def node_at(vertex, level):
            node = graph.vertex_node[vertex]
            for _ in range(level):
                node = node and cell[node + hdt.ABOVE]
            return node

        levels_seen.update(graph.level[edge] for edge in edges)
        for level in range(max((graph.level[edge] for edge in edges), default=0) + 1):
            forest = [p for e, p in edges.items() if graph.edge_node[e] and graph.level[e] >= level]
            trees = naive.parts(range(n), forest)
            assert len(forest) == n - len(trees), "the forest has a cycle"
            assert max(map(len, trees)) <= n >> level
            spare = [
                p for e, p in edges.items() if not graph.edge_node[e] and graph.level[e] == level
            ]
            assert all(any({*pair} <= tree for tree in trees) for pair in spare)
            for tree in (tree for tree in trees if len(tree) > 1):
                (root,) = {top(node_at(vertex, level)) for vertex in tree}
                assert cell[root + tours.VERTICES] == len(tree)
                has_spare = bool(cell[root + tours.FLAGS] & (hdt.HAS_SPARE_EDGES << 3))
                assert has_spare == any(pair[0] in tree for pair in spare)

    for seed in range(12):
        delete_at_random(hdt.HdtConnectivity, Random(seed), 48, check)
    assert max(levels_seen) >= 2
