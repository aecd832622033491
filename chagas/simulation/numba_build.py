"""Compiles generated Python with Numba, once, and imports it."""

import importlib.util
import os
import sys
from pathlib import Path
from types import ModuleType

from chagas.simulation.cache import Named, artefact_name, built, run_python


def compiled(engine: str, model: Named, source: str) -> ModuleType:
    """Importing the source must compile it, with `cache=True`."""
    from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

    from chagas.simulation.numba_cache import reading_in_place  # Numba is slow to import

    processor = os.environ.get("NUMBA_CPU_NAME") or get_host_cpu_name() + get_host_cpu_features().flatten()
    features = os.environ.get("NUMBA_CPU_FEATURES", "")
    name = artefact_name(engine, model, source, ("numba", "numpy"), processor, features)

    def build(folder: Path) -> None:
        (folder / f"{name}.py").write_text(source, "utf-8")
        run_python(folder, "-c", f"import sys; sys.path.insert(0, '.'); import {name}")

    spec = importlib.util.spec_from_file_location(name, built(name, build) / f"{name}.py")
    assert spec is not None and spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    with reading_in_place():
        spec.loader.exec_module(module)
    return module
