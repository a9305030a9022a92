"""The lessons and their answers run, and their files show what they compute.

Run as a script, this executes the lessons (all, or the named ones) with their answers, and stores
the outputs.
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
LESSONS = sorted(FOLDER.glob("*.ipynb"))
KERNEL = "sagemath"
LARGEST_FILE = 300_000  # bytes
LIVE_FORMATS = {"text/html", "application/vnd.jupyter.widget-view+json"}  # viewers and sliders
STILL_FORMATS = {"text/plain", "text/markdown", "image/png"}

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def files(lesson):
    return lesson, FOLDER / "answers" / lesson.name


def stored(lesson):
    return [nbformat.read(path, as_version=4) for path in files(lesson)]


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def make_still(notebook):
    """Drop the outputs that are blank without a server, and count the cells from 1."""
    for count, cell in enumerate(code_cells(notebook), start=1):
        cell.outputs = [out for out in cell.outputs if LIVE_FORMATS.isdisjoint(out.get("data", ()))]
        for node in (cell, *cell.outputs):
            if "execution_count" in node:
                node.execution_count = count


def executed(path):
    """The lesson and its answers, with fresh outputs.

    They share a kernel, which stands for the answers' first cell: that one runs the lesson. A busy
    machine must not add progress bars.
    """
    lesson, answers = stored(path)
    setup = nbformat.v4.new_code_cell("import sage_algpoly; sage_algpoly.options.progress = False")
    both = nbformat.v4.new_notebook(metadata={"kernelspec": lesson.metadata.kernelspec})
    both.cells = [setup, *code_cells(lesson), *code_cells(answers)[1:]]
    execute(both, FOLDER, timeout=300, record_timing=False, coalesce_streams=True)
    make_still(lesson)
    make_still(answers)
    return lesson, answers


def shown(cell):
    texts = (output.get("text") or output.data["text/plain"] for output in cell.outputs)
    return "".join("".join(texts).split())


@each_lesson
def test_a_lesson_and_its_answers_compute_what_their_files_show(path):
    if KERNEL not in kernelspec.find_kernel_specs():
        pytest.skip("Jupyter has no Sage kernel")
    for before, after in zip(stored(path), executed(path), strict=True):
        for old, new in zip(code_cells(before), code_cells(after), strict=True):
            assert shown(new) == shown(old), old.source


@each_lesson
def test_the_files_are_small_and_complete_in_a_static_view(path):
    for file, notebook in zip(files(path), stored(path), strict=True):
        nbformat.validate(notebook)
        assert notebook.metadata.kernelspec.name == KERNEL
        outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
        assert outputs
        assert {name for output in outputs for name in output.get("data", ())} <= STILL_FORMATS
        assert all(output.get("name") != "stderr" for output in outputs)
        assert file.stat().st_size < LARGEST_FILE


@each_lesson
def test_a_lesson_ends_with_exercises_that_are_answered_elsewhere(path):
    lesson, answers = stored(path)
    _, exercises = lesson.cells[-1].source.split("## Exercises")
    text = "\n".join(cell.source for cell in answers.cells)
    assert re.findall(r"^(\d)\. ", exercises, re.M) == re.findall(r"^\*\*(\d)\.\*\*", text, re.M)
    assert code_cells(answers)[0].source.endswith(f"%run ../{path.name}")


if __name__ == "__main__":
    for path in [Path(name).resolve() for name in sys.argv[1:]] or LESSONS:
        for file, notebook in zip(files(path), executed(path), strict=True):
            nbformat.write(notebook, file)
