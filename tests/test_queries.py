import json
import random
from itertools import product

import pytest

import ringlab as rl
from ringlab.queries import INVARIANTS, NAMES, Condition, parse_query


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("lineal and not bergen", "lineal and not bergen"),
        ("Lineal but NOT Bergen", "lineal and not bergen"),
        ("helly && !lineal || field", "helly and not lineal or field"),
        ("helly ∧ ¬(lineal ∨ field)", "helly and not (lineal or field)"),
        ("(helly or field) and non-lineal", "(helly or field) and not lineal"),
        ("\ufeff((chain))\n", "chain"),
        ("Z-1-convex\xa0and not no cancellations", "z_one_convex and not no_cancellations"),
        ("fully convex or Z–hole–free or Condition P", "fully_convex or z_hole_free or condition_p"),
        ("(field and local) and (chain and open)", "field and local and chain and open"),
    ],
)
def test_spellings(text, read):
    assert str(parse_query(text)) == read


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "a property, not the end"),
        ("lineal and", "column 11"),
        ("linael", "is lineal meant"),
        ("lineal bergen", "'and', 'or' or the end"),
        ("lineal adn bergen", "is and meant"),
        ("(lineal", r"'\)'"),
        ("lineal)", "column 7"),
        ("-lineal", "a property"),
        ("artinian", "the properties are"),
        ("__import__('os').getcwd()", "a property"),
        ("(" * 20_000 + "helly" + ")" * 20_000, "nesting"),
        ("not " * 20_000 + "helly", "nesting"),
        (None, "a query is text"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(text, message):
    with pytest.raises(rl.RinglabError, match=message):
        parse_query(text)


def test_a_raised_limit_still_ends_in_a_message():
    with rl.limits(nesting=10**6), pytest.raises(rl.RinglabError, match="nested"):
        parse_query("(" * 20_000 + "helly" + ")" * 20_000)


def test_a_long_query_is_flat():
    assert parse_query(" and ".join(["helly"] * 20_000)).value(lambda name: True)


def random_formula(rng, depth):
    """Text with few brackets, and its value on ranks: no is 0, undecided 1, yes 2."""
    if not depth:
        name = rng.choice(NAMES[:3])
        return name, 3, lambda ranks: ranks[name]
    level = rng.randrange(3)
    parts = [random_formula(rng, rng.randrange(depth)) for _ in range(1 if level == 2 else 2)]
    texts = [f"({text})" if inner < level else text for text, inner, _ in parts]
    if level == 2:
        return f"not {texts[0]}", level, lambda ranks: 2 - parts[0][2](ranks)
    word, pick = [(" or ", max), (" and ", min)][level]
    return word.join(texts), level, lambda ranks: pick(value(ranks) for *_, value in parts)


def test_values_follow_kleene():
    rng, truths = random.Random(0), (False, None, True)
    for _ in range(200):
        text, _, value = random_formula(rng, 5)
        query = parse_query(text)
        for row in product(range(3), repeat=3):
            ranks = dict(zip(NAMES, row, strict=False))
            assert (
                query.value({name: truths[rank] for name, rank in ranks.items()}.get) is truths[value(ranks)]
            )


def test_any_text_gives_a_query_or_an_error():
    rng, read = random.Random(8), 0
    pieces = [*NAMES, "and", "or", "not", "non-", *"()&|!~-_1 \n\t\0ſİK²é\ud800'\\∧¬", "ſ" * 99]
    for _ in range(1500):
        letters = list(random_formula(rng, 3)[0].replace("local", rng.choice(NAMES)))
        for _ in range(rng.randrange(4)):
            start = rng.randrange(len(letters) + 1)
            letters[start : start + rng.choice([0, 1, 1, 7])] = rng.choice(
                [*pieces, "", chr(rng.randrange(0x3000))]
            )
        try:
            query = parse_query("".join(letters))
        except rl.RinglabError:
            continue
        read += 1
        assert parse_query(str(query)) == query and set(query.names()) <= set(NAMES)
    assert 300 < read < 1200


@pytest.mark.parametrize(
    ("text", "name", "needed"),
    [
        ("lineal and not bergen", "local", True),
        ("chain or bergen", "condition_p", True),
        ("not (not fully_convex or open)", "condition_p", True),
        ("lineal or helly", "local", False),
        ("not lineal", "condition_p", False),
        ("helly and not lineal", "local", False),
    ],
)
def test_what_a_query_needs(text, name, needed):
    assert parse_query(text).needs(name) is needed


@pytest.mark.parametrize("invariant", INVARIANTS)
def test_the_atlas_and_the_ring_agree_on_each_invariant(invariant):
    for entry in rl.atlas([4, 12, 16, 27]):
        stored = entry._invariant(invariant)
        if stored is None:
            assert not Condition(invariant, "!=", 1).holds_in(entry.ring) and not entry.ring.is_local()
        else:
            assert INVARIANTS[invariant](entry.ring) == stored


@pytest.mark.parametrize(
    ("query", "predicate"),
    [
        ("socle_dimension >= 2", lambda R: R.is_local() and R.socle_dimension() > 1),
        ("gorenstein & characteristic ≠ 2", lambda R: R.is_gorenstein() and R.characteristic != 2),
        ("Hilbert function = (1, 2, 1)", lambda R: R.is_local() and R.hilbert_function() == [1, 2, 1]),
        ("factors == 2 and not length<4", lambda R: len(R.local_factors()) == 2 and R.length() >= 4),
        ("not lineal", lambda R: not rl.is_lineal(R)),
    ],
)
def test_a_query_and_its_predicate_find_the_same_rings(query, predicate):
    family = rl.FiniteRings([8, 16])
    by_query, by_function = (rl.search(asked, family, count=None) for asked in (query, predicate))
    afresh = rl.search(query, family, count=None, afresh=True)
    labels = [entry.label for entry in rl.atlas([8, 16], query)]
    assert labels and labels == [f.label for f in by_query] == [f.label for f in by_function]
    assert sorted(labels) == sorted(f.label for f in afresh)
    assert rl.verify(by_query).complete and not rl.verify(by_function).complete


def test_a_false_comparison_in_a_file_is_caught():
    data = json.dumps(rl.search("characteristic = 4").to_dict())
    with pytest.raises(rl.CertificateError, match="characteristic = 8"):
        rl.verify(json.loads(data.replace("characteristic = 4", "characteristic = 8")))


@pytest.mark.parametrize(
    "query", ["length", "length = x", "length = 1,000", "hilbert_function < 2", "1 < length"]
)
def test_a_faulty_comparison_is_refused(query):
    with pytest.raises(rl.ParseError):
        rl.atlas(4, query)


def test_what_a_predicate_cannot_settle_is_undecided(tmp_path):
    found = rl.search(lambda R: rl.Verdict.undecided("no time"), ["Z/4"])
    assert not found.rings and len(found.undecided) == 1
    for predicate in (lambda R: rl.is_lineal(R).answer, lambda R: R.is_local, rl.tangles, rl.classify):
        with pytest.raises(rl.InputError, match="True or False"):
            rl.search(predicate)
    with pytest.raises(rl.InputError, match="store"):
        rl.search(lambda R: True, store=tmp_path / "run.db")
