"""A new pickle names only `restore` and the public errors, and gives back all that the object knew."""

import contextlib
import copy
import copyreg
import dataclasses
import pickle
import pickletools
import re
import subprocess
import sys
from pathlib import Path

import pytest

import ringlab as rl
from ringlab import stored
from ringlab.minlin.majority import Instance, Round
from tests.stored.portraits import ask, plain, questions
from tests.stored.test_old_pickles import SAMPLES, assert_answers


def modules_in(data):
    """Protocol 3 writes out the module of each name."""
    names = (argument for opcode, argument, _ in pickletools.genops(data) if opcode.name == "GLOBAL")
    return {name for name in names if name.startswith("ringlab") and not name.startswith("ringlab.errors ")}


def again(thing):
    data = pickle.dumps(thing, protocol=3)
    assert modules_in(data) <= {"ringlab.stored restore"}
    return pickle.loads(data)


# Only the insides of a ring lead to these two, and no result holds them.
@pytest.mark.parametrize("name", [name for name in SAMPLES if not name.endswith(("Echelon", "_BitSpace"))])
def test_each_kind_of_object_pickles_before_and_after_use(name):
    for sample in SAMPLES[name]:
        thing = pickle.loads(sample["pickle"])
        assert_answers(again(thing), sample["answers"])
        assert_answers(thing, sample["answers"])
        assert type(again(thing)) is type(thing)


def system():
    return rl.System("(Z/4)[x]/(x^2)", ["u + v = x", "u = 1", "v = 1", "2*w = u - 1"])


FRESH = {
    "report": lambda: rl.classify("GF(2)[x,y]/(x^3, x*y, y^2) x Z/9"),
    "undecided report": lambda: rl.classify("R_KNT", time_limit=0),
    "witness": lambda: rl.bergen_witness("(Z/4)[x]/(2*x, x^2)"),
    "solution": lambda: rl.solve(system()),
    "approximation": lambda: rl.solve(rl.System("Z/8", ["u = 1", "u = 2*v"]), method="bergen", seed=0),
    "proof": lambda: rl.prove_optimum(rl.solve(system())),
    "census": lambda: rl.take_census(rl.LocalRings(8)),
    "search": lambda: rl.search("not lineal"),
    "verification": lambda: rl.verify(rl.take_census(["Z/4", "Z/6"]).to_dict()),
    "automorphisms": lambda: rl.automorphism_group("GF(4)[x]/(x^3)"),
    "units": lambda: rl.ring("GF(9)[x]/(x^3)").unit_group(),
    "field with a name": lambda: rl.ring("GF(8, 'a')[y]/(y^2)")("a*y"),
    "subring": lambda: rl.subring(rl.ring("GF(2)[t]/(t^6)"), "t^2, t^3").inclusion,
    "staircase": lambda: rl.staircase("R_APX"),
}


@pytest.mark.parametrize("name", FRESH)
def test_what_this_version_makes_answers_the_same_after_pickling(name):
    thing = FRESH[name]()
    unused, answers = again(thing), {}
    for question in questions(thing):
        with contextlib.suppress(rl.RinglabError):
            answers[question] = plain(ask(thing, question))
    for other in (unused, again(thing), copy.deepcopy(thing)):
        assert_answers(other, answers)
        assert repr(other) == repr(thing)


def test_a_ring_and_an_element_are_stored_as_their_text():
    data = pickle.dumps(rl.ring("(Z/4)[x]/(x^2)")("x + 3"))
    texts = [argument for _, argument, _ in pickletools.genops(data) if isinstance(argument, str)]
    assert texts == ["ringlab.stored", "restore", "element", "ring", "(Z/4)[x]/(x^2)", "3 + x"]


def test_what_was_made_under_wider_limits_opens_under_narrow_ones():
    element = rl.ring("GF(2)[x]/(x^40)")("x^39")
    data = pickle.dumps([element, rl.classify(element.ring)])
    with rl.limits(dimension=2, exponent=2, text_length=2):
        loaded, report = pickle.loads(data)
    assert loaded == element and report.ring == element.ring


def test_a_pickle_of_a_later_version_is_refused():
    for kind, version in [("ring", stored.VERSION + 1), ("sheaf", stored.VERSION)]:
        with pytest.raises(rl.InputError, match="upgrade ringlab"):
            stored.restore(kind, version, ())


def test_every_kind_is_found_where_ringlab_was_never_imported():
    script = "from ringlab import stored; stored._import_until_known(''); print(sorted(stored._BUILDERS))"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    for path in Path(rl.__file__).parent.rglob("*.py"):
        for kind in re.findall(r'storable\(\s*"(.*?)"', path.read_text(encoding="utf-8")):
            assert repr(kind) in done.stdout


def test_every_record_that_a_certificate_holds_has_a_kind():
    stored._import_until_known("")
    classes = [rl.Certificate]
    for cls in classes:
        classes += [new for new in cls.__subclasses__() if new.__module__.startswith("ringlab.")]
    for cls in filter(dataclasses.is_dataclass, classes):
        names = re.findall(r"\w+", " ".join(str(field.type) for field in dataclasses.fields(cls)))
        held = [getattr(sys.modules[cls.__module__], name, None) for name in names]
        records = [part for part in held if dataclasses.is_dataclass(part) and part not in classes]
        assert [record for record in records if record not in copyreg.dispatch_table] == [], cls
        classes += records  # They may hold others.


def test_an_instance_of_the_dichotomy_gives_the_same_round():
    instance, _ = Instance.of(rl.System("Z/4", ["u = v", "u = 3*v", "2*u = 2"]))
    assert repr(Round(again(instance), k=1)) == repr(Round(instance, k=1))
