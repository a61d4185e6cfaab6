"""Shows the API's answers as tables, in Jupyter and as text."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from paysched import v1
from paysched._page import Block, Figure, Heading, Table, as_html, as_text

Shown: TypeAlias = (
    v1.Proposal
    | v1.Result
    | v1.Simulation
    | v1.Evaluation
    | v1.Comparison
    | v1.ImportProjectResponse
)


def summary(answer: Shown) -> str:
    """Returns the tables that Jupyter shows for an answer, as text to print."""
    if type(answer) not in _PAGES:
        kinds = ", ".join(kind.__name__ for kind in _PAGES)
        raise TypeError(f"expected one of {kinds}, not {type(answer).__name__}")
    return as_text(_PAGES[type(answer)](answer))


def teach_jupyter() -> None:
    """Gives the messages the methods that IPython looks for. Their repr() stays as it is."""
    for kind in _PAGES:
        kind._repr_html_ = lambda answer: as_html(_PAGES[type(answer)](answer))
        kind._repr_pretty_ = lambda answer, printer, _: printer.text(summary(answer))


def _money(amount: float, sign: str = "-") -> Figure:
    return Figure(f"{round(amount, 2) + 0.0:{sign},.2f}")  # Adding 0.0 turns -0.0 into 0.0.


def _when(day: str, time: float) -> Figure:
    return Figure(day or f"period {time:,.0f}")


def _percentiles(time: v1.Distribution) -> list[Figure]:
    names = ("p10", "p50", "p80", "p90")
    return [_when(getattr(time.dates, name), getattr(time, name)) for name in names]


def _verdict(verdict: v1.Verdict) -> Iterator[Block]:
    yield Heading(verdict.headline)
    yield " ".join(verdict.sentences)
    yield from verdict.advice


def _npvs(plan: v1.Plan) -> Table:
    sums = map(_money, (plan.client_npv, plan.contractor_npv, plan.peak_funding))
    columns = ["Client's NPV", "Contractor's NPV", "Peak funding", "Finish"]
    return Table(columns, [[*sums, _when(plan.finish_date, plan.finish)]])


def _payments(plan: v1.Plan) -> Table:
    advance = [plan.advance] if plan.HasField("advance") else []
    late = [plan.late_retention] if plan.HasField("late_retention") else []
    rows = [
        [payment.name or payment.event, _when(payment.date, payment.time), _money(payment.amount)]
        for payment in (*advance, *plan.payments, *late)
    ]
    return Table(["Payment", "Due", "Amount"], rows)


def _result(result: v1.Result) -> Iterator[Block]:
    yield from _verdict(result.verdict)
    if result.HasField("plan"):
        yield _npvs(result.plan)
        yield _payments(result.plan)


def _evaluation(evaluation: v1.Evaluation) -> Iterator[Block]:
    yield from _verdict(evaluation.verdict)
    yield from evaluation.violations
    if evaluation.HasField("plan"):
        yield _npvs(evaluation.plan)
    rows = [
        [line.name, line.condition, _when(line.date, line.time), _money(line.amount)]
        for line in evaluation.exhibit
    ]
    yield Table(["Payment", "What must be complete", "Due", "Amount"], rows)


def _proposal(proposal: v1.Proposal) -> Iterator[Block]:
    yield from _verdict(proposal.verdict)
    currency = proposal.rows[0].contract.currency if proposal.rows else ""
    yield f"Sums are in {currency}." if currency else ""
    columns = ["Contract", "Break-even price", "Gain", "P80 finish", "Peak funding", "Exposure", ""]
    yield Table(columns, [_proposal_row(row, proposal) for row in proposal.rows])
    clauses = [
        [
            clause.change,
            _money(clause.price_change, "+"),
            _money(clause.gain_change, "+"),
            _money(clause.exposure_change, "+"),
            "Misses a rule" if clause.missed_rules else "",
        ]
        for clause in proposal.clauses
    ]
    yield Table(["Changed clause", "Price", "Gain", "Exposure", ""], clauses)


def _proposal_row(row: v1.ProposalRow, proposal: v1.Proposal) -> list[str]:
    remark = row.remark or ("A tie" if row.tied else "")
    return [
        row.name,
        _money(row.price),
        _money(row.gain, "+"),
        _when(row.simulation.finish.dates.p80, row.simulation.finish.p80),
        _money(row.simulation.peak_funding.mean),
        _money(row.simulation.exposure.mean),
        "Recommended" if row.kind == proposal.recommended else remark,
    ]


_SUMS = {
    "client_npv": "Client's NPV",
    "contractor_npv": "Contractor's NPV",
    "peak_funding": "Peak funding",
    "exposure": "Client's exposure",
}
_CHANCES = {
    "chance_after_target": "Finishing after the target",
    "chance_after_latest_date": "Missing an activity's latest date",
    "chance_below_floor": "The contractor's NPV below its floor",
    "chance_above_funding_limit": "Funding above the limit",
}


def _simulation(simulation: v1.Simulation) -> Iterator[Block]:
    sums = {label: getattr(simulation, name) for name, label in _SUMS.items()}
    times = [(payment.name, payment.time) for payment in simulation.payments]
    times.append(("Finish", simulation.finish))
    if simulation.replayed:
        yield Heading("One outcome, on the given durations")
        yield " ".join(simulation.assumptions)
        yield Table(list(sums), [[_money(figure.mean) for figure in sums.values()]])
        yield Table(["", "Due"], [[name, _when(t.dates.p50, t.p50)] for name, t in times])
        return
    yield Heading(f"{simulation.draws:,} draws of the durations")
    yield " ".join(simulation.assumptions)
    percentiles = ["P10", "P50", "P80", "P90"]
    rows = [
        [label, *map(_money, (figure.mean, figure.p10, figure.p50, figure.p80, figure.p90))]
        for label, figure in sums.items()
    ]
    yield Table(["", "Mean", *percentiles], rows)
    yield Table(["Due", *percentiles], [[name, *_percentiles(time)] for name, time in times])
    present = {field.name: value for field, value in simulation.ListFields()}
    chances = {label: present[name] for name, label in _CHANCES.items() if name in present}
    chances["Finishing after the deadline"] = simulation.chance_after_deadline
    yield Table(["Risk", "Chance"], [[risk, Figure(f"{p:.1%}")] for risk, p in chances.items()])
    yield f"Mean damages: {_money(simulation.mean_damages)}" if simulation.mean_damages else ""


def _comparison(comparison: v1.Comparison) -> Iterator[Block]:
    yield comparison.conclusion
    columns = ["Way to pay", "Client's NPV", "Break-even price", "Client's NPV at it", ""]
    yield Table(columns, [_comparison_row(row, comparison) for row in comparison.rows])


def _comparison_row(row: v1.ComparisonRow, comparison: v1.Comparison) -> list[str]:
    plan = row.result.plan
    if not plan.HasField("break_even"):
        return [row.name, "", "", "", row.result.verdict.headline]
    remark = "Misses a rule at that price" if plan.break_even.rule_misses else ""
    sums = map(_money, (plan.client_npv, plan.break_even.price, plan.break_even.client_npv))
    return [row.name, *sums, "Wins" if row.kind == comparison.winner else remark]


def _project(project: v1.ImportProjectResponse) -> Iterator[Block]:
    found = project.summary
    yield Heading(project.instance.name)
    yield f"{found.format}: {found.activities:,} activities in {found.packages:,} packages."
    yield from (warning.message for warning in project.warnings)
    for table in project.tables:
        rows = [[column.heading, column.field, column.meaning] for column in table.taken]
        rows += [[heading, "not used", ""] for heading in table.left]
        yield Table([f"Column of the {table.table}", "Read as", ""], rows)
        yield from table.remarks
    yield Table(["Term", "Value"], [[term.label, term.value] for term in project.terms])
    yield Table(["Default", "Value"], [[used.term, used.value] for used in project.defaults])


_PAGES: dict[Any, Callable[[Any], Iterator[Block]]] = {
    v1.Proposal: _proposal,
    v1.Result: _result,
    v1.Simulation: _simulation,
    v1.Evaluation: _evaluation,
    v1.Comparison: _comparison,
    v1.ImportProjectResponse: _project,
}
