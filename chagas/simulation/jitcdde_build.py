"""Run as a script in a cache folder: compiles the program in `system.json` to C, as the module that it is given."""

import json
import operator
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import symengine
from jitcdde import jitcdde, t, y


def _case(choice: Any, *options: Any) -> Any:
    earlier = [(option, symengine.Eq(choice, place)) for place, option in enumerate(options[:-1])]
    return symengine.Piecewise(*earlier, (options[-1], True))


def _number(value: float) -> Any:
    """SymEngine turns a whole power into products."""
    return symengine.sympify(int(value) if value.is_integer() and abs(value) < 1e9 else value)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negative": operator.neg,
    "pos": lambda x: symengine.Max(x, 0),
    "ratio": lambda a, b: symengine.Piecewise((0, symengine.Eq(b, 0)), (a / b, True)),
    "exp": symengine.exp,
    "log": symengine.log,
    "sqrt": symengine.sqrt,
    "case": _case,
}


def compile_system(system: dict[str, Any], name: str) -> None:
    delay = symengine.Symbol("delay")
    constants = [symengine.Symbol(f"constant{place}") for place in range(system["constant"])]
    piece = [symengine.Symbol(f"piece{place}") for place in range(system["piece"])]
    inputs: dict[str, Callable[[Any], Any]] = {
        "number": _number,
        "day": lambda _which: t,
        "y": y,
        "past": lambda place: y(system["delayed"][place], t - delay),
        "constant": constants.__getitem__,
        "piece": piece.__getitem__,
    }
    values: list[Any] = []
    helpers = []
    for place, (operation, operands, which) in enumerate(system["steps"]):
        value = _OPERATIONS[operation](*(values[each] for each in operands)) if operands else inputs[operation](which)
        if (place in system["shared"] or operation == "past") and not value.is_Symbol:
            helper = symengine.Symbol(f"helper{place}")
            helpers.append((helper, value))
            value = helper
        values.append(value)
    equations = jitcdde(
        [values[place] for place in system["results"]],
        helpers=helpers,
        control_pars=[delay, *constants, *piece],
        delays=[delay],
        max_delay=1,
        automatic_anchor_helpers=True,
        verbose=False,
    )
    # jitcdde's own flags tie the module to this processor and assume that no number is NaN.
    flags = None if os.name == "nt" else ["-std=c11", "-O3", "-g0", "-fno-math-errno", "-Wno-unknown-pragmas"]
    equations.compile_C(simplify=False, chunk_size=10_000, extra_compile_args=flags, modulename=name)
    shutil.copy(equations.jitced.__file__, ".")


if __name__ == "__main__":
    compile_system(json.loads(Path("system.json").read_text()), name=sys.argv[1])
