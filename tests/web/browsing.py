"""A real server on loopback, and Chromium to use it."""

import shutil
from contextlib import contextmanager
from threading import Thread

import pytest
from playwright.sync_api import expect, sync_playwright

from gridsettle.web.server import listen, server_for
from tests.web.office import PASSWORD

PATIENCE_MS = 120_000  # only a test that fails waits this long


@contextmanager
def serving(office):
    """Gives the server's address."""
    server = server_for(office.portal)
    with listen("127.0.0.1", 0) as listener:
        thread = Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def browsing(office):
    """Gives a function that signs a user in, in a window of their own. No script may fail, and no policy be broken."""
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs Chromium: run scripts/get-chromium.sh")
    expect.set_options(timeout=PATIENCE_MS)
    complaints = []

    def window(name=None, width=1280):
        page = browser.new_context(base_url=address, viewport={"width": width, "height": 800}).new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("console", lambda said: "Content Security Policy" in said.text and complaints.append(said.text))
        page.on("dialog", lambda question: question.accept())
        if name:
            page.goto("/sign-in")
            page.get_by_label("Name").fill(name)
            page.get_by_label("Password").fill(PASSWORD)
            page.keyboard.press("Enter")
            page.wait_for_url("/")
        return page

    with serving(office) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield window
        browser.close()
    assert complaints == []
