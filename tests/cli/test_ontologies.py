"""The files in ontologies/."""
import re
import subprocess

from support.case import PROGRAM, ROOT, Case
from support.graph import Graph


class Ontologies(Case):
    def test_they_are_current(self):
        environment = {**self.environment, "OKSTRA2RDF": PROGRAM}
        subprocess.run([ROOT / "scripts/update-ontologies", self.folder], env=environment, check=True)
        for path in (ROOT / "ontologies").iterdir():
            self.assertEqual(path.read_text(), (self.folder / path.name).read_text(), "run scripts/update-ontologies")

    def test_the_vocabulary_explains_each_term_that_the_source_or_the_queries_name(self):
        vocabulary = Graph.parse((ROOT / "ontologies/o2r.ttl").read_bytes())
        used = {name for path in ROOT.glob("src/**/*.c") for name in re.findall(r'\(o2r, "(\w+)"\)', path.read_text())}
        used |= {name for path in ROOT.glob("queries/*.rq") for name in re.findall(r"o2r:(\w+)", path.read_text())}
        self.assertGreater(len(used), 20)
        self.assertEqual({f"o2r:{name}" for name in used} - vocabulary.subjects("rdfs:comment"), set())
