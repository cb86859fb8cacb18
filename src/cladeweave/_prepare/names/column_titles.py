"""What the header of a table of synonyms says of its columns."""

from __future__ import annotations

import re

from cladeweave._read.files.tables import cell

_NOUNS = r"(?:[ _.-]?(?:scientific|species|taxon|tip|binomial|name|label|id)s?)*"
_ACCEPTED = re.compile(rf"(?i)(?:accepted|valid|correct(?:ed)?|current|preferred|new|to){_NOUNS}")
_SYNONYM = re.compile(rf"(?i)(?:synonyms?|old|original|former|verbatim|submitted|from){_NOUNS}")
_SPECIES = re.compile(rf"(?i)(?:species|taxon){_NOUNS}")
_SAMPLE = re.compile(
    rf"(?i)(?:sample|individual|specimen|tip|leaf|gene|sequence|accession)s?{_NOUNS}"
)
_NAME = re.compile(rf"(?i){_NOUNS}")
_NOTE = re.compile(r"(?i)(?:note|comment|remark|source|reference|status|author(?:ity)?)s?")
# These words are plain enough to count anywhere in a title.
_SAYS_ACCEPTED = re.compile(
    r"(?i)(?!.*\b(?:not|non)\b)(?:.*[\W_])?(?:accepted|valid|correct(?:ed)?)(?:[\W_].*)?"
)
_SAYS_SYNONYM = re.compile(
    r"(?i)(?:.*[\W_])?(?:synonyms?|unaccepted|invalid|incorrect)(?:[\W_].*)?"
)


def is_header(cells: list[str]) -> bool:
    titles = _ACCEPTED, _SYNONYM, _SPECIES, _SAMPLE, _NAME, _SAYS_ACCEPTED, _SAYS_SYNONYM
    return any(_titled(cells, title) for title in titles)


def without_notes(header: list[str], width: int) -> list[int]:
    return [i for i in range(width) if not _NOTE.fullmatch(cell(header, i))]


def titled_columns(header: list[str], hits: list[int]) -> tuple[int, int] | None:
    """Those of the name and the accepted name. `hits` counts the trees' names in each."""
    accepted = _titled(header, _ACCEPTED) or _titled(header, _SAYS_ACCEPTED)
    synonym = _titled(header, _SYNONYM) or _titled(header, _SAYS_SYNONYM)
    others = without_notes(header, max(2, len(header)))
    if accepted:
        names = [i for i in synonym or others if i not in accepted]
        return (max(names, key=hits.__getitem__), accepted[0]) if names else None
    species, samples = _titled(header, _SPECIES), _titled(header, _SAMPLE)
    if synonym:
        rest = species or _titled(header, _NAME) or [i for i in others if i not in synonym]
        return (synonym[0], rest[0]) if rest else None
    if species and samples and not hits[species[0]]:
        return max(samples, key=hits.__getitem__), species[0]
    return None


def _titled(header: list[str], title: re.Pattern[str]) -> list[int]:
    return [i for i, text in enumerate(header) if 0 < len(text) < 60 and title.fullmatch(text)]
