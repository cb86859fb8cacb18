"""The setting `figure`: a few words that restyle the drawing."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.errors import InputError, suggestion

CHOICES = {
    "layout": ("rows", "fan"),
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
    layout: str = "rows"


def figure_style(text: str | None) -> FigureStyle:
    """From text such as `cladogram, pies=none`."""
    chosen = {}
    for word in (text or "").replace(",", " ").split():
        key, _, value = word.replace("colors", "colours").rpartition("=")
        key = key or ("layout" if value in CHOICES["layout"] else "shape")
        if value not in CHOICES.get(key, ()):
            named = list(CHOICES)[2:]
            words = ["fan", "cladogram", *(f"{k}={own}" for k in named for own in CHOICES[k])]
            forms = ", ".join(f"{key}={'|'.join(CHOICES[key])}" for key in named)
            raise InputError(
                f"figure cannot have '{word}'.{suggestion(word, words)} "
                f"Use fan, cladogram, {forms}."
            )
        chosen[key] = value
    return FigureStyle(**chosen)
