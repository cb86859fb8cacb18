"""In a program's folder, one result stands for each run, and no other file of that run counts."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from typing import NamedTuple

from cladeweave._base.remarks import Log
from cladeweave._base.settings.declarations import Settings
from cladeweave._read.files.compression import compression_of
from cladeweave._read.files.finding import Source

BEST, SUPPORTED = "best trees without support", "best trees again, with values"
DATED = "dated trees"
CONSENSUS, SAMPLE = "consensus trees", "samples of the posterior"
OTHER_TREES, OTHER = "replicates, start trees and copies", "logs, checkpoints and models"


class Program(NamedTuple):
    name: str
    form: str
    """A file's name, from the name of the run and the kind of file."""
    results: list[tuple[str, str]]
    """The kinds that may stand for a run, best first, as patterns and descriptions."""
    signs: str
    """Other kinds that show a run to have begun. Any file with a run's prefix belongs to it."""


_PROGRAMS = [
    Program(
        # ParGenes adds to the name of the run where it maps support.
        "RAxML-NG", r"(?P<run>.*?)(?:\.support(?:\.[a-z]+)?)?\.raxml\.(?:{})",
        [("bestTree", BEST), ("support(?:FBP)?", SUPPORTED), (r"support[A-Za-z0-9]+", SUPPORTED),
         (r"consensusTree\w*", CONSENSUS)],
        ".+",
    ),
    Program(
        "RAxML", r"RAxML_(?:{})\.(?P<run>.*?)(?:\.(?:RUN|PARTITION)\.[0-9]+)?",
        [("bestTree", BEST), ("bipartitions", SUPPORTED), ("bipartitionsBranchLabels", SUPPORTED),
         ("result", OTHER_TREES), (r"\w+ConsensusTree", CONSENSUS)],
        "[A-Za-z]+",
    ),
    Program(
        "IQ-TREE", r"(?P<run>.*?)\.(?:{})",
        [("treefile", BEST), ("contree", CONSENSUS), (r"cf\.tree", SUPPORTED),
         (r"timetree\.nex", DATED)],  # the lengths of timetree.nwk are substitutions
        "iqtree|bionj|mldist|parstree|ufboot|boottrees",
    ),
    Program("PhyML", r"(?P<run>.*)_phyml_(?:{})(?:\.txt)?", [("tree", BEST)], r"\w+"),
    Program(
        "MrBayes", r"(?P<run>.*?)\.(?:{})",
        [(r"con(?:\.tre)?", CONSENSUS), ("trprobs", SAMPLE), (r"(?:run[0-9]+\.)?t", SAMPLE)],
        r"(?:run[0-9]+\.)?p|[tvlp]stat|mcmc",
    ),
    Program(
        "TreeTime", r"(?P<run>)(?:{})",
        [(r"divergence_tree\.nexus", BEST), (r"timetree\.nexus", DATED)],
        r"(?:dates|substitution_rates|outliers)\.tsv|ancestral_sequences\.fasta|auspice_tree\.json"
        r"|(?:molecular_clock|sequence_evolution_model|branch_mutations)\.txt|trace_run\.log"
        r"|(?:timetree|root_to_tip_regression)\.pdf",
    ),
]  # fmt: skip
_HINT = re.compile(
    r"\.raxml\.|RAxML_|_phyml_|\.(?:treefile|contree|cf\.tree|iqtree|bionj|con|trprobs|run[0-9]+\.t)\b"
    r"|\.(?:ckp|mcmc)\b|\.p$|timetree\.nex",
    re.MULTILINE,
)
_COMPRESSED = re.compile(r"\.(?:gz|bz2|xz)$")
_CHECKPOINT = re.compile(r"(?i)[._](?:ckp~?|tmp|log|iqtree|model|info|checkpoint|pdf)(?:\.|$)")
_TREE_END = re.compile(rb"\)[^\s()]*;")
_PARGENES_STEP = re.compile(r"(?:^|/)(?:mlsearch|supports|bootstraps)_run/results(?:/[^/]+)?$")


class _File(NamedTuple):
    rank: int
    """Among the results; past them for any other file."""
    source: int


class _Run(NamedTuple):
    program: Program
    results: list[tuple[str, str]]
    files: list[_File]

    @property
    def is_finished(self) -> bool:
        return min(self.files).rank < len(self.results)


