"""Opens the lessons in JupyterLab, in a headless Chromium that reaches nothing but that server.

It runs all cells, turns the solid of each cell with the tag ``turnable``, and moves each slider.
It fails on an error, on a formula that is not typeset, on a picture that does not change, and on
any request for another host. It leaves screenshots in ``build/browser``. The arguments are
notebooks; the default is every lesson, and the answers to the first.
"""

import io
import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import PIL.Image
import PIL.ImageOps
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "notebooks"
SCREENSHOTS = ROOT / "build" / "browser"
PATIENCE = 180  # seconds

SETTINGS = {
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},  # also cells out of view
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false"},
}
SERVER_FLAGS = [
    "--allow-root",
    "--no-browser",
    "--ip=127.0.0.1",
    "--expose-app-in-browser",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
BROWSER_FLAGS = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card
]


@contextmanager
def jupyterlab():
    """The address and the token of a server on a copy of the lessons, with settings of its own."""
    with tempfile.TemporaryDirectory() as name:
        home, token = Path(name), secrets.token_hex()
        shutil.copytree(FOLDER, home / "notebooks")
        for plugin, settings in SETTINGS.items():
            file = home / "config/lab/user-settings" / f"{plugin}.jupyterlab-settings"
            file.parent.mkdir(parents=True)
            file.write_text(json.dumps(settings))
        environment = os.environ | {
            "JUPYTER_TOKEN": token,
            "JUPYTER_CONFIG_DIR": str(home / "config"),
            "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        }
        command = [sys.executable, "-m", "jupyterlab", *SERVER_FLAGS, home / "notebooks"]
        with (SCREENSHOTS / "server.log").open("w") as log:
            server = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
        try:
            record = home / "runtime" / f"jpserver-{server.pid}.json"
            while not (record.exists() and record.stat().st_size):
                assert server.poll() is None, f"JupyterLab did not start: see {log.name}"
                time.sleep(0.2)
            time.sleep(1)  # it writes the record just before it listens
            yield json.loads(record.read_text())["url"], token
        finally:
            server.terminate()
            server.wait()


def run_all_cells(page):
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
    errors = page.locator("[data-mime-type='application/vnd.jupyter.stderr'], mjx-merror")
    assert not errors.count(), errors.all_inner_texts()
    expect(page.locator(".jp-RenderedMarkdown", has_text="$")).to_have_count(0)


def pixels(canvas, name):
    """A screenshot without the rim, where the menu and the frame of the focus are."""
    image = PIL.Image.open(io.BytesIO(canvas.screenshot(path=SCREENSHOTS / f"{name}.png")))
    return PIL.ImageOps.crop(image, 80).convert("L").tobytes()


def turn_solid(page, viewer, name):
    canvas = viewer.content_frame.locator("canvas")
    viewer.scroll_into_view_if_needed()
    expect(canvas).to_be_visible()
    before = pixels(canvas, name)
    assert len(set(before)) > 1, f"{name} is blank"
    box = canvas.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 50, y + 30, steps=3)
    page.mouse.up()
    assert pixels(canvas, f"{name}-turned") != before, f"{name} does not turn"


def move_slider(cell, name):
    """Click both ends of the track. The picture and the table must follow."""
    track, picture, table = map(cell.locator, (".noUi-base", "img", "table"))
    box = track.bounding_box()
    source = picture.get_attribute("src")  # at the start: the two ends may look alike
    for end, x in (("left", 1), ("right", box["width"] - 1)):
        facts = table.inner_html()
        track.click(position={"x": x, "y": box["height"] / 2})
        expect(table).not_to_have_js_property("innerHTML", facts)
        assert picture.get_attribute("src") != source, f"the picture of {name} does not follow"
        expect(table).not_to_contain_text("$")
        cell.screenshot(path=SCREENSHOTS / f"{name}-{end}.png")


def visit(browser, address, token, path):
    relative = path.relative_to(FOLDER)
    name = "-".join(relative.with_suffix("").parts)
    cells = json.loads(path.read_text("utf-8"))["cells"]
    page = browser.new_page(viewport={"width": 1100, "height": 1000})
    page.set_default_timeout(1000 * PATIENCE)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{address}doc/tree/{relative.as_posix()}?token={token}")
    run_all_cells(page)

    viewers = page.locator(".jp-OutputArea iframe").all()
    assert len(viewers) == sum("turnable" in cell["metadata"].get("tags", ()) for cell in cells)
    for number, viewer in enumerate(viewers, start=1):
        turn_solid(page, viewer, f"{name}-solid-{number}")
    sliders = page.locator(".jp-CodeCell", has=page.locator(".noUi-base"))
    expect(sliders).to_have_count(sum("\nslider(" in "".join(cell["source"]) for cell in cells))
    for number, cell in enumerate(sliders.all(), start=1):
        move_slider(cell, f"{name}-slider-{number}")

    panel = page.locator(".jp-Notebook .jp-WindowedPanel-outer")
    page.set_viewport_size({"width": 1100, "height": panel.evaluate("e => e.scrollHeight")})
    panel.evaluate("e => e.scrollTo(0, 0)")
    page.screenshot(path=SCREENSHOTS / f"{name}.png")
    outside = [url for url in requests if url.startswith("http") and not url.startswith(address)]
    assert not outside, outside
    print(f"{name}: turned {len(viewers)} solids, moved {sliders.count()} sliders", flush=True)
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page.close()


def main(paths):
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not chromium:
        sys.exit("Install Chromium (Debian's package is chromium), or set CHROMIUM to its path.")
    SCREENSHOTS.mkdir(parents=True, exist_ok=True)
    expect.set_options(timeout=1000 * PATIENCE)
    with jupyterlab() as (address, token), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=BROWSER_FLAGS)
        for path in paths:
            visit(browser, address, token, path)
    print(f"The screenshots are in {SCREENSHOTS}.")


if __name__ == "__main__":
    lessons = sorted(FOLDER.glob("*.ipynb"))
    named = [Path(name).resolve() for name in sys.argv[1:]]
    main(named or [*lessons, FOLDER / "answers" / lessons[0].name])
