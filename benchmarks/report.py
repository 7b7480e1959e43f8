"""How long report.html takes to write, to open and to draw. Needs Chromium and Playwright."""

from __future__ import annotations

import argparse
import shutil
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

import dynhom
from dynhom._report import write_report

# Leaves, length and mean branch length.
SHORT = [(100, 1000, 0.05), (2000, 1000, 0.01)]
LONG = [(20_000, 200, 0.005), (10, 200_000, 0.005)]

# Reading a pixel back makes the browser finish drawing.
SCROLL_AND_DRAW = """zoom => {
    const view = dynhomView;
    view.setZoom(zoom);
    return Array.from({length: 40}, (_, frame) => {
        const start = performance.now();
        view.scrollTo(frame * 37, frame * 211);
        view.draw();
        view.pen.getImageData(0, 0, 1, 1);
        return performance.now() - start;
    });
}"""


def measure(page: Page, folder: Path, leaves: int, length: int, branch_length: float) -> list[str]:
    data = dynhom.simulate(leaves=leaves, length=length, branch_length=branch_length)
    dynhom.align(data.leaves, data.tree, refine="none").write(folder, report=False)
    start = time.process_time()
    write_report(folder)
    writing = time.process_time() - start
    report = folder / "report.html"
    page.goto(report.as_uri())
    page.wait_for_selector("#viewer[aria-busy=false]")
    opening = page.evaluate("performance.now()") / 1000
    frames = [statistics.median(page.evaluate(SCROLL_AND_DRAW, zoom)) for zoom in (1, 0)]
    megabytes = [path.stat().st_size / 1e6 for path in (folder / "alignment.all.fasta", report)]
    return [
        f"{leaves:,} x {length:,}",
        *(f"{value:.2f}" for value in (*megabytes, writing, opening, *frames)),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="leave out the two largest results")
    sizes = SHORT if parser.parse_args().short else SHORT + LONG
    print("| taxa x length | alignment, MB | page, MB | write, s | open, s | frame, ms | frame at Fit, ms |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for size in sizes:
            with tempfile.TemporaryDirectory() as folder:
                page = browser.new_page(viewport={"width": 1440, "height": 900})
                print(f"| {' | '.join(measure(page, Path(folder), *size))} |", flush=True)
                page.close()


if __name__ == "__main__":
    main()
