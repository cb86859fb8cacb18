"""What the installed release offers to programs. To record it: release_surface.py CHECKOUT"""

import argparse
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import yaml

import cladeweave

CONFLICT = "((A,B),C); ((A,C),B);"
# Options that a command accepts and hides from its help are listed too.
EVERY_OPTION = """
import argparse, runpy
add = argparse._ActionsContainer.add_argument
argparse._ActionsContainer.add_argument = lambda *a, **k: add(*a, **{**k, "help": "."})
runpy.run_module("cladeweave", run_name="__main__")
"""


def library():
    objects = {
        "Trees": cladeweave.read(CONFLICT),
        "Verdict": cladeweave.check(CONFLICT),
        "Supertree": cladeweave.supertree(CONFLICT),
        "Conflict": cladeweave.check(CONFLICT).conflicts[0],
    }
    found = [f"name {name}" for name in cladeweave.__all__ if hasattr(cladeweave, name)]
    for kind, value in objects.items():
        for name in dir(value):
            if not name.startswith("_"):
                member = getattr(value, name)
                found.append(
                    f"{kind}.{name}: {'method' if callable(member) else type(member).__name__}"
                )
    found += [f"Conflict[{i}] is {name}" for i, name in enumerate(cladeweave.Conflict._fields)]
    for name in cladeweave.__all__:
        value = getattr(cladeweave, name)
        if inspect.isfunction(value):
            found.append(f"{name}({next(iter(inspect.signature(value).parameters))})")
        elif inspect.isclass(value) and issubclass(value, Exception):
            found += [f"{name} is a {base.__name__}" for base in value.__mro__[1:-2]]
    return found


def commands():
    found = []
    for command in ("run", "check", "build", "convert"):
        words = [sys.executable, "-c", EVERY_OPTION, command, "--help"]
        text = subprocess.run(words, capture_output=True, text=True, check=True).stdout
        for line in re.findall(r"(?m)^  (-.*?)(?:  |$)", text):
            for flag, choices in re.findall(r"(?<![\w-])(--?[a-z-]+)(?: \{(.*?)\})?", line):
                found += [f"{command} {flag} {choice}".strip() for choice in choices.split(",")]
    return found


def configuration(checkout):
    schema = yaml.safe_load((checkout / "workflow/schemas/config.schema.yaml").read_text())
    found = []
    for key, spec in schema["properties"].items():
        found.append(f"{key} defaults to {json.dumps(spec['default'])}")
        found += [f"{key} may be {choice}" for choice in spec.get("enum", [])]
    return found


def surface(checkout):
    return {"library": library(), "commands": commands(), "configuration": configuration(checkout)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    print(json.dumps(surface(parser.parse_args().checkout), indent=1))
