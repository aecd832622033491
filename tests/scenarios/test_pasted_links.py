"""Links as mail, chat and course sites pass them on."""

import pytest

from chagas import InvalidInput, Scenario
from chagas.sharing.address import open_link
from tests.support import PRESETS

ENDINGS = [".", ",", ";", ":", "!", "?", ")", ").", ".)", "]", "}", ">", '"', "'", "”.", "’", "»", "%22", "%3E", "%29."]
ENDINGS += ["%E2%80%9D", "&quot;", "&gt;.", "**", "`", "%20", "%C2%A0", "\u200b", "。"]


@pytest.mark.parametrize(
    "ampersand",
    ["&amp;", "&AMP;", "&#038;", "&#38;", "&#x26;", "&amp;amp;", "&amp;#038;", "&amp%3B", "&%23038;", "#038;"],
)
def test_an_escaped_ampersand_loses_no_value(ampersand):
    link = f"https://example.edu/village?d_h=0.09{ampersand}years=3{ampersand}tab=stability"
    assert Scenario.from_link(link) == Scenario("village", d_h=0.09, years=3)
    assert open_link(link) == open_link("village?d_h=0.09&years=3&tab=stability")


def test_other_characters_may_be_escaped_too():
    assert Scenario.from_link("control&#63;q&#64;15&#x3D;0.9").link == "/control?q@15=0.9"


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(
    "link",
    [
        "control",
        "http://example.edu/control/",
        "village?d_h=0.09",
        "village?years=3",
        "village?blood_supply=feeds",
        "village?d_h=0.09&",
        "village?tab=stability",
        "village?lesson=delay",
        "village?x=tau&xrange=1:50:log",
        "village?pin1=village?d_h=0.09",
    ],
)
def test_the_end_of_a_sentence_is_no_part_of_a_link(link, ending):
    assert open_link(link + ending) == (open_link(link).address, [])
    assert Scenario.from_link(link + ending) == Scenario.from_link(link)


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_opens_at_the_end_of_a_sentence(name):
    link = PRESETS[name].viewing(lang="es").link
    assert open_link(f"{link}).") == open_link(link)


def test_a_site_may_add_its_tracking_after_the_point():
    assert Scenario.from_link("village?d_h=0.09.&fbclid=x").link == "/village?d_h=0.09"


@pytest.mark.parametrize("wrapping", ["<{}>", "({}).", '"{}"', "“{}”,", "«{}»", "[{}]", "`{}`", "(<{}>)"])
@pytest.mark.parametrize("link", ["village?d_h=0.09", "https://example.edu/village?title=Done."])
def test_a_link_may_be_pasted_with_its_brackets(wrapping, link):
    assert open_link(wrapping.format(link)) == (open_link(link).address, [])


@pytest.mark.parametrize("title", ["Week 1.", "Why?", "Dogs (none)", "Wait..."])
def test_a_title_keeps_its_ending(title):
    assert open_link(f"village?title={title}").address.get("title") == title
    assert open_link(f"village?pin1=village?title={title}").address.pins[0].title == title


def test_a_title_that_is_too_long_by_a_point_loses_the_point():
    address, problems = open_link(f"village?title={'x' * 79}?).")
    assert (address.get("title"), problems) == ("x" * 79 + "?", [])


@pytest.mark.parametrize(
    "link", ["village?d_h=0.0…", "village?d_h=0.0...", "village?d_h=0.09.&years=3", "village?d_h=.", "village?d_h=5%"]
)
def test_what_is_not_clear_is_not_guessed(link):
    with pytest.raises(InvalidInput, match="not a number"):
        Scenario.from_link(link)
    assert open_link(link)[1]


@pytest.mark.parametrize(
    ("path", "target"),
    [
        ("/lessons/delay/2.", "/lessons/delay/2"),
        ("/lessons/delay/2?lang=es.", "/lessons/delay/2?lang=es"),
        ("/lessons/delay).", "/lessons/delay"),
        ("/papers%22", "/papers"),
        ("/lessons/%E2%80%9D,", "/lessons"),
    ],
)
def test_a_short_route_at_the_end_of_a_sentence_leads_to_the_same_place(client, path, target):
    assert client.get(path).location == client.get(target).location
    assert client.get(path).status_code == 302


@pytest.mark.parametrize(
    ("path", "target"), [("/control.", "/control"), ("/control).?fbclid=x", "/control?fbclid=x"), ("/).", "/")]
)
def test_a_page_at_the_end_of_a_sentence_opens(client, path, target):
    assert client.get(path).location == target


@pytest.mark.parametrize("path", ["/nowhere.", "/lessons/delay/9.", "/village...", "/%5Cexample.edu."])
def test_an_unknown_page_is_still_unknown(client, path):
    assert client.get(path).status_code == 404
