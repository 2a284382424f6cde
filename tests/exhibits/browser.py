"""Open a page from the file system in Chromium, at a given width, and run a script on it."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
    *("--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files", "--dump-dom"),
)
# A window cannot be as narrow as a phone, but a frame can.
FRAME = """<iframe src="%s" width="%d" height="700" onload="look(contentWindow)"></iframe>
<pre></pre>
<script>function look(page) {
  const one = (selector) => page.document.querySelector(selector);
  const all = (selector) => [...page.document.querySelectorAll(selector)];
  const shown = (selector) => all(selector).filter((element) => element.checkVisibility());
  const set = (control, values) => {
    Object.assign(control, values).dispatchEvent(new Event("change", {bubbles: true}));
  };
  let found;
  try { found = (() => { %s })(); } catch (error) { found = String(error); }
  document.querySelector("pre").textContent = JSON.stringify(found);
}</script>"""


def evaluate(page: Path, width: int, script: str, scratch: Path):
    """Return what `script` returns. It may use `page`, `one`, `all`, `shown` and `set`."""
    frame = scratch / "frame.html"
    frame.write_text(FRAME % (page.resolve().as_uri(), width, script), encoding="utf-8")
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    command = [CHROMIUM, *FLAGS, *as_root, f"--user-data-dir={scratch / 'profile'}", frame.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300).stdout
    return json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom, re.DOTALL)[1]))
