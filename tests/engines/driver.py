"""The loop that the Python drivers share: paths in, one verdict for each out."""

import sys
from collections.abc import Callable
from pathlib import Path

BASE = "http://example.org/base/"


def answer(refusal: Callable[[str], str | None]) -> None:
    """Print `ok` or `error<TAB>message` for each path on standard input."""
    for line in sys.stdin:
        # Not read_text, which would change the line ends.
        content = Path(line.rstrip("\n")).read_bytes()
        message = refusal(content.decode(errors="replace"))
        if message is None:
            print("ok", flush=True)
        else:
            plain = message.encode("ascii", "backslashreplace").decode()
            print("error\t" + " ".join(plain.split()), flush=True)
