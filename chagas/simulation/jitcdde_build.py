"""Run as a script in a cache folder: compiles the system in `system.json` to C, with jitcdde."""

import json
import os
import shutil
from pathlib import Path
from typing import Any


def compile_system(system: dict[str, Any]) -> None:
    import symengine
    from jitcdde import jitcdde, t, y

    delay = symengine.Symbol("delay")
    constant, piece = ([symengine.Symbol(f"{kind}{i}") for i in range(system[kind])] for kind in ("constant", "piece"))
    size = len(system["rates"])
    known: dict[str, Any] = {
        "day": t,
        "y": [y(i) for i in range(size)],
        "past": [y(i, t - delay) for i in system["delayed"]],
        "constant": constant,
        "piece": piece,
        "pos": lambda x: symengine.Max(x, 0),
        "step": lambda x: symengine.Piecewise((1, x > 0), (0, True)),
        "ratio": lambda a, b: symengine.Piecewise((0, symengine.Eq(b, 0)), (a / b, True)),
        "exp": symengine.exp,
        "log": symengine.log,
        "sqrt": symengine.sqrt,
    }
    helpers: list[tuple[Any, Any]] = []
    for name, formula in system["lines"]:
        known[name] = eval(formula, {}, known)
        if not known[name].is_Symbol:
            helpers.append((symengine.Symbol(f"helper{len(helpers)}"), known[name]))
            known[name] = helpers[-1][0]
    equations = jitcdde(
        [eval(rate, {}, known) for rate in system["rates"]],
        helpers=helpers,
        control_pars=[delay, *constant, *piece],
        delays=[delay],
        max_delay=1,
        automatic_anchor_helpers=True,
        verbose=False,
    )
    # jitcdde's own flags tie the module to this processor and assume that no number is NaN.
    flags = None if os.name == "nt" else ["-std=c11", "-O3", "-g0", "-fno-math-errno", "-Wno-unknown-pragmas"]
    equations.compile_C(simplify=False, chunk_size=10_000, extra_compile_args=flags, modulename=system["name"])
    shutil.copy(equations.jitced.__file__, ".")


if __name__ == "__main__":
    compile_system(json.loads(Path("system.json").read_text()))
