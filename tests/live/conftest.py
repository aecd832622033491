import json
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from chagas.scenarios.scenario import model_of
from chagas.sharing.address import Address
from chagas.simulation.javascript import javascript_source
from layouts.frame.preview import basis

NODE = shutil.which("node", path=Path(sys.executable).parent)


@pytest.fixture(scope="session")
def node():
    """Asks ask.mjs a question about a scenario."""
    source_of = cache(javascript_source)
    command = [NODE, Path(__file__).with_name("ask.mjs")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as process:

        def ask(what, scenario=None, **more):
            about = scenario and {
                "source": "" if model_of(scenario).text else source_of(model_of(scenario)),
                "basis": basis(Address(scenario), (), paced=True),
            }
            print(json.dumps({"ask": what, **(about or {}), **more}), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield ask
