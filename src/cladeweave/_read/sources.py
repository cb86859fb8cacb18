"""What callers may hand over as trees: paths, text, and the objects of other libraries."""

from __future__ import annotations

import os
from collections.abc import Sequence

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._read.files.archives import is_archive, unpack
from cladeweave._read.files.finding import (
    Source,
    find_sources,
    loaded_unless_plain,
    locate,
    printable,
    without_repeats,
)


def tree_sources(trees: Sequence[object], root: str, paths_only: bool, log: Log) -> list[Source]:
    """Trees that are in no file are numbered as if they shared one, named `input`."""
    if not trees:
        raise InputError("no trees were given. Name a file, folder or glob as trees.")
    sources: list[Source] = []
    for entry in trees:
        if isinstance(entry, Source):
            sources.append(entry)
        elif _is_path(entry, root, paths_only):
            sources += find_sources(os.fsdecode(entry), root, log)  # type: ignore[arg-type]
        else:
            sources.append(single_source(entry, root, paths_only, "input"))
    return without_repeats(sources, log)


def with_archives_opened(sources: list[Source], log: Log) -> list[Source]:
    """Each archive gives way to its members, but for copies of the files that lie beside it."""
    opened, loose = [], None
    for source in map(loaded_unless_plain, sources):
        if source.content is None or not is_archive(source):
            opened.append(source)
            continue
        members = unpack(source, log)
        if not members and not source.found_in_folder:
            raise InputError(f"the archive {source.path} holds no file. Pack the trees again.")
        if source.found_in_folder:
            loose = loose or {os.path.basename(other.path) for other in sources}
            if copies := [m.path for m in members if os.path.basename(m.path) in loose]:
                log.warn(
                    "left out {copies:file} of an archive, as copies of files beside it: "
                    "{copies:some}. To read them too, name the archive.",
                    copies=copies,
                )
            members = [m for m in members if os.path.basename(m.path) not in loose]
        opened += members
    return opened


def single_source(entry: object, root: str, paths_only: bool, name: str) -> Source:
    if _is_path(entry, root, paths_only):
        path = os.fsdecode(entry)  # type: ignore[arg-type]
        return Source(printable(path), locate(path, root))
    if is_tree_object(entry):
        from cladeweave._read.formats.object_trees import object_to_newick

        entry = object_to_newick(entry)
    elif hasattr(entry, "read"):
        entry = entry.read()
    if isinstance(entry, str):
        entry = entry.encode(errors="backslashreplace")
    if not isinstance(entry, bytes):
        raise InputError(
            f"cannot read trees from a {type(entry).__name__}. Give paths, Newick text, open files "
            "or trees of Bio.Phylo, DendroPy or ETE."
        )
    return Source(name, content=entry)


def is_tree_object(entry: object) -> bool:
    """Of Bio.Phylo, DendroPy or ETE, told by their attributes so that none need be imported."""
    marks = (("seed_node",), ("traverse", "dist", "children"))
    is_biophylo = hasattr(getattr(entry, "root", None), "clades")
    return is_biophylo or any(all(hasattr(entry, name) for name in own) for own in marks)


def _is_path(entry: object, root: str, paths_only: bool) -> bool:
    if not isinstance(entry, str):
        return isinstance(entry, os.PathLike)
    if paths_only:
        return True
    text = entry.strip()
    looks_like_text = text.startswith(("(", "[&")) or ";" in text or "\n" in text
    if looks_like_text or not text or text.startswith(("#", "<")):
        return bool(text) and os.path.exists(locate(entry, root))
    return True
