"""The first step: every input file is taken into memory. No later step opens one."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._base.settings.declarations import Settings
from cladeweave._read.files.archives import loaded
from cladeweave._read.files.finding import Source, locate
from cladeweave._read.files.tables import Table, read_rows
from cladeweave._read.program_output import best_trees
from cladeweave._read.sources import single_source, tree_sources, with_archives_opened
from cladeweave._read.tables.objects import source_of_frame, table_of_object

if TYPE_CHECKING:
    from cladeweave._prepare.taxonomy.open_tree import OpenTree

_LIKE_A_FILE = re.compile(r"(?i)[.~]*/.*|.*\.(?:txt|csv|tsv|tab|xlsx?|li?st)(?:\.(?:gz|bz2|xz))?")


class Input:
    """What the user gave, whatever the policy. Relative paths start from `root`."""

    def __init__(
        self, trees: Sequence[object], settings: Settings, root: str = "", paths_only: bool = True
    ) -> None:
        self._root, self._paths_only, self._encoding = root, paths_only, settings.encoding
        self.log = Log()
        self.working_directory = ""
        with suppress(FileNotFoundError):  # it may have been deleted
            self.working_directory = os.getcwd()
        named = [os.fspath(entry) for entry in trees if isinstance(entry, str | os.PathLike)]
        are_files = len(named) == len(trees) and not any(";" in entry for entry in named)
        self.paths = named if are_files else []
        """As they were given, if all the trees are in files."""
        given = {
            key: getattr(settings, key) for key in ("synonyms", "species_list", "weights", "groups")
        }
        self.excluded, given["exclude"] = self._names_or_table(settings.exclude)
        self.open_trees: dict[str, OpenTree] = {}
        """For `synonyms` and `taxonomy`, if that is what they name."""
        tables = {key: self._table(key, own) for key, own in given.items() if own is not None}
        self.tables = {key: table for key, table in tables.items() if table is not None}
        self.dump: list[Source] = []
        """The files of the taxonomy, if it is NCBI's and not packed."""
        self.sources: dict[str, Source] = {}
        for key in ("taxonomy", "characters", "reference", "backbone"):
            if (own := getattr(settings, key)) is not None:
                self.sources[key] = self._source(key, own)
        self.trees = self._trees(trees, settings) if trees or settings.characters is None else []
        self._refuse_missing_lists()

    def _names_or_table(self, given: object) -> tuple[list[str], object]:
        """`exclude` lists names, or is a table of them."""
        names: list[str] = []
        if isinstance(given, list | tuple | set | frozenset):
            names = [str(entry).strip() for entry in sorted(given, key=str)]
            given = names[0] if len(given) == 1 else None
        if (
            isinstance(given, str)
            and "\n" not in given
            and not os.path.isfile(locate(given, self._root))
        ):
            return names or given.split(","), None
        return names, given

    def _refuse_missing_lists(self) -> None:
        """A file among the entries of `exclude` must be one of trees."""
        for entry in filter(_LIKE_A_FILE.fullmatch, map(str.strip, self.excluded)):
            file = re.sub(r":[^/]*$", "", entry)
            if not any(f"/{tree.path}".endswith(f"/{file.lstrip('/')}") for tree in self.trees):
                exists = os.path.isfile(locate(entry, self._root))
                raise InputError(
                    f"exclude names the file {entry} among other entries. Put them all in one file."
                    if exists
                    else f"exclude names the file {entry}, which does not exist. Check the path."
                )

    def _table(self, key: str, given: object) -> Table | None:
        """The library may give the content, a data frame, a dict or a list in place of a path."""
        if not isinstance(given, str | bytes):
            return table_of_object(key, given, self.log)
        is_path = isinstance(given, str) and (self._paths_only or "\n" not in given)
        source = loaded(single_source(given, self._root, is_path, key))
        if key == "synonyms" and self._is_open_tree(key, source):
            return None
        return read_rows(source, self._encoding, self.log)

    def _is_open_tree(self, key: str, source: Source) -> bool:
        from cladeweave._prepare.taxonomy.open_tree import open_tree_in

        if found := open_tree_in(source):
            self.open_trees[key] = found
        return found is not None

    def _source(self, key: str, given: object) -> Source:
        source = source_of_frame(key, given) or single_source(
            given, self._root, self._paths_only, key
        )
        if key == "taxonomy":
            from cladeweave._prepare.taxonomy.ncbi import dump_files

            self.dump = list(map(loaded, dump_files(source)))
            if not self.dump:
                self._is_open_tree(key, source := loaded(source))
            return source
        return loaded(source)

    def _trees(self, trees: Sequence[object], settings: Settings) -> list[Source]:
        sources = tree_sources(trees, self._root, self._paths_only, self.log)
        # A taxonomy or table that lies in the folder of trees is not one of the trees.
        paths = [table.path for table in self.tables.values()]
        paths += [source.path for source in (*self.sources.values(), *self.dump)]
        paths += [file.path for own in self.open_trees.values() for file in own.files.values()]
        if others := {os.path.realpath(locate(path, self._root)) for path in paths}:
            sources = [
                s
                for s in sources
                if not (s.found_in_folder and os.path.realpath(s.location) in others)
            ]
        sources = with_archives_opened(sources, self.log)
        return list(map(loaded, best_trees(sources, settings, self.log)))
