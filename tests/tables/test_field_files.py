import pytest

import chagas
from chagas import InvalidInput, Scenario
from tests.tables.field_cases import CASES, FOLDER


def fitted(case, **keywords):
    return chagas.fit(Scenario(case.model), case.path, [case.free], starts=1, **keywords)


def test_every_file_has_a_case():
    assert sorted(path.name for path in FOLDER.iterdir()) == sorted(case.file for case in CASES)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.file)
def test_the_library_says_what_it_understood_or_why_it_stops(case):
    if case.stops:
        with pytest.raises(InvalidInput) as stopped:
            fitted(case)
        said = str(stopped.value)
    else:
        found = fitted(case).to_dict()
        said = " ".join(found["read"]["summary"] + found["warnings"])
    assert [words for words in case.says if words not in said] == []
    assert [name for name in case.keywords if f"{name}=" not in said] == []


@pytest.mark.parametrize("case", [case for case in CASES if case.days], ids=lambda case: case.file)
def test_the_library_fits_the_right_observations(case):
    residuals = fitted(case, **case.keywords).residuals
    assert residuals.day.tolist() == case.days
    assert residuals.observed.tolist() == case.values


def test_the_library_keeps_percents_that_may_be_fractions():
    found = chagas.fit(Scenario("village"), FOLDER / "prevalence-as-fraction.csv", ["d_m"], starts=1)
    assert found.residuals.observed.tolist() == [0.34, 0.41, 0.48, 0.53]


def test_a_date_in_three_columns_gives_the_true_death_rate():
    found = chagas.fit(Scenario("village"), FOLDER / "year-month-day-columns.csv", ["d_m"], starts=1)
    assert found.estimates["d_m"] == pytest.approx(0.0029, abs=5e-5)
