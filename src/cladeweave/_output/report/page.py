"""Fill the templates."""

from __future__ import annotations

import json
import shlex
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from cladeweave._base.policies import POLICIES
from cladeweave._base.settings.declarations import Settings, option
from cladeweave._base.wording import counted
from cladeweave._evidence.evidence import Evidence
from cladeweave._output.figure import legend, style, svg
from cladeweave._output.figure.numbers import probability
from cladeweave._output.figure.outline import Outliner
from cladeweave._output.report import charts, discordance, lists, methods
from cladeweave._output.report.drawing_rules import all_keys, drawing_rules
from cladeweave._output.report.findings import Findings
from cladeweave._output.report.references import cited_in
from cladeweave._output.report.tree_data import tree_data
from cladeweave._output.report.warnings import warnings_and_notes
from cladeweave._output.report.witnesses import witness
from cladeweave._output.results.summary import answer, percent, setting_used
from cladeweave._prepare.diagnosis import KINDS
from cladeweave._quartets.posterior import WELL_SUPPORTED
from cladeweave._solve.merge.paired_test import REJECTED

MAX_LISTED = 30  # warnings, conflicts and input files
PAGE_ROWS = 10
STYLES = ("report.css", "viewer.css")
SCRIPTS = (
    "elements.js", "tree_model.js", "overview.js", "tree_view.js", "short_names.js",
    "tree_layout.js", "room.js", "arrows.js", "tree_drawing.js", "details.js", "places.js",
    "tree_viewer.js", "printing.js", "tables.js",
)  # fmt: skip


def content(evidence: Evidence, summary: dict[str, Any]) -> dict[str, Any]:
    """All that the page and the figure show, as plain data."""
    collection, outliner = evidence.collection, Outliner(evidence)
    findings = Findings(evidence, outliner, lists.listed_clades(evidence))
    exact, tables = collection.settings.exact_names, lists.tables(evidence, summary, findings)
    found, outline = findings.all(), outliner.outline()
    doubted = discordance.doubted_edges(evidence, findings)
    # Among genes, roots decide only how copies are settled, and BUILD's tree if all agree.
    roots_matter = not doubted or summary["compatible"] or collection.settings.duplicates != "error"
    tree = tree_data(evidence, outliner, findings.mentioned)
    return {
        "summary": summary,
        "sources": methods.sources(collection),
        "input_kind": KINDS[collection.diagnosis.kind],
        "has_characters": methods.character_count(collection) > 0,
        "has_nested_taxa": collection.nested,
        "outline": outline,
        "keys": all_keys(outliner, outline),
        "rules": drawing_rules(outliner, outline),
        "discordance": doubted,
        "roots_matter": roots_matter,
        **warnings_and_notes(evidence, roots_matter),
        "choices": dict(evidence.choices),
        "placed_by": lists.placements(evidence),
        "findings": found,
        "tree": tree,
        "newick": None if tree["sizes"] or collection.reference else evidence.merged.newick(),
        "witnesses": [witness(c, exact) for c in evidence.merged.conflicts[:MAX_LISTED]],
        "tables": tables,
        "plots": charts.plots(evidence),
        "methods": methods.paragraphs(evidence, summary),
    }


def figure(content: dict[str, Any]) -> str:
    return svg.draw(content["outline"])


@cache
def _environment() -> Environment:
    """It keeps the compiled templates, for a program that writes many reports."""
    environment = Environment(
        loader=PackageLoader("cladeweave._output.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        counted=counted, percent=percent, number="{:,}".format, probability=probability
    )
    environment.policies["json.dumps_kwargs"] = {
        "separators": (",", ":"),
        "ensure_ascii": False,
        "default": list,
    }
    return environment


def render(content: dict[str, Any]) -> str:
    summary = content["summary"]
    settings, defaults = summary["settings"], Settings._field_defaults
    return (
        _environment()
        .get_template("report.html")
        .render(
            **content,
            answer=answer(summary),
            rejected_below=REJECTED,
            policy=POLICIES[setting_used(summary, "on_conflict")],
            figure=Markup(figure(content)),
            unforced=legend.unforced,
            marks=style,
            high_posterior=WELL_SUPPORTED,
            references=cited_in(" ".join(content["methods"])),
            command=_command(settings),
            settings={key: _as_text(value) for key, value in settings.items()},
            changed=[key for key, value in settings.items() if value != defaults.get(key, ())],
            max_listed=MAX_LISTED,
            page_rows=PAGE_ROWS,
            style=_assets(STYLES),
            script=_assets(SCRIPTS),
        )
    )


DRAWINGS = {"report.html": render, "supertree.svg": figure}


def _assets(names: tuple[str, ...]) -> Markup:
    folder = files("cladeweave._output.report") / "assets"
    return Markup("\n".join((folder / name).read_text("utf-8") for name in names))


def _command(settings: dict[str, Any]) -> str:
    paths = [f"./{path}" if path.startswith("-") else path for path in settings["trees"] or ()]
    words = ["cladeweave", "run", *paths]
    for key, default in Settings._field_defaults.items():
        if settings[key] != default:
            value = settings[key]
            text = ",".join(map(str, value)) if isinstance(value, list) else value
            words.append(option(key) if value is True else f"{option(key)}={text}")
    return shlex.join([*words, "-o", "results"])


def _as_text(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(str, value)) if len(value) <= MAX_LISTED else f"{len(value):,} paths"
    return value if isinstance(value, str) else "none" if value is None else json.dumps(value)
