"""A taxonomy of any format as names with parents, and how it is fitted to the trees."""

from __future__ import annotations

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

from cladeweave._base.remarks import Remarks
from cladeweave._base.wording import some_of
from cladeweave._prepare.taxonomy.matching import NameIndex, warn_of_taxa_at_tips
from cladeweave._prepare.taxonomy.numbering import laid_out, preorder_of_wanted
from cladeweave._prepare.taxonomy.tree import Taxonomy, reduced, taxa_as_written
from cladeweave._read.raw_trees import RawTrees
from cladeweave._read.tables.missing import placeholders_among
from cladeweave._read.tables.ranks import without_prefix
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.forest import Forest


class Classification(NamedTuple):
    """Taxa in any order, without a circle. Several may have the same name, or none."""

    parent: Ints
    names: list[str]
    is_species: Ints
    """1 for what belongs in the supertree, even if it has varieties below it."""
    aliases: list[tuple[str, int]]
    """Other names by which the trees may know a taxon."""
    ends_at_genera: bool = False

    def add(self, parent: int, name: str, is_species: bool = False) -> int:
        self.parent.append(parent)
        self.names.append(name)
        self.is_species.append(is_species)
        return len(self.names) - 1

    def lineage(self, taxon: int) -> Iterator[int]:
        """The taxa above this one, upwards."""
        while (taxon := self.parent[taxon]) >= 0:
            yield taxon


def dissolve_placeholders(given: Classification) -> None:
    """What `unclassified Felidae` holds goes to Felidae. `uncultured bacterium` is no species."""
    is_placeholder = arrays.ints(len(given.names), 0)
    for taxon in placeholders_among(given.names):
        is_placeholder[taxon], given.is_species[taxon] = 1, 0
    while 1 in (is_below_one := arrays.gather(is_placeholder, given.parent)):
        for taxon in arrays.indices_of(is_below_one, 1):
            given.parent[taxon] = given.parent[given.parent[taxon]]


def empty_classification() -> Classification:
    return Classification(array("i"), [], array("i"), [])


def classification_of_tree(raw: RawTrees) -> Classification:
    result, lowest, taxa = empty_classification(), array("i"), defaultdict(list)
    for node, name in zip(*taxa_as_written(raw), strict=True):
        taxa[node].append(name)
    for node, (parent, label) in enumerate(zip(raw.forest.parent, raw.forest.species, strict=True)):
        above = lowest[parent] if parent >= 0 else -1
        for name in [raw.labels[label]] if label >= 0 else taxa.get(node, [""]):
            above = result.add(above, name, label >= 0)
        lowest.append(above)
    return result


