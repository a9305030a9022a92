"""Large results delay no interrupt by their collection or their freeing."""

import gc
import weakref

import pytest
from base_rings import algpoly

from sage_algpoly.backend.objects import collector
from sage_algpoly.backend.objects.collector import collector_paused, long_list
from sage_algpoly.engine.kernels.lists import emptied_into_tuple


class Item:
    pass


def is_young(item):
    return any(other is item for generation in (0, 1) for other in gc.get_objects(generation))


def test_a_large_result_is_old_at_once():
    with collector_paused():
        result = [[] for _ in range(2 * collector.MANY_OBJECTS)]
    assert not is_young(result[-1])
    assert gc.isenabled() and gc.get_freeze_count() == 0


def test_what_the_user_has_frozen_stays_frozen():
    try:
        gc.freeze()
        with collector_paused():
            result = [[] for _ in range(2 * collector.MANY_OBJECTS)]
        assert result and gc.get_freeze_count() > 0
    finally:
        gc.unfreeze()


def test_a_collector_that_was_off_stays_off():
    try:
        gc.disable()
        with collector_paused():
            pass
        assert not gc.isenabled()
    finally:
        gc.enable()


def test_a_tuple_that_takes_over_a_list_is_the_only_owner_of_its_items():
    items = [Item(), Item()]
    references = [weakref.ref(item) for item in items]
    result = emptied_into_tuple(items)
    assert result == tuple(reference() for reference in references)
    assert items == [] and emptied_into_tuple(items) == ()
    del result
    assert [reference() for reference in references] == [None, None]


def failed_list(error):
    """A weak reference to an item of a list whose filling ended in this error."""
    with pytest.raises(error), long_list() as items:
        items += (Item() for _ in range(3 * collector.FREED_AT_ONCE))
        reference = weakref.ref(items[0])
        raise error
    return reference


def test_what_an_interrupt_had_no_time_to_free_goes_with_the_next_polyhedron(monkeypatch):
    monkeypatch.setattr(collector, "FREEING_SECONDS", 0)
    reference = failed_list(KeyboardInterrupt)
    assert reference() is not None
    algpoly([(0,), (1,)])
    assert reference() is None


def test_a_list_that_ran_out_of_memory_is_never_kept(monkeypatch):
    monkeypatch.setattr(collector, "FREEING_SECONDS", 0)
    assert failed_list(MemoryError)() is None
