"""Three drivers behind the same few acts. Every click, drag and key is a real one."""

import base64
import json
import os
import shutil
import signal
import socket
import subprocess
from contextlib import contextmanager, suppress

from marionette_driver import By
from marionette_driver.marionette import Marionette
from playwright.sync_api import sync_playwright
from selenium import webdriver
from selenium.webdriver.common.proxy import Proxy
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.file_detector import UselessFileDetector

from scripts.harness import ROOT, free_port, wait_until

WIDTH, HEIGHT = 1366, 768
ENTER = "\ue007"
CHROMIUM_109 = ROOT / ".browsers/chromium-109/chromium"


@contextmanager
def _listening(command, port, **environment):
    """Runs a command in a process group of its own, from when it listens on a port of loopback."""

    def listens():
        assert process.poll() is None, f"{command[0]} stopped"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    process = subprocess.Popen(command, env=os.environ | environment, start_new_session=True)
    try:
        wait_until(listens)
        yield
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.wait(30)


def _pointer_actions(points):
    """WebDriver's form of a press at the first point and a release at the last."""
    moves = [{"type": "pointerMove", "x": round(x), "y": round(y), "duration": 20} for x, y in points]
    actions = [moves[0], {"type": "pointerDown", "button": 0}, *moves[1:], {"type": "pointerUp", "button": 0}]
    return [{"type": "pointer", "id": "mouse", "parameters": {"pointerType": "mouse"}, "actions": actions}]


class Firefox:
    def __init__(self, client):
        self.client = client

    def open(self, url):
        self.client.navigate(url)

    def evaluate(self, expression):
        return self.client.execute_script(f"return ({expression})", sandbox=None)

    def press(self, points):
        self.client.actions.perform(_pointer_actions(points))

    def enter(self, selector, text):
        self.client.find_element(By.CSS_SELECTOR, selector).send_keys(text + ENTER)

    def choose_file(self, selector, path):
        self.client.find_element(By.CSS_SELECTOR, selector).send_keys(str(path))

    def screenshot(self):
        return self.client.screenshot(format="binary", full=False)

    def printed(self):
        return base64.b64decode(self.client._send_message("WebDriver:Print", {"background": True}, key="value"))


@contextmanager
def firefox(folder):
    port = free_port()
    preferences = {
        "marionette.port": port,
        "browser.download.folderList": 2,
        "browser.download.dir": str(folder),
        "browser.download.alwaysOpenPanel": False,
        # Loopback is never sent to a proxy, and all else goes to a port where nothing listens.
        "network.proxy.type": 1,
        "network.proxy.socks": "127.0.0.1",
        "network.proxy.socks_port": free_port(),
        "network.proxy.socks5_remote_dns": True,
        "network.proxy.failover_direct": False,
        "network.proxy.allow_bypass": False,
    }
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in preferences.items()]
    (folder / "user.js").write_text("".join(lines))
    with _listening(["firefox-esr", "--headless", "--marionette", "--profile", folder], port, HOME=str(folder)):
        client = Marionette("127.0.0.1", port=port)
        client.start_session()
        client.set_window_rect(width=WIDTH, height=HEIGHT + 90)
        yield Firefox(client)
        client.delete_session()


class WebKit:
    def __init__(self, driver):
        self.driver = driver

    def open(self, url):
        self.driver.get(url)

    def evaluate(self, expression):
        return self.driver.execute_script(f"return ({expression})")

    def press(self, points):
        self.driver.execute("actions", {"actions": _pointer_actions(points)})

    def enter(self, selector, text):
        self.driver.find_element("css selector", selector).send_keys(text + ENTER)

    def choose_file(self, selector, path):
        self.driver.find_element("css selector", selector).send_keys(str(path))

    def screenshot(self):
        return self.driver.get_screenshot_as_png()


@contextmanager
def webkit(folder):
    port = free_port()
    command = [
        "xvfb-run",
        "--auto-servernum",
        "--server-args=-screen 0 1400x900x24",
        "WebKitWebDriver",
        f"--port={port}",
    ]
    with _listening(command, port, HOME=str(folder), no_proxy="127.0.0.1"):
        address = f"http://127.0.0.1:{port}"
        direct = ClientConfig(address, proxy=Proxy({"proxyType": "direct"}))
        options = webdriver.WebKitGTKOptions()
        driver = webdriver.Remote(address, options=options, client_config=direct, file_detector=UselessFileDetector())
        driver.set_window_size(WIDTH, HEIGHT + 40)
        yield WebKit(driver)
        driver.quit()


class Chromium:
    def __init__(self, page):
        self.page = page

    def open(self, url):
        self.page.goto(url)

    def evaluate(self, expression):
        return self.page.evaluate(expression)

    def press(self, points):
        self.page.mouse.move(*points[0])
        self.page.mouse.down()
        for point in points[1:]:
            self.page.mouse.move(*point)
        self.page.mouse.up()

    def enter(self, selector, text):
        self.page.focus(selector)
        self.page.keyboard.type(text + "\n")

    def choose_file(self, selector, path):
        self.page.set_input_files(selector, path)

    def screenshot(self):
        return self.page.screenshot()


@contextmanager
def chromium_109(folder):
    arguments = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM_109, args=arguments)
        assert browser.version.startswith("109.")
        yield Chromium(browser.new_page(viewport={"width": WIDTH, "height": HEIGHT}))
        browser.close()


@contextmanager
def common_ground(folder):
    """Chromium 109 without all that Safari 15.4 or Firefox 115 lacks, as neither can be installed beside it."""
    node = shutil.which("node", path=ROOT / ".venv/bin")
    paths = subprocess.check_output([node, ROOT / "scripts/compatibility/missing.mjs"], text=True)
    with chromium_109(folder) as browser:
        browser.page.add_init_script(f"""const reflect = Reflect;
            for (const path of {paths}) {{
                const owner = path.slice(0, -1).reduce((found, name) => found?.[name], window);
                if (owner) reflect.deleteProperty(owner, path.at(-1));
            }}""")
        browser.open("about:blank")
        assert browser.evaluate("[AbortSignal.timeout, window.CompressionStream]") == [None, None]
        yield browser
