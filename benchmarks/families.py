"""Seeded collections of trees in many shapes.

usage: families.py FAMILY LEAVES > trees.nwk

LEAVES is roughly the sum over all trees. FAMILY may end in `+conflict` (two leaves of one tree
swapped) or `+noise` (3% of all leaves misplaced within their trees).
"""

from __future__ import annotations

import re
import sys
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from random import Random

_LABEL = re.compile(r"([^(),;]+)")


class Model:
    """A binary tree whose clades are ranges of 0 to n - 1, each cut once at a random point."""

    def __init__(self, n: int, rng: Random, prefix: str = "s", ladder: bool = False) -> None:
        self.n, self.rng, self.ladder = n, rng, ladder
        self.names = [f"{prefix}{number}" for number in rng.sample(range(n), n)]
        self.cuts: dict[tuple[int, int], int] = {}

    def cut(self, low: int, high: int) -> int:
        if self.ladder:
            return low + 1
        if (low, high) not in self.cuts:
            self.cuts[low, high] = self.rng.randrange(low + 1, high)
        return self.cuts[low, high]

    def sample(self, size: int, clade: tuple[int, int] | None = None, contract: float = 0) -> str:
        """The tree on random species of a clade, with children in random order."""
        low, high = clade or (0, self.n)
        chosen = sorted(self.rng.sample(range(low, high), size))
        pieces: list[str] = []
        pending: list[str | tuple[int, int, int, int]] = [";", (low, high, 0, size)]
        while pending:
            task = pending.pop()
            if isinstance(task, str):
                pieces.append(task)
                continue
            low, high, first, last = task
            if last - first == 1:
                pieces.append(self.names[chosen[first]])
                continue
            cut = self.cut(low, high)
            while not chosen[first] < cut <= chosen[last - 1]:
                low, high = (cut, high) if cut <= chosen[first] else (low, cut)
                cut = self.cut(low, high)
            middle = bisect_left(chosen, cut, first, last)
            one, other = (low, cut, first, middle), (cut, high, middle, last)
            if self.rng.random() < 0.5:
                one, other = other, one
            if pieces and self.rng.random() < contract:
                pending += [one, ",", other]
            else:
                pending += [")", one, ",", other, "("]
        return "".join(pieces)

    def clades(self, smallest: int, largest: int) -> list[tuple[int, int]]:
        found, pending = [], [(0, self.n)]
        while pending:
            low, high = pending.pop()
            if high - low >= smallest:
                found += [(low, high)] if high - low <= largest else []
                pending += [(low, self.cut(low, high)), (self.cut(low, high), high)]
        return found


