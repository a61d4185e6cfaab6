"""The chart of work, cost and payments over time."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Any

from paysched import v1
from paysched._slips import expect

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WORK, _COST, _PAID = "#555555", "#d55e00", "#0072b2"


def chart(
    evaluation: v1.Evaluation | v1.Simulation,
    simulation: v1.Simulation | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """Draws the running totals of work, cost and payments, and the gap that the contractor funds.

    A simulation, beside the evaluation or alone, adds the band of what the client has paid.
    """
    if isinstance(evaluation, v1.Simulation):
        return chart(v1.Evaluation(), evaluation, ax=ax)
    curve = expect(v1.Evaluation, evaluation).curve
    band = [] if simulation is None else expect(v1.Simulation, simulation).paid_by_month
    if not curve and not band:
        raise ValueError("there is no plan to draw: see the result's verdict")
    if ax is None:
        ax = _new_axes()
    if curve:
        _draw_curve(ax, curve)
    if band:
        _draw_band(ax, band)
    ax.set_xlabel("" if (curve or band)[0].date else "Period")
    ax.set_ylabel("Running total, not discounted")
    ax.yaxis.set_major_formatter("{x:,.0f}")
    ax.grid(alpha=0.25)
    ax.legend(loc="lower right", frameon=False)
    return ax


def _new_axes() -> Axes:
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("the chart needs matplotlib: pip install matplotlib") from error
    return pyplot.figure(figsize=(9, 4.5), layout="constrained").add_subplot()


def _times(points: Sequence[v1.CurvePoint | v1.PaidByMonth]) -> list[Any]:
    return [date.fromisoformat(point.date) if point.date else point.time for point in points]


def _draw_curve(ax: Axes, curve: Sequence[v1.CurvePoint]) -> None:
    times = _times(curve)
    cost = [point.cost for point in curve]
    paid = [point.paid for point in curve]
    ax.plot(times, [point.work_value for point in curve], color=_WORK, label="Value of work")
    ax.plot(times, cost, color=_COST, label="Contractor's cost")
    ax.plot(times, paid, color=_PAID, label="Paid, as planned")
    ax.fill_between(
        times,
        paid,
        cost,
        where=[point.cost > point.paid for point in curve],
        interpolate=True,
        color=_COST,
        alpha=0.2,
        linewidth=0,
        label="Funded by the contractor",
    )


def _draw_band(ax: Axes, band: Sequence[v1.PaidByMonth]) -> None:
    times = _times(band)
    low = [month.paid.p10 for month in band]
    high = [month.paid.p90 for month in band]
    ax.fill_between(times, low, high, color=_PAID, alpha=0.15, lw=0, label="Paid, P10 to P90")
    ax.plot(times, [month.paid.p50 for month in band], ":", color=_PAID, label="Paid, P50")