def best_trees(sources: list[Source], settings: Settings, log: Log) -> list[Source]:
    """Of the files found in a folder, one result for each run. Files named outright all stay."""
    if not _HINT.search("\n".join(os.path.basename(source.path) for source in sources)):
        return sources
    runs, left_out = _runs(sources, settings), dict[int, str]()
    for program in _PROGRAMS:
        left_out |= _by_products([run for run in runs if run.program is program], sources, log)
    named = [sources[i].path for i in sorted(left_out) if not sources[i].found_in_folder]
    if named:
        log.warn(
            "{named:some} may repeat a gene whose best tree is given too, and would count as "
            "further genes. To read only the best trees, give their folder.",
            named=named,
        )
    paths = defaultdict(list)
    for index in sorted(left_out):
        if sources[index].found_in_folder:
            paths[left_out[index]].append(sources[index].path)
    for description, found in paths.items():
        message = "left out {files:file} of {kind}: {files:some}."
        if description.endswith(OTHER):
            log.note(message, files=found, kind=description)
        else:
            message += " Each gene counts once, by its best tree. To read such a file, name it."
            log.warn(message, files=found, kind=description)
    return [s for i, s in enumerate(sources) if i not in left_out or not s.found_in_folder]


def _runs(sources: list[Source], settings: Settings) -> list[_Run]:
    paths = [os.path.split(_COMPRESSED.sub("", source.path)) for source in sources]
    runs: dict[tuple[str, str], dict[str, _Run]] = defaultdict(dict)
    unclaimed = dict(enumerate(paths))
    for program in _PROGRAMS:
        results = program.results
        if settings.uses_support and program.name.startswith("RAxML"):  # its best tree has none
            results = sorted(results, key=lambda kind: kind[1] != SUPPORTED)
        if settings.branch_lengths == "ages":
            results = sorted(results, key=lambda kind: kind[1] != DATED)
        kinds = [*(pattern for pattern, _ in results), program.signs]
        choices = "|".join(f"(?P<k{rank}>{pattern})" for rank, pattern in enumerate(kinds))
        form = re.compile(program.form.replace("{}", choices), re.DOTALL)
        for index, (folder, name) in list(unclaimed.items()):
            if match := form.fullmatch(name):
                rank = next(rank for rank in range(len(kinds)) if match[f"k{rank}"])
                own = runs[_PARGENES_STEP.sub("", folder), match["run"]]
                own.setdefault(program.name, _Run(program, results, [])).files.append(
                    _File(rank, index)
                )
                del unclaimed[index]
    for index, (folder, prefix) in unclaimed.items():
        while prefix and (key := (_PARGENES_STEP.sub("", folder), prefix)) not in runs:
            prefix = prefix.rpartition(".")[0]
        if prefix:
            run = max(runs[key].values(), key=lambda run: run.is_finished)
            run.files.append(_File(len(run.results) + 1, index))
    return [run for own in runs.values() for run in own.values()]


def _by_products(runs: list[_Run], sources: list[Source], log: Log) -> dict[int, str]:
    """Where no run has a result, as under '*.ufboot', the by-products are what is wanted."""
    unfinished = [run for run in runs if not run.is_finished]
    if len(unfinished) == len(runs):
        return {}
    found = [sources[min(run.files).source] for run in unfinished]
    if paths := [source.path for source in found if source.found_in_folder]:
        log.warn(
            "{program} left no best tree in {paths:run}, beside {paths:some}. Those genes are "
            "missing: check that the runs finished.",
            program=runs[0].program.name,
            paths=paths,
        )
    left_out = {}
    for run in runs:
        best = min(run.files)
        for file in run.files:
            source, is_result = sources[file.source], file.rank < len(run.results)
            description = run.results[file.rank][1] if is_result else _what_it_holds(source)
            # The chains of one analysis are a single sample.
            stands = is_result and (
                file == best or (file.rank == best.rank and description == SAMPLE)
            )
            if not stands and (run.is_finished or source.found_in_folder):
                left_out[file.source] = f"{run.program.name}'s {description}"
    return left_out


def _what_it_holds(source: Source) -> str:
    """It only chooses between a note and a warning, so a large file is not opened for it."""
    if _CHECKPOINT.search(os.path.basename(source.path)):
        return OTHER
    may_hold_trees = source.content is None or compression_of(source.content)
    return OTHER_TREES if may_hold_trees or _TREE_END.search(source.content or b"") else OTHER
