"""Every other RPC, through both APIs, against the real server."""

import uuid
from datetime import date, timedelta

import pandas
import pytest
from google.protobuf import json_format
from harness import ENDLESS, PAPER, eventually

import paysched
from paysched import v1

TABLE = pandas.DataFrame(
    {
        "ID": [1, 2, 3],
        "Name": ["Dig", "Pour", "Build"],
        "Duration": [5, 10, 20],
        "Predecessors": [None, 1, 2],
        "Cost": [1000.5, 2000, 4000],
    }
)


def test_solve_passes_on_progress_and_returns_the_last_result(client):
    seen = []
    result = client.solve(PAPER, progress=seen.append, time_limit=timedelta(seconds=30))
    assert result.status == v1.STATUS_OPTIMAL
    assert seen[-1].result == result
    assert seen[-1].budget.time_limit.seconds == 30


def test_the_progress_bar_ends_with_the_npvs(client, capsys):
    result = client.solve(PAPER, progress=True)
    last = capsys.readouterr().err.split("\r")[-1]
    assert "100%" in last
    assert f"client {result.plan.client_npv:.2f}" in last


def test_a_listener_that_raises_stops_the_search(client):
    ids = []

    def listener(progress):
        ids.append(progress.run_id)
        raise LookupError

    with pytest.raises(LookupError):
        client.solve(PAPER, progress=listener, **ENDLESS)
    eventually(lambda: client.run(ids[0]).get().state == v1.RUN_STATE_CANCELLED)


def test_a_stopped_run_is_resumed_and_deleted(client):
    run = client.submit(PAPER, algorithm="tabu", iterations=2)
    assert run.result().iterations == 2
    with pytest.raises(paysched.ConflictError):
        run.set_budget(iterations=4)
    run.resume(iterations=4)
    assert run.result().iterations == 4
    assert run.instance() == paysched.load_instance(PAPER)
    run.delete()
    with pytest.raises(paysched.NotFoundError):
        run.result()


def test_a_timeout_leaves_the_run_going(client):
    run = client.submit(PAPER, **ENDLESS)
    with pytest.raises(TimeoutError):
        run.result(timeout=0.1)
    assert not run.get().HasField("result")
    run.set_budget(iterations=0)
    assert run.result().stop_reason == v1.STOP_REASON_ITERATION_LIMIT


def test_an_idempotency_key_names_one_run_and_labels_find_it(client):
    key = str(uuid.uuid4())
    run, again = (client.submit(PAPER, idempotency_key=key, labels={"k": key}) for _ in range(2))
    assert run.id == again.id
    with pytest.raises(paysched.ConflictError):
        client.submit(PAPER, idempotency_key=key, seed=2)
    run.result()
    assert [r.id for r in client.list_runs(states="finished", labels={"k": key})] == [run.id]
    assert not list(client.list_runs(states=["queued", "failed"], labels={"k": key}))


def test_respond_schedules_the_given_payments(client):
    plan = client.respond(PAPER, [2, 9, 10, 12], time_limit=30, threads=1).plan
    assert set(paysched.payments_frame(plan).event) == {"2", "9", "10", "12", "15"}
    cash_flow = paysched.cash_flow_frame(client.evaluate(PAPER, plan))
    assert cash_flow.payment.sum() == pytest.approx(426)


def test_a_sweep_shows_infeasible_points(client):
    frame = paysched.sweep_frame(client.sweep(PAPER, "deadline", [50, 54], threads=1))
    assert list(frame.value) == [50, 54]
    assert list(frame.status) == ["deadline_infeasible", "optimal"]
    assert list(frame.client_npv.isna()) == [True, False]


def test_the_frontier_trades_one_npv_for_the_other(client):
    frame = paysched.frontier_frame(client.frontier(PAPER, threads=1))
    assert len(frame) > 1
    assert frame.client_npv.is_monotonic_decreasing
    assert frame.contractor_npv.is_monotonic_increasing


def test_a_planners_table_is_imported_solved_and_exported(client):
    imported = client.import_project(TABLE, payments=2, markup=0.5, start_date=date(2030, 1, 7))
    assert imported.summary.critical_path == 35
    assert imported.summary.contract_price == pytest.approx(7000.5 * 1.5)
    result = client.solve(imported.instance)
    assert paysched.schedule_frame(result).start_date.min() >= pandas.Timestamp(2030, 1, 7)
    assert client.export_plan(imported.instance, result, "xlsx").content.startswith(b"PK")


def test_import_reads_a_path_and_applies_terms(client):
    assert client.import_project(PAPER, deadline=60).instance.terms.deadline == 60


def test_large_messages_pass_both_ways_and_larger_ones_are_refused(client):
    instance = paysched.load_instance(PAPER)
    instance.activities[0].name = "x" * (31 << 20)
    content = json_format.MessageToJson(instance).encode()
    assert client.import_project(content).instance == instance
    instance.activities[0].name = "x" * (32 << 20)
    with pytest.raises(paysched.ResourceExhaustedError) as caught:
        client.submit(instance)
    assert caught.value.retry_after is None


def test_a_long_list_of_violations_arrives(client):
    activities = [{"id": f"activity {number}"} for number in range(2000)]
    with pytest.raises(paysched.ValidationError) as caught:
        client.solve({"activities": activities, "terms": {"payments": 1}})
    assert len(caught.value.violations) > 20


def test_a_misspelt_option_is_refused_with_a_suggestion(client):
    with pytest.raises(TypeError, match="did you mean 'time_limit'"):
        client.solve(PAPER, timelimit=1)
    with pytest.raises(paysched.ValidationError, match="not one of auto, tabu, msii, random"):
        client.solve(PAPER, algorithm="taboo")
    with pytest.raises(paysched.ValidationError, match="iterations"):
        client.solve(PAPER, iterations=2**31)
    with pytest.raises(paysched.ValidationError, match="time_limit"):
        client.solve(PAPER, time_limit=float("nan"))
