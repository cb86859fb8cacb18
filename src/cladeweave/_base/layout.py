"""The files of a run: those it reads, those it writes, and how to tell them from a user's own.

The Snakefile includes this module as text, so it may import only the standard library.
"""

import glob
import json
import os
import re
import stat
import sys
import zlib
from collections.abc import Container, Iterable, Mapping
from contextlib import suppress
from fnmatch import fnmatchcase
from itertools import chain

WORK_FOLDER = ".cladeweave"

# Each result, with the rule that writes it and its heading and caption in `snakemake --report`.
RESULTS = {
    "supertree.nwk": ("merge", "Supertree", "The rooted supertree on all species, as Newick"),
    "supertree.annotated.nex": ("merge", "Supertree", "With each clade's id and evidence"),
    "supertree.forced.nwk": ("merge", "Supertree", "With only the clades that the input forces"),
    "supertree.support.nwk": ("merge", "Supertree", "Plain Newick, with support as inner labels"),
    "supertree.resolved.nwk": ("merge", "Supertree", "Random binary resolutions, if asked for"),
    "supertree.network.nwk": ("merge", "Supertree", "With the gene flow, as extended Newick"),
    "supertree.bootstrap.nwk": ("merge", "Supertree", "The bootstrap trees, if asked for"),
    "supertree.svg": ("report", "Supertree", "A figure, with the evidence on each branch"),
    "components.nwk": ("merge", "Supertree", "The subtree of each component"),
    "components.tsv": ("merge", "Input", "Each set of trees that shares no species with the rest"),
    "trees.tsv": ("merge", "Input", "What was done to each tree, and how much of it was kept"),
    "names.tsv": ("merge", "Input", "The labels that were read as another name"),
    "clades.tsv": ("merge", "Evidence", "Each clade, with the trees for it and against it"),
    "rejected.tsv": ("merge", "Evidence", "Each input clade that the supertree contradicts"),
    "taxa.tsv": ("merge", "Evidence", "Each higher taxon, and whether it is a clade"),
    "backbone.tsv": ("merge", "Evidence", "Each clade of the backbone, and a test of it"),
    "species.tsv": ("merge", "Evidence", "Each species, with its trees and its instability"),
    "gene_votes.tsv": ("merge", "Evidence", "Each gene's vote on the edges that are in doubt"),
    "gene_flow.tsv": ("merge", "Evidence", "Each event of gene flow: who gave to whom, how much"),
    "outliers.tsv": ("merge", "Evidence", "Species on far too long branches, and odd genes"),
    "report.html": ("report", "Overview", "The answer, the supertree drawn and each conflict"),
    "summary.json": ("merge", "Overview", "The verdict, counts, warnings and settings"),
}

_LOCK = f"{WORK_FOLDER}/lock"
_OPEN_TREE_FILES = ("taxonomy.tsv", "synonyms.tsv", "forwards.tsv")  # read together
_BATCH_JOBS = ("solve", "replicate")
_SINGLE_JOBS = ("read", "split", "merge", "report")
# The folders of what jobs record beside the results, with how each record begins.
_RECORDS = {
    "logs": rb"cladeweave \d\S*\n|\Z",
    "benchmarks": rb"s\th:m:s\t|\Z",
    "checksums": rb'\{\s*"program": "cladeweave"',
}
_JOB_RECORD = re.compile(
    rf"(?s)(.*/|)({'|'.join(_RECORDS)})/"
    rf"(?:{'|'.join(_SINGLE_JOBS)}|\w+/[0-9a-f]{{32}}[-.\w]*)\.(?:log|tsv|json)"
)


def checksum(path: str | os.PathLike[str]) -> str:
    """Quick, since it need only tell an edited or replaced file from ours."""
    value = 0
    with open(path, "rb") as stream:
        while block := stream.read(1 << 20):
            value = zlib.crc32(block, value)
        return f"{stream.tell()}-{value:08x}"


def checksums_file(rule: str) -> str:
    """Not in the work folder, which may be deleted and is left behind by a copy."""
    return f"checksums/{rule}.json"


def checksums_files(rule: str) -> tuple[str, str]:
    """With the place where releases 0.2.0 and 0.3.0 kept them."""
    return checksums_file(rule), f"{WORK_FOLDER}/{rule}.checksums"


def is_result(path: str) -> bool:
    """Whether this very file is a result, as cladeweave wrote it."""
    outdir, name = os.path.split(path)
    if name in RESULTS and os.path.isfile(path):
        for record in checksums_files(RESULTS[name][0]):
            with suppress(OSError, ValueError), open(os.path.join(outdir, record), "rb") as stream:
                sums = json.load(stream)
                if isinstance(sums, dict) and sums.get(name) == checksum(path):
                    return True
    return False


