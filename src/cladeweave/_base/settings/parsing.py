"""Settings as users give them, checked and converted."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from cladeweave._base.errors import InputError, suggestion
from cladeweave._base.settings.declarations import DECLARED, Settings


def parse_settings(given: Mapping[str, Any]) -> Settings:
    """None or an empty string leaves the default."""
    values = {}
    for key, value in given.items():
        if key not in DECLARED:
            raise InputError(
                f"unknown setting '{key}'.{suggestion(key, DECLARED)} "
                f"The settings are {', '.join(DECLARED)}."
            )
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        if value is not None and not (isinstance(value, str) and not value):
            values[key] = DECLARED[key].kind.convert(key, value)
    return Settings(**values)
