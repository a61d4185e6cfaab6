"""The exceptions, and their translation from gRPC statuses."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import grpc
from google.rpc import error_details_pb2, status_pb2

from paysched import v1


class Error(Exception):
    """Any failure that the server or this package reports. `code` is its gRPC status."""

    def __init__(self, message: str, code: grpc.StatusCode = grpc.StatusCode.UNKNOWN) -> None:
        super().__init__(message)
        self.code = code


class Violation(NamedTuple):
    """A field at fault, and what is wrong with it."""

    field: str
    description: str

    def __str__(self) -> str:
        return f"{self.field}: {self.description}" if self.field else self.description


class ValidationError(Error, ValueError):
    """Bad input. `violations` lists the fields at fault."""

    def __init__(self, message: str, violations: Iterable[Violation] = ()) -> None:
        super().__init__(message, grpc.StatusCode.INVALID_ARGUMENT)
        self.violations = list(violations)


class NotFoundError(Error):
    """The caller has no run with that id."""


class AuthenticationError(Error):
    """The API key is missing, unknown or not allowed to do this."""


class ConflictError(Error):
    """The run's state forbids the call, or the idempotency key belongs to another request."""


class UnavailableError(Error):
    """The server stayed out of reach for as long as the client retried."""


class UnsupportedError(Error):
    """The server is too old for a call or a field, which the message names."""


class DeadlineExceededError(Error, TimeoutError):
    """A timeout passed. The run goes on."""


class ResourceExhaustedError(Error):
    """A full queue, a rate limit or a request that is too large.

    `retry_after` is the wait in seconds that the server asks for, or None if waiting won't help.
    """

    retry_after: float | None = None


class RunFailedError(Error):
    """The run ended with an error. `result` has the best plan that it found before."""

    run_id: str
    result: v1.Result
    proposal: v1.Proposal
    """What a proposal's run had found. For any other run it is empty."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C cancelled a run. `result` has its best plan."""

    run_id: str
    result: v1.Result
    proposal: v1.Proposal
    """What a proposal's run had found. For any other run it is empty."""


class ProjectWarning(UserWarning):
    """What a proposal's import left out, rounded or guessed."""


_TYPES: dict[grpc.StatusCode, type[Error]] = {
    grpc.StatusCode.NOT_FOUND: NotFoundError,
    grpc.StatusCode.UNAUTHENTICATED: AuthenticationError,
    grpc.StatusCode.PERMISSION_DENIED: AuthenticationError,
    grpc.StatusCode.ALREADY_EXISTS: ConflictError,
    grpc.StatusCode.FAILED_PRECONDITION: ConflictError,
    grpc.StatusCode.UNAVAILABLE: UnavailableError,
    grpc.StatusCode.UNIMPLEMENTED: UnsupportedError,
    grpc.StatusCode.DEADLINE_EXCEEDED: DeadlineExceededError,
    grpc.StatusCode.RESOURCE_EXHAUSTED: ResourceExhaustedError,
}


def invalid(*violations: Violation) -> ValidationError:
    """Returns an error whose message lists the violations, one a line."""
    return ValidationError("\n".join(map(str, violations)), violations)


def translate(failure: Any) -> Error:
    """Turns a failed call of either gRPC API into an Error."""
    code, message = failure.code(), failure.details() or failure.code().name
    bad_request, retry_info = error_details_pb2.BadRequest(), error_details_pb2.RetryInfo()
    # Read without grpcio-status, which would tie the application to one version of protobuf.
    for key, value in failure.trailing_metadata() or ():
        if key == "grpc-status-details-bin":
            for detail in status_pb2.Status.FromString(value).details:
                detail.Unpack(bad_request)
                detail.Unpack(retry_info)

    if code == grpc.StatusCode.INVALID_ARGUMENT:
        violations = [Violation(v.field, v.description) for v in bad_request.field_violations]
        return invalid(*violations or [Violation("", message)])
    error = _TYPES.get(code, Error)(message, code)
    if isinstance(error, ResourceExhaustedError) and retry_info.HasField("retry_delay"):
        error.retry_after = retry_info.retry_delay.ToTimedelta().total_seconds()
    return error


def result_of(last: v1.Progress) -> v1.Result:
    """Returns the result in a stream's last message, or raises if the run failed."""
    if last.state == v1.RUN_STATE_FAILED:
        error = RunFailedError(f"run {last.run_id} failed: {last.error}")
        error.run_id, error.result, error.proposal = last.run_id, last.result, last.proposal
        raise error
    return last.result


def proposal_of(last: v1.Progress) -> v1.Proposal:
    """Returns the proposal in a stream's last message, or raises if the run failed or has none."""
    result_of(last)
    if not last.HasField("proposal"):
        cause = f"run {last.run_id} is not a proposal: write run.result()"
        raise ConflictError(cause, grpc.StatusCode.FAILED_PRECONDITION)
    return last.proposal
