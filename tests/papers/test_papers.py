import pytest

from chagas.papers.report import papers
from chagas.sharing.address import open_link

# For each row of each paper: the agreement, and a figure of the independent computation.
WANTED = {
    "village": "agrees 24,560.5|agrees 1.1|agrees 0.8958|differs 1.3b|differs 2,705|agrees 1.3b|new 139.1|new 19.51|differs 7,131.7",
    "control": "agrees 11.43|agrees 5.816|partly 0.112|agrees 174|agrees 9.473|differs 333|new 4,690|partly 2.861|differs 0.578|differs 0.0267|differs 0.0106",
    "blowfly": "agrees 31,420.2|agrees 9,240.4|agrees disease|differs 6.87|differs 15,889|new 259.6|new 58.6",
    "sylvatic": "new 10.546|new 11.058|new 3.19|new 0.745|new 0.08",
    "stages": "agrees 51,600|partly 26,200|differs year 2|differs a fall of 9.7|differs a fall of 80.6|differs −8.86|agrees 280.8|agrees 194",
}  # fmt: skip


@pytest.mark.parametrize("index", range(5), ids=WANTED)
def test_every_row_is_computed_and_judged(index):
    paper = papers()[index].to_dict()
    for check, wanted in zip(paper["checks"], WANTED[paper["model"]].split("|"), strict=True):
        agreement, figure = wanted.split(" ", 1)
        assert check["agreement"] == agreement and figure in check["computed"], check
        assert open_link(check["link"])[1] == []


def test_each_figure_has_a_link_that_opens_or_a_reason():
    assert [len(paper.figures) for paper in papers()] == [6, 4, 1, 2, 12]
    for _number, link, remark in (figure for paper in papers() for figure in paper.figures):
        assert open_link(link)[1] == [] if link else "does not print" in remark
