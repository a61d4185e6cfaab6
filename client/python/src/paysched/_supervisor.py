"""Runs a server until standard input speaks or closes, then stops it and removes its folder.

This is a process of its own so that the server also stops when its owner is killed outright, as a
notebook's kernel is.
"""

import os
import shutil
import subprocess
import sys
import threading


def main(folder: str, *command: str) -> None:
    try:
        server = subprocess.Popen(command, stdin=subprocess.DEVNULL)

        def stop_with_owner() -> None:
            os.read(0, 1)
            server.kill()  # Its database is about to go, so there is nothing to checkpoint.

        threading.Thread(target=stop_with_owner, daemon=True).start()
        server.wait()
    finally:
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