def is_job_record(path: str) -> bool:
    """Whether this is the log, the benchmark or the checksums of one of our jobs."""
    found = _JOB_RECORD.fullmatch(os.path.abspath(path))
    beginning = found and re.match(_RECORDS[found[2]], _head(path))
    if not (found and beginning):
        return False
    # Snakemake removes an empty work folder after a failure, so a record that names us must do.
    return b"cladeweave" in beginning[0] or _is_outdir(found[1])


def is_output_folder(path: str) -> bool:
    """Whether this is, leads to or lies in an output folder, and holds nothing of the user's."""
    if not os.path.isdir(path):
        return False
    above = re.sub(rf"[/](?:{'|'.join(_RECORDS)})(?:/\w+)?$", "", os.path.abspath(path))
    is_ours = _is_outdir(above)
    for folder, folders, names in os.walk(path):
        is_ours = is_ours or _is_outdir(folder)
        folders[:] = [name for name in folders if name[0] != "."]
        files = (os.path.join(folder, name) for name in names if name[0] != ".")
        if not all(is_job_record(file) or is_result(file) for file in files):
            return False
    return is_ours


def objection(outdir: str, input_paths: list[str], jobs: Container[str] = _SINGLE_JOBS) -> str:
    """Why these jobs must not write there, if so. Snakemake deletes a job's outputs, whoever's."""
    existing = os.path.abspath(outdir)
    while not os.path.exists(existing):
        existing = os.path.dirname(existing)
    if not os.path.isdir(existing) or not os.access(existing, os.W_OK):
        return f"cannot write to {outdir}: {existing} is not a writable folder. Set another outdir."
    writers = _writers()
    paths = {name: os.path.join(os.path.realpath(outdir), name) for name in writers}
    for path in input_paths:
        if os.path.realpath(path) in paths.values():
            return f"{path} is input, and would be overwritten. Set another outdir."
    taken = [
        name
        for name, path in paths.items()
        if writers[name] in jobs and os.path.lexists(path)
        if not (is_result(path) or is_job_record(path))
    ]
    for folder in (*_RECORDS, *(f"{kind}/{job}" for kind in _RECORDS for job in _BATCH_JOBS)):
        path = os.path.join(outdir, folder)
        taken += [folder] if os.path.lexists(path) and not os.path.isdir(path) else []
    return ", ".join(taken) and (
        f"{os.path.abspath(outdir)} holds {', '.join(taken)}, which cladeweave did not write or "
        "which was changed since, as far as the checksums there tell. Move that away or set "
        "another outdir."
    )


def is_glob(entry: str, root: str = "") -> bool:
    return bool(re.search(r"[*?[]", entry)) and not os.path.lexists(os.path.join(root, entry))


def files_behind(entry: str, root: str = "", outdir: str = os.devnull) -> list[str]:
    """An entry of the input and all that is read for it, as paths from `root`."""
    entry = os.path.expanduser(entry)
    location = os.path.join(root, entry)
    folder, name = os.path.split(entry)
    paths, patterns = [entry], []
    if os.path.isdir(location):
        patterns = [os.path.join(glob.escape(entry), "*")]
    elif is_glob(entry, root):
        paths, patterns = [], [entry]
    elif ".dmp" in name.lower():  # NCBI's dump is two files side by side
        patterns = [os.path.join(glob.escape(folder), "*.[dD][mM][pP]*")]
    elif name.removesuffix(".gz") in _OPEN_TREE_FILES:
        patterns = [os.path.join(glob.escape(folder), f"{own}*") for own in _OPEN_TREE_FILES]
    found = (glob.glob(pattern, root_dir=root or None, recursive=True) for pattern in patterns)
    for path in sorted(chain.from_iterable(found)):
        location = os.path.join(root, path)
        is_ours = is_named_as_ours(location, outdir) or is_job_record(location)
        if not (is_ours or is_output_folder(location)):
            paths.append(path)
    return paths


def is_named_as_ours(path: str, outdir: str) -> bool:
    """Whether a run in `outdir` writes a result or its checksums there."""
    folder, name = os.path.split(path)
    if os.path.basename(folder) == "checksums" and f"checksums/{name}" in _writers():
        return os.path.realpath(os.path.dirname(folder)) == os.path.realpath(outdir)
    return name in RESULTS and os.path.realpath(folder) == os.path.realpath(outdir)


