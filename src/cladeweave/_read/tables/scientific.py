"""The parts of a scientific name, as a list, a checklist or the tip of a tree writes it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from itertools import compress, count
from operator import or_
from typing import NamedTuple

_SIGN = r"(?:[xX\u00d7] |\u00d7)"
_DOUBT = r"(?:cf|cfr|aff|nr|near)(?:\. ?| )"
# A family or an accession may stand before the genus.
_GENUS = (
    r"(?:(?:[A-Z][a-z]+(?:idae|aceae)|[^\s\d]*\d\S*) (?=[A-Z][a-z]+ ))?"
    r"(?:[x\u00d7] |\u00d7|Candidatus |Ca\. )?\[?(?P<genus>[^\W\d_]{2,}(?:-[a-z]{2,})?)\]? +"
)
_WORD = r"[a-z\u00df-\u00f6\u00f8-\u00ff]+(?:-[a-z]+)*"
_NO_EPITHET = (
    r"spp?|spec|species|indet|gen|nov|morpho\w*|msp|unk|unknown|hybrid|bacterium|archaeon"
    r"|endosymbiont|\w*virus|x"
)
_TO_GENUS = re.compile(_GENUS)
_TO_EPITHET = re.compile(
    rf"{_GENUS}(?P<subgenus>\((?:subg[a-z]*\.? )?[A-Z][a-z]+\) +)?(?P<doubt>{_DOUBT})?"
    rf"(?:{_SIGN})?(?!(?:{_NO_EPITHET})\b(?!-[a-z]))(?P<epithet>{_WORD})(?![^\W_])"
)
_IS_BINOMIAL = re.compile(r"[A-Za-z]+[ _][a-z]+").fullmatch
_HAS_BLANK = re.compile(r"\s").search
_IS_EPITHET = re.compile(_WORD).fullmatch
_IS_RANK = re.compile(
    r"(?:notho)?(?:subsp|ssp|subspecies|(?:sub|con|n)?var|variety|(?:sub)?f|fo|forma)\.?"
).fullmatch
_PARTICLES = "de|del|della|den|der|di|do|dos|da|du|la|le|ten|ter|van|von|zu|y|et|ex|in|and|non|bis"
_IS_PARTICLE = re.compile(_PARTICLES).fullmatch
_IS_AUTHOR = re.compile(
    rf"[(\[]*(?:{_PARTICLES}|[&()]|'t|(?:al|ex|f|fil|auct|hort|emend|nom|nud|illeg|inval|cons)\.?"
    r"|(?:d'|de|v\.)?(?![A-Z]{2,}[^\w.,]*$)[A-Z\u00c0-\u00de\u0100-\u017f][^\d]*"
    r"|(?P<year>(?:[^\W\d]+,)?(?:1[789]|20)\d\d))[)\],;]*"
).fullmatch
_STARTS_A_CODE = re.compile(
    r"(?:str|strain|isolate|clone|voucher|cv|pv|serovar|aggr?|complex|group|s|sensu)\.?"
).fullmatch
# One bare word, as in `Bacillus subtilis Marburg`, may as well be a strain or a place.
_SURE_AUTHORS = re.compile(rf"[.&]|\d{{4}}|\) |\b(?:{_PARTICLES}) ")
_FORMULA = re.compile(r"(?:^| )(?:x |\u00d7)")


class Name(NamedTuple):
    genus: str
    subgenus: str
    epithet: str
    rank: str
    below: str
    """The epithets below the species."""
    authors: str
    rest: str
    """What follows, such as a strain or an accession."""
    is_doubtful: bool
    """Whether it only resembles its species, as with `cf.`, or has that as one parent."""
    plain: str
    """As written, without subgenus and authors."""


def genus_of(name: str) -> str:
    """Empty if the name is one word."""
    return (
        found["genus"]
        if (found := _TO_GENUS.match(name.replace("_", " ").replace("\u00a0", " ")))
        else ""
    )


class Outline:
    """What is quick to tell of very many names: most are binomials, and most genera recur."""

    def __init__(self, names: list[str]) -> None:
        self.genera: list[str] = []
        self.last_words: list[str] = []
        self.longer: set[int] = set()
        """The places of the names that may be more than a genus and an epithet."""
        self.extend(names)

    def extend(self, names: list[str]) -> None:
        cut = [name.replace("_", " ").rpartition(" ") for name in names]
        heads, words = [parts[0] for parts in cut], [parts[2] for parts in cut]
        genus = {head: genus_of(f"{head} ") for head in set(heads)}
        odd_heads = {head for head, own in genus.items() if head != own}
        odd_words = {word for word in set(words) if not (word.isalpha() and word.islower())}
        is_odd = map(or_, map(odd_heads.__contains__, heads), map(odd_words.__contains__, words))
        self.longer.update(compress(count(len(self.genera)), is_odd))
        self.genera += map(genus.__getitem__, heads)
        self.last_words += words

    def replace(self, place: int, name: str) -> None:
        self.genera[place] = genus_of(name)
        self.last_words[place] = name.replace("_", " ").rpartition(" ")[2]
        self.longer.add(place)


def species_of(name: str) -> str:
    """The genus and the epithet; empty for a name such as `Inga sp. 1`."""
    found = _TO_EPITHET.match(_spaced(name))
    return f"{found['genus']} {found['epithet']}" if found else ""


def parse(name: str) -> Name:
    text = _spaced(name)
    if not (head := _TO_EPITHET.match(text)):
        return _without_epithet(name)
    words, rank = text[head.end() :].split(), ""
    below, authors, kept, at = list[str](), list[str](), list[str](), 0
    while at < len(words):
        word, following = words[at], "".join(words[at + 1 : at + 2])
        if _IS_RANK(word) and _IS_EPITHET(following) and not _IS_PARTICLE(following):
            rank, at = word.rstrip("."), at + 1
            below.append(following)
            kept += word, following
        elif (author := _IS_AUTHOR(word)) and (authors or "," in word or not author["year"]):
            authors.append(word)
        elif len(word) > 2 and _IS_EPITHET(word) and not (authors or _STARTS_A_CODE(word)):
            below.append(word)
            kept.append(word)
        else:
            break
        at += 1
    subgenus, rest = head["subgenus"] or "", words[at:]
    if rest:  # in `Aus bus Smith 123` the name is a collector's
        rest, authors = [word for word in words if word not in kept], []
        kept = words
    plain = " ".join([head[0].replace(subgenus, ""), *kept]) if subgenus or authors else name
    return Name(
        head["genus"], subgenus.strip("() "), head["epithet"], rank,
        " ".join(below), " ".join(authors), " ".join(rest),
        bool(head["doubt"] or _FORMULA.search(" ".join(rest))), plain,
    )  # fmt: skip


def without_authors(
    names: list[str], count_known: Callable[[list[str]], int] = lambda names: 0
) -> list[str]:
    """And without subgenera; but as they are, if more of them are known that way."""
    parsed = {n: parse(n) for n in set(names) if _HAS_BLANK(n) and not _IS_BINOMIAL(n)}
    changed = {name: parts for name, parts in parsed.items() if parts.plain != name}
    if not changed:
        return names
    uses = Counter(changed[name].plain if name in changed else name for name in set(names))
    sure = {n for n, p in changed.items() if not p.authors or _SURE_AUTHORS.search(p.authors)}
    plain = {n: p.plain for n, p in changed.items() if n in sure or uses[p.plain] == 1}
    bare = list(map(plain.get, names, names))
    return max((bare, names) if sure else (names, bare), key=count_known)


def _without_epithet(name: str) -> Name:
    word, _, rest = " ".join(name.split()).partition(" ")
    are_authors = (
        rest[:1].isalpha() and _SURE_AUTHORS.search(rest) and all(map(_IS_AUTHOR, rest.split()))
    )
    if word.isalpha() and are_authors:
        return Name(word, "", "", "", "", rest, "", False, word)
    return Name(genus_of(name) or name, "", "", "", "", "", "", False, name)


def _spaced(name: str) -> str:
    """With blanks, and a binomial in capitals in its usual case."""
    text = " ".join(name.replace("_", " ").split())
    if text[:2].isupper():
        genus, epithet, *others = [*text.split(" ", 2), ""]
        if genus.isalpha() and epithet.isalpha() and len(epithet) > 3 and text.isupper():
            return " ".join([genus.title(), epithet.lower(), *filter(None, others)])
    return text
