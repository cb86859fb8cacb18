"""The words that people and programs write where they have no value, or no taxon."""

from __future__ import annotations

import re

_WORDS = """
    na, n/a, n.a., #n/a, <na>, nan, null, (null), none, nil, \\n, n.d., missing, unknown, no data,
    not available, not applicable, not found, no match, [no match found], unmatched, unresolved,
    not assigned, unassigned, unclassified, unidentified, undetermined, indet, indet.,
    #value!, #ref!, #name?, #nv, (blank), -, --, ---, \u2013, \u2014, ?, ??, ???, .
"""
MISSING = frozenset(
    spelling
    for word in ["", *map(str.strip, _WORDS.split(","))]
    for cased in (word, word.upper(), word.capitalize(), word.title())
    for spelling in (cased, cased.replace(" ", "_"))
) | {"NaN", "[No match found]"}

# A name with one of these words is a heap of whatever was not classified, wherever the word stands.
_UNCLASSIFIED = (
    r"un(?:classified|assigned|cultured|identified|known|determined|placed|ranked|specified)"
    r"|in[cs]ertae[ _.-]?sedis|inc\.?[ _]sed|environmental[ _]samples?|metagenomes?"
    r"|not[ _]assigned|no[ _]?rank|indet|ambiguous[ _]taxa"
)
_MAY_BE_UNCLASSIFIED = re.compile(_UNCLASSIFIED)
_PLACEHOLDER = re.compile(
    rf"(?<![a-z])(?:{_UNCLASSIFIED})(?![a-z])|^(?:[\W_]*|spp?\.?|others?|misc\.?)$"
)


def is_placeholder(name: str) -> bool:
    """Whether it stands where a taxon would, as `Firmicutes_unclassified` does."""
    return name in MISSING or bool(_PLACEHOLDER.search(name.lower()))


def placeholders_among(names: list[str]) -> list[int]:
    """The places of the names with a word such as `unclassified`; quick on millions."""
    text, found, place, counted_to = "\n".join(names).lower(), list[int](), 0, 0
    if text.count("\n") >= len(names):
        return [i for i, name in enumerate(names) if name and is_placeholder(name)]
    for match in _MAY_BE_UNCLASSIFIED.finditer(text):
        place += text.count("\n", counted_to, match.start())
        counted_to = match.start()
        if found[-1:] != [place] and is_placeholder(names[place]):
            found.append(place)
    return found
