"""The `cladeweave` command."""

from __future__ import annotations

import argparse
import os
import signal
import sys

from cladeweave._base import cores, progress
from cladeweave._base.errors import CladeweaveError, InputError, suggestion
from cladeweave._base.settings import kinds
from cladeweave._base.settings.declarations import DECLARED, Settings, option
from cladeweave._base.settings.parsing import parse_settings
from cladeweave._base.version import VERSION
from cladeweave._front import api, stages
from cladeweave._solve.merge.conflicts import describe_all

_COMMANDS = {
    "run": "run the Snakemake workflow: supertree, tables and report",
    "check": "say whether the trees are compatible (exit 0) or not (exit 1), and why",
    "build": "write the supertree as Newick",
    "convert": "write the input as the engine sees it, one Newick tree a line",
}


def main(argv: list[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if argv is None:
        # Compiled loops do not look for Ctrl-C, and a closed pipe is no error worth a traceback.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        return _dispatch(words)
    except CladeweaveError as error:
        print(f"error: {error}", file=sys.stderr)
        return error._exit_code
    except MemoryError:
        print("error: out of memory. Use a larger machine or fewer trees.", file=sys.stderr)
        return 2


def _dispatch(words: list[str]) -> int:
    if not words or words[0] not in _COMMANDS:
        return _without_command(words)
    command, words = words[0], words[1:]
    for_snakemake: list[str] = []
    if command == "run" and "--" in words:
        words, for_snakemake = words[: words.index("--")], words[words.index("--") + 1 :]
    parser = _command_parser(command)
    arguments, unknown = parser.parse_known_intermixed_args(words)
    if unknown:
        wrong = unknown[0].partition("=")[0]
        known = [option(key) for key in vars(arguments) if key != "trees"]
        parser.error(f"unknown option '{wrong}'.{suggestion(wrong, known)}")
    settings = parse_settings({key: getattr(arguments, key) for key in Settings._fields})
    cores.limit(_core_count(arguments.cores))
    if command == "run":
        from cladeweave._front.workflow.launcher import run_workflow

        return run_workflow(
            arguments.trees, settings, arguments.outdir, for_snakemake, arguments.verbose
        )
    if not arguments.trees and settings.characters is None:
        parser.error("name the TREES, or give --characters.")
    return _run_in_process(command, arguments.trees, settings)


def _core_count(given: str) -> int:
    """0 stands for all."""
    if given != "all" and not (given.isdecimal() and int(given) > 0):
        raise InputError(f"--cores cannot be '{given}'. Give a number from 1 up, or all.")
    return 0 if given == "all" else int(given)


def _run_in_process(command: str, paths: list[str], settings: Settings) -> int:
    api.warn_if_uncompiled()
    progress.enable()
    if settings.reference is not None:
        _tell("warning", ["reference changes only the tables and the report, which `run` writes."])
    collection = stages.read(paths, settings)
    _tell("note", collection.notes)
    _tell("warning", collection.warnings)
    trees = api.Trees(collection)
    if command == "convert":
        _write(trees.newick)
        return 0
    if command == "check":
        verdict = api.check(trees)
        _write(f"{verdict}\n")
        return 0 if verdict else 1
    result = api.supertree(trees)
    _tell("note", result.notes[len(collection.notes) :])
    _tell("warning", result.warnings[len(collection.warnings) :])
    if result.conflicts:
        heading = (
            f"the trees are incompatible; the {settings.on_conflict} policy chose among clades."
        )
        _tell("warning", [f"{heading}\n{describe_all(result.conflicts)}"])
    _write(f"{result.newick}\n")
    return 0


def _tell(kind: str, messages: list[str]) -> None:
    for message in messages:
        print(f"{kind}: {message}", file=sys.stderr)


def _write(text: str) -> None:
    """Always UTF-8, whatever the locale."""
    try:
        sys.stdout.buffer.write(text.encode())
        sys.stdout.buffer.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would fail again on exit
        raise InputError(
            f"cannot write the output: {error.strerror}. Free some space or write elsewhere."
        ) from None


def _without_command(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="cladeweave",
        usage="cladeweave {run,check,build,convert} TREES... [options]",
        description="Compatibility tests and supertrees for rooted phylogenies.\n\ncommands:\n"
        + "\n".join(f"  {name:9}{purpose}" for name, purpose in _COMMANDS.items()),
        epilog="`cladeweave COMMAND --help` lists the options.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"cladeweave {VERSION}")
    parser.parse_known_args(words[:1])
    if not words:
        parser.error("name a command.")
    parser.error(f"unknown command '{words[0]}'.{suggestion(words[0], _COMMANDS)}")


def _command_parser(command: str) -> argparse.ArgumentParser:
    is_run = command == "run"
    parser = argparse.ArgumentParser(
        prog=f"cladeweave {command}",
        usage="%(prog)s TREES... [options]" + (" [-- SNAKEMAKE ARGS]" if is_run else ""),
        description=_COMMANDS[command],
        allow_abbrev=False,
    )
    stdin = "none for the bundled example" if is_run else "- for standard input"
    parser.add_argument(
        "trees",
        nargs="*",
        metavar="TREES",
        help=f"files, folders or globs in order of rank; {stdin}",
    )
    if is_run:
        parser.add_argument(
            "-o", "--outdir", default="results", metavar="DIR", help="(default: results)"
        )
        parser.add_argument("-v", "--verbose", action="store_true", help="show Snakemake's output")
    parser.add_argument("-c", "--cores", default="all", metavar="N", help="(default: all)")
    for key, setting in DECLARED.items():
        purpose = setting.help.replace("`", "").replace("%", "%%")
        if setting.kind is kinds.FLAG:
            parser.add_argument(option(key), action="store_true", help=purpose)
            continue
        if default := Settings._field_defaults[key]:
            purpose += f" (default: {default})"
        parser.add_argument(option(key), metavar=setting.kind.placeholder, help=purpose)
    return parser
