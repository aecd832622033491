import re

import pytest

from chagas import InvalidInput, Scenario
from chagas.models.registry import MODELS
from chagas.teaching.courses import BUILT_IN, current_course, read_course, write_starter
from chagas.teaching.quantities import QUOTE, with_numbers
from chagas.text.language import LANGUAGES, speaking
from layouts.parts.markdown import markdown
from tests.support import words


@pytest.fixture
def folder(tmp_path):
    write_starter(tmp_path)
    return tmp_path


def test_the_built_in_lessons_claims_hold_and_their_challenges_start_unsolved():
    course, mistakes = read_course(BUILT_IN, compute=True)
    assert mistakes == [] and len(course.lessons) == 13
    assert all(step.question or step.solution for lesson in course.lessons for step in lesson.steps)


def test_every_lesson_is_translated_with_the_same_numbers():
    def quoted(step):
        text = " ".join([step.text, step.afterwards, step.question, step.challenge, *step.options])
        return sorted((name, percent, meaning(link)) for name, percent, link in QUOTE.findall(text))

    def meaning(link):
        """A model's text has its labels translated too."""
        if not link.startswith("/own"):
            return link
        scenario = Scenario.from_link(link)
        return repr([re.sub("#.*", "", scenario.text).split(), scenario.values, scenario.changes])

    for versions in read_course(BUILT_IN)[0].translations.values():
        for language in LANGUAGES.keys() - {"en"}:
            for ours, theirs in zip(versions[""].steps, versions[language].steps, strict=True):
                assert quoted(ours) == quoted(theirs) and len(ours.options) == len(theirs.options)
                assert ours.text != theirs.text and (ours.question, ours.challenge) != (
                    theirs.question,
                    theirs.challenge,
                )


def test_numbers_in_a_lesson_are_computed():
    text = "{{R_0}} {{ share_people% }} {{R_0 | control?q=1}} {{eliminates_mu_v}}"
    assert with_numbers(text, Scenario("control")) == "5.82 86% 5.72 5.82"
    with speaking("pt"):
        assert with_numbers("{{R_0}}", Scenario("control")) == "5,82"


def test_a_challenge_cannot_be_met_with_a_slider_that_it_hides():
    step = current_course().lesson("control").steps[2]
    assert step.solved_by(step.solution)
    assert not step.solved_by(Scenario("control", mu_v=0.1)) and not step.solved_by(
        Scenario("control", **{"mu_v@0": 0.1})
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_by_windows_editors_work(folder, encoding):
    for path in (folder / "course.toml", folder / "lessons/1-first.md"):
        path.write_bytes(path.read_text().replace("Mathematical", "Matemática").replace("\n", "\r\n").encode(encoding))
    course, mistakes = read_course(folder, compute=True)
    assert mistakes == [] and course.title.startswith("Matemática") and len(course.lessons[0].steps) == 2


@pytest.mark.parametrize(
    ("file", "good", "bad", "cause"),
    [
        ("course.toml", "title = ", "titel = ", "Did you mean title"),
        ("course.toml", "hide = []", 'hide = ["stage"]', "Did you mean stages"),
        ("course.toml", "hide = []", 'hide = "stages"', "list of texts"),
        ("course.toml", "tau=60", "tua=60", "Did you mean tau"),
        ("course.toml", '"week-1"', "“week-1”", "straight quotation"),
        ("lessons/1-first.md", '["mu_v"]', '["muv"]', "Did you mean mu_v"),
        ("lessons/1-first.md", "answer = 1", "answer = 4", "1 to 3"),
        ("lessons/1-first.md", "answer = 1", 'order = ["1", "1", "2"]\nanswer = 1', "each option once"),
        ("lessons/1-first.md", "{{share_people%}}", "{{share_peple%}}", "Did you mean share_people"),
        ("lessons/1-first.md", "{{share_people%}}", "{{share_people", "A number is written"),
        ("lessons/1-first.md", "R_0 < 1", "__import__('os')", "no comparison"),
        ("lessons/1-first.md", "R_0 < 1", "R_0 < 9", "already met"),
        ("lessons/1-first.md", "mu_v=0.03", "mu_v=0.02", "does not meet"),
    ],
)
def test_each_mistake_is_named_by_file_and_line(folder, file, good, bad, cause):
    text = (folder / file).read_text()
    (folder / file).write_text(text.replace(good, bad, 1))
    (mistake,) = read_course(folder, compute=True)[1]
    assert (mistake.file, mistake.line) == (file, text[: text.index(good)].count("\n") + 1) and cause in mistake.message


def test_html_stays_text_and_nothing_is_loaded():
    found = markdown("<script>x</script> ![a](https://a.test/p.png) [b](javascript:x) [c](control?q=1)")
    assert found == [
        [
            "p",
            {},
            "<script>x</script> ",
            "a",
            " [b](javascript:x) ",
            ["a", {"href": "control?q=1", "data-go": "1"}, "c"],
        ]
    ]


def test_a_starter_never_overwrites(folder):
    with pytest.raises(InvalidInput, match="not empty"):
        write_starter(folder)


def test_a_course_adds_a_title_presets_and_lessons_and_hides_models(folder, call, monkeypatch, request):
    (folder / "course.toml").write_text((folder / "course.toml").read_text().replace("hide = []", 'hide = ["stages"]'))
    monkeypatch.setenv("CHAGAS_COURSE", str(folder))
    current_course.cache_clear()
    request.addfinalizer(current_course.cache_clear)
    answer = call("page", {"link": "village?tab=lessons", "edits": [["preset", "week-1"]]})
    assert answer["link"] == "/village?d_h=0.05&tau=60&years=5&preset=week-1&tab=lessons"
    header, lessons = words(answer["regions"]["header"]), words(answer["regions"]["view"])
    assert "Mathematical epidemiology" in header and str(MODELS["stages"].title) not in header
    assert "A first lesson" in lessons and "Steady states" in lessons and "Spraying and rebound" not in lessons
