"""The array helpers against lists."""

from array import array
from random import Random

from cladeweave._trees import arrays


def random_lists():
    for seed in range(100):
        rng = Random(seed)
        yield rng, [rng.randint(-1, 6) for _ in range(seed % 30)]


def test_gathering_gives_minus_one_for_a_negative_index():
    for rng, indices in random_lists():
        values = [rng.randrange(99) for _ in range(7)]
        found = arrays.gather(array("i", values), array("i", indices))
        assert list(found) == [values[i] if i >= 0 else -1 for i in indices]


def test_scattering_undoes_gathering():
    for rng, values in random_lists():
        places = array("i", rng.sample(range(len(values)), len(values)))
        gathered = arrays.gather_reals(array("d", values), places)
        assert list(gathered) == [values[place] for place in places]
        assert list(arrays.scatter_reals(gathered, places)) == values


def test_finding_counting_and_grouping_by_key():
    for _, keys in random_lists():
        given, groups = array("i", keys), arrays.Groups(array("i", keys), 7)
        assert list(arrays.tally(given, 7)) == list(map(keys.count, range(7)))
        assert list(arrays.marked(given)) == [i for i, key in enumerate(keys) if key]
        for wanted in range(7):
            indices = [i for i, key in enumerate(keys) if key == wanted]
            assert list(groups.of(wanted)) == list(arrays.indices_of(given, wanted)) == indices
            assert list(arrays.where(given, wanted)) == [key == wanted for key in keys]
            assert list(arrays.where_not(given, wanted)) == [key != wanted for key in keys]