def few_large(leaves: int, rng: Random, ladder: bool = False, contract: float = 0) -> Iterator[str]:
    model = Model(leaves // 5, rng, ladder=ladder)
    return (model.sample(leaves // 10, contract=contract) for _ in range(10))


def genes(leaves: int, rng: Random) -> Iterator[str]:
    model = Model(500, rng)
    return (model.sample(350) for _ in range(leaves // 350))


def triples(leaves: int, rng: Random) -> Iterator[str]:
    model = Model(leaves // 30, rng)
    return (model.sample(3) for _ in range(leaves // 3))


def studies(leaves: int, rng: Random) -> Iterator[str]:
    """A sparse scaffold, and studies that each sample one clade densely."""
    model = Model(leaves // 5, rng)
    yield model.sample(leaves // 25)
    clades, left = model.clades(20, 2000), leaves - leaves // 25
    while left > 0:
        low, high = rng.choice(clades)
        left -= 3 * (high - low) // 4
        yield model.sample(3 * (high - low) // 4, (low, high))


def islands(leaves: int, rng: Random) -> Iterator[str]:
    for island in range(leaves // 24):
        model = Model(12, rng, f"i{island}s")
        yield from (model.sample(8) for _ in range(3))


def continents(leaves: int, rng: Random) -> Iterator[str]:
    """Four large components."""
    for prefix in "abcd":
        model = Model(leaves // 20, rng, prefix)
        yield from (model.sample(leaves // 40) for _ in range(10))


def _graph(
    lasting: list[tuple[int, int]], passing: list[tuple[int, int]], hides_depth: bool = True
) -> Iterator[str]:
    """Trees that make the engine delete the passing edges of a graph one at a time, in order.

    A ladder sheds one `t` a round, and the triple ((a,b),t) joins a and b until its t is gone.
    The ladder also joins vertices 0 and 1 to the end. Given as triples, it does not show
    which edges will last.
    """
    steps = [f"t{i}" for i in range(len(passing) + 1)]
    if hides_depth:
        yield from (_ladder(["v0", *pair]) for pair in pairwise(["v1", *steps]))
    else:
        yield _ladder(["v0", "v1", *steps])
    yield from (f"((v{a},v{b}),t{len(passing) - i});" for i, (a, b) in enumerate(passing))
    yield from (f"((v{a},v{b}),t0);" for a, b in lasting)


def _random_pairs(n: int, rng: Random) -> list[tuple[int, int]]:
    return [(a, (a + rng.randrange(1, n)) % n) for a in rng.choices(range(n), k=n)]


def chords(leaves: int, rng: Random, hides_depth: bool = True) -> Iterator[str]:
    """A path that loses random shortcuts: the two searches meet only after a long way."""
    n = leaves // (9 if hides_depth else 7)
    return _graph([(i, i + 1) for i in range(n - 1)], _random_pairs(n, rng), hides_depth)


def hubs(leaves: int, rng: Random) -> Iterator[str]:
    """Two stars that lose the bridges between their rays: every search scans a whole star."""
    n = leaves // 12
    bridges = [(2 * i, 2 * i + 1) for i in rng.sample(range(2, n), n - 2)]
    rays = [(2 + ray % 2, ray) for ray in range(4, 2 * n)]
    return _graph([(2, 0), (3, 1), *rays], bridges)


def late_conflict(leaves: int, rng: Random) -> Iterator[str]:
    """A thin tree that loses random shortcuts, with a conflict that only the last round meets."""
    n = leaves // 9
    yield from _graph(
        [(i, rng.randrange(max(0, i - 4), i)) for i in range(1, n)], _random_pairs(n, rng)
    )
    yield from ("((v0,v1),v2);", "((v1,v2),v3);", "((v0,v3),v1);")


def _ladder(steps: Iterable[str]) -> str:
    lowest, *rest = steps
    return "(" * len(rest) + lowest + "".join(f",{step})" for step in rest) + ";"


def backbone(leaves: int, rng: Random, conflict: tuple[int, ...] = ()) -> Iterator[str]:
    """One very deep ladder, and small trees sampled along it. `conflict` is one more tree."""
    species = range(leaves // 2)
    samples = (sorted(rng.sample(species, 10)) for _ in range(leaves // 20))
    return (_ladder(f"s{i}" for i in own) for own in (species, *samples, conflict) if own)


def _shaken(items: Iterable[int], spread: float, rng: Random) -> list[int]:
    """In an order that is wrong by about `spread` places."""
    return sorted(items, key=lambda item: item + rng.uniform(-spread, spread))


def slipped(tree: str, share: float, rng: Random) -> str:
    """A share of the leaves change places with the next one."""
    parts = _LABEL.split(tree)
    for place in range(1, len(parts) - 2, 2):
        if rng.random() < share:
            parts[place], parts[place + 2] = parts[place + 2], parts[place]
    return "".join(parts)


def discordant_genes(leaves: int, rng: Random) -> Iterator[str]:
    model = Model(80, rng)
    return (slipped(model.sample(60), 0.15, rng) for _ in range(leaves // 60))


def local_errors(leaves: int, rng: Random) -> Iterator[str]:
    return (slipped(tree, 0.03, rng) for tree in few_large(leaves, rng))


def scattered(leaves: int, rng: Random) -> Iterator[str]:
    """Small trees that hardly overlap, so that every conflict takes many of them."""
    model = Model(leaves // 8, rng)
    return (slipped(model.sample(16), 0.1, rng) for _ in range(leaves // 16))


def shaken_ladders(leaves: int, rng: Random) -> Iterator[str]:
    for _ in range(5):
        present = rng.sample(range(leaves * 4 // 15), leaves // 5)
        yield _ladder(f"s{i}" for i in _shaken(present, 5, rng))


def random_ladders(leaves: int, rng: Random) -> Iterator[str]:
    for _ in range(3):
        yield _ladder(f"s{i}" for i in rng.sample(range(leaves // 2), leaves // 3))


def rotated_ladders(leaves: int, rng: Random) -> Iterator[str]:
    """The lowest leaf of one is the highest of the other."""
    names = [f"s{i}" for i in rng.sample(range(leaves), leaves // 2)]
    return map(_ladder, [names, names[1:] + names[:1]])


def outbreak(leaves: int, rng: Random) -> Iterator[str]:
    """Ladders of polytomies, one of which holds a third of the species."""
    count, steps = leaves // 3, leaves // 120
    step_of = [rng.choice([steps // 2, *rng.sample(range(steps), 2)]) for _ in range(count)]
    for _ in range(4):
        members: list[list[str]] = [[f"step{step}"] for step in range(steps)]
        for species in rng.sample(range(count), 3 * count // 4):
            slip = rng.choice([-1, 1]) if rng.random() < 0.01 else 0
            members[min(max(step_of[species] + slip, 0), steps - 1)].append(f"s{species}")
        yield _ladder(map(",".join, members))


def cycles(leaves: int, rng: Random, length: int = 500) -> Iterator[str]:
    """Components whose one conflict needs all their triples."""
    length = min(length, leaves // 3)
    for cycle in range(leaves // (3 * length)):
        names = [f"c{cycle}s{i}" for i in rng.sample(range(length + 1), length + 1)]
        yield from (_ladder(names[i : i + 3]) for i in range(length - 1))
        yield _ladder([names[0], names[-1], names[1]])


ORDINARY: dict[str, Callable[[int, Random], Iterator[str]]] = {
    "binary": few_large,
    "polytomies": lambda leaves, rng: few_large(leaves, rng, contract=0.9),
    "ladders": lambda leaves, rng: few_large(leaves, rng, ladder=True),
    "genes": genes,
    "triples": triples,
    "studies": studies,
    "islands": islands,
    "backbone": backbone,
    "chords": lambda leaves, rng: chords(leaves, rng, hides_depth=False),
}
HARD = {"hidden_chords": chords, "hubs": hubs, "late_conflict": late_conflict}
CONFLICTING: dict[str, Callable[[int, Random], Iterator[str]]] = {
    "discordant_genes": discordant_genes,
    "local_errors": local_errors,
    "noisy_studies": lambda leaves, rng: (slipped(t, 0.03, rng) for t in studies(leaves, rng)),
    "noisy_islands": lambda leaves, rng: (slipped(t, 0.1, rng) for t in islands(leaves, rng)),
    "scattered": scattered,
    "shaken_ladders": shaken_ladders,
    "random_ladders": random_ladders,
    "rotated_ladders": rotated_ladders,
    "outbreak": outbreak,
    "cycles": cycles,
    "backbone_shallow": lambda leaves, rng: backbone(leaves, rng, (2, 1, 0)),
    "backbone_deep": lambda leaves, rng: backbone(leaves, rng, (leaves // 2 - 1, 0, leaves // 4)),
    "long_cycle": lambda leaves, rng: cycles(leaves, rng, leaves),
}
FAMILIES = {**ORDINARY, **HARD, **CONFLICTING, "continents": continents}


def _rotate_leaves(tree: str, choose: Callable[[range], list[int]]) -> str:
    parts = _LABEL.split(tree)
    places = choose(range(1, len(parts), 2))
    labels = [parts[place] for place in places]
    for place, label in zip(places, labels[1:] + labels[:1], strict=True):
        parts[place] = label
    return "".join(parts)


def with_noise(trees: list[str], rng: Random) -> list[str]:
    def choose(places: range) -> list[int]:
        return rng.sample(places, sum(rng.random() < 0.03 for _ in places))

    return [_rotate_leaves(tree, choose) for tree in trees]


def with_conflict(trees: list[str], rng: Random) -> list[str]:
    """Not every swap makes a conflict, so swaps are tried until one does."""
    import cladeweave

    while True:
        changed, place = list(trees), rng.randrange(len(trees))
        changed[place] = _rotate_leaves(trees[place], lambda places: rng.sample(places, 2))
        if not cladeweave.check("\n".join(changed)):
            return changed


def generate(name: str, leaves: int, seed: int = 1) -> str:
    family, _, flaw = name.partition("+")
    rng = Random(seed)
    trees = list(FAMILIES[family](leaves, rng))
    if flaw:
        trees = {"noise": with_noise, "conflict": with_conflict}[flaw](trees, rng)
    return "\n".join(trees) + "\n"


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1].partition("+")[0] not in FAMILIES:
        sys.exit(f"{__doc__}\nfamilies: {', '.join(FAMILIES)}")
    sys.stdout.write(generate(sys.argv[1], int(sys.argv[2])))
