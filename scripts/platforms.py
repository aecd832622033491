"""Where every pinned package has a wheel. `make` runs this before pip, so that a refusal is one line and comes at once.

Any Python must be able to read this file, even 2.7, so its types are in comments.
"""

import platform
import sys
import sysconfig
from collections import namedtuple

PYTHONS = ("3.11", "3.12", "3.13", "3.14")

# `oldest` is the version of glibc, macOS or Windows, and `target` is uv's name for that platform.
Platform = namedtuple("Platform", "system machine oldest target")
PLATFORMS = (
    Platform("Linux", "x86_64", "2.28", "x86_64-manylinux_2_28"),
    Platform("Linux", "aarch64", "2.28", "aarch64-manylinux_2_28"),
    Platform("Darwin", "arm64", "12", "aarch64-apple-darwin"),
    Platform("Windows", "AMD64", "10", "x86_64-pc-windows-msvc"),
)
_CONTAINER = "run the container: docker compose up. See docs/deployment.md#platforms."


def _numbers(version):  # type: (str) -> list[int]
    return [int(part) for part in version.split(".") if part.isdigit()]


def _wrong_python():  # type: () -> str
    """What this Python is, if it will not do."""
    version = ".".join(platform.python_version_tuple()[:2])
    if platform.python_implementation() != "CPython":
        return platform.python_implementation()
    if version not in PYTHONS:
        return "Python " + version
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "a free-threaded Python"
    if sys.maxsize < 2**32:
        return "a 32-bit Python"
    return ""


def _system_version():  # type: () -> tuple[str, str]
    if platform.system() == "Darwin":
        return "macOS", platform.mac_ver()[0]
    if platform.system() == "Windows":
        return "Windows", platform.version()
    library, version = platform.libc_ver()
    return "glibc", version if library == "glibc" else ""


def _wrong_system():  # type: () -> str
    """What this system is, if it will not do."""
    here = (platform.system(), platform.machine())
    if here == ("Darwin", "x86_64"):
        return "an Intel Mac, or an Intel build of Python"
    listed = [each for each in PLATFORMS if (each.system, each.machine) == here]
    if not listed:
        return " on ".join(here)
    name, version = _system_version()
    if not version:
        return "a system without " + name
    if _numbers(version) < _numbers(listed[0].oldest):
        return name + " " + version
    return ""


def refusal():  # type: () -> str
    """Why the pins cannot be installed here, or nothing. The system comes first, as no other Python would mend it."""
    python = _wrong_python()
    system = _wrong_system()
    if system:
        return "Chagas needs packages that are not built for " + system + ", so " + _CONTAINER
    if python:
        needs = "Chagas needs Python " + PYTHONS[0] + " to " + PYTHONS[-1] + ", and this is " + python + ". "
        return needs + "Name another, as in make run PYTHON=python" + PYTHONS[-1] + ", or " + _CONTAINER
    return ""


if __name__ == "__main__":
    sys.exit(refusal() or None)
