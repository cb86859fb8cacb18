"""What the title of a column proposes for it. The data in the column have the last word."""

from __future__ import annotations

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from cladeweave._read.tables.ranks import INFORMAL, LEVELS, SPECIES


class Role(Enum):
    TAXON = auto()
    """Taxa of the rank that the title names."""
    NAME = auto()
    SAMPLE = auto()
    ACCEPTED = auto()
    SYNONYM = auto()
    PARENT = auto()
    RANK = auto()
    STATUS = auto()
    LINEAGE = auto()
    TREE = auto()
    WEIGHT = auto()
    CHARACTER = auto()
    RELATIVE = auto()
    """The species or genus beside which a listed species belongs."""
    OTHER = auto()
    """Known to hold no names that matter, such as authors or notes."""
    UNKNOWN = auto()


class Title(NamedTuple):
    role: Role
    rank: str
    """The rank that it names, if any, as `accepted_genus` does."""
    is_id: bool
    words: frozenset[str]
    additions: frozenset[str]
    """The words that were not understood, such as the `3` of `Family3`."""

    @property
    def level(self) -> int | None:
        return LEVELS.get(self.rank)

    @property
    def is_exact(self) -> bool:
        return self.role is not Role.UNKNOWN and not self.additions


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_IDS = _words("id uid taxid key code number no guid lsid")
_NAMES = _words("name scientific sci latin taxon taxa canonical organism")
_FILLERS = _words("dwc col tax taxonomic of the in full usage used string")
# The first role that has a word of the title is proposed.
_ROLES = (
    (Role.OTHER, _words(
        "is has author authorship authority common vernacular english com host count score "
        "confidence date year url link sort size hybrid flag"
    )),
    (Role.RELATIVE, _words("relative close closest")),
    (Role.STATUS, _words("status")),
    (Role.RANK, _words("rank category")),
    (Role.PARENT, _words("parent")),
    (Role.SYNONYM, _words("synonym unaccepted invalid incorrect")),
    (Role.ACCEPTED, _words("accepted valid correct corrected")),
    (Role.OTHER, _words("note comment remark source reference description")),
    (Role.SYNONYM, _words(
        "old original former previous verbatim submitted supplied search query input from"
    )),
    (Role.ACCEPTED, _words("current preferred new updated resolved matched unique to")),
    (Role.WEIGHT, _words("weight")),
    (Role.SAMPLE, _words(
        "sample individual specimen voucher isolate tip leaf label gene sequence accession otu asv "
        "feature genome cell"
    )),
    (Role.LINEAGE, _words("taxonomy lineage classification")),
    (Role.TREE, _words("file tree study")),
    (Role.CHARACTER, _words("character locus marker site mutation")),
)  # fmt: skip
_SAME_RANK = {
    "epithet": "species", "specific": "species", "binomial": "species", "sp": "species",
    "spp": "species", "generic": "genus", "genera": "genus", "families": "family",
    "infraspecific": "subspecies", "ssp": "subspecies", "subsp": "subspecies",
}  # fmt: skip
_VOCABULARY = _IDS.union(_NAMES, _FILLERS, LEVELS, _SAME_RANK, *(words for _, words in _ROLES))
_WORD = "|".join(sorted(_VOCABULARY, key=lambda word: (-len(word), word)))
_KNOWN_WORD = re.compile(rf"({_WORD})(?:s(?=$))?")
_PIECE = re.compile(r"[A-Z]+s?(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_SPLIT_RANK = re.compile(r"\b(sub|super|infra|species(?= (?:sub)?group)) ")
_LONGEST = 60


@lru_cache(maxsize=4096)
def title_of(text: str) -> Title:
    words = frozenset(_split(text) if len(text) <= _LONGEST else ())
    ranks = {_SAME_RANK.get(word, word) for word in words} & LEVELS.keys()
    rank = max(sorted(ranks), key=LEVELS.__getitem__, default="")  # `Genus_species` is a species
    additions = words - _VOCABULARY
    role = next((role for role, own in _ROLES if words & own), Role.UNKNOWN)
    is_id = bool(words & _IDS)
    if role is Role.ACCEPTED and words & {"not", "non"}:
        role = Role.SYNONYM
    if role is Role.RANK and any(map(str.isdecimal, words)):
        role, rank = Role.UNKNOWN, "level"
    if rank and role in (Role.UNKNOWN, Role.LINEAGE, Role.TREE):
        role = Role.OTHER if is_id else Role.TAXON
        if LEVELS[rank] < 0:  # such columns are told apart by their numbers
            additions = frozenset(word for word in additions if not word.isdecimal())
        if additions and (rank in INFORMAL or LEVELS[rank] > SPECIES):  # as in `growth form`
            role, rank = Role.UNKNOWN, ""
    elif role is Role.UNKNOWN and (is_id or words & _NAMES):
        role = Role.NAME
    return Title(role, rank, is_id, words, additions)


def _split(text: str) -> list[str]:
    """At marks, capitals and digits, and in `scientificname` between words that are known."""
    if text.startswith("http"):  # a term of Darwin Core, in full
        text = text.rpartition("/")[2]
    words: list[str] = []
    for piece in _SPLIT_RANK.sub(r"\1", " ".join(_PIECE.findall(text)).lower()).split():
        known = list(_KNOWN_WORD.finditer(piece))
        is_covered = sum(len(match[0]) for match in known) == len(piece)
        words += [match[1] for match in known] if is_covered else [piece]
    return words
