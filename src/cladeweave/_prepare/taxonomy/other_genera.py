"""Listed species that the trees may have under another genus."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container
from functools import cached_property
from itertools import compress, count

from cladeweave._base.remarks import Remarks
from cladeweave._prepare.taxonomy.genera import Classifier, family_among
from cladeweave._prepare.taxonomy.surroundings import Surroundings
from cladeweave._read.tables.scientific import species_of

RELATION = "perhaps the same species, not merged"
MOST_WITHOUT_FAMILY = 3
NEAR = 200  # nodes
# An epithet takes the gender of its genus: albus, alba, album; viridis, viride; niger, nigra.
_ENDINGS = ["er", *(stem + end for stem in ("", "r", "er") for end in ("us", "a", "um", "is", "e"))]
_GENDER = re.compile(f"(?<=..)(?:{'|'.join(_ENDINGS)})$")


class OtherGenera:
    """The first `in_trees` names are those of the trees."""

    def __init__(self, classifier: Classifier, trees: Surroundings, in_trees: int) -> None:
        self.classifier, self.trees, self.in_trees = classifier, trees, in_trees
        self.names = classifier.index.names

    def warn(self, new: list[int], listed: Container[int], remarks: Remarks) -> None:
        """Of the tips that are not listed, with the epithet and the family of a new name."""
        by_stem = defaultdict(list)
        for number in new:
            if len(stem := _stem(species_of(self.names[number]))) > 1:
                by_stem[stem].append(number)
        tips = defaultdict(list)
        outline = self.classifier.index.outline
        forms = {stem + ending for stem in by_stem for ending in _ENDINGS} | by_stem.keys()
        near = compress(count(), map(forms.__contains__, outline.last_words))
        for tip in sorted(outline.longer.union(near)) if new else ():
            if tip < self.in_trees and tip not in listed:
                tips[_stem(species_of(self.names[tip]))].append(tip)
        pairs = sorted(
            (self.names[tip], self.names[number])
            for stem, numbers in by_stem.items()
            for number in numbers
            for tip in tips[stem]
            if self._are_close(number, tip, len(tips[stem]))
        )
        if pairs:
            remarks.names += [(tip, name, RELATION) for tip, name in pairs]
            remarks.log.warn(
                "the trees may have {count:listed species} under another name, with the same "
                "epithet: {pairs:some;}. Give the pairs that are right as synonyms, one to a line, "
                "or those rows of names.tsv.",
                count=len({name for _, name in pairs}),
                pairs=[f"{tip},{name}" for tip, name in pairs],
            )

    def _are_close(self, number: int, tip: int, rivals: int) -> bool:
        genera, trees = self.classifier.genera, self.trees
        if genera[tip].lower() == genera[number].lower():
            return True
        family, own = self._family(number), self._family(tip)
        if not own:  # the name of a clade counts if it ends as the family's does
            clades = map(str.lower, trees.clades_around(tip))
            own = next((name for name in clades if family and name.endswith(family[-4:])), "")
        if family and own and family != own:
            return False
        if genera[number] in self._genera_of_trees:  # the species would be among its congeners
            return genera[number] in map(genera.__getitem__, trees.tips_around(tip, NEAR))
        if family and not own:
            return family in map(self._family, trees.neighbours(tip, self._leaves_with_family))
        return bool(family) or rivals <= MOST_WITHOUT_FAMILY

    def _family(self, number: int) -> str:
        lineage = self.classifier.lineage(number)
        found = family_among(lineage)
        return found[0] if found else "".join(list(filter(None, lineage))[1:2]).lower()

    @cached_property
    def _leaves_with_family(self) -> list[int]:
        return self.trees.leaves(self.classifier.with_family())

    @cached_property
    def _genera_of_trees(self) -> set[str]:
        return set(self.classifier.genera[: self.in_trees])


def _stem(species: str) -> str:
    return _GENDER.sub("", species.partition(" ")[2])
