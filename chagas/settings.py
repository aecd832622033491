"""What the environment decides about a server. See docs/deployment.md."""

import os
import re
from dataclasses import dataclass
from functools import cache

from chagas.errors import InvalidInput
from chagas.text.language import quoted


@dataclass(frozen=True)
class Settings:
    prefix: str  # begins and ends with a slash
    public_url: str  # ends with a slash, or is empty
    embedders: str
    workers: int


def from_environment(name: str, pattern: str, expected: str) -> str:
    text = os.environ.get(name, "").strip()
    if text and not re.fullmatch(pattern, text, re.ASCII):
        raise InvalidInput(f"{name} is {quoted(text)}, but must be {expected}.")
    return text


@cache
def settings() -> Settings:
    path = from_environment("CHAGAS_PREFIX", r"[\w./~-]+", "a path such as /courses/chagas/").strip("/")
    prefix = f"/{path}/" if path else "/"
    address = r"https?://[\w.:\[\]-]+(/[\w./~%-]*)?"
    url = from_environment("CHAGAS_PUBLIC_URL", address, "an address such as https://example.edu/chagas/").rstrip("/")
    if url.count("/") == 2:  # a bare host stands for the prefix on that host
        url += prefix.rstrip("/")
    sites = from_environment("CHAGAS_EMBED", r"[\w*.:/, \[\]-]+", "sites such as https://moodle.example.edu, or *")
    workers = from_environment("CHAGAS_WORKERS", r"[1-9]\d?", "a whole number from 1 to 99")
    return Settings(prefix, url and f"{url}/", sites.replace(",", " "), int(workers or 2))
