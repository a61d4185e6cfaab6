"""Results as pandas DataFrames."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from google.protobuf.message import Message

from paysched import v1

if TYPE_CHECKING:
    from pandas import DataFrame

_PLAN_COLUMNS = ["client_npv", "contractor_npv", "response_proven", "payment_events"]


def payments_frame(plan: v1.Result | v1.Plan) -> DataFrame:
    """Returns a row for each payment: event, time, amount and date. Empty without a plan."""
    return _records(plan_of(plan).payments, v1.Payment)


def schedule_frame(plan: v1.Result | v1.Plan) -> DataFrame:
    """Returns a row for each activity: id, mode, start, finish, start_date and finish_date."""
    return _records(plan_of(plan).activities, v1.ScheduledActivity)


def cash_flow_frame(evaluation: v1.Evaluation) -> DataFrame:
    """Returns a row for each time at which money moves, with both parties' balances."""
    return _records(evaluation.cash_flow, v1.CashFlow)


def sweep_frame(points: Iterable[v1.SweepPoint]) -> DataFrame:
    """Returns a row for each value. The NPVs are NaN where there is no plan."""
    rows = [
        {
            "value": point.value,
            "status": v1.Status.Name(point.result.status).removeprefix("STATUS_").lower(),
            **(_summary(point.result.plan) if point.result.HasField("plan") else {}),
        }
        for point in points
    ]
    return _frame(rows, ["value", "status", *_PLAN_COLUMNS])


def frontier_frame(frontier: v1.Frontier) -> DataFrame:
    """Returns a row for each plan, from the client's best to the contractor's best."""
    return _frame([_summary(plan) for plan in frontier.plans], _PLAN_COLUMNS)


def plan_of(plan: v1.Result | v1.Plan) -> v1.Plan:
    return plan.plan if isinstance(plan, v1.Result) else plan


def _summary(plan: v1.Plan) -> dict[str, Any]:
    events = [payment.event for payment in plan.payments]
    values = (plan.client_npv, plan.contractor_npv, plan.response_proven, events)
    return dict(zip(_PLAN_COLUMNS, values, strict=True))


def _records(messages: Iterable[Message], kind: type[Message]) -> DataFrame:
    columns = [field.name for field in kind.DESCRIPTOR.fields]
    frame = _frame([{c: getattr(message, c) for c in columns} for message in messages], columns)
    # Seconds, because nanoseconds end in 2262 and a calendar need not.
    dates = {c: frame[c].to_numpy(dtype="datetime64[s]") for c in columns if c.endswith("date")}
    return frame.assign(**dates)


def _frame(rows: list[dict[str, Any]], columns: list[str]) -> DataFrame:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("DataFrames need pandas: pip install pandas") from error
    return pandas.DataFrame(rows, columns=columns)
