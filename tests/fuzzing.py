"""Texts that are nearly right."""

PIECES = [
    *"()[]{}<>^*/+-,=.;'\"_\\$|x0129 \n\0²₄−·×⊕αé",
    "Z",
    "GF",
    "ideal",
    "mod",
    r"\frac",
    "\ud800",
    "9" * 30,
]


def mutated(rng, seeds):
    text = rng.choice(seeds)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text) + 1)
        other = rng.choice(seeds)
        piece = rng.choice(["", rng.choice(PIECES), rng.choice(PIECES), other[rng.randrange(len(other)) :]])
        text = text[:start] + piece + text[start + rng.choice([0, 0, 1, 3]) :]
    return text
