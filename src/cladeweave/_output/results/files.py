"""Every result file but the report and the figure, from the evidence."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from operator import call
from typing import Any, TextIO

from cladeweave._base import progress
from cladeweave._base.parallel import map_in_order
from cladeweave._evidence.evidence import Evidence
from cladeweave._output.results.cells import Cells
from cladeweave._output.results.columns import write_table
from cladeweave._output.results.gene_flow import network
from cladeweave._output.results.tables import TABLES
from cladeweave._output.results.trees import (
    annotated_tree,
    component_trees,
    forced_tree,
    support_tree,
)

NODES_PER_PROCESS = 100_000

Lines = Mapping[str, Iterable[str]]
"""Those of some files, by name."""


def write_results(
    evidence: Evidence,
    summary: dict[str, Any],
    open_result: Callable[[str], AbstractContextManager[TextIO]],
    replicates: Lines,
) -> None:
    """`open_result` may be called in a forked process, and again if that fails.

    The `replicates` are written as they come.
    """

    def write(name: str, text: str) -> None:
        with open_result(name) as stream:
            stream.write(text)

    def tables() -> None:
        cells = Cells(evidence)
        for name, table in TABLES.items():
            progress.report(f"writing {name}.tsv")
            with open_result(f"{name}.tsv") as stream:
                write_table(stream, table(evidence, cells))

    def annotated() -> None:
        write("supertree.annotated.nex", annotated_tree(evidence))

    def others() -> None:
        write("components.nwk", component_trees(evidence))
        write("supertree.forced.nwk", forced_tree(evidence))
        write("supertree.network.nwk", network(evidence))
        exact = evidence.collection.settings.exact_names
        support = evidence.merged.bootstrap or evidence.support
        write("supertree.support.nwk", support_tree(evidence.subject, support, exact))
        write("summary.json", json.dumps(summary, indent=2, ensure_ascii=False) + "\n")
        write("supertree.nwk", evidence.merged.newick())

    parts = [tables, annotated, others]
    map_in_order(call, parts, [evidence.tree.node_count] * len(parts), NODES_PER_PROCESS)
    for name, lines in replicates.items():
        with open_result(name) as stream:
            stream.writelines(lines)
