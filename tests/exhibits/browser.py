"""Drive Chromium by its DevTools protocol and Firefox by Marionette, on pages that are files."""

import base64
import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FIREFOX = shutil.which("firefox-esr")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
needs_firefox = pytest.mark.skipif(not FIREFOX, reason="needs firefox-esr")
FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
    *("--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe"),
)
HELPERS = """
  const one = (selector) => document.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const shown = (selector) => all(selector).filter((element) => element.checkVisibility());
  const texts = (selector) => shown(selector).map((element) => element.innerText);
  const set = (name, values) => Object.assign(one(`[name="${name}"]`), values)
    .dispatchEvent(new Event("input", {bubbles: true}));
  const inView = (element) => {
    const {left, top, width, height} = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(left + width / 2, top + height / 2));
  };
  await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
"""


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.05)
    return found


def address(page):
    return page.resolve().as_uri() if isinstance(page, Path) else page


class Chromium:
    def __init__(self, process, downloads):
        self.process, self.downloads, self.session, self.calls = process, downloads, {}, 0
        self.send("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(downloads))
        tab = self.send("Target.createTarget", url="about:blank")
        self.session = self.send("Target.attachToTarget", **tab, flatten=True)

    def send(self, method, **params):
        self.calls += 1
        message = {"id": self.calls, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        while (reply := json.loads(b"".join(iter(self._byte, b"\0")))).get("id") != self.calls:
            pass
        assert "error" not in reply, reply
        return reply["result"]

    def _byte(self):
        byte = self.process.stdout.read(1)
        assert byte, "Chromium has stopped"
        return byte

    def open(self, page, width=1280):
        size = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.send("Emulation.setDeviceMetricsOverride", **size)
        for url in ("about:blank", address(page)):
            self.send("Page.navigate", url=url)
        wait_for(lambda: self.run("return document.readyState === 'complete' && !!one('main')"))

    def run(self, script):
        """Return what `script` returns. It may use the functions in HELPERS."""
        call = f"(async () => {{ {HELPERS} {script} }})()"
        reply = self.send(
            "Runtime.evaluate", expression=call, awaitPromise=True, returnByValue=True
        )
        assert "exceptionDetails" not in reply, reply
        return reply["result"].get("value")

    def click(self, selector):
        x, y = self.run(f"""const element = shown({json.dumps(selector)})[0];
            element.scrollIntoView({{block: "center", inline: "end"}});
            const box = element.getClientRects()[0];
            return [box.left + box.width / 2, box.top + box.height / 2];""")
        for kind in ("mousePressed", "mouseReleased"):
            self.send("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def url(self):
        return self.send("Target.getTargetInfo")["targetInfo"]["url"]

    def press(self, key):
        code = {"Tab": 9, "Enter": 13}[key]
        for kind in ("keyDown", "keyUp"):
            self.send("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code)

    def print_to(self, pdf):
        pdf.write_bytes(base64.b64decode(self.send("Page.printToPDF")["data"]))


class Firefox:
    def __init__(self, connection, downloads):
        self.stream, self.downloads = connection.makefile("rwb"), downloads
        self._read()  # its greeting
        self.send("NewSession")

    def _read(self):
        length = b""
        while (byte := self.stream.read(1)).isdigit():
            length += byte
        return json.loads(self.stream.read(int(length)))

    def send(self, command, **params):
        message = json.dumps([0, 0, f"WebDriver:{command}", params]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        _, _, error, result = self._read()
        assert not error, error
        return result.get("value")

    def open(self, page):
        for url in ("about:blank", address(page)):
            self.send("Navigate", url=url)

    def run(self, script):
        return self.send("ExecuteScript", script=f"return (async () => {{ {HELPERS} {script} }})()")

    def click(self, selector):
        (element,) = self.run(f"return shown({json.dumps(selector)})[0]").values()
        self.send("ElementClick", id=element)

    def url(self):
        return self.send("GetCurrentURL")


@contextmanager
def _running(command, **options):
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def chromium(scratch):
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    command = [CHROMIUM, *FLAGS, *as_root, f"--user-data-dir={scratch / 'chromium'}"]
    # It reads commands from descriptor 3, and answers on 4.
    piped = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null', "sh", *command]
    with _running(piped, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        yield Chromium(process, scratch / "downloads")


@contextmanager
def firefox(scratch):
    profile, downloads = scratch / "firefox", scratch / "downloads"
    preferences = {
        "marionette.port": 0,  # any free one, which it writes to a file
        "network.dns.disabled": True,
        "network.proxy.type": 0,
        "browser.download.folderList": 2,
        "browser.download.dir": str(downloads),
        "security.fileuri.strict_origin_policy": True,  # as for a reader; Marionette relaxes it
    }
    for folder in (profile, downloads):
        folder.mkdir()
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in preferences.items())
    (profile / "user.js").write_text("".join(lines), encoding="utf-8")
    command = [FIREFOX, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with _running(command, stdout=subprocess.DEVNULL, env=os.environ | {"HOME": str(scratch)}):
        file = profile / "MarionetteActivePort"
        port = int(wait_for(lambda: file.exists() and file.read_text(encoding="ascii")))
        with socket.create_connection(("127.0.0.1", port), timeout=120) as connection:
            yield Firefox(connection, downloads)
