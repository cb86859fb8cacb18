"""The reference tree, on the species of the input."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.wording import excerpt, some_of
from cladeweave._prepare.copies.duplicates import marked_copies
from cladeweave._prepare.names.marks import without_marks
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.names.spelling import tidy
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import restrict


class Reference(NamedTuple):
    path: str
    tree: Forest
    """Rooted as written. Its species are those of the collection, and then `own_names`."""
    own_names: list[str]
    mark: int
    has_lengths: bool
    only_in_reference: list[str]
    only_in_trees: list[str]


def prepare_reference(
    raw: RawTrees, names: list[str], in_trees: int, renamer: Renamer, prune: bool, remarks: Remarks
) -> Reference:
    """The first `in_trees` of the `names` occur in trees. The reference changes none of them."""
    path = raw.documents[0].path
    refuse_several_trees(raw, "reference")
    species_of_label, all_names = match_labels(raw.labels, names, renamer, remarks, "reference")
    tree = restrict(*marked_copies(raw, species_of_label, all_names, prune, remarks.log))[0]

    uses = arrays.tally(tree.species, len(all_names))
    extra = sorted(all_names[s] for s in range(in_trees, len(all_names)) if uses[s])
    missing = sorted(names[s] for s in range(in_trees) if not uses[s])
    if in_trees - len(missing) < min(3, in_trees):
        raise InputError(
            f"the reference {path} has only {in_trees - len(missing)} of the trees' species, too "
            f"few to compare. It lacks {some_of(list(map(excerpt, missing)))}. If it has them "
            "under other names, set synonyms or label_pattern."
        )
    if missing:
        remarks.log.warn(
            "the reference lacks {missing:species} of the trees, which the evidence leaves out: "
            "{missing:some}. If it has other names for them, list those in synonyms.",
            missing=missing,
        )
    if extra:
        remarks.log.warn(
            "the reference has {extra:species} that no tree has: {extra:some}.", extra=extra
        )
    own_names = all_names[len(names) :]
    return Reference(path, tree, own_names, raw.marks[0], bool(raw.has_lengths[0]), extra, missing)


def refuse_several_trees(raw: RawTrees, role: str) -> None:
    if raw.forest.tree_count != 1:
        raise InputError(
            f"{raw.documents[0].path} holds {raw.forest.tree_count:,} trees, but {role} must be "
            "one tree. Put the one that you mean in a file of its own."
        )


def match_labels(
    labels: list[str], names: list[str], renamer: Renamer, remarks: Remarks, role: str
) -> tuple[Ints, list[str]]:
    """Each label's species. Names that differ only in case may be two, so spelling comes first."""
    renamed = renamer.rename_taxonomy(labels, names)
    unmarked = renamed
    if not renamer.exact:
        renamed, unmarked = tidy(renamed), renamer.apply_synonyms(list(map(without_marks, renamed)))

    def spelling(name: str) -> str:
        return name if renamer.exact else name.replace("_", " ")

    by_spelling = {spelling(name): species for species, name in enumerate(names)}
    by_key = {key: species for species, key in enumerate(renamer.keys(names))}
    all_names, result = list(names), arrays.ints(0, 0)
    keys = zip(renamer.keys(renamed), renamer.keys(unmarked), strict=True)
    for label, name, (key, plain_key) in zip(labels, renamed, keys, strict=True):
        species = by_spelling.get(spelling(name), by_key.get(key, by_key.get(plain_key)))
        if species is None:
            species = by_spelling[spelling(name)] = len(all_names)
            all_names.append(name)
        if spelling(all_names[species]) != spelling(label):
            remarks.names.append((label, all_names[species], f"in the {role}"))
        result.append(species)
    return result, all_names
