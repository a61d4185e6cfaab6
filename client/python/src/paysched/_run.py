"""A run on the server, through the blocking API."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

from paysched import _requests, v1
from paysched._errors import Error, Interrupted, proposal_of, result_of
from paysched._progress import Listener, M, listening
from paysched._retry import WatchCursor
from paysched._transport import Transport

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Ctrl-C must end the program soon, even when the server is out of reach.
CANCEL_TIMEOUT = 5.0


class RunHandle:
    """A run on the server, from `Client.submit` or `Client.run`.

    Iterating over it yields its progress. A `with` block that is left by an exception cancels it.
    """

    def __init__(self, transport: Transport, id: str) -> None:
        self._transport = transport
        self._stub = transport.stub
        self.id = id

    def __repr__(self) -> str:
        return f"RunHandle({self.id!r})"

    def __iter__(self) -> Iterator[v1.Progress]:
        return self.watch()

    def __enter__(self) -> RunHandle:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is not None and not isinstance(error, Interrupted):
            abandon(self._transport, self.id, error)

    def watch(
        self,
        *,
        after_sequence: int = 0,
        timeout: float | None = None,
        cancel_on_interrupt: bool = True,
    ) -> Generator[v1.Progress, None, None]:
        """Yields the run's progress; the last message holds the result.

        A broken stream is reopened after the last message seen. Leaving the loop, or the end of
        `timeout` seconds (DeadlineExceededError), leaves the run going.
        """
        cursor = WatchCursor(self.id, after_sequence)
        with self._interruptible(cancel_on_interrupt):
            yield from self._transport.stream(self._stub.WatchRun, cursor, timeout)

    def result(
        self,
        *,
        progress: bool | Listener = False,
        timeout: float | None = None,
        cancel_on_interrupt: bool = True,
    ) -> v1.Result:
        """Waits for the run to end. `progress` is True for a bar, or a function to call.

        Ctrl-C cancels the run and raises Interrupted. A failed run raises RunFailedError.
        """
        with self._interruptible(cancel_on_interrupt):
            stream = self.watch(timeout=timeout, cancel_on_interrupt=False)
            return result_of(follow(stream, progress))

    def proposal(
        self,
        *,
        progress: bool | Listener = False,
        timeout: float | None = None,
        cancel_on_interrupt: bool = True,
    ) -> v1.Proposal:
        """Waits for a proposal's run, as `result` does. After `cancel`, it is the best so far."""
        with self._interruptible(cancel_on_interrupt):
            stream = self.watch(timeout=timeout, cancel_on_interrupt=False)
            return proposal_of(follow(stream, progress))

    def cancel(self) -> v1.Result:
        """Stops the run and returns its result, with the best plan so far."""
        request = v1.CancelRunRequest(run_id=self.id)
        return self._transport.call(self._stub.CancelRun, request).run.result

    def set_budget(self, **limits: Unpack[_requests.Limits]) -> v1.Run:
        """Raises or lowers a live run's `iterations`, `time_limit` or `no_improvement`."""
        request = v1.UpdateBudgetRequest(run_id=self.id, budget=_requests.budget(limits))
        return self._transport.call(self._stub.UpdateBudget, request).run

    def resume(self, **limits: Unpack[_requests.Limits]) -> v1.Run:
        """Continues a stopped run, with limits as in `set_budget`: totals since the run began."""
        request = v1.ResumeRunRequest(run_id=self.id, budget=_requests.budget(limits))
        return self._transport.call(self._stub.ResumeRun, request, repeatable=False).run

    def get(self) -> v1.Run:
        """Returns the run as it is now, without waiting."""
        return self._transport.call(self._stub.GetRun, v1.GetRunRequest(run_id=self.id)).run

    def instance(self) -> v1.Instance:
        """Returns the instance that the run solves."""
        request = v1.GetRunRequest(run_id=self.id, include_instance=True)
        return self._transport.call(self._stub.GetRun, request).instance

    def delete(self) -> None:
        """Removes the run and its history, stopping it first if it is live."""
        request = v1.DeleteRunRequest(run_id=self.id)
        self._transport.call(self._stub.DeleteRun, request, repeatable=False)

    @contextmanager
    def _interruptible(self, cancel: bool) -> Iterator[None]:
        try:
            yield
        except KeyboardInterrupt as interrupt:
            if cancel:
                abandon(self._transport, self.id, interrupt)
            raise


def follow(stream: Generator[M, None, None], progress: bool | Callable[[M], object]) -> M:
    """Reads a stream to its end, and returns its last message."""
    with closing(stream), listening(progress) as listener:
        for message in stream:
            listener(message)
    return message


def abandon(transport: Transport, run_id: str, cause: BaseException) -> None:
    """Cancels a run because of an exception. Ctrl-C becomes Interrupted, with the result."""
    request = v1.CancelRunRequest(run_id=run_id)
    try:
        run = transport.call(transport.stub.CancelRun, request, timeout=CANCEL_TIMEOUT).run
    except Error as error:
        raise cause from error
    if isinstance(cause, KeyboardInterrupt):
        interrupted = Interrupted(f"run {run_id} was cancelled")
        interrupted.run_id, interrupted.result = run_id, run.result
        interrupted.proposal = run.proposal
        raise interrupted from None
