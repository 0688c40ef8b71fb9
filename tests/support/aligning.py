"""Small ontologies, and SSSOM as Python's csv module reads it."""
import csv
import io
import re

PREFIXES = (
    "@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
    "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n"
)


def ontology(name, language, classes, more=""):
    """The classes are :c0, :c1 and so on, in the namespace http://example.org/NAME#."""
    tag = f"@{language}" if language else ""
    body = "".join(f':c{n} a owl:Class ; rdfs:label "{label}"{tag} .\n' for n, label in enumerate(classes))
    return f"{PREFIXES}@prefix : <http://example.org/{name}#> .\n{body}{more}"


def read_sssom(data):
    """The rows as dictionaries, with the whole IRIs as "subject" and "object"."""
    head, table = re.fullmatch(r"((?:#[^\n]*\n)*)(.*)", data.decode(), re.S).groups()
    prefixes = dict(re.findall(r'^#  (\S+): "(.*)"$', head, re.M))
    rows = list(csv.DictReader(io.StringIO(table), delimiter="\t"))
    for row in rows:
        for end in ("subject", "object"):
            prefix, _, local = row[f"{end}_id"].partition(":")
            row[end] = prefixes[prefix] + local
    return rows


def pairs(rows, predicate="skos:closeMatch", ends=("subject_label", "object_label")):
    return {(row[ends[0]], row[ends[1]]) for row in rows if row["predicate_id"] == predicate}
