"""Objects written as plain data, and read back on demand."""

import copy
import marshal
import pickle
import random
import sys
import threading
from array import array
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

import pytest

from tfs_base.store import Codec, Store, UnstorableError


class Case(Enum):
    NOM = "nom"


class Pair(NamedTuple):
    left: object
    right: object = None


@dataclass(slots=True, eq=False)
class Slotted:
    value: object
    others: list = field(default_factory=list)


@dataclass(frozen=True)
class Frozen:
    value: object


class Plain:
    value = "the class's"

    def __init__(self, value):
        self.value = value


def again(value, **options):
    return Store(**options).load(Store(**options).dump(value))


@pytest.mark.parametrize(
    "value",
    [
        None,
        [1, -2.5, True, "ä\ud800", b"\0", (), {}, {3}, float("inf")],
        Pair(1, Pair([Pair(2)], {"a": (3, Case.NOM)})),
        {Pair(1): 2, 3: Pair(4), (Pair(5),): [6]},
        ({Pair(1)}, frozenset([Pair(2)])),
        {Frozen(Pair(1)): Frozen([Frozen(2)])},
    ],
)
def test_a_value_comes_back_equal_and_of_the_same_classes(value):
    restored = again(value)
    assert restored == value
    assert repr(restored) == repr(value)


def test_the_data_is_what_marshal_reads():
    assert isinstance(marshal.loads(Store().dump(Slotted(Pair(1)))), tuple)


def test_instances_keep_their_identity_in_cycles_and_as_keys():
    first = Slotted(1)
    first.others += [Plain(first), first]
    restored, by_object = again([first, {first.others[0]: "found"}])
    plain, itself = restored.others
    assert itself is restored
    assert plain.value is restored
    assert by_object[plain] == "found"


def test_a_long_chain_needs_no_recursion():
    chain = None
    for _ in range(5_000):
        chain = Slotted(chain)
    restored, length = again(chain), 0
    while restored:
        restored, length = restored.value, length + 1
    assert length == 5_000


def test_only_what_is_used_is_read():
    made = []
    codecs = {
        array: Codec(lambda numbers: [list(numbers)], lambda numbers: made.append(numbers) or array("i", numbers))
    }
    first, second = again([Plain(array("i", [1])), Plain(array("i", [2]))], codecs=codecs)
    assert isinstance(first, Plain)
    assert made == []
    assert second.value == array("i", [2])
    assert made == [[2]]
    assert type(second) is Plain


def test_a_ghost_can_be_changed_copied_pickled_and_stored():
    changed = again(Slotted(1, [2]))
    changed.value = 3
    assert (changed.value, changed.others) == (3, [2])
    assert replace(again(Slotted(1, [2])), value=4).others == [2]
    assert copy.copy(again(Plain(5))).value == 5
    assert pickle.loads(pickle.dumps(again(Plain(6)))).value == 6
    assert again(again(Plain(7))).value == 7


def test_given_objects_and_those_of_a_base_are_referred_to():
    shared = Plain(1)
    base = Store([len])
    base_data = base.dump([shared, len])
    data = Store([abs], base).dump(Plain([shared, len, abs]))

    base = Store([min])
    restored, function = base.load(base_data)
    assert function is min
    assert Store([max], base).load(data).value == [restored, min, max]


def test_what_is_no_data_is_refused():
    class Local:
        pass

    deep = []
    for _ in range(5_000):
        deep = [deep]
    for value in (len, lambda: 0, Plain, object(), threading.RLock(), defaultdict(list), array("i"), Local(), deep):
        with pytest.raises(UnstorableError):
            Store().dump(Plain(value))


def test_threads_that_wake_the_same_ghosts_see_the_same_objects():
    restored = again([Slotted(Plain(number), [number]) for number in range(2_000)])
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            seen = list(pool.map(lambda _: [(each.value, id(each.others)) for each in restored], range(4)))
    finally:
        sys.setswitchinterval(interval)
    assert all(each == seen[0] for each in seen)
    assert [plain.value for plain, _ in seen[0]] == list(range(2_000))


def test_a_container_that_many_share_is_not_written_for_each():
    shared = Pair(random.Random(0).randbytes(10_000), [Case.NOM])
    data = Store().dump([Slotted(shared) for _ in range(1_000)])
    assert len(data) < 3 * 10_000
    assert [each.value for each in Store().load(data)] == [shared] * 1_000


def test_an_empty_slot_stays_empty():
    lacking = Slotted(2)
    del lacking.others
    _whole, restored = again([Slotted(1), lacking])
    assert restored.value == 2 and not hasattr(restored, "others")


class Squares:
    def __init__(self, count):
        self.values = [number * number for number in range(count)]

    @classmethod
    def unabridged(cls, count):
        return cls(count)

    def abridged(self):
        return (len(self.values),) if self.values[0] == 0 else None


def test_an_abridged_instance_is_made_again_and_another_is_stored_whole():
    changed = Squares(3)
    changed.values[0] = 7
    data = Store().dump([Squares(10_000), changed])
    assert len(data) < 1_000
    large, small = Store().load(data)
    assert (large.values[-1], type(large), small.values) == (9_999**2, Squares, [7, 1, 4])
