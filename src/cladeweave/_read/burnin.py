"""The setting `burnin`, and the files that seem to need it."""

from __future__ import annotations

import re
from itertools import pairwise

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._read.formats.document import Document

# PhyloBayes and BAli-Phy do not name their trees.
CHAIN_FILE = re.compile(r"(?:\.treelist|\bC[0-9]+\.trees)(?:\.gz|\.bz2|\.xz)?$")
_LATE_START = 10  # samples; a chain that starts after more has lost its burn-in already


def trees_to_drop(documents: list[Document], burnin: int | str, remarks: Remarks) -> list[int]:
    samples = [document for document in documents if len(document.marks) > 1]
    if not burnin:
        if chains := [document.name for document in samples if _is_whole_chain(document)]:
            remarks.log.warn(
                "{chains:file} may hold a Markov chain from its start: {chains:some}. Every tree "
                "counts, the unconverged ones too. To drop those, set burnin, for example to 25%.",
                about="tree",
                chains=chains,
            )
        return [0] * len(documents)

    counts = [_count(document, burnin) for document in documents]
    shown = [
        f"{count:,} of {len(document.marks):,} in {document.name}"
        for document, count in zip(documents, counts, strict=True)
        if count
    ]
    remarks.counts["burnin"] += sum(counts)
    if shown:
        remarks.log.note(
            "burnin dropped {tree_count:tree}: the first {shares:some}.",
            tree_count=sum(counts),
            shares=shown,
        )
    elif burnin != "0%":
        remarks.log.warn(
            "burnin dropped no tree. It applies to each file that has several, and a share is "
            "rounded down."
        )
    if joined := [d.name for d in samples if any(a > b for a, b in pairwise(d.generations))]:
        remarks.log.warn(
            "the generations start again within {joined:some}, and burnin applies only to a file's "
            "start. Give each chain as a file of its own.",
            joined=joined,
        )
    if weighted := [d.name for d in samples if d.weights and not d.generations]:
        remarks.log.warn(
            "burnin was applied to the weighted trees of {weighted:some}. A summary such as "
            ".trprobs starts with its most probable trees, and needs no burnin.",
            weighted=weighted,
        )
    return counts


def _count(document: Document, burnin: int | str) -> int:
    trees = len(document.marks)
    if trees < 2:
        return 0
    if isinstance(burnin, str):
        whole, _, decimals = burnin.removesuffix("%").partition(".")
        return trees * int(whole + decimals) // int("100" + "0" * len(decimals))
    if burnin >= trees:
        raise InputError(
            f"burnin={burnin} would drop all {trees:,} trees of {document.path}. It counts trees, "
            "not generations: lower it, or give a share such as 25%."
        )
    return burnin


def _is_whole_chain(document: Document) -> bool:
    generations = document.generations
    if len(generations) < 2:
        return CHAIN_FILE.search(document.path) is not None
    return generations[0] <= _LATE_START * (generations[1] - generations[0])
