"""The ranks of a classification, and their order."""

from __future__ import annotations

import re

# From the top down. Names joined by a slash are one rank.
_RANKS = """
    realm domain/superkingdom/empire kingdom subkingdom infrakingdom superphylum/superdivision
    phylum/division subphylum/subdivision infraphylum parvphylum gigaclass megaclass superclass
    class subclass infraclass parvclass supercohort cohort subcohort magnorder superorder grandorder
    mirorder order suborder infraorder parvorder superfamily epifamily family subfamily supertribe
    tribe subtribe genus subgenus section subsection series subseries speciesgroup speciessubgroup
    species subspecies/infraspecies variety/varietas subvariety form/forma cultivar strain
"""
UNRANKED = -1
LEVELS = {
    **{name: i for i, names in enumerate(_RANKS.split()) for name in names.split("/")},
    **dict.fromkeys(("clade", "subclade", "supergroup", "group", "subgroup", "level"), UNRANKED),
}
KINGDOM, FAMILY, GENUS, SPECIES = (
    LEVELS[name] for name in ("kingdom", "family", "genus", "species")
)
# These words also have everyday meanings, or stand higher in zoology than in botany.
INFORMAL = {name for name, level in LEVELS.items() if level == UNRANKED}.union(
    [
        "realm",
        "division",
        "subdivision",
        "cohort",
        "section",
        "subsection",
        "series",
        "subseries",
        "speciesgroup",
        "speciessubgroup",
        "form",
    ]
)
_LETTERS = {
    **{name[0]: name for name in ("domain", "kingdom", "phylum", "class", "order", "family")},
    "sk": "domain",
    "g": "genus",
    "s": "species",
    "t": "strain",
}

RANK_PREFIX = re.compile(r"(?:([a-z]{1,2})|D_\d+)__")


def level_of_letter(letter: str | None) -> int | None:
    """That of a prefix such as `g__`."""
    return LEVELS.get(_LETTERS.get(letter or "", ""))


def without_prefix(name: str) -> str:
    return name[prefix.end() :] if (prefix := RANK_PREFIX.match(name)) else name
