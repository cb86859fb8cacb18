"""A compiled module must do what its source says when Python runs that."""

import os
import re
import runpy
from array import array
from pathlib import Path

import pytest

from cladeweave._evidence.stability import standings
from cladeweave._prepare.support import weak_edges
from cladeweave._solve.placement import heights
from cladeweave._trees.forest import Forest


@pytest.fixture(params=["compiled", "plain"])
def names_in(request):
    def plain(module):
        source = Path(module.__file__).with_name(module.__name__.rpartition(".")[2] + ".py")
        return runpy.run_path(str(source))

    return vars if request.param == "compiled" else plain


def test_dividing_integers_keeps_the_remainder(names_in):
    # ((A,x),(B,y)) and (A,B): one of the two species of each clade is shared.
    parents, species = [-1, 0, 1, 1, 0, 4, 4, -1, 7, 7], [-1, -1, 0, 2, -1, 1, 3, -1, 0, 1]
    forest = Forest(array("i", [0, 7, 10]), array("i", parents), array("i", species), 4)
    assert names_in(heights)["Sharing"](forest).priorities()[0] == 1.5 * heights.TIED


def test_dividing_by_zero_is_an_error(names_in):
    with pytest.raises(ZeroDivisionError):
        names_in(weak_edges)["divide"](array("d", [1]), 0, 1, 0.0)


def test_no_module_gets_the_division_of_c():
    """One directive decides the cases above and the rounding of negative numbers.

    A module could overrule it, and Cython ignores it in `view[i] /= x`.
    """
    types = [*Path(heights.__file__).parents[2].rglob("*.pxd")]
    assert types
    for source in types + [path.with_suffix(".py") for path in types]:
        assert not re.search(r"cdivision|\] (/|//|%)= ", source.read_text()), source


@pytest.mark.skipif(os.environ.get("CLADEWEAVE_BOUNDS_CHECK") != "1", reason="checks are off")
def test_the_checked_build_checks_the_modules_that_usually_skip_it():
    with pytest.raises(IndexError):
        standings(array("i", [1, 1]), array("i", [0]))
