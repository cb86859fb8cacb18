"""Every setting. After a change, run tools/derive_settings.py to rewrite what derives from it."""

# fmt: off
from typing import Annotated, Any, Literal, NamedTuple

from cladeweave._base.policies import POLICIES, Policy
from cladeweave._base.settings import kinds
from cladeweave._base.settings.kinds import Kind, one_of


class Setting(NamedTuple):
    kind: Kind
    stage: Literal["read", "solve", "merge"]
    """The first stage that it affects."""
    topic: Literal["conflict", "rooting", "support", "labels", "taxa", "results", "workflow"]
    """The section of a form in which it is shown."""
    help: str


class Settings(NamedTuple):
    on_conflict: Annotated[str, Setting(
        one_of("auto", *POLICIES), "solve", "conflict",
        "what to do with incompatible trees, where `auto` is `coalescent` for genes and else "
        "`vote`",
    )] = "auto"
    outgroup: Annotated[str | None, Setting(
        kinds.SPECIES, "read", "rooting",
        "`A+B,C` roots on the group A+B, and in a tree with neither, on C",
    )] = None
    unrooted: Annotated[str, Setting(
        one_of("auto", "error", "skip", "midpoint", "as_written", "infer"), "read", "rooting",
        "for a tree that has no root, where `auto` infers one",
    )] = "auto"
    min_support: Annotated[float, Setting(
        kinds.PERCENTAGE, "read", "support",
        "contract edges whose support is below this percentage",
    )] = 0
    label_pattern: Annotated[str | None, Setting(
        kinds.PATTERN, "read", "labels",
        "regular expression whose first group is the species name",
    )] = None
    synonyms: Annotated[Any, Setting(
        kinds.TABLE, "read", "labels",
        "table of names and their accepted names",
    )] = None
    exact_names: Annotated[bool, Setting(
        kinds.FLAG, "read", "labels",
        "compare names byte for byte",
    )] = False
    duplicates: Annotated[str, Setting(
        one_of("error", "prune", "paralogs", "individuals"), "read", "labels",
        "for a species in two separate places of one tree",
    )] = "error"
    taxonomy: Annotated[Any, Setting(
        kinds.TAXONOMY, "read", "taxa",
        "a tree that names higher taxa, a table of lineages, or NCBI's dump; ranks last",
    )] = None
    weights: Annotated[Any, Setting(
        kinds.TABLE, "read", "conflict",
        "table of files or tree ids and their weights, which are otherwise 1",
    )] = None
    encoding: Annotated[str | None, Setting(
        kinds.CODE_PAGE, "read", "labels",
        "the code page of files that are not Unicode, which is otherwise guessed, with a warning",
    )] = None
    clade_weights: Annotated[str, Setting(
        one_of("auto", "none", "support", "length"), "read", "conflict",
        "what a clade's vote counts by",
    )] = "auto"
    ignore_roots: Annotated[bool, Setting(
        kinds.FLAG, "read", "rooting",
        "treat every tree as unrooted, however it is written or marked",
    )] = False
    support_field: Annotated[str | None, Setting(
        kinds.FIELD, "read", "support",
        "which of several support values counts: a position from 1, or a name such as `bootstrap`",
    )] = None
    support_max: Annotated[float | None, Setting(
        kinds.SCALE, "read", "support",
        "the value of full support, which is otherwise 1 or 100, by the file's values",
    )] = None
    min_length: Annotated[float | str | None, Setting(
        kinds.LENGTH, "read", "support",
        "contract inner edges of at most this length, or `never`; for genes, it is found",
    )] = None
    burnin: Annotated[int | str, Setting(
        kinds.COUNT_OR_SHARE, "read", "support",
        "trees to drop from the start of each file that has several: a count, or a share as `25%`",
    )] = 0
    nested_taxa: Annotated[bool, Setting(
        kinds.FLAG, "read", "taxa",
        "inner labels name taxa, and a tip may stand for one",
    )] = False
    taxonomy_species: Annotated[str, Setting(
        one_of("all", "used"), "read", "taxa",
        "keep all the species of the taxonomy, or only those used in the trees",
    )] = "all"
    characters: Annotated[Any, Setting(
        kinds.MATRIX, "read", "taxa",
        "a matrix of 0, 1 and missing; with it, trees may be left out",
    )] = None
    branch_lengths: Annotated[str, Setting(
        one_of("none", "ages", "distances", "substitutions", "coalescent"), "read", "results",
        "the kind of lengths to give the supertree",
    )] = "none"
    reference: Annotated[Any, Setting(
        kinds.TREE, "read", "results",
        "a tree to hold the input against, in place of the supertree",
    )] = None
    placement: Annotated[str, Setting(
        one_of("auto", "highest", "together", "lowest"), "read", "results",
        "where the parts go that the input leaves free",
    )] = "auto"
    species_list: Annotated[Any, Setting(
        kinds.SPECIES_LIST, "read", "taxa",
        "the species that the result is to have, as a list or a table",
    )] = None
    resolutions: Annotated[int, Setting(
        kinds.REPLICATES, "merge", "results",
        "how many random binary trees to write, each from one tree of every sample",
    )] = 0
    seed: Annotated[int, Setting(
        kinds.COUNT, "merge", "results",
        "the seed of the resolutions and the bootstrap",
    )] = 1
    quartet_weights: Annotated[str, Setting(
        one_of("balanced", "equal"), "read", "conflict",
        "how quartets count under `coalescent`, where `equal` is ASTRAL's score",
    )] = "balanced"
    collapse_below: Annotated[float, Setting(
        kinds.THRESHOLD, "merge", "results",
        "contract the result's edges whose support is below this percentage",
    )] = 0
    exclude: Annotated[Any, Setting(
        kinds.NAMES, "read", "support",
        "species and tree ids to leave out: a file that lists them, or names with commas between",
    )] = None
    min_species: Annotated[int | str, Setting(
        kinds.COUNT_OR_SHARE, "read", "support",
        "leave out trees with fewer species: a count, or a share of all species as `50%`",
    )] = 0
    outliers: Annotated[str, Setting(
        one_of("report", "drop"), "read", "support",
        "what to do with species on far too long branches, and with odd genes",
    )] = "report"
    synonym_columns: Annotated[str | None, Setting(
        kinds.COLUMNS, "read", "labels",
        "the columns of `synonyms`, by title or position: the name in the trees, the accepted name",
    )] = None
    taxonomy_columns: Annotated[str | None, Setting(
        kinds.COLUMNS, "read", "taxa",
        "the columns of a table of ranks, by title or position, from the highest down to the tips",
    )] = None
    figure: Annotated[str | None, Setting(
        kinds.FIGURE, "merge", "results",
        "how to draw the tree, as in `fan` or `cladogram,numbers=quartets,pies=none,colours=taxa`",
    )] = None
    groups: Annotated[Any, Setting(
        kinds.TABLE, "read", "results",
        "table of species and their groups, by which the figure is coloured",
    )] = None
    backbone: Annotated[Any, Setting(
        kinds.TREE, "read", "conflict",
        "a tree that the result must display, and whose ages it keeps under `ages`",
    )] = None

    sources: Annotated[str, Setting(
        one_of("auto", "trees", "files"), "read", "conflict",
        "what has one vote, where `auto` joins the trees of a sample",
    )] = "auto"
    bootstrap: Annotated[int, Setting(
        kinds.REPLICATES, "merge", "results",
        "how many times to resample the sources and solve again",
    )] = 0

    @property
    def policy(self) -> Policy:
        return POLICIES[self.on_conflict]

    @property
    def uses_support(self) -> bool:
        return self.min_support > 0 or self.clade_weights == "support"

    @property
    def places_lowest(self) -> bool:
        return self.placement == "lowest"


DECLARED: dict[str, Setting] = {
    key: annotation.__metadata__[0] for key, annotation in Settings.__annotations__.items()
}

# With their defaults. The command line and the library take these in their own ways.
WORKFLOW_ONLY: dict[str, tuple[Setting, str | None]] = {
    "trees": (Setting(
        kinds.TREES, "read", "workflow",
        "a file, folder, glob or list of them, in order of rank; none runs the bundled example",
    ), None),
    "outdir": (Setting(kinds.FOLDER, "read", "workflow", "where results go"), "results"),
    "input_root": (Setting(
        kinds.FOLDER, "read", "workflow",
        "the folder from which relative input paths start, if not the working directory",
    ), None),
}


def option(key: str) -> str:
    """How the command line spells a setting."""
    return f"--{key.replace('_', '-')}"
