"""Another commit's code, installed beside today's."""

import io
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from pathlib import Path

from scripts.harness import ROOT, Server


@dataclass(frozen=True)
class Checkout:
    folder: Path
    python: str

    def server(self) -> Server:
        return Server([self.python, "-m", "chagas", "serve"], cwd=self.folder)


TODAY = Checkout(ROOT, sys.executable)


def checkout_of(commit: str) -> Checkout:
    """It is kept in .against, with the packages that it pins."""
    found = subprocess.run(
        ["git", "rev-parse", "--verify", "--quiet", "--end-of-options", f"{commit}^{{commit}}"],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    if found.returncode:
        sys.exit(f"There is no commit {commit}.")
    name = found.stdout.strip()
    folder = ROOT / ".against" / name
    if not (folder / ".venv" / "installed").exists():
        archive = subprocess.check_output(["git", "archive", name], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        subprocess.run(["make", "--silent", ".venv/installed"], cwd=folder, check=True)
    return Checkout(folder, str(folder / ".venv" / "bin" / "python"))


def before_the_browser_solved() -> Checkout:
    """The last commit in which every frame of a drag was a round trip."""
    added = ["git", "log", "--diff-filter=A", "--format=%H", "--", "assets/live/kernel.mjs"]
    *_later, first = subprocess.check_output(added, cwd=ROOT, text=True).split()
    return checkout_of(f"{first}^")
