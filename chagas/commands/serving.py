"""Starts the dashboard under gunicorn, or under waitress on Windows."""

import errno
import gc
import importlib
import logging
import os
import socket
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from chagas.errors import InvalidInput, NoEngine
from chagas.experiments.phases import analyse_start
from chagas.models.registry import MODELS
from chagas.scenarios.links import LONGEST_LINK
from chagas.scenarios.scenario import Scenario
from chagas.settings import settings
from chagas.simulation.engines import is_ready
from chagas.simulation.interpreted import assembly
from chagas.teaching.courses import current_course

# So many that a class on one costly link leaves some for everyone else. chagas/simulation/priority.py shares out the
# processor among them. gunicorn starts a thread only when all the others are busy.
THREADS = 400


def page_folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "_page" if (package / "_page" / "app.py").exists() else package.parent


def _warm_up() -> None:
    """One model at a time, so that the one a visitor asks for meanwhile is not slowed much."""
    for model in MODELS.values():
        with suppress(NoEngine):  # it is in the log, and a visitor or a health check starts the next attempt
            if is_ready(model, patience=600) and model.theory:
                analyse_start(Scenario(model.name))  # derives its Jacobian
    assembly.loader().attempt()


def _app() -> Any:
    sys.path.insert(0, str(page_folder()))
    return importlib.import_module("app").server


def _started(server: Any) -> Any:
    """In each worker."""
    sys.setswitchinterval(0.001)  # by default a slider waits 5 ms for a batch each time NumPy lets go of the GIL
    threading.Thread(target=_warm_up, daemon=True).start()
    return server


def _require_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, UnicodeError, TypeError) as error:
        taken = getattr(error, "errno", None) == errno.EADDRINUSE
        cause = "the port is in use. Choose another with --port or PORT" if taken else str(error)
        raise InvalidInput(f"Cannot listen on {host}:{port}: {cause}.") from None


def _gunicorn(address: str) -> None:
    from gunicorn.app.base import BaseApplication
    from gunicorn.http import message

    # gunicorn's own ceiling is below the longest link, and its only other setting is no limit at all.
    message.MAX_REQUEST_LINE = 2 * LONGEST_LINK

    options = {
        "bind": address,
        "workers": settings().workers,
        "worker_class": "gthread",
        "threads": THREADS,
        "limit_request_line": 2 * LONGEST_LINK,
        "graceful_timeout": 8,
        "keepalive": 75,  # longer than a proxy keeps an idle connection
        "control_socket_disable": True,
        "worker_tmp_dir": "/dev/shm" if os.access("/dev/shm", os.W_OK) else None,
    }

    server = _app()  # before the workers fork, so that they share it and start at once
    gc.freeze()

    class Application(BaseApplication):
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return _started(server)

    Application().run()


def _waitress(address: str) -> None:
    import waitress

    waitress.serve(_started(_app()), listen=address, threads=THREADS, connection_limit=500)


def serve(host: str, port: int, *, windows: bool = os.name == "nt") -> None:
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    prefix = settings().prefix
    current_course()  # so that a mistake in it stops the start with one line
    _require_free(host, port)
    print(f"Chagas is at http://{address}{prefix}", flush=True)
    sys.stderr = sys.stdout  # one stream of logs
    logging.getLogger("chagas").addHandler(logging.StreamHandler(sys.stdout))
    (_waitress if windows else _gunicorn)(address)
