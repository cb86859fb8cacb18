"""What the label and the comments of an inner node hold: a taxon, values, or both."""

from __future__ import annotations

import re

NUMBER = re.compile(r"((?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*%?")
# HyPhy's {Foreground}, and PAML's #1 for a branch and $1 for a clade.
BRANCH_TAG = re.compile(r"(?:\{[^{}\n]*\}|[#$] ?[0-9]+)$", re.MULTILINE)
# Opens the comment in which XML's typed values are passed on, and names the one that counts.
TYPED = "&&typed"

_MISSING = re.compile(r"(?i)na|n/a|nan|null|none|-?inf")
_LETTER = re.compile(r"[^\W\d_]")
_SEPARATOR = re.compile(r"\s*[/|]\s*")
# MCMCTree's calibrations, and the hybrid nodes of extended Newick.
_NO_TAXON = re.compile(r"(?:[BLUG]|S[NT]|S2N)\([-\d.,e ]+\)|[^#]*#(?:H|LGT|R)[0-9]+")
_ANNOTATION = re.compile(
    r"""(?:^|[&,;:\[])([^&,;:=\[\]{}"]{1,200})=\s*(?:"([^"]*)"|(\{[^{}]*\}|[^,;:\]]*))"""
)


def split_label(label: str) -> tuple[str, list[str]]:
    """The taxon, if any, and the texts that stand where support does.

    GTDB writes 12.0:g__X, IQ-TREE 80.5/97 or Node5/80.5/97, and people Aves/95.
    """
    label = label.strip()
    if label[:1].isalpha() and label.replace(" ", "_").isidentifier():  # the usual name
        return ("", [label]) if _MISSING.fullmatch(label) else (label, [])
    if len(label) < 1000:
        label = BRANCH_TAG.sub("", label).rstrip(" _") if label[-1:] in "}0123456789" else label
    if not label or "=" in label or _NO_TAXON.fullmatch(label):
        return "", []
    if _is_value(label):
        return "", [label] if _MISSING.fullmatch(label) else _SEPARATOR.split(label)
    before, _, after = label.partition(":")
    if after and _are_values(before):
        return after.strip(), _SEPARATOR.split(before.strip())
    before, _, after = label.rpartition(":")
    if before and _are_values(after):
        return before.strip(), _SEPARATOR.split(after.strip())
    parts = _SEPARATOR.split(label)
    if len(parts) > 1 and _are_values("/".join(parts[1:])):
        return ("", parts) if _is_value(parts[0]) else (parts[0], parts[1:])
    if len(parts) > 1 and _are_values("/".join(parts[:-1])):
        return parts[-1], parts[:-1]
    return label, []


def key_values(text: str) -> list[tuple[str, str]]:
    """The keys and values of BEAST's &a=1,b={2,3}, NHX's :a=1:b=2 and ASTRAL's [a=1;b=2]."""
    found = _ANNOTATION.findall(text) if "=" in text else []
    return [(key.strip(), (quoted or plain).strip()) for key, quoted, plain in found]


def _is_value(text: str) -> bool:
    """A number, or something in its place."""
    return not _LETTER.search(text) or bool(NUMBER.fullmatch(text) or _MISSING.fullmatch(text))


def _are_values(text: str) -> bool:
    parts = _SEPARATOR.split(text.strip())
    return any(map(NUMBER.fullmatch, parts)) and all(map(_is_value, parts))
