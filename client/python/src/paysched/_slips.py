"""Says what to write, where a caller passes one message in place of another."""

from __future__ import annotations

from typing import TypeVar

from google.protobuf.message import Message

from paysched import v1

M = TypeVar("M", bound=Message)

# From the message that was given and the one that is needed, to the way to get it.
_WAYS: dict[tuple[type, type], str] = {
    (v1.ImportProjectResponse, v1.Instance): "project.instance",
    (v1.Proposal, v1.Instance): "proposal.contract",
    (v1.ProposalRow, v1.Instance): "row.contract",
    (v1.Comparison, v1.Instance): "comparison.contract",
    (v1.Result, v1.Evaluation): "client.evaluate_result(instance, result)",
    (v1.Plan, v1.Evaluation): "client.evaluate(instance, plan)",
    (v1.Proposal, v1.Evaluation): "client.evaluate_result(proposal.contract, proposal.result)",
    (v1.ProposalRow, v1.Evaluation): "client.evaluate_result(row.contract, row.result)",
    (v1.Result, v1.Simulation): "client.simulate(instance, result)",
    (v1.Plan, v1.Simulation): "client.simulate(instance, plan)",
    (v1.Proposal, v1.Simulation): "proposal.simulation",
    (v1.ProposalRow, v1.Simulation): "row.simulation",
    (v1.Proposal, v1.Plan): "proposal.result",
    (v1.ProposalRow, v1.Plan): "row.result",
    (v1.Evaluation, v1.Plan): "evaluation.plan",
    (v1.Simulation, v1.Plan): "simulation.plan",
    (v1.Result, v1.Comparison): "client.compare(instance)",
    (v1.Result, v1.Proposal): "client.propose(instance), or run.proposal()",
}


def expect(kind: type[M], given: object) -> M:
    """Returns `given` if it is of this kind, and raises TypeError otherwise."""
    if isinstance(given, kind):
        return given
    fault = f"expected v1.{kind.__name__}, not {type(given).__name__}"
    way = _WAYS.get((type(given), kind))
    raise TypeError(f"{fault}: in its place, write {way}" if way else fault)


def plan_of(plan: v1.Result | v1.Plan) -> v1.Plan:
    return plan.plan if isinstance(plan, v1.Result) else expect(v1.Plan, plan)
