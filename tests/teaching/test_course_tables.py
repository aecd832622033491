import base64

import pytest

import chagas
from chagas import InvalidInput
from chagas.sharing.address import strictly
from chagas.sharing.snippets import snippet
from chagas.teaching.courses import current_course, read_course, write_starter
from scripts.client import finish
from tests.support import words

COUNTS = "Año;conteo\n98;30000\n99;26300\n00;25100\n01;24800\n".encode("cp1252")
TABLE = """
[[table]]
name = "bugs"
file = "tables/bugs.csv"
link = "village?years=4&free=d_m:0.001:0.01&samples=1"
title = "<b>Bugs</b> of week 2"
credit = "Made up."
times = "calendar"
columns = { conteo = "V" }
"""
LESSON = '# Fit\n\n## Fit it\n\n```toml\nlink = "village?tab=fit&table=bugs"\n```\n\nMove the slider.\n'
LINK = "/village?years=4&tab=fit&samples=1&free=d_m:0.001:0.01&table=bugs"


@pytest.fixture
def folder(tmp_path):
    course = tmp_path / "course"
    write_starter(course)
    (course / "tables").mkdir()
    (course / "tables/bugs.csv").write_bytes(COUNTS)
    (course / "course.toml").write_text((course / "course.toml").read_text() + TABLE)
    (course / "lessons/2-fit.md").write_text(LESSON)
    (tmp_path / "outside.csv").write_bytes(COUNTS)
    (course / "tables/link.csv").symlink_to(tmp_path / "outside.csv")
    return course


@pytest.fixture
def in_use(folder, monkeypatch):
    monkeypatch.setenv("CHAGAS_COURSE", str(folder))
    current_course.cache_clear()
    yield
    current_course.cache_clear()


def test_a_link_opens_the_table_and_the_page_and_the_library_fit_it_alike(in_use, call):
    assert chagas.named_table("bugs").link == LINK
    shown = words(call("page", {"link": LINK})["regions"]["view"])
    assert "<b>Bugs</b> of week 2" in shown
    assert "calendar years from 1998 to 2001" in shown
    names = {}
    exec(snippet(strictly(LINK)), names)
    estimate = names["table"]["estimates"]["d_m"]
    assert f"{estimate:.4g}" in words(finish(call, LINK)[0]["regions"]["later"])


def test_a_lesson_opens_it_and_a_preset_keeps_it(in_use, call):
    assert "table=bugs" in current_course().lesson("fit").address(1).link
    assert "table=bugs" in call("page", {"link": LINK, "edits": [["preset", "week-1"]]})["link"]


def test_the_table_is_saved_as_it_was_given(in_use, call):
    saved = call("export", {"link": LINK, "form": "table"})
    assert (saved["name"], base64.b64decode(saved["file"])) == ("bugs.csv", COUNTS)


def test_on_a_server_without_the_table_the_rest_opens_under_a_notice(call):
    answer = call("page", {"link": LINK})
    assert answer["link"] == LINK.removesuffix("&table=bugs")
    assert "no table named “bugs”" in words(answer["regions"]["notices"])
    with pytest.raises(InvalidInput, match="amama-dogs"):
        chagas.named_table("bugs")


def test_with_a_model_that_it_does_not_suit_the_table_says_why(call):
    shown = words(call("page", {"link": "/sylvatic?tab=fit&table=amama-dogs"})["regions"]["view"])
    assert "No column is named after a population" in shown


@pytest.mark.parametrize(
    ("file", "good", "bad", "line", "cause"),
    [
        ("course.toml", "tables/bugs.csv", "tables/none.csv", "file =", "has no file"),
        ("course.toml", "tables/bugs.csv", "../outside.csv", "file =", "has no file"),
        ("course.toml", "tables/bugs.csv", "tables/link.csv", "file =", "has no file"),
        ("course.toml", 'times = "calendar"', "", "file =", 'use times = "calendar"'),
        ("course.toml", '{ conteo = "V" }', '{ conteo = "W" }', "file =", "cannot be “W”"),
        ("course.toml", "credit =", "credits =", "credits", "Did you mean credit"),
        ("course.toml", "tau=60", "tau=60&table=bug", "tau=60", "Did you mean bugs"),
        ("lessons/2-fit.md", "table=bugs", "table=bug", "link =", "Did you mean bugs"),
        ("lessons/2-fit.md", "village?", "control?", "link =", "cannot be “V”"),
    ],
)
def test_each_mistake_is_named_by_file_and_line(folder, file, good, bad, line, cause):
    assert read_course(folder)[1] == []
    text = (folder / file).read_text().replace(good, bad, 1)
    (folder / file).write_text(text)
    mistake = read_course(folder)[1][0]
    assert (mistake.file, mistake.line) == (file, text[: text.rindex(line)].count("\n") + 1)
    assert cause in mistake.message
