"""`python -m ringlab` is the `ringlab` command."""

import sys

from ringlab.cli import main

if __name__ == "__main__":
    sys.exit(main())
