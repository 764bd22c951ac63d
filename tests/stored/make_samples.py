"""Pickle what a release hands to its users: `python tests/stored/make_samples.py RELEASE_FOLDER OUTPUT.xz`.

The release's own manual, notebooks and docstrings are run. Each object that they meet is pickled, asked every
question that needs no argument, and pickled again with its caches full. So is each answer. The smallest
samples that between them hold every class, function and attribute are kept, each with its answers.
"""

import contextlib
import doctest
import functools
import inspect
import io
import json
import lzma
import os
import pickle
import pkgutil
import re
import signal
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping
from importlib import import_module
from pathlib import Path

RELEASE, OUTPUT = (Path(argument).resolve() for argument in sys.argv[1:])
sys.path.insert(0, str(RELEASE))
os.environ["MPLBACKEND"] = "Agg"

from portraits import ask, is_ours, plain, questions  # noqa: E402

import ringlab as rl  # noqa: E402

MOST_BYTES = 600_000
EXAMPLE_SECONDS, QUESTION_SECONDS = 8, 0.5
# Objects that no example of a release meets. A line that a release cannot run is passed over.
MORE_EXAMPLES = Path(__file__).with_name("more_examples.txt").read_text(encoding="utf-8").splitlines()


class Survey(pickle.Pickler):
    """A pickler that notes the classes and functions of ringlab that it meets, and their attributes."""

    def __init__(self, thing):
        self.names, self.attributes, file = set(), set(), io.BytesIO()
        super().__init__(file)
        self.dump(thing)
        self.data = file.getvalue()

    def reducer_override(self, thing):
        if hasattr(thing, "__qualname__") and str(getattr(thing, "__module__", "")).startswith("ringlab"):
            self.names.add(f"{thing.__module__}:{thing.__qualname__}")
        elif is_ours(thing):
            self.names.add(f"{type(thing).__module__}:{type(thing).__qualname__}")
            state = getattr(thing, "__dict__", {})
            self.attributes |= {(type(thing), key, type(value)) for key, value in state.items()}
        return NotImplemented


def programs():
    """Each example of the release, as its statements and the names that they start with."""
    parser = doctest.DocTestParser()
    for page in [RELEASE / "README.md", *sorted(RELEASE.glob("docs/*.md"))]:
        blocks = re.findall(r"^```pycon\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
        yield [example.source for example in parser.get_examples("\n".join(blocks))], {}
    for notebook in sorted(RELEASE.glob("notebooks/*.ipynb")):
        cells = json.loads(notebook.read_text("utf-8"))["cells"]
        yield ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"], {}
    for module in pkgutil.walk_packages(rl.__path__, "ringlab."):
        if not module.name.endswith("__main__"):
            for test in doctest.DocTestFinder().find(import_module(module.name)):
                if {test.name.split(".")[-1], test.name.split(".")[-2]} & PUBLIC.keys():
                    yield [example.source for example in test.examples], test.globs
    yield MORE_EXAMPLES, {}


def recording(function):
    @functools.wraps(function)
    def recorded(*arguments, **options):
        result = function(*arguments, **options)
        met.append(result)
        return result

    return recorded


@contextlib.contextmanager
def at_most(seconds):
    def give_up(*_):
        raise TimeoutError

    signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def run(statements, given):
    names = dict(given)
    for statement in statements:
        try:
            with at_most(EXAMPLE_SECONDS):
                exec(compile(statement, "example", "exec" if "\n" in statement.strip() else "single"), names)
        except Exception as error:
            met.append(error)
    met.extend(value for name, value in names.items() if name not in given)


def ours_in(value):
    if is_ours(value):
        yield value
    elif isinstance(value, Mapping):
        yield from ours_in([*value, *value.values()])
    elif isinstance(value, list | tuple | set | frozenset):
        for item in list(value)[:40]:
            yield from ours_in(item)


def survey(thing):
    with contextlib.suppress(Exception):  # What the release could not pickle and load, no user has stored.
        found = Survey(thing)
        pickle.loads(found.data)
        return found if len(found.data) < MOST_BYTES else None


def answers(thing):
    """The questions that get a quick answer, with the answers."""
    found = {}
    for name in questions(thing):
        with contextlib.suppress(Exception), rl.limits(listing=2000), at_most(QUESTION_SECONDS):
            found[name] = ask(thing, name)
    return found


def candidates():
    """Pickles, each with what it holds. Three objects of each make are used, and their answers followed."""
    used, seen = Counter(), {}
    for value in met:
        for thing in ours_in(value):
            if id(thing) in seen or isinstance(thing, Iterator):
                continue
            seen[id(thing)] = thing
            if not (fresh := survey(thing)):
                continue
            yield fresh, {(type(thing), "fresh")}
            make = (type(thing), frozenset(fresh.names))
            used[make] += 1
            if used[make] <= 3:
                met.extend(answers(thing).values())
                if after := survey(thing):
                    yield after, {(type(thing), "used")}


def chosen():
    covered = set()
    for found, marks in sorted(candidates(), key=lambda pair: len(pair[0].data)):
        marks |= found.names | found.attributes
        if not marks <= covered:
            covered |= marks
            thing = pickle.loads(found.data)
            said = {name: plain(answer) for name, answer in answers(thing).items()}
            yield {"class": type(thing).__name__, "pickle": found.data, "answers": said}


def unsampled(samples):
    """The public classes and their subclasses that no sample names. Look into each that is not abstract."""
    named = {name for sample in samples for name in Survey(pickle.loads(sample["pickle"])).names}
    classes = [cls for name, module in PUBLIC.items() if inspect.isclass(cls := getattr(module, name))]
    for cls in classes:
        classes += cls.__subclasses__()
    return {cls for cls in classes if f"{cls.__module__}:{cls.__qualname__}" not in named}


MODULES = [rl, import_module("ringlab.minlin.bergen"), import_module("ringlab.minlin.reductions")]
PUBLIC = {name: module for module in MODULES for name in module.__all__}
met = []

if __name__ == "__main__":
    examples = list(programs())
    for name, module in PUBLIC.items():
        if inspect.isfunction(function := getattr(module, name)):
            setattr(module, name, recording(function))
    sys.displayhook = met.append
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("catalog").symlink_to(RELEASE / "catalog")
        with contextlib.redirect_stdout(io.StringIO()):
            for statements, given in examples:
                run(statements, given)
            samples = list(chosen())
    print("No sample holds:", *sorted(cls.__name__ for cls in unsampled(samples)))
    OUTPUT.write_bytes(lzma.compress(pickle.dumps(samples)))
