"""The values written on one edge, and which of them is its support."""

from __future__ import annotations

from math import nan
from typing import NamedTuple

from cladeweave._read.formats.clade_labels import NUMBER, TYPED, key_values, split_label

# Posteriors of BEAST, MrBayes and ASTRAL, NHX's B, then what tree viewers save; best first.
_KEYS = ("posterior", "prob", "pp1", "localpp", "b", "bootstrap", "support", "confidence")
_SAME_KIND = (
    ("bootstrap", "b", "bs", "bootstraps"),
    ("posterior", "prob", "probability", "pp", "pp1", "localpp"),
)
LABEL = "label"  # also FigTree's key for what was the inner label


class Value(NamedTuple):
    name: str
    """Empty for a bare number."""
    text: str

    def number(self) -> float:
        match = NUMBER.fullmatch(self.text) if len(self.text) < 100 else None
        return float(match[1]) if match else nan


class Edge(NamedTuple):
    values: list[Value]
    """Those that may be support: the bare ones, then the named ones, each as written."""
    default: int
    """The place of the one that counts unless another is chosen, or -1."""
    others: list[Value]

    def field(self, place: int) -> str:
        """How `support_field` would ask for a value."""
        return self.values[place].name or str(place + 1)

    def chosen(self, field: str) -> Value | None:
        if field.isdecimal():
            place = int(field[:9]) - 1
            return self.values[place] if 0 <= place < len(self.values) else None
        wanted = _key(field)
        if wanted == LABEL:
            return next((value for value in reversed(self.values) if not value.name), None)
        kin = next((kind for kind in _SAME_KIND if wanted in kind), ())
        named = {_key(value.name): value for value in reversed([*self.values, *self.others])}
        return next((named[key] for key in (wanted, *kin) if key in named), None)


def read_edge(label: str, comment: str) -> Edge:
    """`comment` has all those of the node, parted by the byte 1."""
    bare = split_label(label)[1]
    supports, others, typed_default = [], [], None
    for text in [label, *comment.split("\1")]:
        pairs = key_values(text)
        if text.startswith(TYPED):
            typed_default, pairs = pairs[0][1], pairs[1:]
        elif not pairs and text is not label and not _has_number(bare):
            series = split_label(text)
            bare = series[1] if not series[0] and _has_number(series[1]) else bare
        for key, value in pairs:
            if key.lower() == LABEL:
                series = split_label(value)
                bare = series[1] if _has_number(series[1]) or not bare else bare
            elif not key.startswith("~") if text.startswith(TYPED) else key.lower() in _KEYS:
                supports.append(Value(key, value))
            else:
                others.append(Value(key.removeprefix("~"), value))
    values = [Value("", text) for text in bare] + supports
    return Edge(values, _default(values, len(bare), typed_default), others)


def _default(values: list[Value], bare_count: int, typed_default: str | None) -> int:
    """A named value wins; of a series such as IQ-TREE's 80.5/97, the last."""
    named = list(range(bare_count, len(values)))
    if typed_default is not None and named:
        return next((place for place in reversed(named) if values[place].name == typed_default), -1)
    named.sort(key=lambda place: _KEYS.index(values[place].name.lower()))
    places = [*named, bare_count - 1] if bare_count else named
    readable = (place for place in places if NUMBER.fullmatch(values[place].text))
    return next(readable, places[0] if places else -1)


def _has_number(texts: list[str]) -> bool:
    return any(map(NUMBER.fullmatch, texts))


def _key(name: str) -> str:
    return name.strip().lower().replace(" ", "_")
