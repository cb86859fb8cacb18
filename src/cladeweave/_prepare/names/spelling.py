"""When two labels are one name, and how that name is written."""

from __future__ import annotations

import re
import unicodedata
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import compress, count, repeat
from operator import not_
from typing import TypeVar

from cladeweave._base.remarks import Log
from cladeweave._base.wording import excerpt
from cladeweave._prepare.names.typos import kept_apart
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest

Text = TypeVar("Text", str, tuple[str, ...])

_INVISIBLE = re.compile("[\u00ad\u200b\u2060]")
_CURLY_QUOTES = re.compile("(?<![^\0])[\u2018\u201c]([^\0]+)[\u2019\u201d](?![^\0])")


def tidy(labels: list[str]) -> list[str]:
    """Without padding, runs of spaces or decomposed accents."""
    return _transform(labels, fold_case=False)


def fold(labels: list[str]) -> list[str]:
    """The keys by which labels are compared."""
    return _transform(labels, fold_case=True)


def group_keys(names: list[str]) -> list[str]:
    """As `fold`, but case tells codes apart: `SB` is not `Sb`, while `BIRDS` is `Birds`."""

    def key(word: str) -> str:
        is_plain = word.isalpha() and (word.islower() or word.isupper() or word.istitle())
        return word.casefold() if is_plain and len(word) > 2 else word

    spaced = tidy([unicodedata.normalize("NFKC", n).replace("_", " ").rstrip(".") for n in names])
    keys = {name: " ".join(map(key, name.split(" "))) for name in set(spaced)}
    return list(map(keys.__getitem__, spaced))


def _transform(labels: list[str], fold_case: bool) -> list[str]:
    """Works on all labels as one string, and returns the same list if nothing changes."""
    text = original = "\0".join(labels)
    if not text.isascii() and any(map(str.isascii, labels)):  # a few accents must not slow all
        places, plain = list(compress(count(), map(not_, map(str.isascii, labels)))), labels[:]
        for place in places:
            plain[place] = "-"
        result = _transform(plain, fold_case)
        others = _transform([labels[place] for place in places], fold_case)
        for place, other in zip(places, others, strict=True):
            result[place] = other
        return labels if result == labels else result
    if not text.isascii():
        text = _CURLY_QUOTES.sub(r"\1", _INVISIBLE.sub("", text))
        if fold_case:
            text = unicodedata.normalize("NFD", text).replace("\u2019", "'")
        text = re.sub(r"\s", " ", text)
    if fold_case:
        text = text.casefold().replace("_", " ")
    text = unicodedata.normalize("NFC", text).replace("\t", " ")
    if " " in text:
        while "  " in text:
            text = text.replace("  ", " ")
        text = text.replace(" \0", "\0").replace("\0 ", "\0").strip(" ")
    if text == original:
        return labels
    result = text.split("\0")
    return result if all(result) else [new or old for new, old in zip(result, labels, strict=True)]


def number_distinct(texts: Iterable[Text]) -> tuple[Ints, list[Text]]:
    """Each text's number among the distinct ones, and those."""
    numbers: dict[Text, int] = {}
    return array("i", [numbers.setdefault(text, len(numbers)) for text in texts]), list(numbers)


def unify(
    forest: Forest, labels: list[str], all_distinct: bool, exact: bool, distinct: set[str], log: Log
) -> list[str]:
    """The species name of each label. The forest's leaves number the labels.

    `distinct` has the keys whose spellings the user keeps apart.
    """
    if exact:
        return labels
    keys = fold(labels)
    if keys is labels and all_distinct:
        return labels
    names = tidy(labels)
    if keys is labels or len(set(keys)) == len(labels if all_distinct else set(labels)):
        return names

    # Newick itself makes an underscore a space, so that difference never keeps labels apart.
    spellings = list(map(str.replace, labels, repeat("_"), repeat(" ")))
    kind_of = number_distinct(keys)[0]
    apart = kept_apart(forest, kind_of, number_distinct(spellings)[0])
    meant = {kind for kind, key in zip(kind_of, keys, strict=True) if key in distinct}
    apart |= meant
    sizes = Counter(dict(zip(labels, kind_of, strict=True)).values())  # of distinct labels
    uses = arrays.tally(forest.species, len(labels))
    members: dict[tuple[int, str], list[int]] = defaultdict(list)
    for label, kind in enumerate(kind_of):
        if sizes[kind] > 1:
            members[kind, spellings[label] if kind in apart else ""].append(label)

    names, merged = list(names), []
    separate: dict[int, list[str]] = defaultdict(list)
    for (kind, _), group in members.items():
        votes: dict[str, int] = defaultdict(int)
        for label in group:
            votes[labels[label] if kind in apart else names[label]] += uses[label]
        chosen = _best_spelling(votes)
        for label in group:
            names[label] = chosen
        if kind in meant:
            continue
        if kind in apart:
            separate[kind].append(excerpt(chosen))
        elif len({spellings[label] for label in group}) > 1:
            merged.append(" = ".join(map(excerpt, sorted({labels[label] for label in group}))))
    if merged:
        log.warn(
            "merged different spellings of {merged:name}: {merged:some;}. To keep them apart, set "
            "exact_names.",
            about="names",
            merged=sorted(merged),
        )
    if separate:
        groups = sorted(" and ".join(sorted(group)) for group in separate.values())
        log.warn(
            "labels that differ only in case, spacing or accents' encoding stay separate species, "
            "because one tree has both: {groups:some;}. To join them, list them in synonyms.",
            about="names",
            groups=groups,
        )
    return names


def _best_spelling(uses: dict[str, int]) -> str:
    """Free of stray underscores, then most used, then capitalised as a binomial, then first."""

    def order(name: str) -> tuple[bool, int, bool, str]:
        stray = "" in name.replace(" ", "_").split("_")
        return stray, -uses[name], name != name.capitalize(), name.replace("_", "\x1f")

    return min(uses, key=order)
