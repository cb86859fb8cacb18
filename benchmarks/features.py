"""Each feature through the library, `build` and `run`, on two shapes and at two sizes.

Prints a Markdown table of CPU seconds on one core. The library's time includes `write()`, and
leaves out the imports. Growth is the largest in its row.
"""

from __future__ import annotations

import argparse
import json
import shutil
import sys
from bisect import bisect_left
from collections.abc import Callable, Iterator
from math import inf
from random import Random

from families import Model
from measure import CLADEWEAVE, WORK, Words, once, print_table

SPECIES, GENES, STUDIES = 3000, 20, 10
FOLDER = WORK / "features"
SHAPES = ("bushy", "ladder")
ROUTES = ("library", "build", "run")
# The file of trees, and the settings beside `vote`. A value with a dot is a file of `FILES`.
FEATURES: dict[str, tuple[str, dict[str, str]]] = {
    "compatible trees": ("clean.nwk", {}),
    "vote": ("studies.nwk", {}),
    "ranked": ("studies.nwk", {"on_conflict": "ranked"}),
    "inferred roots": ("studies.nwk", {"ignore_roots": "true"}),
    "support filters": (
        "studies.nwk",
        {"min_support": "70", "collapse_below": "70"},
    ),
    "outliers=drop": ("studies.nwk", {"outliers": "drop"}),
    "synonyms": ("clean.nwk", {"synonyms": "synonyms.csv"}),
    "taxonomy": ("clean.nwk", {"taxonomy": "taxonomy.csv"}),
    "placement=lowest": ("clean.nwk", {"placement": "lowest"}),
    "reference": ("studies.nwk", {"reference": "model.nwk"}),
    "ages": ("clean.nwk", {"branch_lengths": "ages"}),
    "distances": ("clean.nwk", {"branch_lengths": "distances"}),
    "species list": ("model.nwk", {"species_list": "list.txt", "branch_lengths": "ages"}),
    "resolutions": (
        "model.nwk",
        {"species_list": "list.txt", "branch_lengths": "ages", "resolutions": "3"},
    ),
    "bootstrap": ("studies.nwk", {"bootstrap": "3"}),
    "backbone": ("studies.nwk", {"backbone": "backbone.nwk"}),
    "backbone with ages": ("clean.nwk", {"backbone": "backbone.nwk", "branch_lengths": "ages"}),
    "a sample": ("posterior.nwk", {"branch_lengths": "ages", "resolutions": "3"}),
    "nested_taxa": ("clean.nwk", {"nested_taxa": "true", "taxonomy": "taxonomy.csv"}),
    "characters": ("studies.nwk", {"characters": "matrix.csv"}),
    "individuals": ("copies.nwk", {"duplicates": "individuals"}),
    "paralogs": ("copies.nwk", {"duplicates": "paralogs"}),
    "coalescent": ("genes.nwk", {"on_conflict": "coalescent"}),
    "unrooted genes": ("genes.nwk", {"on_conflict": "coalescent", "ignore_roots": "true"}),
    "substitutions": (
        "genes.nwk",
        {"on_conflict": "coalescent", "branch_lengths": "substitutions"},
    ),
    "genes with a backbone": (
        "genes.nwk",
        {"on_conflict": "coalescent", "backbone": "backbone.nwk"},
    ),
    "small components": ("islands.nwk", {"on_conflict": "coalescent"}),
}
IN_LIBRARY = """
import json, sys, time
import cladeweave, cladeweave._front.writing, numpy, scipy.sparse.linalg, scipy.special
cladeweave._base.cores.limit(1)
trees, settings, folder = sys.argv[1], json.loads(sys.argv[2]), sys.argv[3]
began = time.process_time()
cladeweave.supertree(trees, **settings).write(folder)
open(folder + "/seconds", "w").write(str(time.process_time() - began))
"""


