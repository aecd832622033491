"""Where a text is kept: in a link, in a course's folder, and in a file for the command line."""

import json
import pickle
from pathlib import Path

import pytest
from click.testing import CliRunner

import chagas
from chagas import InvalidInput, Scenario
from chagas.commands.cli import commands
from chagas.sharing.address import open_link, preset_address
from chagas.teaching.courses import current_course, read_course
from chagas.text.language import speaking
from tests.own_models import ROSS, SIR
from tests.support import text_of

FROZEN = Path(__file__).parents[1] / "frozen"
LINKS = json.loads((FROZEN / "own-links-version-1.json").read_text("utf-8"))
COURSE = FROZEN / "course-format-1-with-models"


@pytest.mark.parametrize("link", LINKS, ids=range(len(LINKS)))
def test_a_stored_link_opens_whole(link):
    address, problems = open_link(link)
    wanted = LINKS[link]
    assert (problems, address.scenario.text, dict(address.view)) == ([], wanted["text"], wanted["view"])
    assert dict(address.scenario.values) == wanted["values"]
    assert [list(change) for change in address.scenario.changes] == wanted["changes"]
    assert [[pin.title, pin.scenario.text, dict(pin.scenario.values)] for pin in address.pins] == wanted["pins"]
    assert chagas.simulate(address.scenario, [30]).iloc[0].to_dict() == pytest.approx(wanted["day 30"], rel=1e-5)


def test_a_scenario_holds_its_text_through_a_link_a_copy_and_a_pickle():
    scenario = Scenario.from_text(ROSS["ours"], tau=12)
    assert (scenario.model, scenario.text) == ("own", ROSS["ours"])
    assert scenario.link.endswith("z&tau=12")
    assert Scenario.from_link(f"<https://example.edu{scenario.link}&utm_source=mail>.") == scenario
    assert pickle.loads(pickle.dumps(scenario)) == scenario.replace(tau=12)
    assert scenario != Scenario.from_text(ROSS["ours"] + "\n", tau=12)


def test_a_parameter_named_like_a_key_has_a_prefix():
    scenario = Scenario.from_text("dq/dt = x * seed * gclid\nq(0) = 0\nx = 1\nseed = 1\ngclid = 1", x=2, gclid=3)
    assert scenario.link.endswith("&p.x=2&p.gclid=3")
    assert Scenario.from_link(scenario.link + "&x=seed&seed=4") == scenario


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda link: link[:-9], "cut short"),
        (lambda link: link[:40] + link[41:], "damaged"),
        (lambda link: link.replace("text=1.", "text=2."), "version “2”"),
        (lambda link: "own?beta=1", "must hold its text"),
        (lambda link: link + "&text=1.z", "given twice"),
    ],
)
def test_a_damaged_link_is_refused_with_the_cause(damage, cause):
    link = damage(Scenario.from_text(SIR["ours"]).link)
    with pytest.raises(InvalidInput, match=cause):
        Scenario.from_link(link)
    assert cause in open_link(link).problems[0]


def test_the_text_of_a_built_in_model_says_which_changes_it_lacks():
    assert "not in the text: d_m@10=0.012" in Scenario.from_link("village?d_m@10=0.012").text


@pytest.fixture
def course(monkeypatch):
    monkeypatch.setenv("CHAGAS_COURSE", str(COURSE))
    current_course.cache_clear()
    yield current_course()
    current_course.cache_clear()


def test_a_course_with_model_files_opens_whole(course, call, client):
    assert read_course(COURSE, compute=True)[1] == []
    model = course.own_models["decay"]
    fast = preset_address(model, course.presets(model)["fast"])
    assert fast.scenario == Scenario.from_text((COURSE / "models/decay.txt").read_text(), k=0.2)
    assert client.get("/decay?k=0.2").location == fast.scenario.link
    step = call("page", {"link": course.lesson("decay").address(1).link})["regions"]
    assert "36.8 are left, or 13.5" in text_of(step["lesson"])
    assert fast.scenario.link[1:] in str(step["lesson"])
    assert "Decay" in text_of(step["header"]) and "Hidden" not in text_of(step["header"])
    with speaking("es"):
        assert str(course.menu[-1].title) == "Desintegración"
        assert "fast" in course.presets(course.menu[-1])


@pytest.mark.parametrize(
    ("entry", "wanted"),
    [
        ('name = "a"\nfile = "bad.txt"', "bad.txt:2: There is no “k”."),
        ('name = "village"\nfile = "good.txt"', "course.toml:2: The name village is taken"),
        ('name = "a"\nfile = "../outside.txt"', "course.toml:3: The course's folder has no file"),
        ('name = "a"', "course.toml:2: A model needs a file"),
    ],
)
def test_a_courses_mistake_has_its_file_and_line(tmp_path, entry, wanted):
    (folder := tmp_path / "course").mkdir()
    for path in (folder / "good.txt", tmp_path / "outside.txt"):
        path.write_text(SIR["ours"])
    (folder / "bad.txt").write_text("x(0) = 1\ndx/dt = k")
    (folder / "course.toml").write_text(f"[[model]]\n{entry}\n")
    (mistake,) = read_course(folder)[1]
    assert str(mistake).startswith(wanted)


def command(*arguments):
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False).stdout


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_the_command_line_takes_a_file_wherever_it_takes_a_link(tmp_path, encoding):
    (path := tmp_path / "sir.R").write_text(SIR["odin"].replace("An epidemic", "Épidémie"), encoding)
    assert json.loads(command("analyse", f"{path}?beta=0.5", "--json"))["numbers"] == {"R_0": 5}
    command("simulate", f"{path}?beta=0.25", "-o", tmp_path / "run.csv")
    fit = json.loads(command("fit", path, tmp_path / "run.csv", "--free", "beta", "--starts", 1, "--json"))
    assert fit["estimates"] == {"beta": pytest.approx(0.25, rel=1e-4)}
    assert command("export", f"{path}?tab=explore&grid=3").splitlines()[0] == "beta,R_0,status"


def test_a_bad_file_is_refused_with_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("bad.txt").write_text("dx/dt = 1")
    Path("control").write_text("dx/dt = 1")
    with pytest.raises(InvalidInput, match="“bad.txt”: Line 1: x has no start"):
        command("analyse", "bad.txt")
    with pytest.raises(InvalidInput, match="Cannot read “none.txt”"):
        command("analyse", "none.txt")
    assert json.loads(command("analyse", "control", "--json"))["model"] == "control"
