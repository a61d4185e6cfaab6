"""The asyncio client."""

from __future__ import annotations

import asyncio
import os
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager
from typing import TYPE_CHECKING

from paysched import _files, _proposals, _requests, _simulations, v1
from paysched._channel import DEFAULT_ADDRESS, TLS, Settings
from paysched._errors import proposal_of, result_of
from paysched._instance import InstanceSource, load_instance
from paysched._progress import Listener, SimulationListener
from paysched._retry import SimulateCursor, SolveCursor, SweepCursor
from paysched._server import LocalServer
from paysched._slips import plan_of
from paysched.aio._run import RunHandle, follow
from paysched.aio._transport import Transport

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from paysched._settings import ImportSettings


class Client:
    """The asyncio twin of `paysched.Client`. Create it inside the event loop that will use it."""

    def __init__(
        self,
        address: str = DEFAULT_ADDRESS,
        *,
        api_key: str | None = None,
        tls: TLS | bool = False,
        insecure: bool = False,
        retry_timeout: float | None = None,
    ) -> None:
        self.address = address
        self._transport = Transport(Settings(address, api_key, tls, insecure, retry_timeout))
        self._stub = self._transport.stub

    async def __aenter__(self) -> Client:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Ends the connection and its calls. Submitted runs go on."""
        await self._transport.close()

    async def solve(
        self,
        instance: InstanceSource,
        *,
        progress: bool | Listener = False,
        labels: _requests.Labels = None,
        **options: Unpack[_requests.Options],
    ) -> v1.Result:
        """Searches until done or cancelled. `progress` may also be a coroutine function."""
        cursor = SolveCursor(_requests.solve(instance, options, labels))
        return result_of(await follow(self._transport.stream(self._stub.Solve, cursor), progress))

    async def submit(
        self,
        instance: InstanceSource,
        *,
        labels: _requests.Labels = None,
        idempotency_key: str | None = None,
        **options: Unpack[_requests.Options],
    ) -> RunHandle:
        """Queues a run that outlives this program. Retries never create a second run."""
        request = _requests.create_run(instance, options, labels, idempotency_key)
        return self.run((await self._transport.call(self._stub.CreateRun, request)).run.id)

    async def propose(
        self,
        source: _files.ProjectSource,
        *,
        progress: bool | Listener = False,
        labels: _requests.Labels = None,
        **settings: Unpack[_proposals.ProposalSettings],
    ) -> v1.Proposal:
        """Finds the contract that gains the client most when the work may run late.

        It takes what `import_project` and `solve` do, and the typical terms wherever none is given.
        An instance without further terms is taken as it is. `basis` limits it to one way to pay.
        It is watched and stopped as `solve` is.
        """
        prepared = await self._prepare(source, settings)
        cursor = SolveCursor(prepared.propose(labels))
        return proposal_of(
            await follow(self._transport.stream(self._stub.Propose, cursor), progress)
        )

    async def submit_proposal(
        self,
        source: _files.ProjectSource,
        *,
        labels: _requests.Labels = None,
        idempotency_key: str | None = None,
        **settings: Unpack[_proposals.ProposalSettings],
    ) -> RunHandle:
        """Queues a proposal, as `submit` does a search. `RunHandle.proposal` waits for it."""
        prepared = await self._prepare(source, settings)
        request = prepared.create_run(labels, idempotency_key)
        return self.run((await self._transport.call(self._stub.CreateRun, request)).run.id)

    def run(self, id: str) -> RunHandle:
        """Returns a handle on an existing run, without calling the server."""
        return RunHandle(self._transport, id)

    async def list_runs(
        self,
        *,
        states: _requests.State | Iterable[_requests.State] = (),
        labels: _requests.Labels = None,
    ) -> AsyncIterator[v1.Run]:
        """Yields the runs in any of `states` with all `labels`, newest first, without plans."""
        request = _requests.list_runs(states, labels)
        while True:
            page = await self._transport.call(self._stub.ListRuns, request)
            for run in page.runs:
                yield run
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token

    async def respond(
        self,
        instance: InstanceSource,
        payment_events: Iterable[str | int] = (),
        *,
        stages: _requests.Stages = (),
        time_limit: _requests.Seconds | None = None,
        threads: int = 0,
    ) -> v1.Result:
        """Finds the contractor's best response to payment events, or to terms that need none.

        On deliverables give `stages`, such as `[{"packages": ["2"], "activities": ["A310"]}]`.
        """
        request = _requests.respond(instance, payment_events, stages, time_limit, threads)
        return (await self._transport.call(self._stub.Respond, request)).result

    async def evaluate(self, instance: InstanceSource, plan: v1.Plan | v1.Result) -> v1.Evaluation:
        """Computes a plan's NPVs, payments and cash flow, and lists the rules that it breaks."""
        request = v1.EvaluateRequest(instance=load_instance(instance), plan=plan_of(plan))
        return (await self._transport.call(self._stub.Evaluate, request)).evaluation

    async def evaluate_result(self, instance: InstanceSource, result: v1.Result) -> v1.Evaluation:
        """Evaluates a result's plan, with a verdict on whether its claims hold for the instance."""
        request = v1.EvaluateRequest(instance=load_instance(instance), result=result)
        return (await self._transport.call(self._stub.Evaluate, request)).evaluation

    async def simulate(
        self,
        instance: InstanceSource,
        plan: v1.Result | v1.Plan | None = None,
        *,
        progress: bool | SimulationListener = False,
        **settings: Unpack[_simulations.SimulationSettings],
    ) -> v1.Simulation:
        """Values a plan under uncertain durations, or replays it on given `durations`.

        In place of a plan it takes `payment_events` or `stages`, or nothing where the terms leave
        no choice. Cancelling the task stops the work.
        """
        request = _simulations.simulate(instance, plan, settings)
        reading = _simulations.reading(request, settings)
        if reading is not None:
            _simulations.take(
                request, await self._transport.call(self._stub.ImportProject, reading)
            )
        stream = self._transport.stream(self._stub.Simulate, SimulateCursor(request))
        return (await follow(stream, progress)).simulation

    def sweep(
        self,
        instance: InstanceSource,
        term: _requests.SweepTerm,
        values: Iterable[float],
        **options: Unpack[_requests.Options],
    ) -> AsyncIterator[v1.SweepPoint]:
        """Yields the outcome at each value of a term, in order. The budget is for each point."""
        cursor = SweepCursor(_requests.sweep(instance, term, values, options))
        return self._transport.stream(self._stub.Sweep, cursor)

    async def frontier(
        self, instance: InstanceSource, **options: Unpack[_requests.Options]
    ) -> v1.Frontier:
        """Finds the plans that no other plan beats for both client and contractor."""
        request = _requests.frontier(instance, options)
        return (await self._transport.call(self._stub.Frontier, request)).frontier

    async def compare(
        self,
        instance: InstanceSource,
        *,
        start: v1.Result | v1.Plan | None = None,
        **options: Unpack[_requests.Options],
    ) -> v1.Comparison:
        """Sets the usual ways to pay, the instance's draft and the best plans side by side.

        The searches begin from `start`. The winner is the comparison's `contract` and `result`.
        """
        request = _requests.compare(instance, start, options)
        return (await self._transport.call(self._stub.Compare, request)).comparison

    async def import_project(
        self, source: _files.ProjectSource, **settings: Unpack[ImportSettings]
    ) -> v1.ImportProjectResponse:
        """Reads a planner's file (a path or its bytes) or DataFrame, or an instance, with terms."""
        request = _files.import_project(source, settings)
        return await self._transport.call(self._stub.ImportProject, request)

    async def export_plan(
        self,
        instance: InstanceSource,
        result: v1.Result,
        format: _files.Format,
        *,
        contract_only: bool = False,
        comparison: v1.Comparison | None = None,
        simulation: v1.Simulation | None = None,
        proposal: v1.Proposal | None = None,
    ) -> v1.ExportPlanResponse:
        """Writes a plan as a file. The response has its `content` and a `filename`.

        `contract_only` makes it the document for the other party, without NPVs. Otherwise the
        report and the workbook also show a `comparison`, `simulation` or `proposal` of it.
        """
        request = _files.export_plan(
            instance,
            result,
            format,
            contract_only=contract_only,
            comparison=comparison,
            simulation=simulation,
            proposal=proposal,
        )
        return await self._transport.call(self._stub.ExportPlan, request)

    async def export_proposal(
        self,
        proposal: v1.Proposal,
        format: _files.Format,
        *,
        row: _proposals.Row | None = None,
        contract_only: bool = True,
    ) -> v1.ExportPlanResponse:
        """Writes the recommended contract, or another `row`, as the document for the other party.

        `contract_only=False` makes it the client's own report, with the whole analysis.
        """
        request = _proposals.export(proposal, format, row, contract_only)
        return await self._transport.call(self._stub.ExportPlan, request)

    async def _prepare(
        self, source: _files.ProjectSource, settings: _proposals.ProposalSettings
    ) -> _proposals.Preparation:
        prepared = _proposals.Preparation(source, settings)
        if prepared.import_request is not None:
            prepared.take(
                await self._transport.call(self._stub.ImportProject, prepared.import_request)
            )
        return prepared


@asynccontextmanager
async def local(binary: str | os.PathLike[str] | None = None) -> AsyncIterator[Client]:
    """Gives an `async with` block a client of a private server, as `paysched.local` does."""
    server = await asyncio.to_thread(LocalServer, binary)
    try:
        async with Client(server.address) as client:
            yield client
    finally:
        await asyncio.to_thread(server.stop)
