"""NCBI's dump: nodes.dmp has each taxon's parent and rank, and names.dmp its names."""

from __future__ import annotations

import os
import re
from array import array
from codecs import BOM_UTF8
from collections.abc import Iterator
from itertools import compress
from typing import IO, TYPE_CHECKING, Any

from cladeweave._base.errors import InputError
from cladeweave._base.wording import excerpt
from cladeweave._prepare.taxonomy.classification import Classification
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._prepare.taxonomy.numbering import DumpLines
from cladeweave._read.files.archives import members, opened
from cladeweave._read.files.finding import Source
from cladeweave._trees.arrays import Ints, marked

if TYPE_CHECKING:
    from numpy.typing import NDArray

NODES, NAMES, MERGED = "nodes.dmp", "names.dmp", "merged.dmp"
_ARCHIVE_LIMIT = 1 << 33  # the full dump has several large files that are not read
_CHUNK = 1 << 22
_FIELDS = {NODES: 3, NAMES: 4, MERGED: 2}
_SCIENTIFIC = (b"scientific name",)
_SYNONYMS = (b"synonym", b"equivalent name", b"genbank synonym")
_SPECIES_RANKS = (b"species", b"subspecies", b"varietas", b"forma", b"strain")


def dump_files(source: Source) -> list[Source]:
    """The two files and any list of merged ids, if `source` is one of them or their folder;
    otherwise none."""
    path, location = source.path, source.location
    if os.path.basename(location).removesuffix(".gz") in (NODES, NAMES):
        path, location = os.path.dirname(path), os.path.dirname(location)
    elif not os.path.isdir(location):
        return []
    files = []
    for name in (NODES, NAMES, MERGED):
        there = [n for n in (name, f"{name}.gz") if os.path.exists(os.path.join(location, n))]
        if not there and name != MERGED:
            raise InputError(
                f"{os.path.join(path, name)} does not exist. As a taxonomy, NCBI's dump needs "
                f"{NODES} and {NAMES} in one folder or archive."
            )
        files += [Source(os.path.join(path, n), os.path.join(location, n)) for n in there[:1]]
    return files


def holds_dump(archive: Source) -> bool:
    return any(name.endswith(".dmp") for name, _ in members(archive, _ARCHIVE_LIMIT, []))


def classification_of_dump(files: list[Source], index: NameIndex, is_used: bool) -> Classification:
    """`files` are the two, or one archive. With `is_used`, only lineages of the trees' names."""
    dump = _Dump(index)
    for kind, path, stream in _streams(files):
        add = {NODES: dump.add_nodes, NAMES: dump.add_names, MERGED: dump.add_merged}[kind]
        lines_before = 0
        for text in _whole_lines(stream):
            add(lines := DumpLines(text, _FIELDS[kind]))
            if lines.bad < len(text):
                before = text.count(b"\n", 0, lines.bad)
                line = text.split(b"\n")[before].decode(errors="replace").rstrip("\r")
                raise InputError(
                    f"{path}, line {lines_before + before + 1}: {excerpt(line)} is not a line of "
                    f"NCBI's {kind}. Fetch or unpack the dump again."
                )
            lines_before += text.count(b"\n")
    if not (dump.ids and dump.named):
        raise InputError(
            f"{files[0].path}: {NAMES if dump.ids else NODES} is missing or empty. Fetch NCBI's "
            "taxdump again."
        )
    return dump.classification(files[0].path, is_used)


def _streams(files: list[Source]) -> Iterator[tuple[str, str, IO[bytes]]]:
    if len(files) == 1:
        for name, stream in members(files[0], _ARCHIVE_LIMIT, []):
            if os.path.basename(name) in _FIELDS:
                yield os.path.basename(name), f"{files[0].path}/{name}", stream
    else:
        for kind, file in zip((NODES, NAMES, MERGED), files, strict=False):
            yield kind, file.path, opened(file)


