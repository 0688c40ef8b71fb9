"""The built-in engine matches the portable vocabulary, ok:, with the versioned terms of the data."""
import csv
import io

from support.case import Case
from support.portable_data import ANSWERS, DATA, PREFIXES, SECTIONS, shortened, unit


class PortableCase(Case):
    def load(self, turtle):
        self.data = self.write("data.ttl", PREFIXES + turtle)

    def setUp(self):
        super().setUp()
        self.load(DATA)

    def rows(self, query, *flags):
        answer = self.run_program("query", query, self.data, "-f", "csv", *flags).decode()
        return sorted(shortened(row) for row in list(csv.reader(io.StringIO(answer)))[1:])


class Matching(PortableCase):
    def test_answers(self):
        for query, rows in ANSWERS.items():
            with self.subTest(query):
                self.assertEqual(self.rows(query, "--strict"), sorted(rows))
                self.assertNotIn("note", self.log)
