"""What pip installs."""

import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from harness import PAPER, PATIENCE, REPOSITORY, command

import paysched


def test_the_package_knows_its_version():
    product = (REPOSITORY / "internal/version/VERSION").read_text().strip()
    assert paysched.__version__ == version("paysched") == product


def test_the_wheel_brings_the_command():
    assert "159.51" in command(Path(sys.executable).with_name("paysched"), "solve", PAPER)


def test_without_go_the_client_alone_is_installed_and_says_why(tmp_path):
    def run(*arguments, **variables):
        return subprocess.run(
            arguments,
            env={"PATH": str(tmp_path), **variables},
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            start_new_session=True,  # The warning would reach the developer's terminal.
        )

    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-compile", "--verbose"]
    package = REPOSITORY / "client/python"
    installed = run(os.environ["BUILD_PIP"], "install", *offline, "--target", "site", package)
    assert installed.returncode == 0, installed.stderr
    cause = "installed without its server, because Go was not on PATH"
    assert cause in installed.stderr
    assert not (tmp_path / "site/bin").exists()

    started = run(sys.executable, "-c", "import paysched; paysched.local()", PYTHONPATH="site")
    assert cause in started.stderr
    assert "go install" in started.stderr
