"""Keeps a field from a server that is too old to know it. No I/O: both APIs use it."""

from __future__ import annotations

import copy
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from importlib.resources import files
from typing import Any, NamedTuple, TypeVar

import grpc
from google.protobuf.message import Message

from paysched._errors import UnsupportedError

Request = TypeVar("Request")

_HEADER = "paysched-api-revision"

# The numbers on each line of revisions.txt, and none for a line with "-".
_TABLE = {
    words[0]: [int(word) for word in words[1:] if word != "-"]
    for line in files("paysched.v1").joinpath("revisions.txt").read_text("utf-8").splitlines()
    if (words := line.split()) and words[0] != "#"
}
_LATEST = max(map(len, _TABLE.values()))


class Need(NamedTuple):
    """What a request asks of a server."""

    revision: int  # The lowest that can answer it.
    field: str  # The first to call for that.
    whole: int  # The lowest that also knows its dispensable fields.


class SetField(NamedTuple):
    """A field that is set, and the revision that it calls for."""

    path: str
    message: Message
    name: str
    revision: int
    dispensable: bool


class ServerRevision:
    """The API revision that one client's server was last seen to have."""

    def __init__(self) -> None:
        self._seen = 1

    def is_in_doubt(self, request: Any) -> bool:
        """Tells whether the server must be asked for its revision before this request."""
        return self._seen < _LATEST and _need_of(request).whole > self._seen

    def admit(self, request: Request, revision: int) -> Request:
        """Returns the request as a server of this revision can take it, or raises."""
        self._check(request, revision)
        if revision >= _LATEST:
            return request
        reduced = copy.deepcopy(request)
        for field in _walk(reduced):
            if field.dispensable and field.revision > revision:
                field.message.ClearField(field.name)
        return reduced

    def check_answer(self, request: Any, headers: Iterable[Any] | None) -> None:
        """Raises if the answer came from an older replica than the one that was asked."""
        stated = next((value for key, value in headers or () if key == _HEADER), "")
        self._check(request, int(stated) if stated.isdecimal() else 1)

    def _check(self, request: Any, revision: int) -> None:
        self._seen = revision
        if revision >= _LATEST:
            return
        need = _need_of(request)
        if need.revision > revision:
            raise UnsupportedError(
                f"{need.field} needs API revision {need.revision}, and the server has revision "
                f"{revision}: upgrade the server, and every replica of it",
                grpc.StatusCode.UNIMPLEMENTED,
            ) from None


def _need_of(request: Message) -> Need:
    call = request.DESCRIPTOR.name
    revision = whole = _revision_of(call, 1)
    cause = call.removesuffix("Request")
    for field in _walk(request):
        whole = max(whole, field.revision)
        if field.revision > revision and not field.dispensable:
            revision, cause = field.revision, field.path + field.name
    return Need(revision, cause, whole)


def _revision_of(kind: str, number: int) -> int:
    """Returns the first revision in which a message has a field number, or an enum a value.

    Where the table does not say, it leaves the judgement to the server.
    """
    highest = _TABLE.get(kind, [])
    too_old = bisect_left(highest, number)
    return 1 if too_old == len(highest) else too_old + 1


def _walk(message: Any, path: str = "") -> Iterator[SetField]:
    """Yields a message's fields, and then what they hold, unless they are dispensable."""
    kind = message.DESCRIPTOR.name
    for field, value in message.ListFields():
        revision = _revision_of(kind, field.number)
        if field.enum_type and isinstance(value, int):
            revision = max(revision, _revision_of(field.enum_type.name, value))
        dispensable = f"{kind}.{field.name}" in _TABLE
        yield SetField(path, message, field.name, revision, dispensable)
        if dispensable or not field.message_type or not _TABLE.get(field.message_type.name):
            continue
        if isinstance(value, Message):
            yield from _walk(value, f"{path}{field.name}.")
            continue
        for index, child in enumerate(value):
            yield from _walk(child, f"{path}{field.name}[{index}].")