def _whole_lines(stream: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := stream.read(_CHUNK) or (rest and b"\n"):
        whole, newline, rest = (rest + chunk).rpartition(b"\n")
        yield (whole + newline).removeprefix(BOM_UTF8)


class _Dump:
    """Millions of names are held as a few long strings, and only the wanted ones are cut out."""

    def __init__(self, index: NameIndex) -> None:
        self.index = index
        self.ids, self.parents, self.is_species = array("q"), array("q"), array("i")
        self.named, self.name_blocks = array("q"), list[str]()
        self.matched = [int(name) for name in index.names if re.fullmatch("[0-9]{1,18}", name)]
        self.aliases = [(str(taxon), taxon) for taxon in self.matched]

    def add_nodes(self, lines: DumpLines) -> None:
        self.ids += lines.numbers(0)
        self.parents += lines.numbers(1)
        self.is_species += lines.among(2, _SPECIES_RANKS)

    def add_merged(self, lines: DumpLines) -> None:
        for old, new in zip(lines.numbers(0), lines.numbers(1), strict=True):
            if str(old) in self.index.by_key:
                self.matched.append(new)
                self.aliases.append((str(old), new))

    def add_names(self, lines: DumpLines) -> None:
        ids = lines.numbers(0)
        if scientific := marked(lines.among(3, _SCIENTIFIC)):
            self.named.extend(map(ids.__getitem__, scientific))
            self.name_blocks.append(lines.joined(1, scientific))
            self.matched += (ids[line] for _, line in self._known(self.name_blocks[-1], scientific))
        if synonyms := marked(lines.among(3, _SYNONYMS)):
            for name, line in self._known(lines.joined(1, synonyms), synonyms):
                self.matched.append(ids[line])
                self.aliases.append((name, ids[line]))

    def _known(self, block: str, lines: Ints) -> list[tuple[str, int]]:
        """The names that the trees have, each with its line."""
        names, renamer = block.split("\n"), self.index.renamer
        is_known = map(self.index.by_key.__contains__, renamer.keys(renamer.apply_synonyms(names)))
        return [(names[i], lines[i]) for i in compress(range(len(names)), is_known)]

    def classification(self, path: str, is_used: bool) -> Classification:
        import numpy as np

        ids = np.array(self.ids)
        by_id = np.argsort(ids)
        rising = ids[by_id]

        def rows_of(taxa: Any) -> NDArray[np.intp]:
            wanted = np.array(taxa, np.int64)
            order, rows = np.argsort(wanted), np.empty(len(wanted), np.intp)  # for the cache
            rows[order] = by_id[np.minimum(np.searchsorted(rising, wanted[order]), len(ids) - 1)]
            return np.where(ids[rows] == wanted, rows, -1)

        parent = rows_of(self.parents)
        if parent.min() < 0:
            raise InputError(
                f"{path}: {NODES} lacks taxon {self.parents[parent.argmin()]}, the parent of "
                f"{ids[parent.argmin()]}. The file may be cut off; fetch it again."
            )
        keep = np.full(len(ids) + 1, not is_used)  # the last entry stands for unknown ids
        keep[rows_of(self.matched)] = True
        is_root, above = parent == np.arange(len(ids)), parent
        for _ in range(len(ids).bit_length()):  # each pass doubles the reach
            if is_root[above].all():
                break
            keep[above[keep[:-1]]] = True
            above = above[above]
        if not is_root[above].all():
            raise InputError(
                f"{path}: in {NODES} the lineage of taxon {ids[is_root[above].argmin()]} runs in a "
                "circle. Fetch the dump again."
            )
        keep[above[keep[:-1]]], keep[-1] = True, False
        number = np.where(keep, np.cumsum(keep) - 1, -1)
        rows = np.flatnonzero(keep)
        is_leaf = np.bincount(parent[~is_root], minlength=len(ids)) == 0
        is_species = np.array(self.is_species, bool)
        is_species |= is_leaf & (is_species[parent] | ~is_species.any())
        aliased = number[rows_of([taxon for _, taxon in self.aliases])].tolist()
        return Classification(
            array("i", np.where(is_root, -1, number[parent])[rows].tolist()),
            self._names(number[rows_of(self.named)], ids[rows], path),
            array("i", is_species[rows].tolist()),
            [(name, t) for (name, _), t in zip(self.aliases, aliased, strict=True) if t >= 0],
        )

    def _names(self, numbers: NDArray[Any], ids: NDArray[Any], path: str) -> list[str]:
        """`numbers` has the taxon of each scientific name, or -1 if it is not wanted."""
        names, low = [""] * len(ids), 0
        for block in self.name_blocks:
            texts = block.split("\n")
            own = numbers[low : low + len(texts)]
            for i in (own >= 0).nonzero()[0].tolist():
                names[own[i]] = texts[i]
            low += len(texts)
        if "" in names:
            raise InputError(
                f"{path}: {NAMES} has no scientific name for taxon {ids[names.index('')]}. The "
                f"file may be cut off, or of another release than {NODES}; fetch both again."
            )
        return names
