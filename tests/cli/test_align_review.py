"""Reviewed files are kept by users. FORMAT_1 must stay as it is, and every release must read it."""
import csv
import io

from support.aligning import ontology, pairs, read_sssom
from support.case import Case

A, B = "http://example.org/a#", "http://example.org/b#"
FORMAT_1 = """#curie_map:
#  a: "http://example.org/a#"
#  b: "http://example.org/b#"
#  o2r: "urn:okstra2rdf:vocab#"
#mapping_set_id: "http://example.org/set"
#license: "https://w3id.org/sssom/license/unspecified"
#comment: "Dijken, bruggen; sluizen"
#review_format: "1"
#extension_definitions:
#  - slot_name: review
#    property: o2r:review
#  - slot_name: review_format
#    property: o2r:reviewFormat
subject_id|subject_label|predicate_id|object_id|object_label|predicate_modifier|review|confidence|\
mapping_justification|subject_category|object_category|mapping_tool|comment|geprüft von
a:c0|Brug|skos:closeMatch|b:c0|Brug|Not|rejected|0.92|semapv:LexicalMatching|||okstra2rdf|"a ""dental"" one"|Zoë
a:c1|Dijk|skos:closeMatch|b:c3|Kade||accepted||semapv:ManualMappingCuration|||||
a:c2|Sluis|skos:broadMatch|b:c2|Sluis||accepted|0.92|semapv:LexicalMatching|||okstra2rdf|"two
lines"|
a:gone|Veer|skos:closeMatch|b:c3|Kade||accepted|0.8|semapv:LexicalMatching|||okstra2rdf||Jörg
""".replace(
    "|", "\t"
)
ACCEPTED = {
    (A + "c1", "skos:closeMatch", B + "c3"),
    (A + "c2", "skos:broadMatch", B + "c2"),
    (A + "gone", "skos:closeMatch", B + "c3"),
}


def as_a_spreadsheet_saves(text, separator, quoting):
    rows = list(csv.reader(io.StringIO(text), delimiter="\t"))
    saved = io.StringIO()
    csv.writer(saved, delimiter=separator, quoting=quoting).writerows(row + [""] * (15 - len(row)) for row in rows)
    return saved.getvalue().replace("0.92", "0,92") if separator != "," else saved.getvalue()


