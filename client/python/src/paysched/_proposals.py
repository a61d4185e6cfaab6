"""Builds the requests about proposals, for both APIs."""

from __future__ import annotations

import uuid
import warnings
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias, cast

from paysched import _files, _kinds, _requests, _settings, v1
from paysched._errors import ProjectWarning, Violation, invalid
from paysched._instance import load_instance
from paysched._messages import enum_value, parse
from paysched._slips import expect

Row: TypeAlias = Literal["reference", "measured_work", "completed_work", "draft", "stages"]


class ProposalSettings(_settings.ImportSettings, _requests.Options, total=False):
    """The keywords of an import and of a search. Here `basis` limits what is recommended."""

    max_advance: _kinds.Share
    """The largest advance to propose, as a share of the price. The default is 10%."""


class Preparation:
    """Sorts a proposal's keywords into an import, if it needs one, and the run that follows."""

    def __init__(self, source: _files.ProjectSource, settings: ProposalSettings) -> None:
        _requests.check_keywords(settings, ProposalSettings.__annotations__)
        terms: dict[str, Any] = {k: v for k, v in settings.items() if v is not None}
        search = {k: terms.pop(k) for k in _requests.Options.__annotations__ if k in terms}
        self._options = _requests.solve_options(cast(_requests.Options, search))
        self._scope = _scope(terms.pop("basis", 0), terms.pop("max_advance", None))
        self.import_request: v1.ImportProjectRequest | None = None
        if isinstance(source, v1.Instance | Mapping) and not terms:
            self._instance = load_instance(source)
        else:
            for_import = cast(_settings.ImportSettings, {"for_proposal": True} | terms)
            self.import_request = _files.import_project(source, for_import)

    def take(self, project: v1.ImportProjectResponse) -> None:
        """Takes the import's answer, and passes on the warnings that the caller would not see."""
        self._instance = project.instance
        for warning in project.warnings:
            warnings.warn(warning.message, ProjectWarning, stacklevel=4)

    def propose(self, labels: _requests.Labels) -> v1.ProposeRequest:
        return v1.ProposeRequest(
            instance=self._instance,
            options=self._options,
            proposal_options=self._scope,
            labels=labels,
        )

    def create_run(self, labels: _requests.Labels, key: str | None) -> v1.CreateRunRequest:
        return v1.CreateRunRequest(
            instance=self._instance,
            options=self._options,
            proposal_options=self._scope,
            labels=labels,
            idempotency_key=key or str(uuid.uuid4()),
        )


def _scope(basis: str | int, max_advance: _kinds.Share | None) -> v1.ProposalOptions:
    scope = v1.ProposalOptions(basis=enum_value(v1.PaymentBasis, "PAYMENT_BASIS_", basis, "basis"))
    return parse({"max_advance": _settings.share("max_advance", max_advance)}, scope)


def export(
    proposal: v1.Proposal, format: _files.Format, row: Row | None, contract_only: bool
) -> v1.ExportPlanRequest:
    chosen = _row_of(expect(v1.Proposal, proposal), row)
    analysis = None if contract_only else proposal
    return _files.export_plan(
        chosen.contract, chosen.result, format, contract_only=contract_only, proposal=analysis
    )


def _row_of(proposal: v1.Proposal, name: Row | None) -> v1.ProposalRow:
    prefix = "PROPOSAL_KIND_"
    kind = enum_value(v1.ProposalKind, prefix, name, "row") if name else proposal.recommended
    for row in proposal.rows:
        if row.kind == kind:
            return row
    rows = [v1.ProposalKind.Name(row.kind).removeprefix(prefix).lower() for row in proposal.rows]
    fault = f"has no row {name!r}" if name else "recommends no contract"
    raise invalid(Violation("row", f"the proposal {fault}; its rows are {rows}"))
