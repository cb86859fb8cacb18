"""The warnings that bear on this result, the gravest first, and the remarks that do not."""

from __future__ import annotations

import re
from itertools import compress
from typing import get_args

from cladeweave._base.remarks import Remark, Topic, sentences
from cladeweave._evidence.evidence import Evidence
from cladeweave._prepare.collection import SpeciesList

_WORD = re.compile(r"[^\W_]+")


def warnings_and_notes(evidence: Evidence, roots_matter: bool) -> dict[str, list[str]]:
    listed = evidence.collection.listed
    genera = _genera(evidence, listed) if listed else None
    warnings, others = [], []
    for remark in evidence.remarks:
        if remark.level == "note":
            continue
        bearing = _of_genera(remark, genera) if genera and remark.about == "names" else remark
        if bearing and (roots_matter or remark.about != "verdict"):
            warnings.append(bearing)
        else:
            others.append(str(remark))
    warnings.sort(key=lambda remark: get_args(Topic).index(remark.about))
    return {
        "warnings": list(map(str, warnings)),
        "notes": sentences(evidence.remarks, "note"),
        "idle_warnings": others,
    }


def _genera(evidence: Evidence, listed: SpeciesList) -> set[str]:
    """A name bears on all of its genus, since species are placed with their relatives."""
    names = compress(evidence.merged.whole.names, listed.is_listed)
    return {word for name in names for word in _WORD.findall(name.casefold())[:1]}


def _of_genera(remark: Remark, genera: set[str]) -> Remark | None:
    lists = {
        key: [item for item in items if not genera.isdisjoint(_WORD.findall(item.casefold()))]
        for key, items in remark.facts.items()
        if isinstance(items, list)
    }
    return remark._replace(facts=remark.facts | lists) if all(lists.values()) else None
