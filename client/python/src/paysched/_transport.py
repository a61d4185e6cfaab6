"""Blocking calls, with retries and typed errors."""

from __future__ import annotations

import time
from collections.abc import Generator
from typing import Any, TypeVar

import grpc

from paysched import _channel, v1
from paysched._errors import UnsupportedError, translate
from paysched._retry import Backoff, Cursor, Patience, cut_short
from paysched._revisions import ServerRevision
from paysched._server import LocalServer
from paysched.v1.service_pb2_grpc import SolverServiceStub

Request = TypeVar("Request")
T = TypeVar("T")


class Transport:
    def __init__(self, settings: _channel.Settings) -> None:
        self._metadata = settings.metadata()
        self._patience = Patience(settings.retry_timeout)
        self._revision = ServerRevision()
        self._channel: grpc.Channel = settings.open(grpc)
        self.stub = SolverServiceStub(self._channel)
        # Held here, so that a private server lives as long as the client or any of its runs.
        self.server: LocalServer | None = None

    def close(self) -> None:
        self._patience.closed = True
        self._channel.close()
        if self.server:
            self.server.stop()

    def call(
        self,
        method: grpc.UnaryUnaryMultiCallable[Request, T],
        request: Request,
        *,
        repeatable: bool = True,
        timeout: float | None = None,
    ) -> T:
        request = self._admit(request)
        backoff = Backoff(self._patience, timeout)
        while True:
            try:
                response, call = method.with_call(
                    request, metadata=self._metadata, timeout=backoff.remaining()
                )
            except grpc.RpcError as failure:
                time.sleep(backoff.delay_after(translate(failure), repeatable))
            else:
                backoff.succeeded()
                self._revision.check_answer(request, call.initial_metadata())
                return response

    def stream(
        self, method: Any, cursor: Cursor[T], timeout: float | None = None
    ) -> Generator[T, None, None]:
        cursor.request = self._admit(cursor.request)
        backoff = Backoff(self._patience, timeout)
        while True:
            call = method(cursor.request, metadata=self._metadata, timeout=backoff.remaining())
            error = cut_short()
            try:
                for response in call:
                    backoff.succeeded()
                    self._revision.check_answer(cursor.request, call.initial_metadata())
                    if (item := cursor.advance(response)) is not None:
                        yield item
            except grpc.RpcError as failure:
                error = translate(failure)
            except RuntimeError as failure:
                # A Ctrl-C that lands while gRPC waits on a lock can come out as "cannot release
                # un-acquired lock".
                if isinstance(failure.__context__, KeyboardInterrupt):
                    raise failure.__context__ from None
                raise
            finally:
                call.cancel()
            if cursor.done:
                return
            time.sleep(backoff.delay_after(error, cursor.repeatable))

    def _admit(self, request: Request) -> Request:
        if not self._revision.is_in_doubt(request):
            return request
        try:
            info = self.call(self.stub.GetServerInfo, v1.GetServerInfoRequest())
        except UnsupportedError:
            info = v1.GetServerInfoResponse(api_revision=1)
        return self._revision.admit(request, info.api_revision)
