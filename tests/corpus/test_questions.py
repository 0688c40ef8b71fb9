"""The questions that come with the corpus, on files and on a store."""
import json
import re
import subprocess
import sys
import unittest

from support.case import CORPUS, Case
from support.stores import Oxigraph

QUESTIONS = sorted((CORPUS.parent / "questions").glob("*.rq"))
SCHEMA = ["-s", CORPUS / "okstra/xsd/2.018.2"]


def rounded(row):
    """The last digits of a sum depend on the order of its terms."""
    return sorted((name, f"{float(v):.9g}" if re.fullmatch(r"[\d.]+", v) else v) for name, v in row.items())


@unittest.skipUnless(QUESTIONS, "needs the corpus")
class Questions(Case):
    def rows(self, question, *source):
        answer = json.loads(self.run_program("query", question, *source, "-f", "json"))
        self.assertEqual(self.warnings, [])
        return [{name: term["value"] for name, term in row.items()} for row in answer["results"]["bindings"]]

    def test_files_and_store_agree_with_each_other_and_with_oxigraph(self):
        command = [sys.executable, CORPUS.parent / "tools/make-dataset.py", "network", "5000"]
        data = self.write("network.xml", subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
        self.run_program("load", data, *SCHEMA, "--with-ontology", "--store", "roads.o2r")
        store = Oxigraph()
        self.addCleanup(store.close)
        store.add(self.run_program("convert", "roads.o2r"), "urn:test")
        for question in QUESTIONS:
            with self.subTest(question.name):
                rows = sorted(map(rounded, self.rows(question, data, *SCHEMA, "--with-ontology")))
                self.assertEqual(sorted(map(rounded, self.rows(question, "roads.o2r"))), rows)
                # Oxigraph measures no distance to a line, and knows no projected CRS.
                if "geof:" not in question.read_text().split("SELECT")[1]:
                    self.assertEqual(sorted(map(rounded, self.rows(question, "--endpoint", store.query_url))), rows)
