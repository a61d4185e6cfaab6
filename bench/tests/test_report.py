import math

import pytest
from bench import report
from bench.product import ROOT
from bench.sections import PUBLISHED, SECTIONS
from bench.settings import MissingDataError, Settings


@pytest.mark.parametrize(
    ("row", "met"),
    [
        (report.at_most("", 1, 1, report.seconds), True),
        (report.at_most("", math.inf, 1, report.seconds), False),
        (report.at_most("", math.nan, 1, report.mebibytes), False),
        (report.at_least("", 299.9, 300, report.times), False),
        (report.count("", [True] * 49 + [False], 98), True),
        (report.count("", [True] * 49 + [False]), False),
        (report.count("", []), False),
    ],
)
def test_a_figure_that_falls_short_says_so(row, met):
    assert ("the aim is" not in row[-1]) == met


def test_publishing_replaces_only_its_own_section_and_leaves_out_single_cases(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("prose\n<!-- bench:a -->\nold\n<!-- /bench:a -->\nmore prose\n")
    report.publish("a", ["new", report.cases(["Case"], [["one"]])], page)
    with pytest.raises(ValueError, match="lacks the markers"):
        report.publish("b", ["new"], page)
    assert page.read_text() == "prose\n<!-- bench:a -->\nnew\n<!-- /bench:a -->\nmore prose\n"


def test_the_page_has_a_place_for_every_section():
    page = (ROOT / "docs" / "benchmarks.md").read_text(encoding="utf-8")
    for name in PUBLISHED:
        assert page.count(f"bench:{name} -->") == 2


def test_a_section_names_the_reference_data_that_it_lacks(tmp_path):
    with pytest.raises(MissingDataError, match=r"real/answers\.json"):
        SECTIONS["real"](Settings(quick=True, shared=tmp_path))
