"""The Open Tree Taxonomy: taxonomy.tsv, and beside it synonyms.tsv and forwards.tsv."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._base.wording import excerpt
from cladeweave._prepare.names.checklist import AcceptedNames, settled
from cladeweave._prepare.taxonomy.classification import Classification, empty_classification
from cladeweave._read.files.archives import is_archive, loaded, opened
from cladeweave._read.files.finding import Source

if TYPE_CHECKING:
    from cladeweave._prepare.taxonomy.matching import NameIndex

_HEADERS = {
    "taxonomy": re.compile(rb"uid\t\|\tparent_uid\t\|\tname\t\|\trank\t"),
    "synonyms": re.compile(rb"(?:name\t\|\tuid|uid\t\|\tname)\t\|\ttype\t"),
    "forwards": re.compile(rb"id\treplacement\s"),
}
_ID_IN_LABEL = re.compile(r"(?!.*mrcaott)(?:.*ott)?([0-9]+)")
_SPECIES_RANKS = {"species", "subspecies", "variety", "varietas", "forma", "infraspecificname"}
# What Open Tree leaves out of its own supertree, but for viruses.
_FLAGGED = re.compile(
    r"not_otu|hidden|environmental|barren|was_container|inconsistent|hybrid|merged|major_rank"
)
_NO_SYNONYM = re.compile(r"common name|blast name|acronym|includes|in-part|type material|misappl")


def open_tree_in(source: Source) -> OpenTree | None:
    """If the source is one of the three files, with those of the others that lie beside it."""
    if not (kind := _kind(source)):
        return None
    files = {kind: source}
    for other in [other for other in _HEADERS if other != kind and source.location]:
        for name in (f"{other}.tsv", f"{other}.tsv.gz"):
            path, location = (
                os.path.join(os.path.dirname(own), name) for own in (source.path, source.location)
            )
            if os.path.isfile(location) and _kind(file := loaded(Source(path, location))) == other:
                files.setdefault(other, file)
    if "taxonomy" not in files:
        raise InputError(
            f"{source.path} gives Open Tree's ids, and their names are in its taxonomy.tsv. Put "
            "that file in the same folder."
        )
    return OpenTree(files)


def _kind(source: Source) -> str | None:
    head = b"" if is_archive(source) else opened(source).read(64).removeprefix(b"\xef\xbb\xbf")
    return next((kind for kind, header in _HEADERS.items() if header.match(head)), None)


class OpenTree:
    def __init__(self, files: dict[str, Source]) -> None:
        self.files = files

    def accepted_names(self, keys: Callable[[list[str]], list[str]]) -> AcceptedNames:
        synonyms = [
            (name, uid)
            for name, uid, kind in self._rows("synonyms", "name", "uid", "type")
            if not _NO_SYNONYM.search(kind)
        ]
        name_of = dict(self._rows("taxonomy", "uid", "name") if synonyms else ())
        pairs = ((name, name_of[uid]) for name, uid in synonyms if uid in name_of)
        return settled(pairs, list(name_of.values()), keys)

    def classification(self, index: NameIndex, log: Log) -> Classification:
        """A tip may be a name, an id, or a label that ends in an id, such as `Homo_ott770309`."""
        number, result, flagged = dict[str, int](), empty_classification(), 0
        path = self.files["taxonomy"].path
        for uid, parent, name, rank, flags in self._rows(
            "taxonomy", "uid", "parent_uid", "name", "rank", "flags"
        ):
            # Open Tree lists each parent before its children, which also rules out a circle.
            if parent and parent not in number:
                raise InputError(
                    f"{path}: the parent {parent} of {name} is not listed before it. Give Open "
                    "Tree's file whole and in its own order."
                )
            is_flagged = rank in _SPECIES_RANKS and bool(flags and _FLAGGED.search(flags))
            number[uid] = result.add(
                number.get(parent, -1), name, rank in _SPECIES_RANKS and not is_flagged
            )
            flagged += is_flagged
        if flagged:
            log.note(
                "{path}: {count:name} with flags such as not_otu, hybrid or hidden add no species.",
                path=path,
                count=flagged,
            )
        ids = {name: found[1] for name in index.names if (found := _ID_IN_LABEL.fullmatch(name))}
        if not all(uid in number for uid in ids.values()):
            forwards = dict(self._rows("forwards", "id", "replacement"))
            for name, uid in ids.items():
                seen = set()
                while uid not in number and uid in forwards and uid not in seen:
                    seen.add(uid)
                    ids[name] = uid = forwards[uid]
        result.aliases.extend((name, number[uid]) for name, uid in ids.items() if uid in number)
        return result

    def _rows(self, kind: str, *titles: str) -> Iterator[list[str]]:
        """The cells under those titles. The last may be missing, and is then empty."""
        if (source := self.files.get(kind)) is None:
            return
        separator = "\t" if kind == "forwards" else "\t|\t"
        with opened(source) as stream:
            lines = (line.decode(errors="replace") for line in iter(stream.readline, b""))
            header = next(lines).lstrip("\ufeff").rstrip("\t|\r\n").split(separator)
            columns = [header.index(title) if title in header else len(header) for title in titles]
            least, padding = max(columns[:-1]) + 1, [""] * (len(header) + 1)
            for place, line in enumerate(lines, 2):
                cells = line.rstrip("\t|\r\n").split(separator)
                if len(cells) >= least:
                    cells += padding
                    yield [cells[column] for column in columns]
                elif line.strip():
                    raise InputError(
                        f"{source.path}, line {place}: {excerpt(line)} is not a line of Open "
                        f"Tree's {kind}. Fetch or unpack it again."
                    )
