"""The example notebook, run by Jupyter."""

import nbformat
from harness import PATIENCE, REPOSITORY, SCHOOL
from nbclient import execute


def test_the_notebook_shows_tables_and_charts_and_writes_the_contract(tmp_path):
    (tmp_path / SCHOOL.name).symlink_to(SCHOOL)
    folder = tmp_path / "python"
    folder.mkdir()
    notebook = nbformat.read(REPOSITORY / "examples/python/propose.ipynb", as_version=4)
    execute(notebook, cwd=str(folder), timeout=PATIENCE)

    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    tables = "".join(data.get("text/html", "") for data in shown)
    for words in ("Recommended", "10,000 draws", "Substructure"):
        assert words in tables
    assert sum("image/png" in data for data in shown) == 2
    assert max(len(data.get("text/plain", "")) for data in shown) < 10_000
    assert (folder / "contract.xlsx").read_bytes().startswith(b"PK")
