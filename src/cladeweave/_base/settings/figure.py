"""The setting `figure`: a few words that restyle the drawing."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.errors import InputError, suggestion

CHOICES = {
    "shape": ("lengths", "cladogram"),
    "numbers": ("trees", "percent", "posterior", "quartets", "units", "bootstrap", "none"),
    "pies": ("trees", "quartets", "none"),
    "colours": ("taxa", "groups", "none"),
}


class FigureStyle(NamedTuple):
    """Empty where the data are left to decide."""

    shape: str = "lengths"
    numbers: str = ""
    pies: str = ""
    colours: str = ""


def figure_style(text: str | None) -> FigureStyle:
    """From text such as `cladogram, pies=none`."""
    chosen = {}
    for word in (text or "").replace(",", " ").split():
        key, _, value = word.replace("colors", "colours").rpartition("=")
        if value not in CHOICES.get(key or "shape", ()):
            words = [f"{key}={value}" for key, values in CHOICES.items() for value in values]
            forms = ", ".join(f"{key}={'|'.join(CHOICES[key])}" for key in list(CHOICES)[1:])
            raise InputError(
                f"figure cannot have '{word}'.{suggestion(word, words)} Use cladogram, {forms}."
            )
        chosen[key or "shape"] = value
    return FigureStyle(**chosen)
