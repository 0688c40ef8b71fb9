"""The W3C's suites for SPARQL and RDF. The judge is w3c.py, which lies beside the corpus."""
import importlib.util
import re
import subprocess
import unittest

from support.case import CORPUS, PROGRAM, SANITIZED, Case

SUITE = CORPUS / "w3c"
JUDGE = CORPUS.parent / "tools/w3c.py"

# The judge reads the data with rapper, which removes "/./b/.." from the very IRI that must be kept as it is.
QUERY_MISSES = {"sparql10/i18n/normalization-2": "wrong"}

# A literal with the character U+0000 cannot be read.
WITH_NUL = {
    "rdf-turtle rdf-trig": "LITERAL1_all_controls LITERAL1_ascii_boundaries LITERAL2_ascii_boundaries "
    "LITERAL_LONG1_ascii_boundaries LITERAL_LONG2_ascii_boundaries",
    "rdf-n-triples rdf-n-quads": "literal_all_controls literal_ascii_boundaries",
}
# The syntax is told by content, and these bad files are good ones of a related syntax.
IN_ANOTHER_SYNTAX = {
    "rdf-turtle": "turtle-syntax-bad-struct-01 turtle-syntax-bad-struct-03",
    "rdf-trig": "trig-syntax-bad-struct-03",
    "rdf-n-triples rdf-n-quads": "nt-syntax-bad-base-01 nt-syntax-bad-prefix-01 nt-syntax-bad-struct-01 "
    "nt-syntax-bad-num-01 nt-syntax-bad-num-02 nt-syntax-bad-num-03 nt-syntax-bad-string-02 "
    "nt-syntax-bad-string-03 nt-syntax-bad-string-04 nt-syntax-bad-string-05",
}
# An rdf:ID that stands twice is taken as one resource.
WITH_REPEATED_ID = {"rdf-xml": "rdfms-difference-between-ID-and-about-error1"}


def with_verdict(verdict, *tables):
    return {
        f"{folder}/{name}": verdict
        for table in tables
        for folders, names in table.items()
        for folder in folders.split()
        for name in names.split()
    }


RDF_MISSES = with_verdict("refused", WITH_NUL) | with_verdict("wrong", IN_ANOTHER_SYNTAX, WITH_REPEATED_ID)


@unittest.skipUnless(JUDGE.exists(), f"there is no {JUDGE}")
class W3c(Case):
    @classmethod
    def setUpClass(cls):
        specification = importlib.util.spec_from_file_location("w3c", JUDGE)
        cls.w3c = importlib.util.module_from_spec(specification)
        specification.loader.exec_module(cls.w3c)

    def check(self, tests, misses, least_count):
        """`misses` has the verdict of each test that is not right."""
        verdicts = {f"{folder}/{name}": self.w3c.judge(attempt) for _, folder, name, attempt in tests if attempt}
        self.assertGreaterEqual(len(verdicts), least_count)
        found = {name: verdict for name, (verdict, _) in verdicts.items() if verdict != "right"}
        self.assertEqual(found, misses, {name: verdicts[name] for name in found if name not in misses})

    def entries(self, kinds):
        """The manifest and the node of each SPARQL test whose kind matches."""
        for path in sorted(SUITE.glob("sparql/sparql1[01]/*/manifest.ttl")):
            if not re.search("update|delete|service|protocol", path.parent.name):
                manifest = self.w3c.Graph(path)
                yield from ((manifest, test) for test, kind in manifest.entries() if re.fullmatch(kinds, kind))

    def test_queries(self):
        self.check(self.w3c.sparql_tests(SUITE, PROGRAM), QUERY_MISSES, 502)

    def test_the_missed_query_is_right_on_its_own_file(self):
        folder = SUITE / "sparql/sparql10/i18n"
        answer = self.run_program("query", folder / "normalization-02.rq", folder / "normalization-02.ttl")
        self.assertEqual(answer.split(), [b"S", b"http://example/vocab#s2"])

    @unittest.skipIf(SANITIZED, "a thousand starts of the program take too long")
    def test_rdf_syntaxes(self):
        self.check(self.w3c.rdf_tests(SUITE, PROGRAM), RDF_MISSES, 900)

    def syntax_errors(self, kinds):
        """For each test, why the query cannot be planned, or nothing. A plan calls no SERVICE."""
        data = self.write("data.nt", "<urn:s> <urn:p> <urn:o> .\n")
        errors = {}
        for manifest, test in self.entries(kinds):
            query = self.w3c.path_of(manifest.one(test, self.w3c.MF + "action"))
            command = [PROGRAM, "query", query, data, "--explain", "-q"]
            done = subprocess.run(command, capture_output=True, text=True, env=self.environment, timeout=60)
            self.assertIn(done.returncode, (0, 1), done.stderr)
            errors[str(query.relative_to(SUITE))] = done.stderr if done.returncode else ""
        return errors

    def test_good_syntax_is_accepted(self):
        """An unknown function is reported only if the whole query is well formed."""
        errors = self.syntax_errors(r"PositiveSyntaxTest(11)?")
        self.assertGreater(len(errors), 200)
        refused = {name: error for name, error in errors.items() if error and "unknown function" not in error}
        self.assertEqual(refused, {})

    def test_bad_syntax_is_refused_with_its_place(self):
        errors = self.syntax_errors(r"NegativeSyntaxTest(11)?")
        self.assertGreater(len(errors), 80)
        syntax_error = re.compile(r"\.rq:\d+: error: column \d+: (?!unknown function)")
        self.assertEqual({name: error for name, error in errors.items() if not syntax_error.search(error)}, {})

    def test_from_chooses_among_the_loaded_graphs(self):
        """Each file that the query names is loaded as a graph of that name."""
        w3c = self.w3c
        count = 0
        for manifest, test in self.entries("QueryEvaluationTest"):
            path = w3c.path_of(manifest.one(manifest.one(test, w3c.MF + "action"), w3c.QT + "query"))
            query = path.read_text("utf-8")
            words = w3c.keywords(query)
            if not re.search(r"\bFROM\b", words):
                continue
            count += 1
            files = sorted({path.with_name(name) for name in re.findall(r"FROM\s+(?:NAMED\s+)?<([^>]*)>", query)})
            quads = "".join(
                f"{line[:-2].replace('_:', f'_:f{number}')} <{file.as_uri()}> .\n"
                for number, file in enumerate(files)
                for line in w3c.ntriples(file).splitlines()
            )
            is_graph = "CONSTRUCT" in words
            with self.subTest(test[1]):
                answer = w3c.ask(PROGRAM, f"BASE <{path.as_uri()}> {query}", quads, is_graph)
                expected = w3c.read_expected(w3c.path_of(manifest.one(test, w3c.MF + "result")), is_graph)
                self.assertTrue(w3c.same(answer, expected), w3c.difference(answer, expected))
        self.assertGreaterEqual(count, 13)
