import zoo

from cladeweave._solve import batches as batches_module
from cladeweave._solve.batches import FEW_JOBS, MAX_OWN_JOBS, SHARED_JOBS, plan_batches


def planned(text):
    collection = zoo.prepared(text)
    return plan_batches(collection.forest, collection.names, collection.components)


def test_large_components_have_their_own_batch_and_the_number_of_batches_is_bounded():
    large = [zoo.ladder_text([f"c{c}n{i}" for i in range(5000)]) for c in range(60)]
    small = [f"((a{c},b{c}),d{c});" for c in range(3000)]
    for count in (3, 60):
        batches = [batch.tolist() for batch in planned("".join(large[:count] + small))]
        assert sorted(tree for batch in batches for tree in batch) == list(range(count + 3000))
        assert sum(len(batch) == 1 for batch in batches) == min(count, MAX_OWN_JOBS)
        assert len(batches) == FEW_JOBS + min(count, MAX_OWN_JOBS)


def test_a_few_components_have_a_batch_each_and_very_many_leaves_share_more(monkeypatch):
    def batch_count(components):
        text = "".join(f"((a{c},b{c}),d{c});" for c in range(components))
        return len(planned(text))

    assert [batch_count(count) for count in (1, 2, FEW_JOBS, 500)] == [1, 2, FEW_JOBS, FEW_JOBS]
    monkeypatch.setattr(batches_module, "MANY_LEAVES", 1500)
    assert batch_count(500) == SHARED_JOBS
