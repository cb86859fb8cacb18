"""A sampled ancestor that is written as the label of a node, and would be no species."""

from __future__ import annotations

import re

_LABEL = rb"'[^'\n]+'|[^\s(),:;\[\]']+"
_MARKED = re.compile(rb"\)(%b)(?=\[&[^\]]*sampled_ancestor=true)" % _LABEL)  # by RevBayes
_INNER_LABEL = re.compile(rb"\)(%b)" % _LABEL)
_TAXA = re.compile(rb"(?i)\b(?:taxlabels|translate)\s([^;]*)")
_TOKEN = re.compile(rb"\[[^\]]*\]|:[^\s(),;\[]*|\)?(?:%b)|[(),;]" % _LABEL)
_HEAD = 1 << 22


def with_ancestors_as_tips(text: bytes, is_nexus: bool) -> tuple[bytes, int]:
    """And how many there were."""
    if b"sampled_ancestor=true" in text:
        return _MARKED.subn(rb",\1:0)", text)
    if not is_nexus or not (labels := set(map(_key, set(_INNER_LABEL.findall(text))))):
        return text, 0
    listed = (word for found in _TAXA.findall(text, 0, _HEAD) for word in _TOKEN.findall(found))
    if not (taxa := labels.intersection(map(_key, listed))):
        return text, 0
    pieces, done = list[bytes](), 0
    for label in (found := _ancestors(text, taxa)):
        pieces += text[done : label.start()], b",%b:0)" % label[0][1:]
        done = label.end()
    return b"".join([*pieces, text[done:]]), len(found)


def _ancestors(text: bytes, taxa: set[bytes]) -> list[re.Match[bytes]]:
    """In trees with lengths, the nodes with one child that bear a taxon which is no leaf."""
    found, own, leaves = list[re.Match[bytes]](), list[re.Match[bytes]](), set[bytes]()
    forks, has_lengths = list[bool](), False
    for token in _TOKEN.finditer(text):
        first = token[0][:1]
        if first == b"(":
            forks.append(False)
        elif first == b";":
            found += (label for label in own if has_lengths and _key(label[0][1:]) not in leaves)
            own, leaves, forks, has_lengths = [], set(), [], False
        elif not forks or first == b"[":
            continue
        elif first == b",":
            forks[-1] = True
        elif first == b":":
            has_lengths = True
        elif first != b")":
            leaves.add(_key(token[0]))
        elif not forks.pop() and _key(token[0][1:]) in taxa:
            own.append(token)
    return found


def _key(label: bytes) -> bytes:
    return label.strip(b"'").replace(b"_", b" ").lower()
