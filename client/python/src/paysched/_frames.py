"""Results as pandas DataFrames."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from google.protobuf.descriptor import EnumDescriptor, FieldDescriptor
from google.protobuf.message import Message

from paysched import v1
from paysched._instance import InstanceSource, load_instance
from paysched._names import activity_names, package_names
from paysched._slips import expect, plan_of

if TYPE_CHECKING:
    from pandas import DataFrame

_PLAN_COLUMNS = ["client_npv", "contractor_npv", "response_proven", "payment_events"]
_PLAN_DETAILS = ["finish", "finish_date", "peak_funding", "longest_gap", "rules_missed"]
_BREAK_EVEN = ["break_even_price", "break_even_client_npv"]


def payments_frame(plan: v1.Result | v1.Plan, *, detailed: bool = False) -> DataFrame:
    """Returns a row for each payment: event, time, amount and date. Empty without a plan.

    `detailed` adds the other fields of `v1.Payment`, and rows for the advance and the late
    retention, so that it holds all that the client pays.
    """
    plan = plan_of(plan)
    if not detailed:
        return _records(plan.payments, v1.Payment, last="date")
    advance = [plan.advance] if plan.HasField("advance") else []
    late = [plan.late_retention] if plan.HasField("late_retention") else []
    return _records([*advance, *plan.payments, *late], v1.Payment)


def exhibit_frame(evaluation: v1.Evaluation, instance: InstanceSource | None = None) -> DataFrame:
    """Returns the payment schedule for a contract, whose amounts add up to the price.

    The instance adds `package_names` and `activity_names`, for what each line names.
    """
    lines = expect(v1.Evaluation, evaluation).exhibit
    frame = _records(lines, v1.ExhibitLine)
    if instance is None:
        return frame
    project = load_instance(instance)
    packages, activities = package_names(project), activity_names(project)
    return frame.assign(
        package_names=frame.named_packages.map(lambda ids: _look_up(ids, packages)),
        activity_names=frame.named_activities.map(lambda ids: _look_up(ids, activities)),
    )


def schedule_frame(plan: v1.Result | v1.Plan, instance: InstanceSource | None = None) -> DataFrame:
    """Returns a row for each activity: id, mode, start, finish, start_date and finish_date.

    The instance adds its `name`, and its `package` with the `package_name`.
    """
    frame = _records(plan_of(plan).activities, v1.ScheduledActivity)
    if instance is None:
        return frame
    project = load_instance(instance)
    packages = package_names(project)
    homes = _look_up(frame.id, {activity.id: activity.package for activity in project.activities})
    frame.insert(1, "name", _look_up(frame.id, activity_names(project)))
    frame.insert(2, "package", homes)
    frame.insert(3, "package_name", [packages.get(home, "") for home in homes])
    return frame


def curve_frame(evaluation: v1.Evaluation) -> DataFrame:
    """Returns the running totals of work, cost and payments. Two rows of one time are a jump."""
    return _records(expect(v1.Evaluation, evaluation).curve, v1.CurvePoint)


def band_frame(simulation: v1.Simulation) -> DataFrame:
    """Returns a row for each month: what the client has paid by its end, over all draws."""
    figures = ["mean", "p10", "p50", "p80", "p90"]
    rows = [
        {"time": month.time, "date": month.date} | {f: getattr(month.paid, f) for f in figures}
        for month in expect(v1.Simulation, simulation).paid_by_month
    ]
    return _frame(rows, ["time", "date", *figures])


def draws_frame(simulation: v1.Simulation) -> DataFrame:
    """Returns a row for each draw: both NPVs, the finish and the peak funding."""
    if not expect(v1.Simulation, simulation).HasField("outcomes"):
        way = "client.simulate(..., include_outcomes=True)"
        raise ValueError(f"this simulation does not hold its draws: write {way}")
    names = [field.name for field in v1.Outcomes.DESCRIPTOR.fields]
    columns = {name: list(getattr(simulation.outcomes, name)) for name in names}
    frame: DataFrame = _pandas().DataFrame(columns)
    return frame


def proposal_frame(proposal: v1.Proposal) -> DataFrame:
    """Returns a row for each contract: its break-even price, its gain and its risks."""
    rows = [_contract(row, proposal) for row in expect(v1.Proposal, proposal).rows]
    return _frame(rows, list(_contract(v1.ProposalRow(), proposal)))


def clauses_frame(proposal: v1.Proposal) -> DataFrame:
    """Returns a row for each changed clause: what it adds to the price, gain and exposure."""
    return _records(expect(v1.Proposal, proposal).clauses, v1.ClausePrice)


def cash_flow_frame(evaluation: v1.Evaluation, *, detailed: bool = False) -> DataFrame:
    """Returns a row for each time at which money moves, with both parties' balances.

    `detailed` adds their NPVs so far.
    """
    flows = expect(v1.Evaluation, evaluation).cash_flow
    return _records(flows, v1.CashFlow, last=None if detailed else "client_balance")


def sweep_frame(points: Iterable[v1.SweepPoint], *, detailed: bool = False) -> DataFrame:
    """Returns a row for each value. The NPVs are NaN where there is no plan.

    `detailed` adds the finish, the peak funding, the longest gap and the rules missed.
    """
    rows = [
        {
            "value": point.value,
            "status": _short_name(v1.Status.DESCRIPTOR, point.result.status),
            **(_summary(point.result.plan) if point.result.HasField("plan") else {}),
        }
        for point in points
    ]
    return _frame(rows, ["value", "status", *_PLAN_COLUMNS, *(_PLAN_DETAILS if detailed else ())])


def frontier_frame(frontier: v1.Frontier, *, detailed: bool = False) -> DataFrame:
    """Returns a row for each plan, from the client's best to the contractor's best.

    `detailed` adds what it does to a sweep, the break-even price and the client's NPV at it.
    """
    details = [*_PLAN_DETAILS, *_BREAK_EVEN] if detailed else []
    return _frame([_summary(plan) for plan in frontier.plans], [*_PLAN_COLUMNS, *details])


def comparison_frame(comparison: v1.Comparison) -> DataFrame:
    """Returns a row for each way to pay. `winner` marks the client's best at break-even prices.

    Where a search found no plan that passes the rules, the row has the one that came closest.
    """
    rows = []
    for row in expect(v1.Comparison, comparison).rows:
        result = row.result
        plan = result.plan if result.HasField("plan") else result.closest_plan
        rows.append(
            {
                "kind": _short_name(v1.ComparisonKind.DESCRIPTOR, row.kind),
                "name": row.name,
                "status": _short_name(v1.Status.DESCRIPTOR, result.status),
                "winner": row.kind == comparison.winner,
                **(_summary(plan) if plan.payments else {}),
            }
        )
    figures = ["client_npv", "contractor_npv", *_BREAK_EVEN, *_PLAN_DETAILS, "response_proven"]
    return _frame(rows, ["kind", "name", "winner", *figures, "status"])


def _look_up(ids: Iterable[str], known: Mapping[str, str]) -> list[str]:
    try:
        return [known[id] for id in ids]
    except KeyError as error:
        raise ValueError(f"the plan is of another instance: this one has no {error}") from None


def _contract(row: v1.ProposalRow, proposal: v1.Proposal) -> dict[str, Any]:
    misses = row.result.plan.rule_misses
    return {
        "kind": _short_name(v1.ProposalKind.DESCRIPTOR, row.kind),
        "name": row.name,
        "recommended": row.kind == proposal.recommended,
        "tied": row.tied,
        "price": row.price,
        "gain": row.gain,
        "gain_standard_error": row.gain_standard_error,
        "gain_from_cheaper_money": row.gain_parts.cheaper_money,
        "gain_from_moved_work": row.gain_parts.moved_work,
        "gain_from_finish": row.gain_parts.finish,
        "p80_finish": row.simulation.finish.p80,
        "p80_finish_date": row.simulation.finish.dates.p80,
        "peak_funding": row.simulation.peak_funding.mean,
        "exposure": row.simulation.exposure.mean,
        "rules_missed": [_short_name(v1.Rule.DESCRIPTOR, miss.rule) for miss in misses],
        "remark": row.remark,
    }


def _summary(plan: v1.Plan) -> dict[str, Any]:
    row: dict[str, Any] = {
        "client_npv": plan.client_npv,
        "contractor_npv": plan.contractor_npv,
        "response_proven": plan.response_proven,
        "payment_events": [payment.event for payment in plan.payments],
        "finish": plan.finish,
        "finish_date": plan.finish_date,
        "peak_funding": plan.peak_funding,
        "longest_gap": plan.longest_gap,
        "rules_missed": [_short_name(v1.Rule.DESCRIPTOR, miss.rule) for miss in plan.rule_misses],
    }
    if plan.HasField("break_even"):
        row["break_even_price"] = plan.break_even.price
        row["break_even_client_npv"] = plan.break_even.client_npv
    return row


def _short_name(kind: EnumDescriptor, number: int) -> str:
    """Returns "optimal" for STATUS_OPTIMAL, and the number for a value from a newer server."""
    prefix = kind.values_by_number[0].name.removesuffix("UNSPECIFIED")
    value = kind.values_by_number.get(number)
    return str(value.name.removeprefix(prefix).lower() if value else number)


def _records(
    messages: Iterable[Message], kind: type[Message], last: str | None = None
) -> DataFrame:
    """Returns a column for each field, up to the one named `last`."""
    fields: Sequence[Any] = kind.DESCRIPTOR.fields
    columns = [field.name for field in fields]
    rows = [{field.name: _cell(message, field) for field in fields} for message in messages]
    return _frame(rows, columns[: columns.index(last) + 1] if last else columns)


def _cell(message: Message, field: FieldDescriptor) -> object:
    value = getattr(message, field.name)
    if field.containing_oneof and not message.HasField(field.name):
        return None
    if isinstance(value, str | int | float):
        return _short_name(field.enum_type, int(value)) if field.enum_type else value
    return [_short_name(field.enum_type, item) if field.enum_type else item for item in value]


def _pandas() -> Any:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("DataFrames need pandas: pip install pandas") from error
    return pandas


def _frame(rows: list[dict[str, Any]], columns: list[str]) -> DataFrame:
    pandas = _pandas()
    frame: DataFrame = pandas.DataFrame(rows, columns=columns)
    # Seconds, because nanoseconds end in 2262 and a calendar need not.
    dates = {
        column: pandas.Series([row.get(column, "") for row in rows], dtype=object).to_numpy(
            dtype="datetime64[s]"
        )
        for column in columns
        if column.endswith("date")
    }
    return frame.assign(**dates)
