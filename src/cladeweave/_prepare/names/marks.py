"""What tools add to a name: MAFFT's _R_, tags for HyPhy or PAML, and numbers of copies."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container

from cladeweave._base.remarks import Log
from cladeweave._base.wording import excerpt
from cladeweave._prepare.names.spelling import fold, number_distinct
from cladeweave._prepare.names.typos import kept_apart
from cladeweave._read.formats.clade_labels import BRANCH_TAG
from cladeweave._read.raw_trees import RawTrees

_REVERSED = ("_R_", " R ")  # a quoted label may have blanks for its underscores
_ANY_MARK = ("\n_R_", "\n R ", "\nR_", "}", "#", "$")
# Aus_sp#1 may be a specimen, but hardly with a blank before the #, or with a $.
_SPECIMEN = re.compile(r"[^ ]#[0-9]+$")
# HybPiper writes the copies of a gene as .main, .0, .1; and Captus as __00, __01.
_COPIES = {
    ".main": re.compile(r"(.+)\.(?:main|[0-9]{1,2})"),
    "__00": re.compile(r"(.+)__[0-9]{2}"),
}
_PATTERN = r"'^(?:_R_|R_(?=[A-Z]))?(.+?) ?(?:[#$]\d+|\{.*\})?$'"


def without_marks(name: str) -> str:
    bare = name[3:] if name.startswith(_REVERSED) else name
    tag = BRANCH_TAG.search(bare, max(0, len(bare) - 200))
    return (bare[: tag.start()].rstrip(" _") if tag else bare) or name


def remove_copy_marks(names: list[str], listed: Container[str], log: Log) -> list[str]:
    """Of the samples that have a first copy. Returns `names` itself if nothing changes."""
    text = "\n".join([*names, ""])
    for first, form in _COPIES.items():
        if f"{first}\n" not in text:
            continue
        samples = {name.removesuffix(first) for name in names if name.endswith(first)}
        bare = {
            name: found[1]
            for name, key in zip(names, fold(names), strict=True)
            if key not in listed and (found := form.fullmatch(name)) and found[1] in samples
        }
        if bare:
            log.warn(
                "removed the mark of a gene's copy from {removed:name}: {removed:some;}. To keep "
                "such names apart, set exact_names.",
                removed=sorted(f"{excerpt(a)} = {excerpt(b)}" for a, b in bare.items()),
            )
            names = list(map(bare.get, names, names))
    return names


def remove_marks(raw: RawTrees, names: list[str], listed: Container[str], log: Log) -> list[str]:
    """Where a name also occurs in another form, and no tree has both. `listed` has the synonyms.

    The leaves number the names. Returns `names` itself if nothing changes.
    """
    text = "\n" + "\n".join(names)
    if not any(mark in text for mark in _ANY_MARK):
        return names
    keys = fold(names)
    bare = [n if key in listed else without_marks(n) for n, key in zip(names, keys, strict=True)]
    stems = fold(bare)
    forms = defaultdict(set)
    for stem, key in zip(stems, keys, strict=True):
        forms[stem].add(key)
    stem_of = number_distinct(stems)[0]
    in_one_tree = kept_apart(raw.forest, stem_of, number_distinct(keys)[0])
    inner_tags = any(BRANCH_TAG.search(label[-200:]) for label in raw.inner_labels)
    result, removed, doubtful = list(names), set(), set()
    for label, name in enumerate(names):
        if bare[label] == name:
            # Some programs drop the first underscore; but R_rattus is a rat.
            if name.startswith("R_") and name[2:3].isupper() and keys[label][2:] in forms:
                doubtful.add(excerpt(name))
            continue
        stem = stems[label]
        has_twin = len(forms[stem]) > 1 or stem in listed
        is_specimen = not inner_tags and _SPECIMEN.search(name[-30:])
        if has_twin and not is_specimen and stem_of[label] not in in_one_tree:
            result[label] = bare[label]
            removed.add(f"{excerpt(name)} = {excerpt(bare[label])}")
        elif name.startswith(_REVERSED) or (
            has_twin and (stem_of[label] not in in_one_tree or name.endswith("}"))
        ):
            doubtful.add(excerpt(name))
    if removed:
        log.warn(
            "removed the mark of a reversed sequence or a tagged branch from {removed:name}: "
            "{removed:some;}. To keep such names apart, set exact_names.",
            about="names",
            removed=sorted(removed),
        )
    if doubtful:
        log.warn(
            "{doubtful:name} may carry the mark of a reversed sequence or a tagged branch: "
            "{doubtful:some}. Each counts as a species of its own. To remove such marks, set "
            "label_pattern to {pattern}.",
            about="names",
            doubtful=sorted(doubtful),
            pattern=_PATTERN,
        )
    return result if removed else names