class Fitting:
    """Makes the `Taxonomy` for the names of an index, to which it adds the new ones.

    Taxa may be added until `taxonomy` is called.
    """

    def __init__(self, given: Classification, index: NameIndex, remarks: Remarks) -> None:
        self.given, self.index, self.remarks = given, index, remarks
        self.names = index.renamed(given.names)[:]
        self.matched = index.find(self.names)
        """The number of the name that the trees have for each taxon, or -1."""
        self.copies: set[int] = set()

    def add(self, parents: list[int], names: list[str], numbers: list[int]) -> range:
        """New taxa. Those with the number of a name are species."""
        given, first = self.given, len(self.names)
        given.parent.extend(parents)
        given.names.extend(names)
        given.is_species.extend(number >= 0 for number in numbers)
        self.names += names
        self.matched.extend(numbers)
        return range(first, first + len(names))

    def taxonomy(self, is_used: bool, may_nest: bool, trees_have_taxa: bool) -> Taxonomy | None:
        """None if nothing is left. Its `numbers` are set only if nested taxa have a part."""
        self._match()
        given, matched = self.given, self.matched
        wanted = arrays.ints(len(given.names), 0) if is_used else given.is_species[:]
        is_unmatched = arrays.where(matched, -1)
        arrays.mark(wanted, arrays.indices_of(is_unmatched, 0))
        for taxon in self.copies:
            wanted[taxon] = 0
        order, children = preorder_of_wanted(given.parent, wanted)
        if not order:
            return None
        higher = list(compress(order, gather(children, order)))
        spanning = [taxon for taxon in higher if matched[taxon] >= 0]
        nested = may_nest and (trees_have_taxa or bool(spanning))
        if not nested:
            clashes = [self.index.names[matched[t]] for t in spanning if not given.is_species[t]]
            warn_of_taxa_at_tips(clashes, self.remarks.log)
        self._name_new_species(
            [t for t in compress(order, gather(is_unmatched, order)) if wanted[t]]
        )

        has_own_leaf = arrays.ints(len(wanted), 0)  # beside its own varieties
        for taxon in () if nested else higher:
            has_own_leaf[taxon] = matched[taxon] >= 0
        parent, species, node_of = laid_out(order, given.parent, matched, has_own_leaf)
        taxa, nodes, numbers = [], array("i"), array("i")
        leaves = set(self.index.names if nested else ())  # a listed genus is a leaf of its taxon
        for taxon in higher:
            if has_own_leaf[taxon]:
                continue
            number, name = matched[taxon], given.names[taxon].strip()
            is_new = nested and number < 0 and name and name not in leaves
            if is_new and (children[taxon] > 1 or given.is_species[taxon]):
                number = len(self.index.names)
                self.index.names.append(name)
            taxa.append(name)
            nodes.append(node_of[taxon])
            numbers.append(number)
        tree = Forest(array("i", [0, len(parent)]), parent, species, len(self.index.names))
        return reduced(Taxonomy(tree, taxa, nodes, numbers), arrays.ints(len(parent), 1))

    def _match(self) -> None:
        """By name; failing that, without the prefix of a rank or by an alias."""
        given, numbers = self.given, self.matched[:]
        uses = arrays.tally(numbers, len(self.index.names))
        candidates: dict[int, dict[int, None]] = defaultdict(dict)
        is_shared = arrays.where(gather(arrays.where(uses, 1), numbers), 0)
        for taxon in arrays.marked(is_shared):
            self.matched[taxon], candidates[numbers[taxon]][taxon] = -1, None
        self._settle(candidates, by_alias=False)
        bare = [(without_prefix(n), t) for t, n in enumerate(given.names) if "__" in n]
        for pairs in (bare, given.aliases):
            candidates = defaultdict(dict)
            numbers = self.index.find(self.index.renamed([name for name, _ in pairs]))
            for (_, taxon), number in zip(pairs, numbers, strict=True):
                if number >= 0 and not uses[number] and self.matched[taxon] < 0:
                    candidates[number][taxon] = None
            arrays.mark(uses, array("i", candidates))
            self._settle(candidates, by_alias=True)

    def _settle(self, candidates: dict[int, dict[int, None]], by_alias: bool) -> None:
        """Of a genus and its subgenus of the same name, the genus is meant."""
        given, ambiguous = self.given, []
        for number, taxa in candidates.items():
            found = [t for t in taxa if taxa.keys().isdisjoint(given.lineage(t))]
            name = self.index.names[number]
            if len({given.parent[t] for t in found}) > 1 or (by_alias and len(found) > 1):
                ambiguous.append(f"{name} (in {some_of(self._tell_apart(found), ' and in ')})")
            elif self.matched[found[0]] < 0:
                self.matched[found[0]] = number
                self.copies.update(found[1:])
                if by_alias:
                    self.remarks.names.append((given.names[found[0]], name, "its name in taxonomy"))
        if ambiguous:
            self.remarks.log.warn(
                "the taxonomy does not place names that it gives to several taxa: "
                "{ambiguous:some;}. Rename or remove all but one of each there.",
                about="names",
                ambiguous=sorted(ambiguous),
            )

    def _tell_apart(self, homonyms: list[int]) -> list[str]:
        """For each, the highest named taxon above it that holds none of the others."""
        lineages = [list(self.given.lineage(taxon)) for taxon in homonyms]
        uses = Counter(above for lineage in lineages for above in lineage)
        own = [[self.given.names[t] for t in lineage if uses[t] == 1] for lineage in lineages]
        return [next(filter(None, reversed(names)), "no other taxon") for names in own]

    def _name_new_species(self, taxa: list[int]) -> None:
        """Homonyms are told apart as NCBI does it: `Morus alba <Plantae>`."""
        names = [self.names[taxon] for taxon in taxa]
        by_key = defaultdict(list)
        for i, key in enumerate(self.index.renamer.keys(names)):
            by_key[key].append(i)
        for key, same in by_key.items():
            if len(same) > 1 or key in self.index.by_key:
                homes = self._tell_apart([taxa[i] for i in same])
                for count, (i, home) in enumerate(zip(same, homes, strict=True), 1):
                    names[i] += f" <{home if homes.count(home) == 1 else count}>"
        for number, taxon in enumerate(taxa, len(self.index.names)):
            self.matched[taxon] = number
        self.index.names += names
