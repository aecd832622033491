"""Each parser, on seeded damage to good input, gives a result or an InvalidInput and nothing else."""

import base64
import json
import math
import random
import shutil
import zlib
from contextlib import suppress

import chagas
from chagas import InvalidInput, Scenario, SolverError
from chagas.models.registry import MODELS
from chagas.notation.mistakes import InvalidText
from chagas.sharing.address import open_link
from chagas.tables.options import Options
from chagas.tables.reading import read_table
from chagas.teaching.courses import read_course, write_starter
from chagas.text.numerals import read_typed
from tests.own_models import HUTCHINSON, LORENZ, ROSS, SIR, WEEKLY, WINDOW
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


def mangled(text, draws, pieces=PIECES):
    for _ in range(draws.randint(1, 4)):
        at, piece = draws.randint(0, len(text)), draws.choice(pieces)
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


WORDS = [
    *"()<>!^ xtk",
    "<-",
    "..",
    " in ",
    "if (",
    " else ",
    "&&",
    "delay(",
    "user(",
    "output(",
    "deriv(",
    "/dt",
    "(0)",
    "Inf",
]


def test_texts_of_models(effort):
    """One that is read has a link, and a run or a `SolverError`."""
    draws, read = random.Random(5), 0
    sound = [*SIR.values(), *ROSS.values(), *WINDOW.values(), *HUTCHINSON.values(), LORENZ["ours"], WEEKLY]
    for _ in range(700 * effort):
        text = mangled(draws.choice(sound), draws, draws.choice([PIECES, WORDS, "0123456789+-*/"]))
        try:
            scenario = Scenario.from_text(text)
        except InvalidText as error:
            assert all(0 <= each.line <= text.count("\n") + text.count("\r") + 1 for each in error.mistakes), text
            continue
        assert Scenario.from_link(scenario.link) == scenario, text
        with suppress(SolverError):
            json.dumps(chagas.analyse(scenario).to_dict(), allow_nan=False)
        read += 1
    assert read > 30


def test_packed_texts(effort):
    """Damage to the letters, and to the bytes under a good checksum."""
    draws, opened = random.Random(6), 0
    for _ in range(400 * effort):
        data = base64.urlsafe_b64encode(zlib.compress(mangled(SIR["ours"].encode(), draws)[: draws.randint(100, 400)]))
        link = draws.choice([mangled(Scenario.from_text(SIR["ours"]).link, draws), f"own?text=1.{data.decode()}z"])
        address, problems = open_link(link)
        assert open_link(address.link) == (address, []), link
        assert problems or Scenario.from_link(link) == address.scenario, link
        opened += not problems
    assert opened > 5
