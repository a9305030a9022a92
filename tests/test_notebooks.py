"""The lessons run, and their files show what they compute.

Run as a script, this executes the notebooks (all, or the named ones) and stores their outputs.
"""

import re
import sys
from pathlib import Path

import pytest
from notebook_runner import execute

pytest.importorskip("nbclient")
nbformat = pytest.importorskip("nbformat")
kernelspec = pytest.importorskip("jupyter_client.kernelspec")

FOLDER = Path(__file__).parents[1] / "notebooks"
KERNEL = "sagemath"
LARGEST_FILE = 300_000  # bytes

each_notebook = pytest.mark.parametrize(
    "path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem
)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def executed(path):
    """The notebook with fresh outputs. A busy machine must not add progress bars to them."""
    notebook = nbformat.read(path, as_version=4)
    setup = "import sage_algpoly; sage_algpoly.options.progress = False"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(setup))
    execute(notebook, FOLDER, timeout=300, record_timing=False, coalesce_streams=True)
    del notebook.cells[0]
    for count, cell in enumerate(code_cells(notebook), start=1):
        for node in (cell, *cell.outputs):
            if "execution_count" in node:
                node.execution_count = count
    return notebook


def shown(cell):
    """The words of all outputs, but for the rules of tables, which differ among Sage's versions."""
    texts = (output.get("text") or output.data["text/plain"] for output in cell.outputs)
    return [word for word in " ".join(texts).split() if not re.fullmatch("[-+├─┼┤]{3,}", word)]


@each_notebook
def test_a_lesson_computes_what_its_file_shows(path):
    if KERNEL not in kernelspec.find_kernel_specs():
        pytest.skip("Jupyter has no Sage kernel")
    stored = code_cells(nbformat.read(path, as_version=4))
    for old, new in zip(stored, code_cells(executed(path)), strict=True):
        assert shown(new) == shown(old), old.source


@each_notebook
def test_a_lesson_is_small_and_shows_its_pictures_in_a_static_view(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert notebook.metadata.kernelspec.name == KERNEL
    outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
    formats = {name for output in outputs for name in output.get("data", ())}
    assert formats == {"text/plain", "image/png"}
    assert all(output.get("name") != "stderr" for output in outputs)
    assert path.stat().st_size < LARGEST_FILE


if __name__ == "__main__":
    for name in sys.argv[1:] or sorted(FOLDER.glob("*.ipynb")):
        nbformat.write(executed(name), name)
