"""For each path on standard input, say whether RDFLib parses and translates the file."""

import logging

from rdflib.plugins.sparql import prepareQuery, prepareUpdate

from driver import BASE, answer


def refusal(text: str) -> str | None:
    """Return RDFLib's complaints, or None if it takes the text."""
    complaints = []
    for kind, prepare in (("query", prepareQuery), ("update", prepareUpdate)):
        try:
            prepare(text, base=BASE)
        except Exception as error:  # noqa: BLE001 (RDFLib raises plain Exception)
            complaints.append(f"{kind}: {str(error)[:200]}")
        else:
            return None
    return " | ".join(complaints)


if __name__ == "__main__":
    logging.disable()
    answer(refusal)
