"""The asyncio API. It mirrors the blocking one, whose errors and functions it shares."""

from paysched.aio._client import Client, local
from paysched.aio._run import RunHandle

__all__ = ["Client", "RunHandle", "local"]