def would_read(entry: str, path: str) -> bool:
    """Whether a file at `path` would be found by this folder or glob, once both exist."""
    folder = os.path.expanduser(entry)
    pattern: list[str] = []
    while is_glob(folder):
        folder, last = os.path.split(folder)
        pattern.insert(0, last)
    place = os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
    names = os.path.relpath(place, os.path.realpath(folder)).split(os.sep)
    return _fits(names, pattern or ["*"])


def _fits(names: list[str], pattern: list[str]) -> bool:
    """As in `glob`, where no wildcard stands for a hidden name."""
    if not names or not pattern:
        return not names and pattern in ([], ["**"])
    is_open = not names[0].startswith(".") or pattern[0].startswith(".")
    if pattern[0] == "**":
        return _fits(names, pattern[1:]) or (is_open and _fits(names[1:], pattern))
    return is_open and fnmatchcase(names[0], pattern[0]) and _fits(names[1:], pattern[1:])


def file_state(path: str) -> list[int]:
    """What any edit, rename or replacement changes, beginning with the size. Empty if missing."""
    try:
        found = os.stat(path)
    except OSError:
        return []
    if stat.S_ISDIR(found.st_mode):
        return [0]
    return [found.st_size, found.st_ino, found.st_mtime_ns, found.st_ctime_ns]


def warn_of_changes(before: Mapping[str, list[int]], now: Mapping[str, list[int]]) -> list[str]:
    """Given the `file_state` of each input file as a run began, and as it ends."""
    changed = [path for path in {**before, **now} if before.get(path) != now.get(path)]
    # A pipe changes as it is read.
    changed = [path for path in changed if os.path.isfile(path) or not os.path.exists(path)]
    more = f" and {len(changed) - 1:,} more of the input" if len(changed) > 1 else ""
    return [
        f"{path}{more} changed during the run, so the result may not fit the input as it is now. "
        "Run again."
        for path in changed[:1]
    ]


def megabytes(paths: Iterable[str | os.PathLike[str]]) -> float:
    """Roughly, once unpacked."""
    packed = (".gz", ".tgz", ".bz2", ".xz", ".zst", ".zip", ".xlsx")
    files = [os.fspath(path) for path in paths if os.path.isfile(path)]
    return sum(os.path.getsize(f) * (5 if f.endswith(packed) else 1) for f in files) / 1e6


def lock_outdir(outdir: str) -> int:
    """Until the descriptor is closed. Snakemake's own lock is for a working directory."""
    import fcntl

    os.makedirs(os.path.join(outdir, WORK_FOLDER), exist_ok=True)
    lock = os.open(os.path.join(outdir, _LOCK), os.O_WRONLY | os.O_CREAT, 0o666)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(lock)
        raise BlockingIOError(
            f"another run is writing to {outdir}. Wait for it to end, or set another outdir."
        ) from None
    except OSError:  # some cluster file systems have no locks
        print(f"warning: {outdir} cannot be locked. Start no second run in it.", file=sys.stderr)
    os.utime(lock)  # the run's start, by the clock that will date its logs
    return lock


def logged_failure(outdir: str) -> tuple[int, str] | None:
    """The exit code and message of a job that has failed, which may have had no terminal."""
    since = os.path.getmtime(os.path.join(outdir, _LOCK))
    for folder in (os.path.join(outdir, "logs", job) for job in ("", *_BATCH_JOBS)):
        for name in sorted(os.listdir(folder)) if os.path.isdir(folder) else ():
            path = os.path.join(folder, name)
            if is_job_record(path) and os.path.getmtime(path) >= since:
                with open(path, encoding="utf-8", errors="replace") as stream:
                    found = re.search(r"(?ms)^exit code (\d)\n(error: .*)\n", stream.read())
                if found:
                    return int(found[1]), found[2]
    return None


def _writers() -> dict[str, str]:
    """The job that writes each file with a fixed name."""
    writers = {name: writer for name, (writer, *_) in RESULTS.items()}
    writers |= {checksums_file(writer): writer for writer in writers.values()}
    for job in _SINGLE_JOBS:
        writers[f"logs/{job}.log"] = writers[f"benchmarks/{job}.tsv"] = job
    return writers


def _is_outdir(folder: str) -> bool:
    signed = (os.path.join(folder, name) for name in ("logs/read.log", checksums_file("merge")))
    return os.path.isdir(os.path.join(folder, WORK_FOLDER)) or any(
        b"cladeweave" in _head(path)[:30] for path in signed
    )


def _head(path: str) -> bytes:
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return b"?"
    with open(path, "rb") as stream:
        return stream.read(200)
