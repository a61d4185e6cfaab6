"""The examples that users read."""

import re
import sys

import pytest
from harness import PAPER, REPOSITORY, command

SCRIPT = REPOSITORY / "examples/python/solve.py"
STRICT = """
import warnings, paysched
warnings.simplefilter("error", UserWarning)
warnings.simplefilter("ignore", paysched.ProjectWarning)
"""


def examples_in(page):
    return re.findall(r"^```python\n(.*?)^```", (REPOSITORY / page).read_text(), re.M | re.S)


@pytest.mark.parametrize("private", [True, False])
def test_the_script_prints_a_plan(server, private):
    printed = command(sys.executable, SCRIPT, PAPER, *([] if private else [server.address]))
    assert "STATUS_OPTIMAL" in printed
    assert printed.count("\npay ") == 5


def test_every_example_in_the_manual_runs(tmp_path, monkeypatch):
    examples = examples_in("docs/python.md")
    (tmp_path / "examples").symlink_to(REPOSITORY / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    printed = command(sys.executable, "-c", "\n".join([STRICT, *examples]))
    assert "Weathertight" in printed
    assert "Empty DataFrame" not in printed
    assert (tmp_path / "contract.xlsx").read_bytes().startswith(b"PK")
