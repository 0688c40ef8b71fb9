"""The published mappings, read without the program."""
import collections
import csv

from support.case import ROOT

CBNL = "http://ont.cbnl.org/cb/def/"
OTL = "http://otl.rws.nl/otl#"
PUBLISHED = {"okstra-cbnl": CBNL, "okstra-otl": OTL}
Row = collections.namedtuple("Row", "subject predicate object label comment")


def published_rows(name):
    """Terms are written as in a Graph."""
    lines = (ROOT / f"mappings/{name}.sssom.tsv").read_text(encoding="utf-8").splitlines()
    table = csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t")
    return [
        Row(
            row["subject_id"],
            row["predicate_id"],
            PUBLISHED[name] + row["object_id"].split(":")[1],
            row["object_label"],
            row["comment"],
        )
        for row in table
    ]
