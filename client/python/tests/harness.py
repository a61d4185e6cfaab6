"""A real server process, and an adapter that lets one test drive both APIs."""

import asyncio
import inspect
import re
import subprocess
import threading
import time
from pathlib import Path

import paysched

REPOSITORY = Path(__file__).parents[3]
PAPER = REPOSITORY / "examples/paper.json"
SCHOOL = REPOSITORY / "examples/school.csv"
ENDLESS = {"algorithm": "tabu", "iterations": 1_000_000, "threads": 1}
PATIENCE = 60


class Server:
    def __init__(self, folder, *flags):
        self.database = str(folder / "runs.db")
        self.flags = flags
        self.address = "127.0.0.1:0"

    def __enter__(self):
        place = ["--listen", self.address, "--database", self.database]
        self.process = subprocess.Popen(
            ["paysched", "serve", *place, *self.flags],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.address = re.match(r"grpc listening on (\S+)", self.process.stdout.readline())[1]
        return self

    def __exit__(self, *exception):
        self.process.kill()
        self.process.communicate()

    def restart(self, signal):
        self.process.send_signal(signal)
        self.process.communicate(timeout=PATIENCE)
        self.__enter__()


def command(*arguments):
    return subprocess.check_output(arguments, text=True, timeout=PATIENCE)


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def first(messages, condition):
    return next(message for message in messages if condition(message))


class Loop:
    """An event loop on another thread."""

    def __init__(self):
        self.loop = asyncio.new_event_loop()
        threading.Thread(target=self.loop.run_forever, daemon=True).start()

    def call(self, function, *args, **kwargs):
        async def inside():
            value = function(*args, **kwargs)
            return await value if inspect.isawaitable(value) else value

        value = asyncio.run_coroutine_threadsafe(inside(), self.loop).result(PATIENCE)
        if isinstance(value, paysched.aio.Client | paysched.aio.RunHandle):
            return Blocking(self, value)
        return self.iterate(value) if inspect.isasyncgen(value) else value

    def iterate(self, generator):
        while (item := self.call(anext, generator, None)) is not None:
            yield item


class Blocking:
    """Makes an object of the asyncio API look like its blocking twin."""

    def __init__(self, loop, target):
        self.loop, self.target = loop, target

    def __getattr__(self, name):
        value = getattr(self.target, name)
        return (lambda *a, **k: self.loop.call(value, *a, **k)) if callable(value) else value

    def __iter__(self):
        return self.loop.call(aiter, self.target)
