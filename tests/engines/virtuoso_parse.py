"""For each path on standard input, say whether Virtuoso compiles the file to SQL.

Starts its own server on 127.0.0.1. The SQL is never run.
"""

import re
import socket
import subprocess
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from driver import BASE, answer

SETTINGS = """\
[Database]
DatabaseFile = main.db
[TempDatabase]
DatabaseFile = temp.db
TransactionFile = temp.trx
[Parameters]
ServerPort = {address}
DisableUnixSocket = 1
NumberOfBuffers = 2000
DirsAllowed = .
"""
COMPILE = "select 'compiled', length(sparql_to_sql_text(file_to_string('query.rq')))"
# Without this pragma, some valid texts have no SQL text.
PLAIN_CONSTANTS = "DEFINE sql:big-data-const 0"
# Virtuoso takes one BASE only, after the pragmas and before the prefixes.
OWN_START = re.compile(r"\bBASE\s*<|^\s*DEFINE\s", re.IGNORECASE | re.MULTILINE)


class Server:
    """A server with an empty database in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.start()

    def start(self) -> None:
        """Start the server on a free port, and wait until it answers."""
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.address = f"127.0.0.1:{free.getsockname()[1]}"
        (self.folder / "virtuoso.ini").write_text(SETTINGS.format(address=self.address))
        (self.folder / "virtuoso.lck").unlink(missing_ok=True)
        self.process = subprocess.Popen(
            ["virtuoso-t", "+foreground"],
            cwd=self.folder,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        deadline = time.monotonic() + 120
        while "ready" not in self.sql("select 'ready'").split():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.close()
                raise RuntimeError("Virtuoso did not start")
            time.sleep(0.3)

    def close(self) -> None:
        """Stop the server."""
        self.process.kill()
        self.process.wait()

    def sql(self, statement: str) -> str:
        """Return what isql prints for the statement."""
        login = ["isql-vt", self.address, "dba", "dba", "VERBOSE=OFF", "BANNER=OFF"]
        done = subprocess.run(
            [*login, f"EXEC={statement}"], capture_output=True, timeout=120, check=False
        )
        return (done.stdout + done.stderr).decode(errors="replace").strip()

    def compile(self, text: str) -> str | None:
        """Return the compiler's complaint, or None. Some texts crash the server."""
        (self.folder / "query.rq").write_bytes(text.encode())
        output = self.sql(COMPILE)
        if output.startswith("compiled"):
            return None
        if "Lost connection" in output:
            self.close()
            self.start()
            return "the server crashed"
        if "[Virtuoso Server]" not in output:
            raise RuntimeError(f"isql failed: {output}")
        return output.split("[Virtuoso Server]")[1].split("\nat line")[0][:300]

    def refusal(self, text: str) -> str | None:
        """Compile with a base IRI, and with a default graph if an update needs one."""
        base = "" if OWN_START.search(text) else f"BASE <{BASE}>"
        text = f"{PLAIN_CONSTANTS} {base} {text}"
        message = self.compile(text)
        if message and "default graph" in message:
            return self.compile(f"DEFINE input:default-graph-uri <{BASE}> {text}")
        return message


if __name__ == "__main__":
    with TemporaryDirectory() as name, closing(Server(Path(name))) as server:
        answer(server.refusal)
