"""What a notebook shows, and what it says after a slip."""

import re
from xml.etree import ElementTree

import pytest
from harness import PAPER
from matplotlib.figure import Figure

import paysched
from paysched import v1

NAME = "<img src=x> $5 & $6 \u202eroof"
RESULT = v1.Result(
    verdict={"headline": NAME},
    plan={"client_npv": -0.001, "payments": [{"name": NAME, "amount": 1234567.891}]},
)


@pytest.mark.parametrize(
    "answer",
    [
        RESULT,
        v1.Evaluation(exhibit=[{"condition": NAME, "amount": 1234567.891}]),
        v1.Proposal(rows=[{"name": NAME, "price": 1234567.891, "contract": {"currency": NAME}}]),
        v1.Simulation(payments=[{"name": NAME}], client_npv={"p80": 1234567.891}),
        v1.Comparison(
            rows=[{"name": NAME, "result": {"plan": {"break_even": {"price": 1234567.89}}}}]
        ),
    ],
)
def test_a_table_has_money_as_money_and_text_as_text(answer):
    page = ElementTree.fromstring(answer._repr_html_())
    cells = ["".join(cell.itertext()) for cell in page.iter("td")]
    assert {"1,234,567.89", NAME.replace("\u202e", " ")} <= set(cells)
    assert "-0.00" not in cells
    assert not list(page.iter("img"))
    assert "1,234,567.89" in paysched.summary(answer)


def test_the_chart_draws_the_curve_and_the_band():
    evaluation = v1.Evaluation(curve=[{}, {"time": 9, "work_value": 12, "cost": 10, "paid": 7}])
    simulation = v1.Simulation(paid_by_month=[{"time": 9, "paid": {"p10": 1, "p50": 5, "p90": 8}}])
    axes = paysched.chart(evaluation, simulation, ax=Figure().add_subplot())
    assert [line.get_ydata()[-1] for line in axes.lines] == [12, 10, 7, 5]
    assert len(axes.collections) == 2
    assert len(paysched.chart(simulation, ax=Figure().add_subplot()).lines) == 1
    assert list(paysched.curve_frame(evaluation).paid) == [0, 7]


@pytest.mark.parametrize(
    ("slip", "advice"),
    [
        (lambda c: c.import_project(PAPER, contract="typical"), 'write preset="typical"'),
        (lambda c: c.propose(PAPER, contract="typical"), 'write preset="typical"'),
        (lambda c: c.solve(PAPER, contract="typical"), 'import_project(file, preset="typical")'),
        (lambda c: c.solve(v1.ImportProjectResponse()), "write project.instance"),
        (lambda c: c.propose(v1.ImportProjectResponse()), "write project.instance"),
        (lambda c: c.simulate(v1.Proposal()), "write proposal.contract"),
        (lambda c: c.respond(PAPER, [{"packages": ["2"]}]), "write stages="),
        (lambda _: paysched.exhibit_frame(RESULT), "client.evaluate_result(instance, result)"),
        (lambda _: paysched.chart(v1.Proposal()), "(proposal.contract, proposal.result)"),
        (lambda _: paysched.draws_frame(v1.Simulation()), "include_outcomes=True"),
    ],
)
def test_a_slip_says_what_to_write(client, slip, advice):
    with pytest.raises((TypeError, ValueError), match=re.escape(advice)):
        slip(client)
