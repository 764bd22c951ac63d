"""Whatever a release could pickle opens whole with a plain `pickle.load`, and answers as it did then.

`make_samples.py` made the samples. A failure here after a rename is mended by a row in `ringlab/stored.py`,
or by a `__setstate__` if the attributes of a class changed.
"""

import dataclasses
import inspect
import io
import lzma
import pickle
import pkgutil
import re
import subprocess
import sys
from functools import cache

import cloudpickle
import pytest

from ringlab.minlin import bergen
from ringlab.stored import MOVED
from tests.reference import DATA
from tests.stored.portraits import agrees, ask, is_ours, plain

RELEASES = ["0e90c81", "a96b7d0"]
SAMPLES = {}
for release in RELEASES:
    path = DATA / "formats" / f"objects-{release}.pickle.xz"
    for sample in pickle.loads(lzma.decompress(path.read_bytes())):
        SAMPLES.setdefault(f"{release}-{sample['class']}", []).append(sample)

# Since the atlas, these families list the same rings in its order and spelling.
for sample in SAMPLES["0e90c81-LocalRings"] + SAMPLES["0e90c81-FiniteRings"]:
    sample["answers"]["__iter__"] = [None] * len(sample["answers"].get("__iter__", [None]))


@cache
def source_of(cls):
    return "".join(inspect.getsource(base) for base in cls.__mro__ if base.__module__.startswith("ringlab"))


def is_offered(thing, name):
    """Whether today's class has such a member. A member that was deleted need not answer."""
    return hasattr(type(thing), name) or re.search(
        rf"self\.{name}\b|^    {name}:", source_of(type(thing)), re.M
    )


def assert_answers(thing, answers):
    for name, then in answers.items():
        if is_offered(thing, name):
            now = plain(ask(thing, name))
            assert agrees(then, now), (name, then, now)


def parts_of(thing):
    """Every object of ringlab that pickling this one meets."""
    found = []

    class Walk(pickle.Pickler):
        def reducer_override(self, part):
            found.append(part)
            return NotImplemented

    Walk(io.BytesIO()).dump(thing)
    return filter(is_ours, found)


def attributes_of(cls):
    """The attributes that today's constructor sets."""
    if dataclasses.is_dataclass(cls):
        return {field.name for field in dataclasses.fields(cls)}
    if not inspect.isfunction(cls.__init__):
        return set()
    assigned = re.findall(r"^ {8}(self\..*?) = ", inspect.getsource(cls.__init__), re.M)
    return set(re.findall(r"self\.(\w+)", " ".join(assigned)))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_opens_whole_and_answers_as_it_did(name):
    for sample in SAMPLES[name]:
        thing = pickle.loads(sample["pickle"])
        for part in parts_of(thing):
            assert [key for key in attributes_of(type(part)) if not hasattr(part, key)] == [], type(part)
        assert_answers(thing, sample["answers"])


@pytest.mark.parametrize("old", MOVED)
def test_each_row_of_the_table_leads_where_it_says(old):
    assert pkgutil.resolve_name(f"ringlab.{old}") is pkgutil.resolve_name(f"ringlab.{MOVED[old]}")


def test_an_old_name_opens_where_ringlab_was_never_imported():
    script = "import pickle, sys; print(list(pickle.load(sys.stdin.buffer).sizes))"
    sample = SAMPLES["0e90c81-FiniteRings"][0]
    done = subprocess.run([sys.executable, "-c", script], input=sample["pickle"], capture_output=True)
    assert done.stdout.decode().strip() == str(list(pickle.loads(sample["pickle"]).sizes)), done.stderr


def test_a_function_that_uses_a_module_of_the_table_can_be_sent_to_a_worker():
    module = bergen
    assert pickle.loads(cloudpickle.dumps(lambda: module.approximate))() is bergen.approximate


def test_no_old_module_hides_a_function_of_its_package():
    for old in MOVED:
        package, _, name = f"ringlab.{old.partition(':')[0]}".rpartition(".")
        assert name not in getattr(pkgutil.resolve_name(package), "__all__", ())
