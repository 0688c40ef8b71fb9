"""Asks the built-in engine about a few lines of TriG."""
import csv
import io

from support.case import Case

PREFIXES = """@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix geo: <http://www.opengis.net/ont/geosparql#> .
@prefix sf: <http://www.opengis.net/ont/sf#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""


def wkt(text):
    return f'"<http://www.opengis.net/def/crs/EPSG/0/25832> {text}"^^geo:wktLiteral'


class AskingCase(Case):
    def load(self, trig):
        self.data = self.write("data.trig", PREFIXES + trig)

    def rows(self, query, *flags):
        """Each row as one text, with "-" where nothing is bound."""
        answer = self.run_program("query", query, self.data, "-f", "csv", *flags).decode()
        _, *rows = csv.reader(io.StringIO(answer))
        return [" ".join(cell.removeprefix("http://example.org/") or "-" for cell in row) for row in rows]

    def plan(self, query, *flags):
        """The steps, without their estimates."""
        lines = self.run_program("query", "--explain", query, self.data, *flags).decode().splitlines()
        return [line[12:].strip() for line in lines[1:]]
