"""The support of every edge, on its file's own scale, and what the user should know of it."""

from __future__ import annotations

from bisect import bisect_right
from math import isnan, nan
from typing import Any, NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._base.settings.declarations import Settings
from cladeweave._base.wording import excerpt, worded
from cladeweave._prepare.support.fields import LABEL, Edge, Value, read_edge
from cladeweave._prepare.support.node_numbers import has_no_repeats, numbers_nodes
from cladeweave._prepare.support.weak_edges import values_of_nodes
from cladeweave._read.formats.clade_labels import NUMBER
from cladeweave._read.formats.newick import nodes_with_text
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals


class _Form(NamedTuple):
    """What edges have in common when only their numbers differ."""

    fields: tuple[str, ...]
    default: str
    """The field that counts if `support_field` does not choose."""
    has_field: bool
    is_readable: bool
    """The chosen value, or without one the default."""
    other_numbers: tuple[str, ...]


class SupportReader:
    """Each distinct label, or pair of label and comment, is looked at once."""

    def __init__(self, raw: RawTrees, settings: Settings, log: Log) -> None:
        self.raw, self.field, self.log = raw, settings.support_field or "", log
        # Naming the label as the field, or giving its scale, says that it is support.
        self.trusts_labels = self.field.lower() == LABEL or settings.support_max is not None
        self.hints: dict[str, list[str]] = {}
        """For files without support, what they have instead."""
        self._told: dict[tuple[bool, str], list[str]] = {}
        self._text_of_node, self._texts = _distinct_texts(raw)
        self._by_default, self._by_field = arrays.reals(0, 0), arrays.reals(0, 0)
        self._forms: dict[_Form, int] = {}
        self._form_of_text = arrays.ints(0, 0)

    def read(self) -> Reals:
        raw, start = self.raw, self.raw.forest.start
        for label, comment in self._texts:
            self._add(label, comment)
        support = values_of_nodes(raw.forest, self._text_of_node, self._by_field)
        by_default = None
        forms = list(self._forms)
        form_of_node = arrays.gather(self._form_of_text, self._text_of_node)
        for document, low, high in raw.spans():
            nodes = slice(start[low], start[high])
            present = sorted(set(form_of_node[nodes]) - {-1})
            own = [forms[form] for form in present]
            if self._has_node_numbers(own, low, high, document.quotes_numbers):
                support[nodes] = arrays.reals(nodes.stop - nodes.start, nan)
                self.hints[document.name] = []
                self._tell(
                    True,
                    "the inner labels seem to number the nodes, and were not taken as support, in "
                    "{files:file}: {files:some}. If they are support, set support_field to label.",
                    document.name,
                )
                continue
            if document.quotes_numbers and not self.trusts_labels and has_no_repeats(raw, low):
                self._tell(
                    True,
                    "the inner labels were taken as support, though TimeTree numbers its nodes in "
                    "quotes like them, in {files:file}: {files:some}. If they are node numbers, "
                    "remove them.",
                    document.name,
                )
            by_field = any(form.has_field for form in own)
            if self.field and not by_field:
                self._tell_of_absent_field(document.path, document.name, own)
                by_default = by_default or values_of_nodes(
                    raw.forest, self._text_of_node, self._by_default
                )
                support[nodes] = by_default[nodes]
            self._tell_of_choice(document.name, own)
            for form in present:
                if forms[form].fields and not (
                    forms[form].is_readable and forms[form].has_field == by_field
                ):
                    self._tell_of_unreadable(low, high, form_of_node, form)
                    break
        return support

    def _add(self, label: str, comment: str) -> None:
        if not comment and label.replace(".", "", 1).isdigit():  # the usual case, kept short
            edge = Edge([Value("", label)], 0, [])
        else:
            edge = read_edge(label, comment)
        default = edge.values[edge.default].number() if edge.default >= 0 else nan
        chosen = edge.chosen(self.field) if self.field else None
        number = chosen.number() if chosen else nan if self.field else default
        self._by_default.append(default)
        self._by_field.append(number)
        form = _Form(
            tuple(map(edge.field, range(len(edge.values)))),
            edge.field(edge.default) if edge.default >= 0 else "",
            chosen is not None,
            not isnan(number if chosen else default),
            tuple(value.name for value in edge.others if NUMBER.fullmatch(value.text[:100])),
        )
        self._form_of_text.append(self._forms.setdefault(form, len(self._forms)))

    def _has_node_numbers(self, forms: list[_Form], low: int, high: int, is_quoted: bool) -> bool:
        if self.trusts_labels or not forms or not self.raw.inner_label:
            return False
        only_labels = all(form.fields in ((), ("1",)) for form in forms)
        is_label_used = self.field == "1" or not any(form.has_field for form in forms)
        return only_labels and is_label_used and numbers_nodes(self.raw, low, high, is_quoted)

    def _tell_of_absent_field(self, path: str, name: str, forms: list[_Form]) -> None:
        fields = max((form.fields for form in forms), key=len, default=())
        if len(fields) > 1:
            raise InputError(
                f"{path} has no support value {excerpt(self.field)}. Set support_field to one of "
                f"{', '.join(fields)}."
            )
        if fields:
            self._tell(
                fields != ("1",) or self.field.isdecimal(),
                "there is no value {field:quoted} for support_field, so the only value on each "
                "edge was used, in {files:file}: {files:some}.",
                name,
                field=self.field,
            )

    def _tell_of_choice(self, name: str, forms: list[_Form]) -> None:
        fullest = max(forms, key=lambda form: len(form.fields), default=None)
        if fullest is None:
            return
        fields = fullest.fields
        if not fields and not any(form.has_field for form in forms):
            keys = dict.fromkeys(key for form in forms for key in form.other_numbers)
            if keys:
                self.hints[name] = list(keys)
        elif self.field and any(form.has_field for form in forms):
            self._tell(
                False,
                "support_field {field:quoted} gave the support in {files:file}: {files:some}.",
                name,
                field=self.field,
            )
        elif len(fields) > 1:
            is_bare = fullest.default.isdecimal()
            used = "value {used} of {count}" if is_bare else "{used:quoted}"
            self._tell(
                is_bare and len(fields) > 2,  # IQ-TREE appends concordance factors to support
                "edges have several support values, and " + used + " was used, in {files:file}: "
                "{files:some}. To choose another, set support_field to one of {fields:some}.",
                name,
                used=fullest.default,
                count=len(fields),
                fields=fields,
            )

    def _tell_of_unreadable(self, low: int, high: int, form_of_node: Ints, form: int) -> None:
        start = self.raw.forest.start
        node = form_of_node.index(form, start[low], start[high])
        label, comment = self._texts[self._text_of_node[node]]
        self._tell(
            True,
            "some support values are missing or cannot be read, and their edges count as having "
            "none, in {files:file}: {files:some}. Correct them, or set support_field.",
            f"{self.raw.tree_id(bisect_right(start, node) - 1)} ({excerpt(label or comment)})",
        )

    def _tell(self, is_warning: bool, template: str, file: str, **facts: Any) -> None:
        """The files that share a remark become its fact `files`."""
        # Facts that differ only in what a sentence leaves out make one remark.
        files = self._told.setdefault((is_warning, worded(template, facts | {"files": []})), [])
        if not files:
            (self.log.warn if is_warning else self.log.note)(template, files=files, **facts)
        files.append(file)


def _distinct_texts(raw: RawTrees) -> tuple[Ints, list[tuple[str, str]]]:
    """The number of each node's label and comment, and those. A root has no edge."""
    texts = [(label, "") for label in raw.inner_labels]
    text_of_node = raw.inner_label[:] or arrays.ints(raw.forest.node_count, -1)
    numbers: dict[tuple[int, int], int] = {}
    for node in nodes_with_text(raw.comment):
        label, comment = pair = text_of_node[node], raw.comment[node]
        text_of_node[node] = numbers.setdefault(pair, len(texts))
        if text_of_node[node] == len(texts):
            texts.append((raw.inner_labels[label] if label >= 0 else "", raw.comments[comment]))
    for root in raw.forest.start[:-1]:
        text_of_node[root] = -1
    return text_of_node, texts
