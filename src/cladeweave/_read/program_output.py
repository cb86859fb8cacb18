"""Which of the files that a program writes for one gene holds its result."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from typing import NamedTuple

from cladeweave._base.remarks import Remarks
from cladeweave._base.wording import counted, some_of
from cladeweave._read.files.finding import Source

BEST, SUPPORTED = "best trees without support", "best trees again, with values"
CONSENSUS, SAMPLE = "consensus trees", "samples of the posterior"
REPLICATES, SEARCH = "bootstrap replicates", "start trees and trees from the search"
OTHER = "logs, checkpoints and models"


class Program(NamedTuple):
    name: str
    form: str
    """A file's name, from the name of the run and the kind of file."""
    results: list[tuple[str, str]]
    """The kinds that may stand for a run, best first, as patterns and descriptions."""
    by_products: list[tuple[str, str]]
    common: str = "(?!)"
    """Kinds that say nothing of the program, and count only beside one that does."""


_PROGRAMS = [
    Program(
        "RAxML-NG", r"(?P<run>.*)\.raxml\.(?:{})",
        [("bestTree", BEST), ("support(?:FBP)?", SUPPORTED), (r"support\w+", SUPPORTED),
         (r"consensusTree\w*", CONSENSUS)],
        [("bootstraps", REPLICATES),
         (r"startTree|mlTrees|lastTree\.TMP|bestTreeCollapsed|bestPartitionTrees", SEARCH),
         ("ancestralTree|mutationMapTree", SUPPORTED),
         (r"log|ckp|rba|bestModel|reduced\.\w+|rfDistances|siteLH|ancestral\w+", OTHER)],
    ),
    Program(
        "RAxML", r"RAxML_(?:{})\.(?P<run>.*?)(?:\.RUN\.[0-9]+|\.PARTITION\.[0-9]+)?",
        [("bestTree", BEST), ("bipartitions", SUPPORTED), ("bipartitionsBranchLabels", SUPPORTED),
         ("result", SEARCH), (r"\w+ConsensusTree", CONSENSUS)],
        [("bootstrap", REPLICATES), ("parsimonyTree|randomTree", SEARCH),
         ("info|log|binaryModelParameters|distances|perSiteLLs", OTHER)],
    ),
    Program(
        "IQ-TREE", r"(?P<run>.*?)\.(?:{})",
        [("treefile", BEST), ("contree", CONSENSUS), (r"cf\.tree", SUPPORTED)],
        [("ufboot|boottrees", REPLICATES), ("bionj|parstree|treels|runtrees", SEARCH),
         (r"cf\.tree\.nex|cf\.branch|suptree|tbe\.(?:raw)?tree|timetree\.(?:nwk|nex)", SUPPORTED),
         (r"iqtree|mldist|splits\.nex|uniqueseq\.phy|best_scheme(?:\.nex)?|best_model\.nex|"
          r"cf\.stat|tbe\.stat|timetree\.lsd|sitelh|varsites\.phy|alninfo", OTHER)],
        r"log|ckp|model|rate|state",
    ),
    Program(
        "PhyML", r"(?P<run>.*)_phyml_(?:{})(?:\.txt)?",
        [("tree", BEST)],
        [("boot_trees", REPLICATES), ("rand_trees|trace", SEARCH),
         ("stats|boot_stats|lk", OTHER)],
    ),
    Program(
        "MrBayes", r"(?P<run>.*?)\.(?:{})",
        [(r"con(?:\.tre)?", CONSENSUS), ("trprobs", SAMPLE), (r"run[0-9]+\.t", SAMPLE)],
        [(r"run[0-9]+\.p|[tvlp]stat|mcmc", OTHER)],
        r"t|p|parts|ckp~?|log",
    ),
]  # fmt: skip
_HINT = re.compile(
    r"\.raxml\.|RAxML_|_phyml_|\.(?:treefile|contree|cf\.tree|iqtree|bionj|con|trprobs|run[0-9]+\.t)\b"
)
_COMPRESSED = re.compile(r"\.(?:gz|bz2|xz)$")


class _File(NamedTuple):
    rank: int
    """Among the results; past them for any other file."""
    description: str
    source: int


def best_trees(sources: list[Source], wants_support: bool, remarks: Remarks) -> list[Source]:
    """Of the files found in a folder, one result for each run. Files named outright all stay."""
    left_out: dict[int, str] = {}
    if _HINT.search("\n".join(os.path.basename(source.path) for source in sources)):
        for program in _PROGRAMS:
            runs = _runs(program, sources, wants_support)
            left_out = _by_products(program, runs, sources, remarks) | left_out
    named = [sources[i].path for i in sorted(left_out) if not sources[i].found_in_folder]
    if named:
        remarks.warnings.append(
            f"{some_of(named)} may repeat a gene whose best tree is given too, and would count as "
            "further genes. To read only the best trees, give their folder."
        )
    paths = defaultdict(list)
    for index in sorted(left_out):
        if sources[index].found_in_folder:
            paths[left_out[index]].append(sources[index].path)
    for description, found in paths.items():
        message = f"left out {counted(len(found), 'file')} of {description}: {some_of(found)}."
        if description.endswith(OTHER):
            remarks.notes.append(message)
        else:
            remarks.warnings.append(
                f"{message} Each gene counts once, by its best tree. To read such a file, name it."
            )
    return [s for i, s in enumerate(sources) if i not in left_out or not s.found_in_folder]


def _runs(program: Program, sources: list[Source], wants_support: bool) -> list[list[_File]]:
    results = program.results
    if wants_support and program.name.startswith("RAxML"):  # whose best tree has no values
        results = sorted(results, key=lambda kind: kind[1] != SUPPORTED)
    kinds = [*results, *program.by_products, (program.common, OTHER)]
    choices = "|".join(f"(?P<k{rank}>{pattern})" for rank, (pattern, _) in enumerate(kinds))
    form = re.compile(program.form.replace("{}", choices), re.DOTALL)
    runs = defaultdict(list)
    for index, source in enumerate(sources):
        folder, name = os.path.split(source.path)
        if match := form.fullmatch(_COMPRESSED.sub("", name)):
            rank = next(rank for rank in range(len(kinds)) if match[f"k{rank}"])
            runs[folder, match["run"]].append(_File(rank, kinds[rank][1], index))
    return [files for files in runs.values() if min(files).rank < len(kinds) - 1]


def _by_products(
    program: Program, runs: list[list[_File]], sources: list[Source], remarks: Remarks
) -> dict[int, str]:
    """Where no run has a result, as under '*.ufboot', the by-products are what is wanted."""
    unfinished = [files for files in runs if min(files).rank >= len(program.results)]
    if len(unfinished) == len(runs):
        return {}
    found = [sources[min(files).source] for files in unfinished]
    if paths := [source.path for source in found if source.found_in_folder]:
        remarks.warnings.append(
            f"{program.name} left no best tree in {counted(len(paths), 'run')}, beside "
            f"{some_of(paths)}. Those genes are missing: check that the runs finished."
        )
    left_out = {}
    for files in runs:
        best = min(files).rank
        for rank, description, index in files:
            is_result = rank == best < len(program.results)
            if not is_result and (best < len(program.results) or sources[index].found_in_folder):
                left_out[index] = f"{program.name}'s {description}"
    return left_out
