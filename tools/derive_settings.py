"""Rewrite the files that derive from the declarations of the settings: derive_settings.py"""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

import yaml
from galaxy_macros import macros

from cladeweave._base.settings.declarations import DECLARED, WORKFLOW_ONLY, Setting, Settings

REPOSITORY = Path(__file__).parents[1]
NOTICE = "Written by tools/derive_settings.py from src/cladeweave/_base/settings/declarations.py."
EVERYTHING: dict[str, tuple[Setting, Any]] = {
    **WORKFLOW_ONLY,
    **{key: (setting, Settings._field_defaults[key]) for key, setting in DECLARED.items()},
}


def schema() -> str:
    """Has the defaults too, because a module import skips config/config.yaml."""
    properties = {}
    for key, (setting, default) in EVERYTHING.items():
        spec = json.loads(json.dumps(setting.kind.schema))
        if default is None:
            types = spec["type"]
            spec["type"] = [*([types] if isinstance(types, str) else types), "null"]
        properties[key] = {
            "description": setting.kind.expected,
            **spec,
            "default": default,
            "x-stage": setting.stage,
            **({"x-file": True} if setting.kind.file_of else {}),
        }
    document = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "description": "Settings of the cladeweave workflow",
        "type": "object",
        "additionalProperties": False,
        "properties": properties,
    }
    return f"# {NOTICE}\n{yaml.safe_dump(document, sort_keys=False, default_flow_style=None)}"


def configuration() -> str:
    lines = ["# The defaults. Paths start from the folder where Snakemake runs."]
    for key, (setting, default) in EVERYTHING.items():
        choices = f": {', '.join(setting.kind.choices)}" if setting.kind.choices else ""
        lines += ["", f"# {setting.help.replace('`', '')}{choices}", f"{key}: {_spelt(default)}"]
    return "\n".join(lines) + "\n"


def manual() -> str:
    rows = ["| key | meaning | default |", "| --- | --- | --- |"]
    for key, (setting, default) in EVERYTHING.items():
        choices = ", ".join(f"`{choice}`" for choice in setting.kind.choices)
        meaning = f"{setting.help}: {choices}" if choices else setting.help
        shown = "none" if default is None else f"`{_spelt(default)}`"
        rows.append(f"| `{key}` | {meaning} | {shown} |")
    page = (REPOSITORY / "config/README.md").read_text(encoding="utf-8")
    return re.sub(r"(?m)(^\|.*\n)+", lambda _: "\n".join(rows) + "\n", page, count=1)


def keywords() -> str:
    fields = "".join(f"    {k}: {s.kind.keyword_type} | None\n" for k, s in DECLARED.items())
    return (
        f'"""The keyword arguments of the library, for type checkers and editors.\n\n'
        f'{NOTICE}\n"""\n\n'
        "from collections.abc import Sequence\n"
        "from typing import Literal, TypedDict\n\n\n"
        f"class Keywords(TypedDict, total=False):\n{fields.replace('object | None', 'object')}"
    )


def _spelt(default: object) -> str:
    return default if isinstance(default, str) else json.dumps(default)


def derived_files() -> dict[str, str]:
    return {
        "workflow/schemas/config.schema.yaml": schema(),
        "config/config.yaml": configuration(),
        "config/README.md": manual(),
        "galaxy/settings.xml": macros(NOTICE),
        "src/cladeweave/_base/settings/keywords.py": keywords(),
    }


if __name__ == "__main__":
    for path, text in derived_files().items():
        (REPOSITORY / path).write_text(text, encoding="utf-8")
