"""asyncio calls, with retries and typed errors."""

from __future__ import annotations

import asyncio
import weakref
from collections.abc import AsyncGenerator
from typing import TYPE_CHECKING, Any, TypeVar, cast

import grpc

from paysched import _channel, v1
from paysched._errors import UnsupportedError, translate
from paysched._retry import Backoff, Cursor, Patience, cut_short
from paysched._revisions import ServerRevision
from paysched.v1.service_pb2_grpc import SolverServiceStub

if TYPE_CHECKING:
    from paysched.v1.service_pb2_grpc import SolverServiceAsyncStub

Request = TypeVar("Request")
T = TypeVar("T")


class Transport:
    def __init__(self, settings: _channel.Settings) -> None:
        self._metadata = settings.metadata()
        self._patience = Patience(settings.retry_timeout)
        self._revision = ServerRevision()
        self._channel: grpc.aio.Channel = settings.open(grpc.aio)
        self.stub = cast("SolverServiceAsyncStub", SolverServiceStub(self._channel))
        self._calls: weakref.WeakSet[grpc.aio.Call] = weakref.WeakSet()

    async def close(self) -> None:
        self._patience.closed = True
        for call in self._calls:  # Older grpcio leaves some waiting for good when a channel closes.
            call.cancel()
        await self._channel.close(None)

    async def call(
        self,
        method: grpc.aio.UnaryUnaryMultiCallable[Request, T],
        request: Request,
        *,
        repeatable: bool = True,
        timeout: float | None = None,
    ) -> T:
        request = await self._admit(request)
        backoff = Backoff(self._patience, timeout)
        while True:
            call = method(request, metadata=self._metadata, timeout=backoff.remaining())
            self._calls.add(call)
            try:
                reply = await call
            except grpc.RpcError as failure:
                await asyncio.sleep(backoff.delay_after(translate(failure), repeatable))
            except asyncio.CancelledError:
                self._patience.check_open()  # gRPC reports a closed channel in this way too.
                raise
            else:
                backoff.succeeded()
                self._revision.check_answer(request, await call.initial_metadata())
                return reply

    async def stream(
        self, method: Any, cursor: Cursor[T], timeout: float | None = None
    ) -> AsyncGenerator[T, None]:
        cursor.request = await self._admit(cursor.request)
        backoff = Backoff(self._patience, timeout)
        while True:
            call = method(cursor.request, metadata=self._metadata, timeout=backoff.remaining())
            self._calls.add(call)
            error = cut_short()
            try:
                while (response := await call.read()) is not grpc.aio.EOF:
                    backoff.succeeded()
                    self._revision.check_answer(cursor.request, await call.initial_metadata())
                    if (item := cursor.advance(response)) is not None:
                        yield item
            except grpc.RpcError as failure:
                error = translate(failure)
            except asyncio.CancelledError:
                self._patience.check_open()
                raise
            finally:
                call.cancel()
            if cursor.done:
                return
            await asyncio.sleep(backoff.delay_after(error, cursor.repeatable))

    async def _admit(self, request: Request) -> Request:
        if not self._revision.is_in_doubt(request):
            return request
        try:
            info = await self.call(self.stub.GetServerInfo, v1.GetServerInfoRequest())
        except UnsupportedError:
            info = v1.GetServerInfoResponse(api_revision=1)
        return self._revision.admit(request, info.api_revision)