class Review(Case):
    def setUp(self):
        super().setUp()
        self.write("a.ttl", ontology("a", "nl", ["Brug", "Dijk", "Sluis", "Tunnel"]))
        self.write("b.ttl", ontology("b", "nl", ["Brug", "Dijk", "Sluis", "Kade", "Tunnel"]))
        self.reviewed = self.write("r.tsv", FORMAT_1)

    def again(self):
        self.run_program("align", "a.ttl", "b.ttl", "--no-installed-dictionaries", "--reviewed", "r.tsv", "-o", "r.tsv")
        return self.reviewed.read_bytes()

    def rewritten(self, content):
        return self.run_program("align", "--reviewed", self.write("saved", content), "-f", "sssom").decode()

    def test_labels_are_no_formulas(self):
        labels = ["=Brug", "+Dijk", "-Sluis", "@Tunnel", "'=Kade", "'s-Gravenweg"]
        for name in "ab":
            self.write(f"{name}.ttl", ontology(name, "nl", labels))
        written = self.run_program("align", "a.ttl", "b.ttl", "--no-installed-dictionaries", "-f", "sssom")
        shown = ["'" + label for label in labels[:-1]] + labels[-1:]
        self.assertEqual(pairs(read_sssom(written)), set(zip(shown, shown)))
        self.assertEqual(self.rewritten(written), written.decode())
        self.assertEqual(self.rewritten(written.replace(b"\t'+", b"\t+")), written.decode())
        own = self.rewritten("subject_id,predicate_id,object_id,=x,n\nurn:a,skos:closeMatch,urn:b,- fine,-1.5\n")
        self.assertEqual(
            [(row["'=x"], row["n"]) for row in csv.DictReader(own.splitlines()[-2:], delimiter="\t")],
            [("'- fine", "-1.5")],
        )

    def triples(self, *flags):
        graph = self.graph("align", "--reviewed", "r.tsv", *flags)
        return {triple for triple in graph.triples if triple[1].startswith("skos:")}

    def test_decisions_stay(self):
        data = self.again()
        self.assertEqual(data.decode()[: len(FORMAT_1)], FORMAT_1)
        self.assertEqual(pairs(read_sssom(data)[4:]), {("Tunnel", "Tunnel")})
        self.assertEqual(len(read_sssom(data)), 5)
        self.assertEqual(self.warnings, [f"r.tsv:19: warning: the source has no term <{A}gone>; the row is kept"])
        self.assertEqual(self.again(), data)

    def test_open_rows_are_made_anew_unless_written_on(self):
        stale = "a:c3\t\tskos:closeMatch\tb:c{}\t\t\t\t\t\t\t\tokstra2rdf\t\t{}\n"
        self.write("r.tsv", FORMAT_1 + stale.format(0, "") + stale.format(1, "ask Jörg"))
        rows = read_sssom(self.again())[4:]
        self.assertEqual([(row["object_id"], row["geprüft von"]) for row in rows], [("b:c1", "ask Jörg"), ("b:c4", "")])

    def test_rdf(self):
        self.again()
        self.assertEqual(self.triples(), ACCEPTED | {(A + "c3", "skos:closeMatch", B + "c4")})
        self.assertEqual(self.triples("--accepted-only"), ACCEPTED)
        self.assertIn("Dijken, bruggen; sluizen", self.graph("align", "--reviewed", "r.tsv").text)

    def test_spreadsheets(self):
        for separator, quoting, encoding in (
            (";", csv.QUOTE_MINIMAL, "utf-8-sig"),
            (";", csv.QUOTE_ALL, "cp1252"),
            (",", csv.QUOTE_MINIMAL, "utf-8"),
            ("\t", csv.QUOTE_MINIMAL, "utf-16"),
        ):
            with self.subTest(separator=separator, encoding=encoding):
                saved = as_a_spreadsheet_saves(FORMAT_1, separator, quoting)
                self.assertEqual(self.rewritten(saved.encode(encoding)), FORMAT_1)

    def test_files_of_other_tools(self):
        prefixes = "".join(f"#   p{n}: http://example.org/{n}/\n" for n in range(40))
        text = f"# curie_map:\n{prefixes}\nobject_id,subject_id,predicate_id,predicate_modifier\n"
        rows = read_sssom(self.rewritten(text + f"p39:x,{A}c0,skos:exactMatch,Not,a note\n").encode())
        self.assertEqual(
            [(row["subject"], row["object"], row["review"], row["column_5"]) for row in rows],
            [(A + "c0", "http://example.org/39/x", "rejected", "a note")],
        )

    def test_a_change_of_mind(self):
        self.write("r.tsv", FORMAT_1.replace("rejected", "Accepted"))
        self.assertEqual(self.triples(), ACCEPTED | {(A + "c0", "skos:closeMatch", B + "c0")})

    def test_mistakes(self):
        for old, new, message in (
            ("rejected", "rejcted", 'r.tsv:15: error: the review is "accepted", "rejected" or empty'),
            ("a:gone", "z:gone", 'r.tsv:19: error: the prefix of "z:gone"'),
            ("a:c1\t", "\t", "r.tsv:16: error: the row has no subject_id"),
            ('format: "1"', "format: 2", "later release"),
            ("subject_id", "subject", "r.tsv:14: error: not SSSOM"),
            ('lines"', "lines", "r.tsv:17: error: a quoted cell"),
        ):
            self.write("r.tsv", FORMAT_1.replace(old, new))
            self.assertIn(message, self.refused("align", "--reviewed", "r.tsv"))

    def test_decisions_are_not_overwritten(self):
        for flags in (("-f", "turtle"), ("-f", "alignment"), ("--accepted-only",)):
            self.refused("align", "--reviewed", "r.tsv", "-o", "r.tsv", *flags, status=2)
        self.assertIn("would be lost", self.refused("align", "a.ttl", "b.ttl", "-o", "r.tsv", status=2))
        self.assertIn("would be lost", self.refused("vocabulary", "-o", "r.tsv", status=2))
        self.assertEqual(self.reviewed.read_text(), FORMAT_1)

    def test_a_review_with_a_typing_error_is_not_overwritten(self):
        misspelt = FORMAT_1.replace("accepted", "acepted").replace("rejected", "rejcted")
        self.write("r.tsv", misspelt)
        for flags in ([], ["--force"]):
            self.assertIn("would be lost", self.refused("align", "a.ttl", "b.ttl", "-o", "r.tsv", *flags, status=2))
        self.assertEqual(self.reviewed.read_text(), misspelt)
