"""The library. The command line and the workflow's scripts call the same stages."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, cached_property
from inspect import Parameter, signature
from typing import TYPE_CHECKING, Any, TypeVar, Unpack, overload

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log, sentences
from cladeweave._base.settings.declarations import DECLARED, Settings
from cladeweave._base.settings.keywords import Keywords
from cladeweave._base.settings.parsing import parse_settings
from cladeweave._evidence.remarks import warn_of_hanging_trees
from cladeweave._front import stages
from cladeweave._front.memory import few_collections
from cladeweave._prepare.collection import Collection
from cladeweave._read.sources import is_tree_object
from cladeweave._solve.merge.conflicts import Conflict, describe_all
from cladeweave._solve.merge.merged import BROKEN, Merged
from cladeweave._trees import arrays
from cladeweave._trees.named_trees import names_apart, newick
from cladeweave._trees.profile import NO_REALS, Profile

if TYPE_CHECKING:
    from cladeweave._evidence.evidence import Evidence


def _is_open_file(entry: Any) -> bool:
    """DendroPy's lists of trees have a `read` too."""
    return hasattr(entry, "read") and not hasattr(entry, "taxon_namespace")


def _held(entry: Any) -> object:
    """The content of an open file, which can be read only once."""
    content = entry.read() if _is_open_file(entry) else entry
    is_text = isinstance(content, str) and content is not entry
    return str(content).encode(errors="backslashreplace") if is_text else content


_Function = TypeVar("_Function", bound=Callable[..., object])


class Tree(str):
    """One tree of `Trees`. It is its own Newick text, so every function takes it."""

    id: str
    species: list[str]

    @property
    def newick(self) -> str:
        return str(self)


class Trees:
    """The input as the engine sees it. Made by `read`."""

    def __init__(self, collection: Collection, given: stages.Input | None = None) -> None:
        self._collection, self._given = collection, given

    def __len__(self) -> int:
        return self._collection.forest.tree_count

    @overload
    def __getitem__(self, place: int) -> Tree: ...
    @overload
    def __getitem__(self, place: slice) -> list[Tree]: ...
    def __getitem__(self, place: int | slice) -> Tree | list[Tree]:
        if isinstance(place, slice):
            return [self[own] for own in range(len(self))[place]]
        number, collection = range(len(self))[place], self._collection
        forest, tree = collection.forest, Tree(self._lines[number])
        species = forest.species[forest.start[number] : forest.start[number + 1]]
        tree.id = collection.catalog.tree_id(number)
        tree.species = sorted(collection.names[own] for own in species if own >= 0)
        return tree

    def __iter__(self) -> Iterator[Tree]:
        return (self[place] for place in range(len(self)))

    @cached_property
    def _lines(self) -> list[str]:
        return self.newick.split("\n")

    def __repr__(self) -> str:
        return f"<Trees: {len(self)} trees on {self._collection.forest.species_count} species>"

    @property
    def ids(self) -> list[str]:
        return list(map(self._collection.catalog.tree_id, range(len(self))))

    @property
    def species(self) -> list[str]:
        return sorted(self._collection.names[: self._collection.forest.species_count])

    @property
    def warnings(self) -> list[str]:
        return list(self._collection.warnings)

    @property
    def newick(self) -> str:
        """One tree a line."""
        trees, clade_names = self._shown()
        return newick(trees, self._collection.settings.exact_names, clade_names)

    def _shown(self) -> tuple[Profile, dict[int, str]]:
        trees, has_lengths = (
            self._collection.trees,
            self._collection.settings.branch_lengths != "none",
        )
        return names_apart(trees if has_lengths else trees._replace(lengths=NO_REALS))

    def to_biophylo(self) -> list[Any]:
        from cladeweave._read.biophylo import to_biophylo

        shown = self._shown()
        return [to_biophylo(*shown, tree, name) for tree, name in enumerate(self.ids)]


class Verdict:
    """The answer of `check`; true if the trees are compatible."""

    def __init__(self, conflicts: list[Conflict], warnings: list[str]) -> None:
        self.compatible = not conflicts
        self.conflicts = conflicts
        self.warnings = warnings

    def __bool__(self) -> bool:
        return self.compatible

    def __repr__(self) -> str:
        return f"<Verdict: {'compatible' if self else 'incompatible'}>"

    def __str__(self) -> str:
        return "compatible" if self else f"incompatible\n{describe_all(self.conflicts)}"


