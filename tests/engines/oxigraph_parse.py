"""For each path on standard input, say whether Oxigraph parses the file.

pyoxigraph has no call that only parses, so each call is made to fail between
parsing and evaluation: a query is given a value for a variable that it lacks,
and an update goes to a read-only store.
"""

from functools import partial
from tempfile import TemporaryDirectory

from pyoxigraph import Literal, Store, Variable

from driver import BASE, answer

ABSENT = Variable("absent_8f3c1d6b0a7e4592")


def refusal(store: Store, text: str) -> str | None:
    """Return Oxigraph's complaints, or None if it parses the text."""
    query = partial(store.query, substitutions={ABSENT: Literal("")})
    complaints = []
    for kind, run in (("query", query), ("update", store.update)):
        try:
            run(text, base_iri=BASE)
        except SyntaxError as error:
            complaints.append(f"{kind}: {str(error)[:200]}")
        except (OSError, RuntimeError):
            return None
        else:
            raise AssertionError(f"Oxigraph did not stop after parsing the {kind}")
    return " | ".join(complaints)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        Store(folder).flush()
        answer(partial(refusal, Store.read_only(folder)))
