"""The library leaves its caller's collection of cycles as it was."""

import gc

import pytest

import cladeweave


@pytest.mark.parametrize("thresholds", [(123, 4, 5), (0, 10, 10)])
def test_the_thresholds_are_put_back_after_a_result_and_after_an_error(thresholds):
    before = gc.get_threshold()
    gc.set_threshold(*thresholds)
    try:
        cladeweave.supertree("((A,B),C); ((A,C),B);").summary()
        with pytest.raises(cladeweave.InputError):
            cladeweave.read("((A,B),(C,(A,D)));")
        assert gc.get_threshold() == thresholds
    finally:
        gc.set_threshold(*before)