class Supertree:
    """The answer of `supertree`."""

    def __init__(self, given: Collection, merged: Merged, paths: list[str], root: str) -> None:
        self._given, self._merged, self._paths, self._root = given, merged, paths, root
        self.compatible = not merged.conflicts
        self.unique = merged.unique
        self.root_is_arbitrary = merged.final.root_is_arbitrary
        self.conflicts = merged.conflicts
        log = Log(merged.remarks)
        warn_of_hanging_trees(merged, log)
        if BROKEN in merged.final.taxon_places:
            from cladeweave._evidence.broken_taxa import breaking_trees, warn_of_broken_taxa

            warn_of_broken_taxa(merged, breaking_trees(merged, only_shown=True), log)
        self.warnings, self.notes = sentences(log, "warning"), sentences(log, "note")

    def __repr__(self) -> str:
        return f"<Supertree on {self._merged.final.tree.leaf_count()} species>"

    def __str__(self) -> str:
        return self.newick

    @property
    def newick(self) -> str:
        return self._merged.newick().removesuffix("\n")

    @property
    def resolutions(self) -> list[str]:
        """As many random binary trees as `resolutions` asks for, each as Newick."""
        return [line.removesuffix("\n") for line in self._resolutions()]

    def _resolutions(self) -> Iterator[str]:
        from cladeweave._front.replicates import resolutions

        return resolutions(self._given, self._merged, range(self._given.settings.resolutions))

    @property
    def bootstrap_trees(self) -> list[str]:
        """As many as `bootstrap` asks for, each as Newick."""
        from cladeweave._solve.merge.bootstrap import bootstrap_lines

        return [line.removesuffix("\n") for line in bootstrap_lines(self._merged, self._replicates)]

    @cached_property
    def _replicates(self) -> list[Profile]:
        from cladeweave._front.replicates import bootstrap_trees

        return list(bootstrap_trees(self._given, range(self._given.settings.bootstrap)))

    @cached_property
    def _bootstrapped(self) -> Merged:
        if not self._given.settings.bootstrap:
            return self._merged
        from cladeweave._solve.merge.bootstrap import with_bootstrap

        return with_bootstrap(self._merged, self._replicates)

    def to_biophylo(self) -> Any:
        from cladeweave._read.biophylo import to_biophylo

        converted = to_biophylo(*self._merged.final.shown, 0, "supertree")
        converted.rooted = not self.root_is_arbitrary
        return converted

    @property
    def support_newick(self) -> str:
        """Plain Newick with support or the bootstrap as labels. With `reference`, that tree."""
        from cladeweave._output.results.trees import support_tree
        from cladeweave._solve.merge.support import support_of

        collection, subject = self._merged.collection, self._merged.subject
        support = self._bootstrapped.bootstrap or support_of(collection, subject)
        return support_tree(subject, support, collection.settings.exact_names).removesuffix("\n")

    @property
    def forced_newick(self) -> str:
        """The supertree with only the clades that every tree for the kept input has."""
        from cladeweave._output.results.trees import forced_tree

        return forced_tree(self._evidence).removesuffix("\n")

    def table(self, name: str) -> dict[str, list[Any]]:
        """A table of docs/results.md as a list for each column, which `pandas.DataFrame` takes.

        `name` is clades, rejected, trees, species, components, taxa, names, outliers, gene_votes,
        gene_flow or backbone. Empty cells are None.

        >>> supertree("((A,B),C); ((A,B),C); ((A,C),B);").table("clades")["rival_trees"]
        [1]
        """
        from cladeweave._output.results.tables import table_values

        return table_values(self._evidence, name)

    def summary(self) -> dict[str, Any]:
        """What summary.json holds, with the warnings and notes about the evidence."""
        from cladeweave._output.results.summary import summarise

        return summarise(self._evidence, [])

    @property
    def svg(self) -> str:
        """The figure, as in supertree.svg."""
        from cladeweave._output.figure import svg
        from cladeweave._output.figure.outline import Outliner

        return svg.draw(Outliner(self._evidence).outline())

    def _repr_svg_(self) -> str:
        return self.svg

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Write the trees, tables, figure and report that the workflow writes.

        The folder is made if need be. Raises `InputError` rather than overwrite a file of yours.
        """
        from cladeweave._front.replicates import files
        from cladeweave._front.writing import write_folder

        lines = files(self._merged, self._replicates, self._resolutions())
        write_folder(self._evidence, lines, self._paths, self._root, os.path.expanduser(folder))

    @cached_property
    @few_collections()
    def _evidence(self) -> Evidence:
        from cladeweave._evidence.evidence import Evidence

        return Evidence(self._bootstrapped)


def _with_keywords_described(function: _Function) -> _Function:
    lines = []
    for key, setting in DECLARED.items():
        choices = f": {', '.join(setting.kind.choices)}" if setting.kind.choices else ""
        lines += [f"{key}={Settings._field_defaults[key]!r}", f"    {setting.help}{choices}"]
    function.__doc__ = f"{function.__doc__}\n    Keywords:\n\n        " + "\n        ".join(lines)
    return function


@_with_keywords_described
def read(trees: object, **settings: Unpack[Keywords]) -> Trees:
    """Read and prepare trees: a path, glob, text, open file or tree object, or many of those.

    Raises `InputError` for bad input.

    >>> read("((A:1,b:1)90,C); ((B,C)40,D);", min_support=70).newick
    '((A,B),C);\\n(B,C,D);\\n'
    """
    warn_if_uncompiled()
    if isinstance(trees, Trees):
        return _with_later_settings(trees, settings)
    single = isinstance(trees, str | bytes) or _is_open_file(trees) or is_tree_object(trees)
    entries = list(trees) if isinstance(trees, Iterable) and not single else [trees]
    parsed = parse_settings({key: _held(value) for key, value in settings.items()})
    given = stages.Input(entries, parsed, paths_only=False)
    with few_collections():
        return Trees(stages.prepare(given, parsed), given)


@_with_keywords_described
def check(trees: object, **settings: Unpack[Keywords]) -> Verdict:
    """Whether one tree displays all the trees, with a proof for each component where none does.

    Takes what `read` takes or returns. The verdict takes O(M log² M) time for M leaves, by
    BuildST (Deng & Fernández-Baca). A taxonomy has no part in it.

    >>> check("((A,B),C); ((A,C),B);").conflicts[0].witness
    ['((A,B),C);', '((A,C),B);']
    """
    collection = read(trees, **settings)._collection
    return Verdict(stages.conflicts(collection), list(collection.warnings))


@_with_keywords_described
def supertree(trees: object, **settings: Unpack[Keywords]) -> Supertree:
    """BUILD's tree (Aho et al. 1981) for the trees, or for the clades that `on_conflict` keeps.

    Takes what `read` takes or returns. Raises `IncompatibleError` under `on_conflict="fail"`.

    >>> supertree("((A,B),C); ((A,B),D);").newick
    '((A,B),C,D);'
    """
    prepared = read(trees, **settings)
    collection, given = prepared._collection, prepared._given
    paths, root = (given.paths, given.working_directory) if given else ([], "")
    del prepared, given  # with the bytes of the files
    with few_collections():
        merged = stages.merge(collection, stages.solve(stages.whole(collection)))
    return Supertree(collection, merged, paths, root)


def _with_later_settings(trees: Trees, given: Mapping[str, Any]) -> Trees:
    settings = parse_settings(given)
    if too_late := sorted(key for key in given if DECLARED[key].stage == "read"):
        raise InputError(
            f"the trees are read already; give {', '.join(too_late)} to read() instead."
        )
    if not given:
        return trees
    collection = trees._collection
    changes = {key: getattr(settings, key) for key in given}
    before = collection.given_settings
    if trees._given and changes.get("on_conflict", before.on_conflict) != before.on_conflict:
        return Trees(stages.prepare(trees._given, before._replace(**changes)), trees._given)
    changes.pop("on_conflict", None)
    return Trees(
        collection._replace(settings=collection.settings._replace(**changes)), trees._given
    )


def _spell_out_settings(*functions: Callable[..., object]) -> None:
    """Let `help` and notebooks show each setting as a keyword, with its type and default."""
    keywords = [
        Parameter(
            key, Parameter.KEYWORD_ONLY, default=Settings._field_defaults[key], annotation=kind
        )
        for key, kind in Keywords.__annotations__.items()
    ]
    for function in functions:
        declared = signature(function)
        spelt_out = declared.replace(parameters=[declared.parameters["trees"], *keywords])
        function.__signature__ = spelt_out  # type: ignore[attr-defined]


_spell_out_settings(read, check, supertree)


@cache
def warn_if_uncompiled() -> None:
    if not arrays.COMPILED:
        print(
            "warning: cladeweave is running uncompiled, which is many times slower. Install it "
            "with pip, on a machine with a C compiler.",
            file=sys.stderr,
        )
