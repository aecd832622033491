"""A real server on loopback and a real browser, for the tests, the benchmarks and the screenshots."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).parents[1]
# The first is Chromium without its window, which opens a page in two thirds of the time.
BROWSERS = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
)
CLASS_HOST = "class.test"  # another name for loopback, under which a page is plain HTTP
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
SETTLED = """() => window.chagas?.state.link && chagas.idle() && document.querySelector('#later[aria-busy=false]')
    && [...document.querySelectorAll('.graph')]
        .every((graph) => !graph.offsetParent || graph.dataset.drawn === 'true')"""


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def fetch(url: str, data: bytes | None = None, headers: Mapping[str, str] = {}) -> Any:
    return _DIRECT.open(urllib.request.Request(url, data, dict(headers)), timeout=120)


def wait_until(condition: Callable[[], object], seconds: float = 120) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"still waiting after {seconds} s")
        time.sleep(0.05)


class Server:
    """`chagas serve`, or another command, with its port in PORT."""

    def __init__(self, command: Sequence[str] = (), cwd: Path = ROOT, port: int = 0, **environment: str) -> None:
        self.command, self.cwd = command or (sys.executable, "-m", "chagas", "serve"), cwd
        self.port = port or free_port()
        self.environment = {**os.environ, "PORT": str(self.port), **environment}
        self.url = f"http://127.0.0.1:{self.port}"

    def answers(self) -> bool:
        if self.process.poll() is not None:
            raise RuntimeError(f"the server stopped:\n{self.log()}")
        try:
            return bool(fetch(f"{self.url}/healthz").status == 200)
        except OSError:
            return False

    def log(self) -> str:
        return Path(self._log.name).read_text()

    def start(self) -> Self:
        self._log = tempfile.NamedTemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            self.command, cwd=self.cwd, env=self.environment, stdout=self._log, stderr=self._log
        )
        wait_until(self.answers)
        return self

    def stop(self) -> int:
        self.process.terminate()
        return self.process.wait(30)

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *error: object) -> None:
        self.stop()


def chromium_path() -> str | None:
    return next(filter(None, map(shutil.which, BROWSERS)), None)


def launch_options(*more: str) -> dict[str, Any]:
    """For the Chromium on PATH, or else Playwright's own. It can reach loopback alone."""
    hosts = f"--host-resolver-rules=MAP {CLASS_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    return {"executable_path": chromium_path(), "args": [hosts, "--no-proxy-server", "--disable-gpu", *more]}


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(**launch_options())


def settle(page: Page) -> None:
    """Wait until every request is answered and every plot drawn."""
    page.wait_for_function(SETTLED, timeout=120_000)
