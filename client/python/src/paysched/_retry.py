"""When to try a call again, and from where to reopen a stream. No I/O: both APIs use it."""

from __future__ import annotations

import random
import time
from abc import ABC, abstractmethod
from typing import Any, Generic, TypeVar

import grpc

from paysched import v1
from paysched._errors import (
    DeadlineExceededError,
    Error,
    ResourceExhaustedError,
    UnavailableError,
)

T = TypeVar("T")

_FIRST_DELAY = 0.05
_LONGEST_DELAY = 1.0
_PATIENCE = 60.0
_PATIENCE_AT_FIRST = 5.0


class Patience:
    """How long one client bears with failures."""

    def __init__(self, seconds: float | None) -> None:
        self._seconds = seconds
        self.answered = False
        self.closed = False

    def check_open(self) -> None:
        if self.closed:
            raise Error("the client is closed", grpc.StatusCode.CANCELLED) from None

    def seconds(self) -> float:
        if self._seconds is not None:
            return self._seconds
        # A server that has never answered is more likely a wrong address than a restart.
        return _PATIENCE if self.answered else _PATIENCE_AT_FIRST


class Backoff:
    """The waits between one call's attempts."""

    def __init__(self, patience: Patience, timeout: float | None = None) -> None:
        self._patience = patience
        self._deadline = None if timeout is None else time.monotonic() + timeout
        self._failing_since: float | None = None
        self._delay = _FIRST_DELAY

    def remaining(self) -> float | None:
        """Returns the next attempt's timeout, or raises if the client is closed."""
        self._patience.check_open()
        return None if self._deadline is None else max(0.0, self._deadline - time.monotonic())

    def succeeded(self) -> None:
        self._patience.answered = True
        self._failing_since, self._delay = None, _FIRST_DELAY

    def delay_after(self, error: Error, repeatable: bool) -> float:
        """Returns the wait before the next attempt, or raises if there is to be none."""
        self._patience.check_open()
        delay = self._delay * random.uniform(0.5, 1)
        self._delay = min(2 * self._delay, _LONGEST_DELAY)
        if isinstance(error, ResourceExhaustedError) and error.retry_after is not None:
            self._patience.answered = True
            delay += error.retry_after  # A refused call did nothing, so any may be repeated.
        elif not (repeatable and _is_broken_connection(error)):
            raise error from None

        now = time.monotonic()
        if self._failing_since is None:
            self._failing_since = now
        if now + delay - self._failing_since > self._patience.seconds():
            raise error from None
        remaining = self.remaining()
        if remaining == 0:
            raise DeadlineExceededError("timed out", grpc.StatusCode.DEADLINE_EXCEEDED) from error
        return delay if remaining is None else min(delay, remaining)


def _is_broken_connection(error: Error) -> bool:
    if error.code in (grpc.StatusCode.INTERNAL, grpc.StatusCode.UNKNOWN):
        # gRPC's own words for a stream that a proxy or a dying server tore down.
        return "RST_STREAM" in str(error) or "Stream removed" in str(error)
    return error.code in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED)


def cut_short() -> Error:
    return UnavailableError("the stream ended before its last message", grpc.StatusCode.UNAVAILABLE)


class Cursor(ABC, Generic[T]):
    """A position in a stream. `request` opens the stream at that position."""

    request: Any
    done = False
    repeatable = True

    @abstractmethod
    def advance(self, response: Any) -> T | None:
        """Moves past a response, and returns its content unless that was seen before."""


class WatchCursor(Cursor[v1.Progress]):
    def __init__(self, run_id: str, after_sequence: int) -> None:
        self.request = v1.WatchRunRequest(run_id=run_id, after_sequence=after_sequence)

    def advance(self, response: v1.WatchRunResponse) -> v1.Progress | None:
        progress = response.progress
        self.done = progress.HasField("result")
        if progress.sequence <= self.request.after_sequence and not self.done:
            return None
        self.request.after_sequence = progress.sequence
        return progress


class SolveCursor(Cursor[v1.Progress]):
    def __init__(self, request: v1.SolveRequest | v1.ProposeRequest) -> None:
        self.request = request
        self.run_id = ""

    def advance(self, response: v1.SolveResponse | v1.ProposeResponse) -> v1.Progress:
        self.repeatable = False  # The search has begun, and it ends with the call.
        self.run_id = response.progress.run_id
        self.done = response.progress.HasField("result")
        return response.progress


class SimulateCursor(Cursor[v1.SimulateResponse]):
    def __init__(self, request: v1.SimulateRequest) -> None:
        self.request = request

    def advance(self, response: v1.SimulateResponse) -> v1.SimulateResponse:
        self.repeatable = False  # The work has begun, and it ends with the call.
        self.done = response.HasField("simulation")
        return response


class SweepCursor(Cursor[v1.SweepPoint]):
    def __init__(self, request: v1.SweepRequest) -> None:
        self.request = request

    def advance(self, response: v1.SweepResponse) -> v1.SweepPoint:
        del self.request.values[0]
        self.done = not self.request.values
        return response.point
