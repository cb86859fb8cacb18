"""Where the workflow's files are: in the installed package, or else in the checkout."""

from __future__ import annotations

from pathlib import Path

from cladeweave._read.files.finding import Source


def root() -> Path:
    package = Path(__file__).parents[2]
    return package / "_bundle" if (package / "_bundle").is_dir() else package.parents[1]


def example() -> list[Source]:
    """Under paths that do not depend on where the package is, so that results do not either."""
    files = sorted((root() / "resources" / "example").iterdir())
    return [Source(f"example/{file.name}", str(file)) for file in files if file.name[0] != "."]
