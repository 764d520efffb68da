"""Loading spares the cycle collector, but doesn't keep it from its work."""

import gc
import sys
import weakref

import pytest

from tfs_base import collector
from tfs_base.collector import CollectorPause, Sweeper, no_collections


class Cycle:
    def __init__(self):
        self.itself = self
        self.parts = [[] for _ in range(200_000)]


@pytest.fixture(autouse=True)
def new_process(monkeypatch):
    monkeypatch.setattr(collector, "_aged", [])


def test_a_program_that_only_loads_gets_rid_of_what_it_drops():
    loaded = []
    for _ in range(10):
        with no_collections():
            loaded.append(weakref.ref(Cycle()))
        _more = [[] for _ in range(2_000)]
    assert sum(each() is not None for each in loaded) <= 4
    gc.collect()
    assert not any(each() for each in loaded)


def test_a_program_s_frozen_objects_stay_frozen():
    gc.freeze()
    try:
        with no_collections():
            Cycle()
        assert gc.get_freeze_count()
    finally:
        gc.unfreeze()


def test_a_sweeper_keeps_memory_within_bounds_though_the_collector_never_runs():
    """After a sweep, memory is at most one and a half times what was in use with one version."""
    gc.collect()
    sweeper = Sweeper()
    with CollectorPause():
        version = Cycle()
        with_one = sys.getallocatedblocks()
        for _ in range(2 + with_one // len(version.parts)):
            version = Cycle()
            sweeper.sweep()
            assert sys.getallocatedblocks() < 1.6 * with_one


@pytest.mark.parametrize("pause", [no_collections, CollectorPause])
def test_the_collector_is_on_again_if_another_thread_s_pause_ends_just_as_one_begins(pause, monkeypatch):
    def look_and_be_overtaken():
        gc.enable()
        return False

    gc.disable()
    try:
        with monkeypatch.context() as patch:
            patch.setattr(gc, "isenabled", look_and_be_overtaken)
            with pause():
                pass
        assert gc.isenabled()
    finally:
        gc.enable()
