"""Names that a classification lacks, put into it by their parts and by what else is known."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import chain, count

from cladeweave._prepare.names.spelling import fold
from cladeweave._prepare.taxonomy.classification import Fitting
from cladeweave._prepare.taxonomy.conspecifics import accepted_species, longer_names_by_species
from cladeweave._prepare.taxonomy.surroundings import Surroundings
from cladeweave._read.tables.missing import is_placeholder
from cladeweave._read.tables.ranks import without_prefix
from cladeweave._read.tables.scientific import parse

# A genus has a homonym only under another code of nomenclature, which its family's name shows.
# But a subclass of plants, such as Rosidae, ends as a family of animals does.
_FAMILY = re.compile(
    r"(?<![a-z])(?:(?P<zoology>[a-z]+idae)|(?P<botany>[a-z]+aceae|compositae|cruciferae|gramineae"
    r"|guttiferae|labiatae|leguminosae|palmae|umbelliferae))(?![a-z])"
)
_FIRST_WORD = re.compile(r"[^\W\d_]*")


def family_among(names: Iterable[str]) -> re.Match[str] | None:
    """The first name that ends as a family's does. The match's `lastgroup` is its code."""
    return next(filter(None, map(_FAMILY.search, map(str.lower, names))), None)


def _code(names: Iterable[str]) -> str | None:
    return family.lastgroup if (family := family_among(names)) else None


class Classifier:
    """Adds taxa to a fitting. Names go by their numbers in its index."""

    def __init__(self, fitting: Fitting) -> None:
        self.fitting, self.given, self.index = fitting, fitting.given, fitting.index
        index, aliases = self.index, self.given.aliases
        known = index.find(index.renamed([name for name, _ in aliases]))
        self.taxon_of = dict(zip(known, (taxon for _, taxon in aliases), strict=True))
        self.taxon_of.update(zip(fitting.matched, count()))
        self.taxon_of.pop(-1, None)
        self.loose = [number for number in range(len(index.names)) if number not in self.taxon_of]
        """The names that the classification came without."""
        self.genera = index.outline.genera
        self._species: dict[str, int] = {}

    @cached_property
    def _taxa(self) -> dict[str, list[int]]:
        """By their keys. Species that were added are not among them."""
        taxa, names = defaultdict(list), self.given.names
        for taxon, key in enumerate(fold([without_prefix(n) if "__" in n else n for n in names])):
            taxa[key].append(taxon)
        return taxa

    def names_above(self, taxon: int) -> list[str]:
        """Upwards."""
        return [without_prefix(self.given.names[above]) for above in self.given.lineage(taxon)]

    def lineage(self, number: int) -> list[str]:
        return self.names_above(self.taxon_of[number]) if number in self.taxon_of else []

    def with_family(self) -> set[int]:
        """The names whose family is known."""
        parent, names = self.given.parent, self.given.names
        known = {t for t in set(parent) - {-1} if family_among([names[t], *self.names_above(t)])}
        return {number for number, taxon in self.taxon_of.items() if parent[taxon] in known}

    def add_lineages(self, lineages: Mapping[int, list[str]]) -> None:
        """Each has ranks from the genus up. A taxon that is there keeps its place."""
        genera: dict[tuple[str, ...], int] = {}
        for lineage in sorted(set(map(tuple, lineages.values()))):
            above, keys = -1, fold(list(lineage))
            for rank in reversed(range(len(keys))):
                code = None if rank else _code(keys)
                taxon = self._homonym(keys[rank], set(keys), code)
                if taxon < 0:
                    taxon = self._add_taxon(above, lineage[rank], keys[rank])
                elif above >= 0 and self.given.parent[taxon] < 0:
                    self._move(taxon, above)
                elif above >= 0 and not rank:
                    self._join_family(taxon, above)
                above = taxon
            genera[lineage] = above
        numbers = sorted(lineages.keys() - self.taxon_of.keys())
        self._add_species(numbers, [genera[tuple(lineages[number])] for number in numbers])

    def add_by_genus(self, numbers: list[int], new_genera: bool) -> None:
        numbers = [number for number in numbers if number not in self.taxon_of]
        genera = list(map(self.genera.__getitem__, numbers))
        distinct, of_genus = list(dict.fromkeys(genera)), {}
        for genus, key in zip(distinct, fold(distinct), strict=True):
            if key in self._taxa:
                of_genus[genus] = self._homonym(key, set(), None)
            elif new_genera and not is_placeholder(genus):
                of_genus[genus] = self._add_taxon(-1, genus, key)
        if len(of_genus) < len(distinct):
            numbers = [number for number in numbers if self.genera[number] in of_genus]
        self._add_species(numbers, [of_genus[self.genera[number]] for number in numbers])

    def doubtful_genera(self, lineages: Mapping[int, list[str]], trees: Surroundings) -> set[str]:
        """The listed genera that may be homonyms of the trees', in lower case."""
        if not lineages:
            return set()
        codes = {t: _code([self.given.names[t]]) for t in set(self.given.parent) - {-1}}
        plants = [taxon for taxon, code in codes.items() if code == "botany"]
        others = codes.keys() - chain.from_iterable(map(self.given.lineage, plants))
        has_both_codes = "zoology" in map(codes.get, others) and (
            plants or any(_code([label]) == "botany" for _, label in trees.labels)
        )
        keys = set(fold([lineage[0] for lineage in lineages.values()]))
        return {key for key in keys if has_both_codes or len(self._taxa[key]) > 1}

    def add_homonyms(self, tips: list[int], trees: Surroundings) -> None:
        """Tips whose genus may be another of that name: their neighbours tell which."""
        leaves = trees.leaves(self.with_family()) if tips else []
        for tip in tips:
            near = [self.lineage(other) for other in trees.neighbours(tip, leaves)]
            codes = {_code(trees.clades_around(tip))} & {"botany"} or set(map(_code, near))
            (key,), above = fold([self.genera[tip]]), set(fold(list(chain(*near))))
            genus = self._homonym(key, above, codes.pop() if len(codes) == 1 else None)
            if genus < 0:
                genus = self._add_taxon(-1, self.genera[tip], key)
            self._add_species([tip], [genus])

    def add_by_species(self) -> dict[int, str]:
        """Varieties, strains and specimens go into their species. Returns that of each."""
        loose, found = set(self.loose), {}
        for key, (species, numbers) in longer_names_by_species(self.index).items():
            own = self.index.by_key.get(key, -1)
            home = self.taxon_of.get(own, -1)
            members = [number for number in numbers if number in loose]
            known = [self.taxon_of[number] for number in numbers if number in self.taxon_of]
            if home < 0 and members:
                home = self._homonym(fold([species])[0], set(), None)
            if home < 0 and known[1:] and members:
                home = self._add_taxon(self.given.parent[known[0]], species, key)
                members = numbers
            if own in loose and home >= 0:  # the classification may have had only the others
                found[own], members = species, numbers
            if home >= 0 or known:
                self._species[key] = home if home >= 0 else known[0]
            for number in members if home >= 0 else ():
                self._put_in(number, home)
                found[number] = species
            parts = (parse(self.index.names[number]) for number in members)
            if home >= 0 and own < 0 and any(not (p.below or p.is_doubtful) for p in parts):
                self.given.is_species[home] = 0  # a specimen stands for it
        return found

    def add_named_clades(self, new: list[int], trees: Surroundings) -> None:
        """A taxon of a new name, on a node, takes what is mostly below that and is in no other."""
        above = {t for n in new if n in self.taxon_of for t in self.given.lineage(self.taxon_of[n])}
        above.update(self.taxon_of[number] for number in new if number in self.taxon_of)
        wanted = {without_prefix(self.given.names[t]).casefold(): t for t in sorted(above)}
        named = [
            (node, wanted[word])
            for node, label in reversed(trees.labels)
            if (word := _FIRST_WORD.findall(without_prefix(label))[0].casefold()) and word in wanted
        ]
        sizes = self._tops_of(self.taxon_of.keys() - new if named else set())
        for node, taxon in named:
            tips = trees.tips_below(node)
            unknown = sorted(tip for tip in tips if tip not in self.taxon_of)
            self._add_species(unknown, [taxon] * len(unknown))
            for top, inside in sorted(self._tops_of(tips).items()):
                if 2 * inside > sizes[top] and self._move(top, taxon):
                    sizes[self._top(taxon)] += sizes[top]

    def follow_families(self, lineages: Mapping[int, list[str]], in_trees: int) -> dict[int, str]:
        """Where the trees have a listed family, and the genus is in another.

        A genus without tips goes to the listed one. Returns the family of each name that does not.
        """
        given, kept, with_tips = self.given, {}, set[int]()
        for number, lineage in lineages.items():
            listed, own = map(family_among, (lineage, self.lineage(number)))
            if not (listed and own) or listed[0] == own[0]:
                continue
            if not with_tips:
                tips = (taxon for tip, taxon in self.taxon_of.items() if tip < in_trees)
                parents = set(map(given.parent.__getitem__, tips)) - {-1}
                with_tips = parents.union(*map(given.lineage, parents))
            family, genus = (
                self._homonym(listed[0], set(), None),
                given.parent[self.taxon_of[number]],
            )
            if family in with_tips and (genus in with_tips or not self._move(genus, family)):
                kept[number] = own[0].title()
        return kept

    def add_relative(self, number: int, relative: str) -> bool:
        """Beside that species, or in that genus. False if there is none."""
        (tip,) = self.index.find([relative])
        (species,) = self.index.renamer.keys(accepted_species([relative], self.index))
        if tip >= 0 and tip not in self.taxon_of:
            self._add_species([tip], [-1])
        taxon = self.taxon_of.get(tip, self._species.get(species, -1))
        if taxon < 0 and not species:
            taxon = self._homonym(fold([relative])[0], set(), None)
        return taxon >= 0 and tip != number and self._put_in(number, taxon)

    def add_higher_taxa(self, numbers: list[int], in_trees: int) -> None:
        """A name such as `Populus` is that taxon, and as a new name is one more leaf of it."""
        keys, given = fold([self.index.names[number] for number in numbers]), self.given
        for number, key in zip(numbers, keys, strict=True):
            if number not in self.taxon_of and key in self._taxa:
                self.taxon_of[number] = self._homonym(key, set(), None)
                self.fitting.matched[self.taxon_of[number]] = number
            taxon = self.taxon_of.get(number, -1)
            is_higher = taxon >= 0 and (given.ends_at_genera or not given.is_species[taxon])
            if number >= in_trees and is_higher:
                self._with_own_leaf(taxon)

    def _join_family(self, genus: int, listed: int) -> None:
        """A genus keeps its family, and that gets the higher ranks of the family that is listed."""
        given, top = self.given, self._top(genus)
        families = (t for t in (listed, *given.lineage(listed)) if family_among([given.names[t]]))
        above = next((given.parent[family] for family in families), given.parent[listed])
        if above >= 0 and family_among([given.names[top]]):
            self._move(top, above)

    def _top(self, taxon: int) -> int:
        return [taxon, *self.given.lineage(taxon)][-1]

    def _put_in(self, number: int, taxon: int) -> bool:
        if self._with_own_leaf(taxon):  # a species and what joins it are no clade of that name
            self.fitting.names[taxon] = self.given.names[taxon] = ""
        if number not in self.taxon_of:
            self._add_species([number], [taxon])
        return self._move(self.taxon_of[number], taxon)

    def _with_own_leaf(self, taxon: int) -> bool:
        """A taxon that is a name of the index passes it to a new leaf, so that others can join."""
        if (number := self.fitting.matched[taxon]) >= 0:
            self._add_species([number], [taxon])
            self.fitting.matched[taxon], self.given.is_species[taxon] = -1, 0
        return number >= 0

    def _move(self, taxon: int, parent: int) -> bool:
        """Unless that would make a circle."""
        if may_move := taxon != parent and taxon not in self.given.lineage(parent):
            self.given.parent[taxon] = parent
        return may_move

    def _tops_of(self, numbers: set[int]) -> Counter[int]:
        """How many of these names are below each taxon that has no parent."""
        taxa = map(self.taxon_of.__getitem__, numbers)
        tops = Counter[int]()
        for parent, size in Counter(map(self.given.parent.__getitem__, taxa)).items():
            if parent >= 0:
                tops[self._top(parent)] += size
        return tops

    def _homonym(self, key: str, above: set[str], code: str | None) -> int:
        """Of the taxa with that key and code, the one below most of `above`, or the largest."""
        taxa = self._taxa.get(key, [])
        if code:
            taxa = [taxon for taxon in taxa if _code(self.names_above(taxon)) in (code, None)]
        if len(taxa) < 2:
            return taxa[0] if taxa else -1
        return max(
            taxa,
            key=lambda t: (len(above.intersection(fold(self.names_above(t)))), self._sizes[t]),
        )

    @cached_property
    def _sizes(self) -> Counter[int]:
        return Counter(self.given.parent)

    def _add_taxon(self, parent: int, name: str, key: str) -> int:
        homonyms = self._taxa[key]
        homonyms += self.fitting.add([parent], [name], [-1])
        return homonyms[-1]

    def _add_species(self, numbers: list[int], parents: list[int]) -> None:
        names = list(map(self.index.names.__getitem__, numbers))
        self.taxon_of.update(zip(numbers, self.fitting.add(parents, names, numbers), strict=True))
