"""Stages, simulations and proposals, through both APIs, against the real server."""

import pandas
import pytest
from harness import SCHOOL, first

import paysched
from paysched import v1

pytestmark = pytest.mark.filterwarnings("ignore::paysched.ProjectWarning")

STAGES = [{"name": "Out of the ground", "packages": "2"}, {"activities": ["A310"]}]


@pytest.fixture
def staged(client):
    terms = {"basis": "deliverables", "payments": 3, "price": "7,000,000"}
    return client.import_project(SCHOOL, **terms).instance


def test_stages_are_searched_answered_and_compared(client, staged):
    best = client.solve(staged, iterations=4)
    again = client.respond(staged, stages=best.plan.stages)
    assert again.plan.client_npv == pytest.approx(best.plan.client_npv)
    assert list(paysched.payments_frame(best, detailed=True).stage.isna()) == [False, False, True]

    comparison = client.compare(staged, start=best, iterations=1)
    assert paysched.comparison_frame(comparison).client_npv.max() >= best.plan.client_npv - 0.01
    won = client.evaluate_result(comparison.contract, comparison.result)
    assert "Wins" in paysched.summary(comparison)
    assert not won.violations


def test_frames_carry_names_and_packages(client, staged):
    result = client.respond(staged, stages=STAGES)
    exhibit = paysched.exhibit_frame(client.evaluate_result(staged, result), staged)
    line = exhibit.set_index("name").loc["Out of the ground"]
    assert line.package_names == ["Substructure"]
    assert exhibit.amount.sum() == pytest.approx(7_000_000, abs=0.001)

    schedule = paysched.schedule_frame(result, staged).set_index("id")
    assert list(schedule.loc["A210"])[:3] == ["Foundations", "2", "Substructure"]
    assert "Envelope / Roof" in set(schedule.package_name)
    with pytest.raises(ValueError, match="another instance"):
        paysched.schedule_frame(result, {})


def test_a_simulation_shows_progress_and_returns_its_draws(client, staged):
    seen = []
    settings = {"stages": STAGES, "draws": 400, "seed": 3, "include_outcomes": True}
    usual = client.simulate(staged, progress=seen.append, **settings)
    assert (seen[-1].draws_done, seen[-1].simulation) == (400, usual)
    draws = paysched.draws_frame(usual)
    assert len(draws) == 400
    assert draws.client_npv.mean() == pytest.approx(usual.client_npv.mean)
    assert paysched.band_frame(usual).p50.is_monotonic_increasing

    wide = client.simulate(staged, spread="high", correlation=0.5, **settings)
    assert wide.uncertainty == v1.Uncertainty(spread=0.6, correlation=0.5)
    assert wide.finish.p90 > usual.finish.p90

    result = client.respond(staged, stages=STAGES)
    assert b"P80" in client.export_plan(staged, result, "html", simulation=usual).content
    assert b"NPV" not in client.export_plan(staged, result, "html", contract_only=True).content


def test_durations_are_replayed_from_a_dict_or_a_table(client, staged):
    result = client.respond(staged, stages=STAGES)
    table = pandas.DataFrame({"id": ["A210"], "duration": [300]})
    read = client.import_project(SCHOOL, duration_table=table)
    assert [reading.table for reading in read.tables] == ["schedule", "durations"]
    planned = client.simulate(staged, result, durations={})
    assert planned.replayed
    for durations in ({"A210": 300}, table, read.durations):
        late = client.simulate(staged, result, durations=durations)
        assert late.finish.mean > planned.finish.mean + 200
    assert "One outcome" in paysched.summary(late)


def test_a_listener_that_raises_stops_the_simulation(client, staged):
    def listener(response):
        raise LookupError(response.draws)

    with pytest.raises(LookupError, match="1000000"):
        client.simulate(staged, stages=STAGES, draws=1_000_000, progress=listener)


def test_a_proposal_streams_its_npvs_and_any_row_is_exported(client):
    seen = []
    proposal = client.propose(SCHOOL, iterations=4, progress=seen.append, price=7_000_000)
    assert any(progress.HasField("contractor_npv") for progress in seen[:-1])
    rows = paysched.proposal_frame(proposal).set_index("kind")
    assert rows.price["reference"] == pytest.approx(7_000_000)
    assert rows.recommended.sum() == 1
    assert "retention" in set(paysched.clauses_frame(proposal).term)

    assert b"NPV" not in client.export_proposal(proposal, "html").content
    assert b"reak-even" in client.export_proposal(proposal, "html", contract_only=False).content
    stage = proposal.rows[-1].contract.terms.milestones[0].name.encode()
    assert stage in client.export_proposal(proposal, "csv", row="stages").content
    with pytest.raises(paysched.ValidationError, match=r"no row 'draft'.*'stages'"):
        client.export_proposal(proposal, "csv", row="draft")


def test_a_submitted_proposal_is_steered_cancelled_and_found_again(client):
    scope = {"basis": "measured_work", "max_advance": "5%"}
    run = client.submit_proposal(SCHOOL, iterations=1, **scope)
    contract = run.proposal().contract
    assert contract.terms.basis == v1.PAYMENT_BASIS_MEASURED_WORK
    assert contract.terms.advance_ratio <= 0.05

    run = client.submit_proposal(run.instance(), iterations=1_000_000)
    first(run.watch(cancel_on_interrupt=False), lambda progress: progress.HasField("leader"))
    assert run.set_budget(iterations=2_000_000).options.budget.iterations == 2_000_000
    assert run.cancel().stop_reason == v1.STOP_REASON_CANCELLED
    assert client.run(run.id).proposal().HasField("contract")


def test_a_search_is_no_proposal(client, staged):
    with pytest.raises(paysched.ConflictError, match=r"write run\.result\(\)"):
        client.submit(staged, iterations=1).proposal()


def test_one_call_writes_both_documents_and_passes_on_warnings(tmp_path):
    files = {"output": tmp_path / "contract.html", "report": tmp_path / "why.html"}
    with pytest.warns(paysched.ProjectWarning, match="summary rows"):
        proposal = paysched.propose(SCHOOL, iterations=4, **files)
    assert proposal.HasField("contract")
    assert [b"NPV" in file.read_bytes() for file in files.values()] == [False, True]


def test_one_call_writes_nothing_without_a_recommendation(tmp_path):
    with pytest.warns(UserWarning, match="is not written"):
        paysched.propose(SCHOOL, iterations=4, funding_limit=1, output=tmp_path / "contract.xlsx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("output", ["contract.pdf", "nowhere/contract.xlsx", "site.csv"])
def test_one_call_refuses_a_bad_path_before_it_starts(tmp_path, output):
    with pytest.raises(paysched.ValidationError, match=r"^output: "):
        paysched.propose(tmp_path / "site.csv", output=tmp_path / output)
