"""A run on the server, through the asyncio API."""

from __future__ import annotations

import asyncio
import inspect
from collections.abc import AsyncGenerator, AsyncIterator, Callable
from contextlib import aclosing, asynccontextmanager, suppress
from typing import TYPE_CHECKING

from paysched import _requests, v1
from paysched._errors import Error, proposal_of, result_of
from paysched._progress import Listener, M, listening
from paysched._retry import WatchCursor
from paysched._run import CANCEL_TIMEOUT
from paysched.aio._transport import Transport

if TYPE_CHECKING:
    from typing_extensions import Unpack


class RunHandle:
    """The asyncio twin of `paysched.RunHandle`.

    asyncio delivers Ctrl-C by cancelling the task, so cancelling a task that waits in `watch` or
    `result` cancels the run, unless `cancel_on_interrupt` is False.
    """

    def __init__(self, transport: Transport, id: str) -> None:
        self._transport = transport
        self._stub = transport.stub
        self.id = id

    def __repr__(self) -> str:
        return f"RunHandle({self.id!r})"

    def __aiter__(self) -> AsyncIterator[v1.Progress]:
        return self.watch()

    async def __aenter__(self) -> RunHandle:
        return self

    async def __aexit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is not None:
            await self._abandon()

    async def watch(
        self,
        *,
        after_sequence: int = 0,
        timeout: float | None = None,
        cancel_on_interrupt: bool = True,
    ) -> AsyncGenerator[v1.Progress, None]:
        """Yields the run's progress, across broken streams; the last message holds the result."""
        cursor = WatchCursor(self.id, after_sequence)
        stream = self._transport.stream(self._stub.WatchRun, cursor, timeout)
        async with self._interruptible(cancel_on_interrupt), aclosing(stream):
            async for progress in stream:
                yield progress

    async def result(
        self,
        *,
        progress: bool | Listener = False,
        timeout: float | None = None,
        cancel_on_interrupt: bool = True,
    ) -> v1.Result:
        """Waits for the run to end. `progress` is True for a bar, or a function to call."""
        async with self._interruptible(cancel_on_interrupt):
            stream = self.watch(timeout=timeout, cancel_on_interrupt=False)
            return result_of(await follow(stream, progress))

    async def proposal(
        self,
        *,
        progress: bool | Listener = False,
        timeout: float | None = None,
        cancel_on_interrupt: bool = True,
    ) -> v1.Proposal:
        """Waits for a proposal's run, as `result` does. After `cancel`, it is the best so far."""
        async with self._interruptible(cancel_on_interrupt):
            stream = self.watch(timeout=timeout, cancel_on_interrupt=False)
            return proposal_of(await follow(stream, progress))

    async def cancel(self) -> v1.Result:
        """Stops the run and returns its result, with the best plan so far."""
        request = v1.CancelRunRequest(run_id=self.id)
        return (await self._transport.call(self._stub.CancelRun, request)).run.result

    async def set_budget(self, **limits: Unpack[_requests.Limits]) -> v1.Run:
        """Raises or lowers a live run's `iterations`, `time_limit` or `no_improvement`."""
        request = v1.UpdateBudgetRequest(run_id=self.id, budget=_requests.budget(limits))
        return (await self._transport.call(self._stub.UpdateBudget, request)).run

    async def resume(self, **limits: Unpack[_requests.Limits]) -> v1.Run:
        """Continues a stopped run, with limits as in `set_budget`: totals since the run began."""
        request = v1.ResumeRunRequest(run_id=self.id, budget=_requests.budget(limits))
        return (await self._transport.call(self._stub.ResumeRun, request, repeatable=False)).run

    async def get(self) -> v1.Run:
        """Returns the run as it is now, without waiting."""
        request = v1.GetRunRequest(run_id=self.id)
        return (await self._transport.call(self._stub.GetRun, request)).run

    async def instance(self) -> v1.Instance:
        """Returns the instance that the run solves."""
        request = v1.GetRunRequest(run_id=self.id, include_instance=True)
        return (await self._transport.call(self._stub.GetRun, request)).instance

    async def delete(self) -> None:
        """Removes the run and its history, stopping it first if it is live."""
        request = v1.DeleteRunRequest(run_id=self.id)
        await self._transport.call(self._stub.DeleteRun, request, repeatable=False)

    @asynccontextmanager
    async def _interruptible(self, cancel: bool) -> AsyncIterator[None]:
        try:
            yield
        except (asyncio.CancelledError, KeyboardInterrupt):
            if cancel:
                await self._abandon()
            raise

    async def _abandon(self) -> None:
        with suppress(Error):  # The exception that led here matters more.
            request = v1.CancelRunRequest(run_id=self.id)
            await self._transport.call(self._stub.CancelRun, request, timeout=CANCEL_TIMEOUT)


async def follow(stream: AsyncGenerator[M, None], progress: bool | Callable[[M], object]) -> M:
    """Reads a stream to its end, and returns its last message."""
    with listening(progress) as listener:
        async with aclosing(stream):
            async for message in stream:
                if inspect.isawaitable(outcome := listener(message)):
                    await outcome
    return message
