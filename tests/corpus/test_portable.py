"""--preset portable and the bridge on the real schemas."""
import collections

from support.case import CORPUS, EXAMPLE
from support.checking import Checking, flags
from support.every_class import Instances
from support.owl_profile import dl_violations
from support.portable import OK, PORTABLE, merged, parse

XSD = CORPUS / "okstra/xsd"
SCHEMAS = (XSD / "2.018.2", CORPUS / "okstra/okstraowl-2017.ttl")
SOURCES = (EXAMPLE, CORPUS / "okstra/instances/beispiel.xml")
KINDS = ("owl:ObjectProperty", "owl:DatatypeProperty", "owl:AnnotationProperty")


def properties_of_objects(graph):
    """Without a schema, an object with a Kennung and a Langtext is taken for a key entry, so those are left out."""
    entries = graph.subjects("ok:Kennung")
    return {
        (subject, predicate)
        for subject, predicate, _ in graph.triples
        if subject not in entries and predicate.startswith("ok:") and not predicate.endswith("___key")
    }


class RealSchemas(Checking):
    def test_the_ontology_and_the_bridge_are_owl_2_dl_and_consistent_with_the_data(self):
        ontology = ("ontology", *SCHEMAS, "--lists", "index")
        portable, bridge = self.run_program(*ontology, *PORTABLE), self.run_program(*ontology, "--bridge")
        convert = ("convert", *SOURCES, *flags(SCHEMAS), "--lists", "index")
        data = self.run_program(*convert, *PORTABLE)
        self.assertTrue(self.is_consistent(merged(portable, data)))
        self.assertTrue(self.is_consistent(merged(portable, bridge, self.run_program(*convert))))
        wrong = b'<http://example.org/beispiel/Baum_57327> <%sBaumgattung> "another" .' % OK.encode()
        self.assertFalse(self.is_consistent(portable, data, wrong))
        files = self.write("portable.ttl", portable), self.write("bridge.ttl", bridge)
        self.assertEqual([faults[:3] for faults in dl_violations(*files)], [[], []])

    def test_the_shapes_find_the_same_faults_as_the_default_ones(self):
        jobs = [
            self.prepare(name, SCHEMAS, options, EXAMPLE) for name, options in (("default", ()), ("portable", PORTABLE))
        ]
        default, portable = self.violators(*jobs)
        self.assertEqual(portable, default)

    def test_names_and_their_kinds_depend_on_no_schema(self):
        kinds = collections.defaultdict(set)
        for version in ("1.009", "1.012", "1.015", "2.016", "2.018.2"):
            ontology = parse(self.run_program("ontology", XSD / version, *PORTABLE, "--cardinality", "none"))
            for kind in KINDS:
                for name in ontology.subjects("rdf:type", kind):
                    kinds[name].add(kind)
            if version > "2":
                continue
            with self.subTest(version):
                convert = ("convert", self.write("all.xml", Instances(XSD / version, 7).document()), *PORTABLE)
                typed, bare = parse(self.run_program(*convert, "-s", XSD / version)), parse(self.run_program(*convert))
                self.assertEqual(properties_of_objects(typed), properties_of_objects(bare))
                self.assertEqual(typed.undeclared_in(ontology), set())
        self.assertEqual([name for name in kinds if len(kinds[name]) > 1], [])
