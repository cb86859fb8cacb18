import inspect

import pytest
from derive_settings import derived_files
from helpers import REPOSITORY

import cladeweave
from cladeweave._base.settings.declarations import Settings


@pytest.mark.parametrize("path", derived_files())
def test_derived_files_are_up_to_date(path):
    committed = (REPOSITORY / path).read_text(encoding="utf-8")
    assert committed == derived_files()[path], "run tools/derive_settings.py"


@pytest.mark.parametrize("function", [cladeweave.read, cladeweave.check, cladeweave.supertree])
def test_the_library_shows_each_setting_as_a_typed_keyword(function):
    _, *keywords = inspect.signature(function).parameters.values()
    assert {keyword.name: keyword.default for keyword in keywords} == Settings._field_defaults
    assert all(keyword.annotation is not keyword.empty for keyword in keywords)
