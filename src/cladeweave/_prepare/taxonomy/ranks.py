"""What the ranks are called in tables and lineages."""

from __future__ import annotations

import re

# From the top down. Names joined by a slash are one rank.
_RANKS = """
    realm domain/superkingdom/empire kingdom subkingdom infrakingdom superphylum/superdivision
    phylum/division subphylum/subdivision infraphylum parvphylum gigaclass megaclass superclass
    class subclass infraclass parvclass supercohort cohort subcohort magnorder superorder grandorder
    mirorder order suborder infraorder parvorder superfamily epifamily family subfamily supertribe
    tribe subtribe genus subgenus section subsection series speciesgroup speciessubgroup
    species/specificepithet/speciesname/binomial subspecies/infraspecificepithet variety/varietas
    subvariety form/forma cultivar strain
"""
_LEVELS = {name: i for i, names in enumerate(_RANKS.split()) for name in names.split("/")}
_LETTERS = {
    **{name[0]: name for name in ("domain", "kingdom", "phylum", "class", "order", "family")},
    "sk": "domain",
    "g": "genus",
    "s": "species",
    "t": "strain",
}
_UNRANKED = re.compile(r"(?:clade|group|rank|level)\d*")

RANK_PREFIX = re.compile(r"(?:([a-z]{1,2})|D_\d+)__")
GENUS, SPECIES, UNRANKED = _LEVELS["genus"], _LEVELS["species"], -1


def level_of_heading(heading: str) -> int | None:
    """None unless the column holds taxa, as `taxon_family_name` does and `familyKey` does not."""
    word = re.sub(r"[\W_]", "", heading.casefold())
    if word in _LEVELS:
        return _LEVELS[word]
    if word != "rank" and _UNRANKED.fullmatch(word):
        return UNRANKED
    return _LEVELS.get(word.removeprefix("dwc").removeprefix("taxon").removesuffix("name"))


def level_of_letter(letter: str | None) -> int | None:
    """That of a prefix such as `g__`."""
    return _LEVELS.get(_LETTERS.get(letter or "", ""))


def without_prefix(name: str) -> str:
    return name[prefix.end() :] if (prefix := RANK_PREFIX.match(name)) else name
