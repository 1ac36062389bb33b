"""recipes.py TOOL SAMPLES PAGE: runs a page's recipes, and the examples of the tool's help, on a copy of examples/files.

In a `console` block, each line that starts with `$ ` is a command, and the lines after it are what it must print. A `csharp` block must
print the `text` block that follows it; SAMPLES is the program that samples.py has made of those. A local server stands for example.org.
"""
import bz2
import difflib
import http.server
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import zipfile
from collections.abc import Iterator
from pathlib import Path

import samples

FILES = Path(__file__).parent.parent / "examples" / "files"
TOKEN = "let-me-in"
RATES = (b"<s:Envelope xmlns:s='http://schemas.xmlsoap.org/soap/envelope/'><s:Body>"
         b"<Rates xmlns='urn:rates'><Rate of='EUR'>1.08</Rate><Rate of='GBP'>1.27</Rate></Rates></s:Body></s:Envelope>")
CONSOLE = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)
PRINTED = re.compile(r"\s*```text\n(.*?)^```", re.MULTILINE | re.DOTALL)


class Server(http.server.BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        self.answer((FILES / "shop.xml").read_bytes(), is_right=self.headers["Authorization"] == f"Bearer {TOKEN}")

    def do_POST(self) -> None:
        self.answer(RATES, is_right=b"GetRates" in self.rfile.read(int(self.headers["Content-Length"])))

    def answer(self, body: bytes, is_right: bool) -> None:
        self.send_response(200 if is_right else 403)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_: object) -> None:
        pass


def prepare(folder: Path, tool: Path) -> None:
    shutil.copytree(FILES, folder, dirs_exist_ok=True)
    (folder / "wiki.xml.bz2").write_bytes(bz2.compress((folder / "wiki.xml").read_bytes()))
    with zipfile.ZipFile(folder / "orders.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for order in sorted((folder / "orders").iterdir()):
            archive.write(order, order.name)
    (folder / ".bin").mkdir()
    (folder / ".bin" / "xmlevents").symlink_to(tool)


def recipes(page: Path, program: Path) -> Iterator[tuple[str, str | None]]:
    """Each command, with what it must print."""
    text = page.read_text(encoding="utf-8")
    for block in CONSOLE.finditer(text):
        for step in re.split(r"^\$ ", block[1], flags=re.MULTILINE)[1:]:
            command, _, printed = step.partition("\n")
            yield command, printed
    for block in samples.BLOCK.finditer(text):
        printed = PRINTED.match(text, block.end())
        yield f"dotnet '{program}' {samples.name_of(page, text, block)}", printed[1] if printed else ""


def help_examples(tool: Path) -> Iterator[tuple[str, str | None]]:
    def help_of(*command: str) -> str:
        return subprocess.run([tool, *command, "--help"], capture_output=True, text=True, check=True).stdout

    for command in ["", *re.findall(r"^  ([a-z]+) ", help_of().split("Commands:")[1].split("Example")[0], re.MULTILINE)]:
        examples = re.findall(rf"^  (xmlevents {command}.*)", help_of(*command.split()).partition("\nExample")[2], re.MULTILINE)
        yield from ((example, None) for example in examples or [f"echo '{command} has no example'; false"])


def fault_of(command: str, expected: str | None, folder: str, address: str) -> str:
    """Empty if the command succeeds, and prints what is expected."""
    variables = {**os.environ, "PATH": f"{folder}/.bin:{os.environ['PATH']}", "TOKEN": TOKEN, "SERVER": address}
    run = subprocess.run(["bash", "-c", command.replace(samples.SERVER, address)], cwd=folder, env=variables, timeout=60,
                         stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
    if run.returncode != 0:
        return f"$ {command}\n{run.stdout}ended with {run.returncode}"
    difference = [] if expected is None else list(difflib.unified_diff(expected.splitlines(), run.stdout.splitlines(), lineterm=""))
    return "\n".join([f"$ {command}", *difference[2:]]) if difference else ""


def main() -> int:
    tool, program, page = (Path(argument).absolute() for argument in sys.argv[1:])
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Server)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    faults = []
    for steps in (recipes(page, program), help_examples(tool)):
        with tempfile.TemporaryDirectory() as folder:
            prepare(Path(folder), tool)
            faults += [fault_of(*step, folder, f"http://127.0.0.1:{server.server_port}") for step in steps]
    print(*filter(None, faults), f"{faults.count('')} of {len(faults)} steps do what they say", sep="\n")
    return 1 if any(faults) else 0


if __name__ == "__main__":
    sys.exit(main() if len(sys.argv) == 4 else __doc__)
