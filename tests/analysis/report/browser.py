"""Opens reports in the system's Chromium.

`browser.py FILE [PNG]` prints the seconds that a report takes to draw, and saves a
screenshot of its timeline and explanation.
"""

import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright


@contextmanager
def chromium():
    """A window of a headless browser that is offline, and can look up no host."""
    program = shutil.which("chromium")
    assert program, "install the Debian package chromium"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program,
            args=["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--disable-gpu"],
        )
        window = browser.new_context(offline=True, viewport={"width": 1440, "height": 1000})
        window.set_default_timeout(300_000)  # Only against a hang: a busy machine is no failure.
        yield window
        browser.close()


def painted(page):
    """Waits until the page is drawn, and gives the seconds since navigation began."""
    return page.evaluate("""async () => {
        await started;
        await new Promise(requestAnimationFrame);
        await new Promise(requestAnimationFrame);
        return performance.now() / 1000;
    }""")


if __name__ == "__main__":
    with chromium() as window:
        tab = window.new_page()
        tab.wait_for_timeout(5000)  # The browser is still starting, which is not the page's time.
        tab.goto(Path(sys.argv[1]).resolve().as_uri())
        seconds = painted(tab)
        assert tab.inner_text("#view").startswith("Cycles 0 to"), "the timeline was not drawn"
        print(seconds)
        if len(sys.argv) > 2:
            hidden = "#totals, #bank-loads { display: none }"
            tab.add_style_tag(content=hidden + " body { padding-bottom: 16px }")
            tab.locator("body").screenshot(path=sys.argv[2])
