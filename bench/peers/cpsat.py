"""OR-Tools CP-SAT, which takes whole numbers only."""

import math
import time

from ortools.sat.python import cp_model

from bench.peers.linear import Program, Row, Solution
from bench.product import THREADS

GRID = 10**7
"""A continuous variable, which lies between 0 and 1, becomes a whole number of these steps."""


def maximize(program: Program, limit: float, gap: float) -> Solution:
    model = cp_model.CpModel()
    scales = [1 if v.integer else GRID for v in program.variables]
    variables = [
        model.new_int_var(math.floor(v.lower * scale), math.ceil(v.upper * scale), "")
        for v, scale in zip(program.variables, scales, strict=True)
    ]
    for row in program.rows:
        coefficients, slack = _on_grid(row, scales)
        total = cp_model.LinearExpr.weighted_sum([variables[v] for v in row.terms], coefficients)
        model.add_linear_constraint(total, -slack if row.equality else cp_model.INT_MIN, slack)
    model.maximize(
        cp_model.LinearExpr.weighted_sum(
            variables, [program.objective[v] / s for v, s in enumerate(scales)]
        )
    )
    for v, value in program.start.items():
        model.add_hint(variables[v], round(value * scales[v]))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = THREADS
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.absolute_gap_limit = gap
    began = time.perf_counter()
    status = solver.solve(model)
    seconds = time.perf_counter() - began

    if status == cp_model.UNKNOWN:
        return Solution([], math.nan, False, seconds)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError(f"CP-SAT ended with {solver.status_name(status)}")
    values = [
        solver.value(variable) / scale for variable, scale in zip(variables, scales, strict=True)
    ]
    return Solution(values, solver.objective_value, status == cp_model.OPTIMAL, seconds)


def _on_grid(row: Row, scales: list[int]) -> tuple[list[int], int]:
    """Return whole coefficients, and slack enough for every exact solution once it is rounded."""
    if all(scales[v] == 1 and c == round(c) for v, c in row.terms.items()):
        return [round(c) for c in row.terms.values()], 0
    coefficients = [round(c * GRID * GRID / scales[v]) for v, c in row.terms.items()]
    rounding = sum(
        abs(c) + GRID for v, c in zip(row.terms, coefficients, strict=True) if scales[v] > 1
    )
    return coefficients, (rounding + len(coefficients)) // 2 + 1
