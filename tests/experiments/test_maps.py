import pytest

import chagas
from chagas import InvalidInput, Scenario
from scripts.client import finish
from tests.support import text_of


@pytest.mark.parametrize("link", ["village?d_m=0", "village?d_m=0&tab=stability"])
def test_a_map_does_not_say_that_bugs_with_no_deaths_die_out(call, link):
    assert "(R) cannot vary" in text_of(finish(call, link)[0]["regions"]["later"])


def test_nor_does_its_table():
    with pytest.raises(InvalidInput, match=r"\(R\) cannot vary"):
        chagas.regions(Scenario("village", d_m=0))


def test_the_other_axis_may_free_a_dial():
    table = chagas.regions(Scenario("village", d_m=0), x="R", y="d_m", yrange=(0.001, 0.01), grid=5)
    assert table.case.nunique() > 1
