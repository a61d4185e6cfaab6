"""Ctrl-C, sent as a real signal to a program of its own."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import ENDLESS, PAPER, PATIENCE, SCHOOL

import paysched
from paysched import v1

PROGRAM = f"""
import asyncio, sys, time, paysched
address, instance, options = sys.argv[1], {str(PAPER)!r}, {ENDLESS!r}

def show(progress):
    if progress.HasField("client_npv"):
        print(progress.run_id, flush=True)

def solve():
    paysched.Client(address).solve(instance, progress=show, **options)

def propose():
    try:
        paysched.Client(address).propose({str(SCHOOL)!r}, progress=show, iterations=1_000_000)
    except paysched.Interrupted as interrupted:
        print("contract:", interrupted.proposal.HasField("contract"))

def result(**settings):
    paysched.Client(address).submit(instance, **options).result(progress=show, **settings)

def busy_loop():
    with paysched.Client(address).submit(instance, **options) as run:
        for progress in run:
            show(progress)
            time.sleep(60 * progress.HasField("client_npv"))

async def awaited():
    async with paysched.aio.Client(address) as client:
        await (await client.submit(instance, **options)).result(progress=show)

try:
    eval(sys.argv[2])
except paysched.Interrupted as interrupted:
    print("payments:", len(interrupted.result.plan.payments))
except KeyboardInterrupt:
    print("interrupted")
"""


def interrupt(server, call):
    """Returns the id of the program's run and the last line that it printed."""
    arguments = [sys.executable, "-c", PROGRAM, server.address, call]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as program:
        run_id = program.stdout.readline().strip()
        program.send_signal(signal.SIGINT)
        return run_id, program.communicate(timeout=PATIENCE)[0].splitlines()[-1]


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        ("solve()", "payments: 5"),
        ("propose()", "contract: True"),
        ("result()", "payments: 5"),
        ("busy_loop()", "payments: 5"),
        ("asyncio.run(awaited())", "interrupted"),
    ],
)
def test_ctrl_c_cancels_the_run(server, call, printed):
    run_id, last_line = interrupt(server, call)
    assert last_line == printed
    with paysched.Client(server.address) as client:
        assert client.run(run_id).get().state == v1.RUN_STATE_CANCELLED


def test_ctrl_c_can_be_told_to_leave_the_run_going(server):
    run_id, last_line = interrupt(server, "result(cancel_on_interrupt=False)")
    assert last_line == "interrupted"
    with paysched.Client(server.address) as client:
        assert client.run(run_id).get().state == v1.RUN_STATE_RUNNING
        client.run(run_id).cancel()


def test_closing_a_client_ends_its_watch_and_leaves_the_run_going(connect, server):
    client = connect(server.address)
    run = client.submit(PAPER, **ENDLESS)
    watching = threading.Event()
    with ThreadPoolExecutor() as pool:
        result = pool.submit(run.result, progress=lambda _: watching.set())
        assert watching.wait(PATIENCE)
        client.close()
        with pytest.raises(paysched.Error, match="the client is closed"):
            result.result(PATIENCE)
    with pytest.raises(paysched.Error, match="the client is closed"):
        run.get()
    again = connect(server.address).run(run.id)
    assert not again.get().HasField("result")
    again.cancel()
