"""The commands and their options, as `--help` shows them."""

from __future__ import annotations

import argparse
from typing import Any, NoReturn

from cladeweave._base.errors import suggestion
from cladeweave._base.settings import kinds
from cladeweave._base.settings.declarations import DECLARED, Settings, option
from cladeweave._base.version import VERSION

COMMANDS = {
    "run": "run the Snakemake workflow: supertree, tables and report",
    "check": "say whether the trees are compatible (exit 0) or not (exit 1), and why",
    "build": "write the supertree as Newick",
    "convert": "write the input as the engine sees it, one Newick tree a line",
}
TOPICS = {
    "conflict": "conflicts",
    "rooting": "rooting",
    "support": "support and filters",
    "labels": "names",
    "taxa": "higher taxa, species lists and characters",
    "results": "results",
}
_ONLY_FOR_A_SUPERTREE = {
    *("weights", "sources", "clade_weights", "quartet_weights", "reference", "placement", "groups"),
    *(key for key, setting in DECLARED.items() if setting.stage == "merge"),
}
# Every command accepts every setting, so that one list of options can serve them all.
UNUSED = {
    "run": set(),
    "build": {"figure", "groups"},
    "convert": _ONLY_FOR_A_SUPERTREE,
    "check": {*_ONLY_FOR_A_SUPERTREE, "branch_lengths"},
}


def without_command(words: list[str]) -> NoReturn:
    parser = argparse.ArgumentParser(
        prog="cladeweave",
        usage="cladeweave {run,check,build,convert} TREES... [options]",
        description="Compatibility tests and supertrees for rooted phylogenies.\n\ncommands:\n"
        + "\n".join(f"  {name:9}{purpose}" for name, purpose in COMMANDS.items()),
        epilog="`cladeweave COMMAND --help` lists the options.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"cladeweave {VERSION}")
    parser.parse_known_args(words[:1])
    if not words:
        parser.error("name a command.")
    parser.error(f"unknown command '{words[0]}'.{suggestion(words[0], COMMANDS)}")


def parse(command: str, words: list[str]) -> argparse.Namespace:
    parser = _parser(command)
    arguments, unknown = parser.parse_known_intermixed_args(words)
    if unknown:
        wrong = unknown[0].partition("=")[0]
        known = [option(key) for key in vars(arguments) if key != "trees"]
        parser.error(f"unknown option '{wrong}'.{suggestion(wrong, known)}")
    if command != "run" and not arguments.trees and not arguments.characters:
        parser.error("name the TREES, or give --characters.")
    return arguments


def _parser(command: str) -> argparse.ArgumentParser:
    is_run = command == "run"
    parser = argparse.ArgumentParser(
        prog=f"cladeweave {command}",
        usage="%(prog)s TREES... [options]" + (" [-- SNAKEMAKE ARGS]" if is_run else ""),
        description=COMMANDS[command],
        allow_abbrev=False,
    )
    add = parser.add_argument
    stdin = "none for the bundled example" if is_run else "- for standard input"
    purpose = f"files, folders or globs in order of rank; {stdin}"
    add("trees", nargs="*", metavar="TREES", help=purpose)
    if is_run:
        purpose = "where results go (default: results)"
        add("-o", "--outdir", default="results", metavar="DIR", help=purpose)
        add("-v", "--verbose", action="store_true", help="show Snakemake's output")
    elif command != "check":
        purpose = "write to this file in place of standard output"
        add("-o", "--output", default="-", metavar="FILE", help=purpose)
    if command == "build":
        purpose = "write plain Newick with support as inner labels, as in supertree.support.nwk"
        add("--with-support", action="store_true", help=purpose)
    add("-c", "--cores", default="all", metavar="N", help="how many cores to use (default: all)")

    groups = {topic: parser.add_argument_group(title) for topic, title in TOPICS.items()}
    for key, setting in DECLARED.items():
        add = groups[setting.topic].add_argument
        purpose = setting.help.replace("`", "").replace("%", "%%")
        if default := Settings._field_defaults[key]:
            purpose += f" (default: {default})"
        if key in UNUSED[command]:
            purpose = argparse.SUPPRESS
        if setting.kind is kinds.FLAG:
            add(option(key), action="store_true", help=purpose)
        else:
            action: Any = _Once if setting.kind.file_of else "store"
            add(option(key), action=action, metavar=setting.kind.placeholder, help=purpose)
    return parser


class _Once(argparse.Action):
    """A second file would take the place of the first, in silence."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        given: argparse.Namespace,
        value: object,
        option_string: object = None,
    ) -> None:
        if getattr(given, self.dest, None) not in (None, value):
            parser.error(f"{option(self.dest)} is given twice, and takes one file. Join the two.")
        setattr(given, self.dest, value)
