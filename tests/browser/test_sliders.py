"""The sliders in real JupyterLab, served on loopback, in the system's Chromium."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from functools import partial

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.cases import ROOT
from wallkit.workbook.contract import FIGURES_VARIABLE

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# A slider that changes the figure, the moves that make an impossible case, and what the panel then says.
MOVES = {
    "00_start_here": ("Length", {"Length": "Home"}, "do not fit"),
    "01_twall_design": ("Short walls", {"Flange length": "Home"}, "do not fit"),
    "02_pushover": ("Short walls", {"Axial load": "End"}, "does not yield"),
    "03_nlth_yield_displacement": ("Short walls", {"Axial load": "End"}, "does not yield"),
    "04_27f_strain_demands": ("Hinge length", {"Axial load": "End"}, "squash load"),
    "05_squat_wall_database": ("Height", {"Axial load": "End"}, "outside 0 to 0.8"),
    "06_coupling_beams": ("Span", {"Depth": "Home"}, "deeper or wider"),
    "07_nsr10_steel_quantities": ("Storeys", {"Hazard": "End"}, "does not allow DMI"),
    "08_your_building": ("Record scale", {"Record scale": "Home"}, "stands still"),
    "09_record_suite": ("Amplification", {"Intensities": "Home"}, "No wall yields"),
    "10_laboratory_tests": ("Hoop spacing", {"Thickness": "Home", "Axial load": "End"}, "cannot stand"),
}
OTHER_SLIDERS = {"08_your_building": ("Storey", "Mode")}
IN_SPANISH = """
from wallkit import workbook
from wallkit.studies import lumio2022
spanish = workbook.Locale("es", "kN")
for name in ("design", "pushover", "strain", "squat_wall", "coupling", "quantities"):
    display(getattr(workbook, f"{name}_panel")(locale=spanish))
workbook.section_panel(lumio2022.building().wall("P5").section, 5e6, locale=spanish)
"""
# The results that a panel takes are ready after the cell that holds these words.
LAST_NEEDED = {"03_nlth_yield_displacement": "motions = ", "09_record_suite": "analyses = "}
NO_FIGURES = f"import os; os.environ['{FIGURES_VARIABLE}'] = '0'"
CHANGES = {"05_squat_wall_database": NO_FIGURES, "08_your_building": NO_FIGURES, "09_record_suite": "record_count = 8"}
SETTINGS = {
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


def shorten(path):
    """nbval runs every cell, so here a panel follows the last one that it needs."""
    notebook = nbformat.read(path, 4)
    parameters, imports, *rest = (cell for cell in notebook.cells if cell.cell_type == "code")
    panels = [cell for cell in rest if "_panel(" in cell.source]
    if all("_panel(locale=" in cell.source for cell in panels):
        notebook.cells = [parameters, imports, *panels]
    elif words := LAST_NEEDED.get(path.stem):
        cells = [imports, *rest]
        last = next(index for index, cell in enumerate(cells) if words in cell.source)
        notebook.cells = [parameters, *cells[: last + 1], *panels]
    parameters.source += "\n" + CHANGES.get(path.stem, "")
    nbformat.write(notebook, path)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    shutil.copytree(ROOT / "notebooks", home / "notebooks")
    for path in home.glob("notebooks/*.ipynb"):
        shorten(path)
    spanish = nbformat.read(home / "notebooks" / "00_start_here.ipynb", 4)
    spanish.cells = [nbformat.v4.new_code_cell(IN_SPANISH)]
    nbformat.write(spanish, home / "notebooks" / "spanish.ipynb")
    for plugin, values in SETTINGS.items():
        file = home / "config" / "lab" / "user-settings" / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    token = secrets.token_hex()
    environment = os.environ | {
        "JUPYTER_RUNTIME_DIR": str(home / "run"),
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_TOKEN": token,
    }
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--expose-app-in-browser",
        "--LabApp.extension_manager=readonly",
    ]
    with subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options], cwd=home / "notebooks", env=environment
    ) as server:
        try:
            while server.poll() is None and not list(home.glob("run/jpserver-*-open.html")):
                time.sleep(0.2)
            url = json.loads(next(home.glob("run/jpserver-*.json")).read_text())["url"]
            yield f"{url}lab?token={token}"
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def window(lab):
    """JupyterLab takes seconds to load, so the tests open their notebooks in one window."""
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert chromium, "Install Chromium, or set CHROMIUM to a browser's path."
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(viewport={"width": 1400, "height": 1200})
        page.goto(lab)
        page.wait_for_function("window.jupyterapp?.restored.then(() => true)", timeout=90_000)
        yield page
        browser.close()


@pytest.fixture
def page(window):
    yield window
    window.evaluate("async () => { await notebook.sessionContext.shutdown(); notebook.dispose(); window.ran = false }")


def run_all(page, name):
    opening = "async path => { window.notebook = await jupyterapp.commands.execute('docmanager:open', { path }) }"
    page.evaluate(opening, f"{name}.ipynb")
    page.wait_for_function(
        "jupyterapp.shell.currentWidget === notebook && notebook.sessionContext.session?.kernel?.status === 'idle'",
        timeout=90_000,
    )
    # JupyterLab scrolls as the run ends, which would move a panel under a test that had already begun.
    page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells').then(() => { window.ran = true }) }")
    page.wait_for_function("window.ran", timeout=240_000)


def test_the_spanish_labels_are_not_cut(page, tmp_path):
    run_all(page, "spanish")
    expect(page.locator("img.widget-image")).to_have_count(7, timeout=240_000)
    page.screenshot(path=tmp_path / "spanish.png")
    cut = "labels => labels.filter(each => each.scrollWidth > each.clientWidth).map(each => each.textContent)"
    assert page.locator(".widget-label, .widget-button, .widget-readout").evaluate_all(cut) == []
    expect(page.locator(".widget-slider", has_text="Carga axial (kN)")).to_contain_text("5000.00")


@pytest.mark.parametrize("name", MOVES)
def test_a_slider_redraws_the_figure(page, name, tmp_path):
    run_all(page, name)
    panel = page.locator(".widget-vbox", has=page.locator("img.widget-image"), has_text=MOVES[name][0]).first
    image = panel.locator("img.widget-image")
    image.wait_for(timeout=240_000)
    panel.scroll_into_view_if_needed()
    before, size = image.screenshot(), image.bounding_box()

    def redraw(action):
        source = image.get_attribute("src")
        action()
        expect(image).not_to_have_attribute("src", source, timeout=30_000)
        page.wait_for_function("image => image.complete", arg=image.element_handle())
        return image.screenshot()

    def move(label, key):
        panel.locator(".widget-slider", has_text=label).locator(".noUi-handle").press(key)

    assert redraw(lambda: move(MOVES[name][0], "PageUp")) != before
    assert image.bounding_box() == size
    page.screenshot(path=tmp_path / "moved.png")

    for label, key in MOVES[name][1].items():
        move(label, key)
    expect(panel).to_contain_text(MOVES[name][2], timeout=30_000)
    expect(image).to_be_hidden()
    page.screenshot(path=tmp_path / "refused.png")

    assert redraw(panel.get_by_role("button", name="Reset").click) == before
    for label in OTHER_SLIDERS.get(name, ()):
        panel = page.locator(".widget-vbox", has=page.locator(".widget-slider", has_text=label)).first
        image = panel.locator("img.widget-image")
        before = image.screenshot()
        assert redraw(partial(move, label, "ArrowRight")) != before
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
