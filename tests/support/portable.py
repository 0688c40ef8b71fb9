"""Reading RDF in the portable vocabulary."""
import re
import subprocess

from support.case import BASE
from support.graph import Graph

OK = "http://okstraowl.org/def/okstraowl#"
PORTABLE = ("--preset", "portable")


def parse(turtle):
    """With "ok:" for the portable namespace."""
    return Graph.parse(turtle.replace(b"<" + OK.encode(), b"<ok:"), base=BASE)


def merged(*documents):
    """Turtle documents as one, with their blank nodes kept apart and only the first one's ontology header."""
    lines = []
    for number, document in enumerate(documents):
        command = ["rapper", "-q", "-i", "turtle", "-o", "ntriples", "-", "x:"]
        triples = subprocess.run(command, input=document, stdout=subprocess.PIPE, check=True).stdout
        header = re.search(rb"^(\S+ )\S+ <[^>]*owl#Ontology>", triples, re.MULTILINE) if number else None
        triples = re.sub(rb"(^|> )_:", rb"\1_:d%d" % number, triples, flags=re.MULTILINE)
        lines += [line for line in triples.splitlines(True) if not (header and line.startswith(header[1]))]
    return b"".join(lines)
