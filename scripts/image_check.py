"""Builds the real Dockerfile without a Docker engine, and tries the image. Needs root on Debian.

The base is Debian with its own Python, made by debootstrap. The image's own command runs as compose.yaml has Docker
run it: as process 1 and as its own user, with Docker's mounts, a read-only file system and no capabilities.
"""

import json
import os
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import psutil

from chagas.models.registry import MODELS
from chagas.teaching.courses import write_starter
from scripts.client import caller
from scripts.harness import ROOT, Server, fetch, wait_until

BASE, IMAGE, PREFIX = "localhost/base", "localhost/chagas", "/courses/chagas/"
# The mounts, with their options, are those of Docker's default runtime specification (oci/defaults.go in Moby).
_CONFINE = """
mount --bind "$ROOTFS" "$ROOTFS"
mount -o remount,bind,ro "$ROOTFS"
mount -t proc -o nosuid,noexec,nodev proc "$ROOTFS/proc"
mount --rbind /sys "$ROOTFS/sys"
mount -o remount,bind,ro,nosuid,noexec,nodev "$ROOTFS/sys"
mount -t tmpfs -o nosuid,strictatime,mode=755,size=65536k tmpfs "$ROOTFS/dev"
for device in null zero full random urandom; do
    touch "$ROOTFS/dev/$device"
    mount --bind "/dev/$device" "$ROOTFS/dev/$device"
done
mkdir "$ROOTFS/dev/shm"
mount -t tmpfs -o nosuid,noexec,nodev,mode=1777,size=65536k shm "$ROOTFS/dev/shm"
mount --bind -o ro "$COURSE" "$ROOTFS/mnt"
exec chroot "$ROOTFS" setpriv --reuid "${OWNER%:*}" --regid "${OWNER#*:}" --clear-groups \\
    --bounding-set -all --inh-caps -all --no-new-privs --pdeathsig keep env -i "$@"
"""
_FORMS = ("csv", "xlsx")
_SHM_BYTES = 64 * 2**20
_LOADED = """if True:
    import numba
    from chagas.models.registry import MODELS
    from chagas.simulation import jitcdde_engine, kernel_engine
    hits = [sum(kernel_engine.load(model).stats.cache_hits.values()) for model in MODELS.values()]
    files = [jitcdde_engine.load(MODELS[name]).__file__ for name in ("village", "blowfly")]
    print(numba.config.CPU_NAME, hits, [file.startswith("/opt/chagas/cache/") for file in files])"""
_OWN_MODEL = """if True:
    import chagas
    from chagas.simulation.interpreted.assembly import interpreter
    found = chagas.analyse(chagas.Scenario.from_text(chagas.Scenario("village").text))
    print(len(found.equilibria), sum(interpreter().run_batch.stats.cache_hits.values()))"""
_WITH_CHANCE = """if True:
    import sys, chagas
    from chagas.models.registry import MODELS
    from chagas.simulation.chance import engine
    runs = chagas.random_runs(chagas.Scenario(sys.argv[1]), days=[365], runs=2)
    print(len(runs), sum(engine.load(MODELS[sys.argv[1]]).stats.cache_hits.values()))"""


