"""The `cladeweave` command."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Iterable

from cladeweave._base import cores, progress
from cladeweave._base.errors import InputError
from cladeweave._base.layout import file_state, files_behind, warn_of_changes
from cladeweave._base.settings.declarations import DECLARED, Settings
from cladeweave._base.settings.parsing import parse_settings
from cladeweave._front import api, failures, memory, options, output, stages
from cladeweave._output.results.chosen import what_was_chosen
from cladeweave._prepare.collection import Collection
from cladeweave._solve.merge.conflicts import describe_all


@memory.few_collections()
def main(argv: list[str] | None = None) -> int:
    try:
        if argv is None:
            _take_over_the_process()
        return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except Exception as error:
        code, message = failures.explained(error)
    failures.tell(f"error: {message}")  # by now the memory of the failed work is free
    return code


def _take_over_the_process() -> None:
    failures.end_at_ctrl_c()
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # `| head` is no error
    memory.guard_imports()
    memory.reuse_freed_memory()
    # A closed stream's number would go to the next file that we open, and `print` would send
    # warnings to standard output.
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if stream is None:
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)
    sys.stderr = sys.stderr or open(os.devnull, "w", errors="ignore")  # noqa: SIM115


def _dispatch(words: list[str]) -> int:
    if not words or words[0] not in options.COMMANDS:
        options.without_command(words)
    command, words = words[0], words[1:]
    for_snakemake: list[str] = []
    if command == "run" and "--" in words:
        words, for_snakemake = words[: words.index("--")], words[words.index("--") + 1 :]
    arguments = options.parse(command, words)
    settings = parse_settings({key: getattr(arguments, key) for key in Settings._fields})
    cores.limit(_core_count(arguments.cores))
    files = [value for key, value in settings._asdict().items() if DECLARED[key].kind.file_of]
    entries = [*arguments.trees, *filter(None, files)]
    if command == "run":
        from cladeweave._front.workflow.launcher import run_workflow

        return run_workflow(
            arguments.trees, entries, settings, arguments.outdir, for_snakemake, arguments.verbose
        )
    if "-" in entries and sys.stdin is None:
        raise InputError("standard input is closed. Name a file in place of '-'.")
    destination = os.path.expanduser(getattr(arguments, "output", output.STANDARD_OUTPUT))
    before = {path: file_state(path) for entry in entries for path in files_behind(entry)}
    output.check_destination(destination, arguments.trees, before)
    # Asking for the bootstrap is asking for its values.
    with_support = command == "build" and bool(
        arguments.with_support or (settings.bootstrap and not settings.resolutions)
    )
    collection = _prepared(command, arguments.trees, settings, with_support)
    code, lines = _answer(command, collection, with_support)
    _tell("warning", warn_of_changes(before, {path: file_state(path) for path in before}))
    output.write(lines, destination)
    if command == "build":
        failures.tell(what_was_chosen(collection))
    return code


def _core_count(given: str) -> int:
    """0 stands for all."""
    if given != "all" and not (given.isdecimal() and int(given) > 0):
        raise InputError(f"--cores cannot be '{given}'. Give a number from 1 up, or all.")
    return 0 if given == "all" else int(given)


def _prepared(command: str, paths: list[str], settings: Settings, with_support: bool) -> Collection:
    api.warn_if_uncompiled()
    progress.enable()
    if command == "build":
        stages.refuse_foreign_lengths(settings)
    if settings.reference is not None and not with_support:
        _tell("warning", ["reference changes only the tables and the report, which `run` writes."])
    collection = stages.prepare(stages.Input(paths, settings), settings)
    _tell("note", collection.notes)
    _tell("warning", collection.warnings)
    return collection


def _answer(command: str, collection: Collection, with_support: bool) -> tuple[int, Iterable[str]]:
    """The exit code and the output."""
    trees = api.Trees(collection)
    if command == "convert":
        return 0, [trees.newick]
    if command == "check":
        verdict = api.check(trees)
        return 0 if verdict else 1, [f"{verdict}\n"]
    draws = collection.settings.resolutions and not with_support
    if draws and collection.has_samples:
        from cladeweave._front.replicates import first_draw

        result = api.Supertree(collection, first_draw(collection), [], "")
    else:
        result = api.supertree(trees)
    _tell("note", result.notes[len(collection.notes) :])
    _tell("warning", result.warnings[len(collection.warnings) :])
    if result.conflicts:
        policy = collection.settings.on_conflict
        heading = f"the trees are incompatible; the {policy} policy chose among clades."
        _tell("warning", [f"{heading}\n{describe_all(result.conflicts)}"])
    if draws:
        return 0, result._resolutions()
    return 0, [f"{result.support_newick if with_support else result.newick}\n"]


def _tell(kind: str, messages: list[str]) -> None:
    for message in messages:
        failures.tell(f"{kind}: {message}")