class Clade:
    """A dated model tree. Its genera have ten species, and one in ten is named for another's."""

    def __init__(self, size: int, ladder: bool) -> None:
        self.size, self.rng = size, Random(size)
        self.model = Model(size, self.rng, ladder=ladder)
        genera = [self.rng.randrange(size) if self.rng.random() < 0.1 else n for n in range(size)]
        self.genera = [word(number // 10).capitalize() for number in genera]
        self.names = [f"{genus}_{word(number)}" for number, genus in enumerate(self.genera)]

    def tree(self, share: float, swapped: float, copied: float = 0) -> str:
        """On a share of the species, with some swapped for neighbours, or copied over them."""
        rng, names = self.rng, self.names[:]
        for place in rng.sample(range(self.size - 1), int(swapped * self.size)):
            names[place], names[place + 1] = names[place + 1], names[place]
        for place in rng.sample(range(self.size - 2), int(copied * self.size)):
            names[place + 2] = names[place]
        pieces: list[str] = []
        kept = sorted(rng.sample(range(self.size), int(share * self.size)))
        pending: list[str | tuple[int, int, int, int, int]] = [";\n"]
        pending.append((0, self.size, 0, len(kept), self.size))
        while pending:
            if isinstance(task := pending.pop(), str):
                pieces.append(task)
                continue
            low, high, first, last, above = task
            if last - first == 1:
                pieces.append(f"{names[kept[first]]}:{above}")
                continue
            while not kept[first] < (cut := self.model.cut(low, high)) <= kept[last - 1]:
                low, high = (cut, high) if cut <= kept[first] else (low, cut)
            middle, age = bisect_left(kept, cut, first, last), high - low
            pending += [f"){rng.randint(60, 100)}:{above - age}", (cut, high, middle, last, age)]
            pending += [",", (low, cut, first, middle, age), "("]
        return "".join(pieces)

    def trees(self, count: int, share: float, swapped: float, copied: float = 0) -> str:
        return "".join(self.tree(share, swapped, copied) for _ in range(count))

    def islands(self) -> str:
        """Three conflicting genes for each five species."""
        shapes = "((({0},{1}),{2}),({3},{4}));\n((({0},{2}),{1}),({3},{4}));\n"
        shapes += "((({0},{1}),{3}),({2},{4}));\n"
        return "".join(shapes.format(*self.names[n : n + 5]) for n in range(0, self.size, 5))


def word(number: int) -> str:
    return "".join("bdfgklmnpr"[int(digit)] + "a" for digit in str(number)) + "s"


FILES: dict[str, Callable[[Clade], str]] = {
    "model.nwk": lambda clade: clade.tree(1, 0),
    "clean.nwk": lambda clade: clade.trees(STUDIES, 0.5, 0),
    "studies.nwk": lambda clade: clade.trees(STUDIES, 0.5, 0.03),
    "genes.nwk": lambda clade: clade.trees(GENES, 0.7, 0.1),
    "backbone.nwk": lambda clade: clade.tree(0.2, 0),
    "posterior.nwk": lambda clade: clade.trees(STUDIES, 1, 0.03),
    "copies.nwk": lambda clade: clade.trees(STUDIES, 0.5, 0.03, copied=0.05),
    "matrix.csv": lambda clade: (
        "species,first,second\n"
        + "".join(f"{name},{int(n < 50)},{int(n > 99)}\n" for n, name in enumerate(clade.names))
    ),
    "islands.nwk": Clade.islands,
    "synonyms.csv": lambda clade: "".join(f"{name},{name}us\n" for name in clade.names[::3]),
    "taxonomy.csv": lambda clade: (
        "family,genus,species\n"
        + "".join(
            f"{word(n // 100).capitalize()}idae,{word(n // 10).capitalize()},{name}\n"
            for n, name in enumerate(clade.names)
        )
    ),
    "list.txt": lambda clade: "".join(f"{name}\n{name}i\n" for name in clade.names[::2]),
}


def made(name: str, size: int, shape: str) -> str:
    path = FOLDER / f"{shape}-{size}-{name}"
    if not path.exists():
        path.write_text(FILES[name](Clade(size, shape == "ladder")))
    return str(path)


def seconds(route: str, feature: str, size: int, shape: str, limit: float) -> float:
    """Infinite if the limit is passed."""
    name, given = FEATURES[feature]
    trees, results = made(name, size, shape), FOLDER / "results"
    given = {"on_conflict": "vote", **given}
    settings = {key: made(v, size, shape) if v in FILES else v for key, v in given.items()}
    options = [f"--{key.replace('_', '-')}={value}" for key, value in settings.items()]
    options = [option.removesuffix("=true") for option in options]
    commands: dict[str, Words] = {
        "library": [sys.executable, "-c", IN_LIBRARY, trees, json.dumps(settings), results],
        "build": [*CLADEWEAVE, "build", trees, *options, "--cores=1"],
        "run": [*CLADEWEAVE, "run", trees, *options, "--cores=1", "-o", results],
    }
    shutil.rmtree(results, ignore_errors=True)
    if (cost := once(commands[route], limit)) is None:
        return inf
    return float((results / "seconds").read_text()) if route == "library" else cost.cpu


def rows(given: argparse.Namespace) -> Iterator[list[str]]:
    for feature in given.only:
        times = [
            [seconds(route, feature, size, shape, given.limit) for size in (SPECIES, 10 * SPECIES)]
            for shape in given.shapes
            for route in given.routes
        ]
        growth = max(large / usual for usual, large in times)
        yield [feature, *(f"{usual:.1f}, {large:.1f}" for usual, large in times), f"{growth:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=FEATURES, default=list(FEATURES))
    parser.add_argument("--shapes", nargs="+", choices=SHAPES, default=SHAPES)
    parser.add_argument("--routes", nargs="+", choices=ROUTES, default=ROUTES)
    parser.add_argument("--limit", type=float, default=300, help="seconds for one run")
    given = parser.parse_args()
    FOLDER.mkdir(parents=True, exist_ok=True)
    title = f"CPU seconds for {SPECIES:,} and {10 * SPECIES:,} species"
    columns = [f"{shape}: {route}" for shape in given.shapes for route in given.routes]
    print_table(title, ["feature", *columns, "growth"], rows(given))


if __name__ == "__main__":
    main()
