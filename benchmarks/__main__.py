"""`python -m benchmarks [SECTION ...]`, or `--against COMMIT`. Exits 1 if a target is missed."""

import argparse
import importlib
import sys

from benchmarks import against
from benchmarks.report import missed

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("sections", nargs="*")
parser.add_argument("--against", metavar="COMMIT")
arguments = parser.parse_args()

if arguments.against:
    print(f"today's time over that of {arguments.against}")
    against.main(arguments.against)
for name in arguments.sections or (
    []
    if arguments.against
    else ["engines", "chance", "surveys", "own", "page", "first_visit", "drags", "classes", "load"]
):
    print(name)
    importlib.import_module(f"benchmarks.{name}").main()
sys.exit(bool(missed))
