"""Each parser, on seeded damage to good input, gives a result or an InvalidInput and nothing else."""

import math
import random
import shutil
from contextlib import suppress

from chagas import InvalidInput, Scenario
from chagas.models.registry import MODELS
from chagas.sharing.address import open_link
from chagas.tables.options import Options
from chagas.tables.reading import read_table
from chagas.teaching.courses import read_course, write_starter
from chagas.text.numerals import read_typed
from tests.support import PRESETS
from tests.tables.test_reading import FORMS

PIECES = [
    *"0159.,;:-+eE%/&=@|#\"'\n\r\t \0[]{}$×^⁻⁵²٣é\\",
    "1e999",
    "nan",
    "{{",
    "}}",
    "```",
    "## ",
    "---",
    "%26",
    "//[",
    "2020-13-45",
    "9" * 400,
]


def mangled(text, draws):
    for _ in range(draws.randint(1, 4)):
        at, piece = draws.randint(0, len(text)), draws.choice(PIECES)
        text = (
            text[:at] + (piece if isinstance(text, str) else piece.encode()) + text[at + draws.choice([0, 0, 1, 5]) :]
        )
    return text


def test_numbers(effort):
    draws, read = random.Random(1), []
    for _ in range(5000 * effort):
        with suppress(InvalidInput):
            read.append(
                read_typed(
                    mangled(draws.choice(["", "1,500", "3.55 × 10⁻⁵", "1/14", "5%"]), draws), count=draws.random() < 0.5
                )
            )
    assert len(read) > 100 and all(map(math.isfinite, read))


def test_links(effort):
    draws, sound = random.Random(2), [address.link for address in PRESETS.values()]
    for _ in range(1500 * effort):
        link = mangled(draws.choice(sound), draws)
        address, problems = open_link(link)
        assert open_link(address.link) == (address, []), link
        try:
            assert Scenario.from_link(link) == address.scenario, link
        except InvalidInput:
            assert problems, link


def test_tables(effort):
    draws, read = random.Random(3), 0
    sound = [*FORMS.values(), "date,N_i,examined\n2020-01-20,3,9\n1 Mar 2020,4,9\n", "year;N_i %\n1999;4,5\n2001;7\n"]
    for _ in range(2500 * effort):
        data = mangled(draws.choice(sound), draws)
        with suppress(InvalidInput):
            table = read_table(
                MODELS["village"],
                data if isinstance(data, bytes) else data.encode(),
                Options(start=draws.choice([None, None, "1990"])),
            )
            assert all(math.isfinite(each.values.sum() + each.days.sum()) for each in table.observations)
            read += 1
    assert read > 200


def test_courses(tmp_path, effort):
    draws, found = random.Random(4), 0
    for _ in range(300 * effort):
        shutil.rmtree(tmp_path)
        write_starter(tmp_path)
        path = draws.choice([tmp_path / "course.toml", tmp_path / "lessons/1-first.md"])
        path.write_text(text := mangled(path.read_text(), draws))
        for mistake in read_course(tmp_path, compute=True)[1]:
            assert tmp_path / mistake.file == path and 1 <= mistake.line <= text.count("\n") + text.count("\r") + 1
            found += 1
    assert found > 50
