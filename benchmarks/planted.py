"""Write `rl.random_system` as a file, for other solvers to read.

python benchmarks/planted.py RING UNKNOWNS EQUATIONS ERRORS [--seed S] [--family F] > system.lin
"""

import argparse

import ringlab as rl
from ringlab.minlin.planted import FAMILIES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("ring")
    for size in ("unknowns", "equations", "errors"):
        parser.add_argument(size, type=int)
    parser.add_argument("--seed", type=int, default=1)
    kinds = "\n".join(f"{name}: {meaning}" for name, meaning in FAMILIES.items())
    parser.add_argument("--family", choices=FAMILIES, default="uniform", help=kinds)
    parser.add_argument("--arity", type=int, default=2, help="unknowns in each equation")
    parser.add_argument("--heaviest", type=int, default=1, help="the largest weight")
    try:
        print(rl.random_system(**vars(parser.parse_args())))
    except rl.RinglabError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