def run(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def check(what: str, holds: object) -> None:
    print(f"{'ok  ' if holds else 'FAIL'} {what}", flush=True)
    if not holds:
        raise SystemExit(1)


def build() -> None:
    if not (shutil.which("buildah") and shutil.which("debootstrap")):
        run("apt-get", "update")
        run("apt-get", "install", "-y", "buildah", "debootstrap")
    if subprocess.run(["buildah", "inspect", "--type=image", BASE], capture_output=True).returncode:
        container = run("buildah", "from", "scratch")
        folder = run("buildah", "mount", container)
        run("debootstrap", "--variant=minbase", "--include=python3,python3-venv,ca-certificates", "bookworm", folder)
        shutil.copy("/etc/ssl/certs/ca-certificates.crt", f"{folder}/etc/ssl/certs/")  # trust what this machine trusts
        settings = ("PIP_CERT=/etc/ssl/certs/ca-certificates.crt", "PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin")
        run("buildah", "config", *(f"--env={each}" for each in settings), container)
        run("buildah", "commit", "--rm", container, BASE)
    run("buildah", "build", "--format=docker", "--pull-never", f"--build-arg=BASE={BASE}", f"--tag={IMAGE}", str(ROOT))


class Container:
    """The image's file system and settings. Each command gets mounts and process numbers of its own."""

    def __init__(self, rootfs: str, config: dict[str, Any], course: Path) -> None:
        self.health = config["Healthcheck"]["Test"][1:]
        self.server = Server(ROOTFS=rootfs, OWNER=config["User"], COURSE=str(course))
        settings = [
            f"PORT={self.server.port}",
            "CHAGAS_WORKERS=3",
            f"CHAGAS_PREFIX={PREFIX}",
            "CHAGAS_EMBED=https://moodle.example.edu",
            "CHAGAS_COURSE=/mnt",
        ]
        unshared = ["unshare", "--mount", "--ipc", "--pid", "--fork", "--kill-child"]
        self._inside = [*unshared, "sh", "-ec", _CONFINE, "sh", *config["Env"], *settings]
        self.server.command = ["sh", "-c", 'exec "$@" 2>/dev/null', "sh", *self._inside, *config["Cmd"]]

    def execute(self, *command: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([*self._inside, *command], env=self.server.environment, capture_output=True, text=True)

    def first_process(self) -> psutil.Process:
        (first,) = psutil.Process(self.server.process.pid).children()
        return first


def try_the_confinement(container: Container) -> None:
    """Were any of these laxer than Docker's, the checks after them would prove nothing."""
    check("the file system is read-only", "Read-only" in container.execute("touch", "/tmp/x").stderr)
    copied = container.execute("sh", "-c", "cp /bin/true /dev/shm && /dev/shm/true")
    check("nothing in /dev/shm can be executed", "Permission denied" in copied.stderr)
    filled = container.execute("sh", "-c", f"head -c {_SHM_BYTES + 1} /dev/zero > /dev/shm/full")
    check("/dev/shm holds 64 MB", "No space left" in filled.stderr)
    status = container.execute("cat", "/proc/1/status").stdout
    check("the command is process 1", status.startswith("Name:\tcat"))
    check("it has no capability, and can gain none", re.search(r"CapBnd:\t0+\n(.*\n)*NoNewPrivs:\t1", status))
    check("the image holds no compiler", container.execute("sh", "-c", "command -v gcc cc").returncode != 0)


def _exports(port: int, name: str, form: str) -> bool:
    try:
        return "file" in caller(port, PREFIX)("export", {"link": name, "form": form})
    except OSError:
        return False


def try_the_page(server: Server, began: float) -> None:
    page = fetch(server.url + PREFIX)
    first = time.monotonic() - began
    check(f"the first page comes {first:.1f} s after the start, within 5 s", page.status == 200 and first < 5)
    call = caller(server.port, PREFIX)
    wait_until(lambda: not call("page", {"link": "/village"}).get("again"))
    print(f"     and its curves after {time.monotonic() - began:.1f} s")
    policy = page.headers["Content-Security-Policy"]
    check("the page may be embedded by the site named", "https://moodle.example.edu" in policy)
    answer = call("page", {"link": "/village?d_h=0.09"})
    check("a simulation comes back under the prefix", "cycle around 35,500" in json.dumps(answer["regions"]["verdict"]))
    check("the mounted course is in use", "Mathematical epidemiology" in answer["title"])
    for name in MODELS:
        check(f"{name} exports as CSV and as a workbook", all(_exports(server.port, name, form) for form in _FORMS))


def try_the_server(container: Container) -> None:
    server = container.server
    check("the health check fails while nothing serves", container.execute(*container.health).returncode != 0)
    began = time.monotonic()
    server.start()
    first = container.first_process()
    try:
        try_the_page(server, began)
        processes = [first, *first.children()]
        check("three workers run", len(processes) == 4)
        check("none runs as root", all(each.uids().effective for each in processes))
        used = shutil.disk_usage(f"/proc/{first.pid}/root/dev/shm").used
        check(f"they keep {used / 1000:.0f} kB in /dev/shm, under 100 kB", used < 100_000)
        check("the health check passes", container.execute(*container.health).returncode == 0)
        check("it names no failure", fetch(f"{server.url}/healthz").read() == b"ok\n")
        check("the logs are on standard output", "Booting worker" in server.log())
        check("they hold no error", "Traceback" not in server.log())
        first.terminate()
        check("SIGTERM stops it cleanly, within Docker's 10 s", server.process.wait(10) == 0)
    finally:
        server.process.kill()


def try_the_runs_with_chance(container: Container) -> None:
    for name, model in MODELS.items():
        if model.events:
            ran = container.execute("python", "-c", _WITH_CHANCE, name)
            check(f"{name} runs with chance, as the build compiled it", ran.stdout.strip() == "2 1")


def try_out(rootfs: str, config: dict[str, Any], course: Path) -> None:
    container = Container(rootfs, config, course)
    try_the_confinement(container)
    try_the_server(container)
    try_the_runs_with_chance(container)
    check(
        "a model from text runs on the interpreter that the build compiled",
        container.execute("python", "-c", _OWN_MODEL).stdout.strip() == "3 1",
    )
    check(
        "every model loads from where the build compiled it, for a generic processor",
        container.execute("python", "-c", _LOADED).stdout.strip() == "generic [1, 1, 1, 1, 1] [True, True]",
    )


def main() -> None:
    os.environ |= {"STORAGE_DRIVER": "vfs", "BUILDAH_ISOLATION": "chroot"}
    build()
    config = json.loads(run("buildah", "inspect", "--type=image", IMAGE))["Docker"]["config"]
    container = run("buildah", "from", "--pull-never", IMAGE)
    try:
        with tempfile.TemporaryDirectory() as folder:
            write_starter(Path(folder) / "course")
            try_out(run("buildah", "mount", container), config, Path(folder) / "course")
    finally:
        run("buildah", "rm", container)


if __name__ == "__main__":
    main()
