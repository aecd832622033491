"""Builds the real Dockerfile without a Docker engine, and tries the image. Needs root on Debian.

The base is Debian with its own Python, made by debootstrap. The image's own command runs as its own user, in a
read-only mount of its file system.
"""

import json
import os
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
_CONFINE = """
mount --bind "$ROOTFS" "$ROOTFS" && mount -o remount,bind,ro "$ROOTFS"
mount -t proc proc "$ROOTFS/proc" && mount --rbind /dev "$ROOTFS/dev"
mount -t tmpfs -o size=64m,mode=1777 shm "$ROOTFS/dev/shm" && mount --bind -o ro "$COURSE" "$ROOTFS/mnt"
exec chroot --userspec="$OWNER" "$ROOTFS" env -i "$@"
"""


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


def try_out(rootfs: str, config: dict[str, Any], course: Path) -> None:
    server = Server()
    settings = {
        "PORT": server.port,
        "CHAGAS_WORKERS": 3,
        "CHAGAS_PREFIX": PREFIX,
        "CHAGAS_EMBED": "https://moodle.example.edu",
        "CHAGAS_COURSE": "/mnt",
    }
    server.environment |= {"ROOTFS": rootfs, "OWNER": config["User"], "COURSE": str(course)}
    inside = [
        "unshare",
        "--mount",
        "sh",
        "-ec",
        _CONFINE,
        "sh",
        *config["Env"],
        *(f"{k}={v}" for k, v in settings.items()),
    ]

    def execute(*command: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([*inside, *command], env=server.environment, capture_output=True, text=True)

    health = config["Healthcheck"]["Test"][1:]
    check("the health check fails while nothing serves", execute(*health).returncode != 0)
    check("the file system is read-only", "Read-only" in execute("touch", "/tmp/x").stderr)
    check("it holds no compiler", execute("sh", "-c", "command -v gcc cc").returncode != 0)
    server.command = ["sh", "-c", 'exec "$@" 2>/dev/null', "sh", *inside, *config["Cmd"]]
    began = time.monotonic()
    with server:
        page = fetch(server.url + PREFIX)
        first, call = time.monotonic() - began, caller(server.port, PREFIX)
        check(f"the first page comes {first:.1f} s after the start, within 5 s", page.status == 200 and first < 5)
        wait_until(lambda: not call("page", {"link": "/village"}).get("again"))
        print(f"     and its curves after {time.monotonic() - began:.1f} s")
        check(
            "the page may be embedded by the site named",
            "https://moodle.example.edu" in page.headers["Content-Security-Policy"],
        )
        answer = call("page", {"link": "/village?d_h=0.09"})
        check(
            "a simulation comes back under the prefix",
            "cycle around 35,500" in json.dumps(answer["regions"]["verdict"]),
        )
        check("the mounted course is in use", "Mathematical epidemiology" in answer["title"])
        check(
            "every model exports a run", all("file" in call("export", {"link": name, "form": "csv"}) for name in MODELS)
        )
        processes = [psutil.Process(server.process.pid), *psutil.Process(server.process.pid).children()]
        check(
            "three workers run, none as root", len(processes) == 4 and all(each.uids().effective for each in processes)
        )
        check("the health check passes", execute(*health).returncode == 0)
        check("the logs are on standard output", "Booting worker" in server.log())
        began = time.monotonic()
        check("SIGTERM stops it cleanly, within Docker's 10 s", server.stop() == 0 and time.monotonic() - began < 10)
    loaded = """if True:
        import numba
        from chagas.models.registry import MODELS
        from chagas.simulation import jitcdde_engine, kernel_engine
        hits = [sum(kernel_engine.load(model).stats.cache_hits.values()) for model in MODELS.values()]
        modules = [bool(jitcdde_engine.load(MODELS[name])) for name in ("village", "blowfly")]
        print(numba.config.CPU_NAME, hits, modules)"""
    check(
        "every model loads as compiled at build time, for a generic processor",
        execute("python", "-c", loaded).stdout.strip() == "generic [1, 1, 1, 1, 1] [True, True]",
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
