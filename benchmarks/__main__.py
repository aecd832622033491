"""`python -m benchmarks [engines] [page] [load]`. Exits 1 if a target is missed."""

import importlib
import sys

from benchmarks.report import missed

for name in sys.argv[1:] or ("engines", "page", "load"):
    print(name)
    importlib.import_module(f"benchmarks.{name}").main()
sys.exit(bool(missed))
