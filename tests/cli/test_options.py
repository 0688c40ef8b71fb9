"""Ontology, shapes and instances agree under every modelling option."""
import itertools
import re
import xml.etree.ElementTree as ElementTree

from support.case import BASE, EXAMPLE
from support.checking import MODEL, Checking, edited_example, flags
from support.graph import Graph, Literal

CHOICES = {
    "--types": ("plain", "boxed"),
    "--keys": ("individuals", "classes", "strings"),
    "--lists": ("rdf", "owl", "index", "none"),
    "--properties": ("scoped", "global"),
}
OTHERS = (
    ("--names", "uuid"),
    ("--names", "uuid", "--properties", "global", "--types", "boxed", "--keys", "classes"),
    ("--cardinality", "separate", "--modules", "packages"),
    ("--namespace", "http://example.org/roads/", "--separator", "."),
    ("--geometry", "nodes"),
)
FAULTS = (
    ("cardinality", "Nullpunkt.1", "<okstra:Zusatz>O</okstra:Zusatz>", ""),
    ("cardinality", "Strasse.2", "<okstra:Name>", "<okstra:Name>Zweiter</okstra:Name><okstra:Name>"),
    ("datatype", "Abschnitt.1", ">0.638<", ">0,638<"),
    ("datatype", "Abschnitt.2", "1998-04-01", "1998-02-30"),
    ("unit", "Baum.1", 'uom="m">14.5', 'uom="ft">14.5'),
    ("key", "Baum.2", ">040<", ">40<"),
    ("key", "Achselement.2", ">12<", ">13<"),
    ("reference", "Abschnitt.3", "#Nullpunkt.5", "#Nullpunkt.50"),
    ("target", "Abschnitt.4", '"Nullpunkt" xlink:href="#Nullpunkt.4', '"Netzknoten" xlink:href="#Netzknoten.4'),
    ("property", "Netzknoten.5", "<okstra:Nummer>", "<okstra:Farbe>rot</okstra:Farbe><okstra:Nummer>"),
)
SECOND_KEY = "<okstra:Baumgattung>040</okstra:Baumgattung>"
ELEMENTS = [f":Achselement.{number}" for number in (1, 2, 3)]
LIST_TERMS = {"rdf:first", "rdf:rest", "o2r:list"}


class Options(Checking):
    def ontology(self, *options):
        return Graph(self.run_program("ontology", *MODEL, *options, "-f", "ntriples").decode())

    def example(self, *options):
        return self.convert(EXAMPLE, *flags(MODEL), *options)

    def test_every_combination(self):
        broken = self.write("broken.xml", edited_example(*(fault[1:] for fault in FAULTS)))
        self.validate(EXAMPLE, MODEL, status=0)
        findings = self.validate(broken, MODEL)
        self.assertEqual(sorted((each.check, each.object) for each in findings), sorted(f[:2] for f in FAULTS))
        matrix = [sum(zip(CHOICES, values), ()) for values in itertools.product(*CHOICES.values())] + list(OTHERS)
        # The faults have nothing to do with lists, so one kind of list is enough for them.
        inputs = [(EXAMPLE, broken) if "--lists" not in each or "index" in each else (EXAMPLE,) for each in matrix]
        jobs = [self.prepare(i, MODEL, options, *inputs[i]) for i, options in enumerate(matrix)]
        self.assertEqual(len({job[1].read_bytes() for job in jobs[:48]}), 48)
        for options, job, (good, *bad) in zip(matrix, jobs, self.violators(*jobs)):
            with self.subTest(" ".join(options)):
                data = Graph(job[1].read_text(), BASE)
                self.assertEqual(data.undeclared_in(self.ontology(*options)), set())
                self.assertEqual(data.subjects("skos:notation"), set(), "the ontology lacks these key values")
                self.assertNotIn("_:", data.text)
                self.assertEqual(good, set())
                self.assertEqual(bad, [{each.object for each in findings}] * (len(job) - 2))

    def test_each_value_is_consistent(self):
        singles = [(name, value) for name, values in CHOICES.items() for value in values[1:]]
        others = [("--names", "uuid"), ("--cardinality", "separate"), ("--cardinality", "none")]
        for options in [(), *singles, *others, ("--modules", "packages"), ("--preset", "okstraowl-2017")]:
            with self.subTest(" ".join(options)):
                # The modules are all here, and Konclude would fetch what they import.
                ontology = re.sub(r".*owl#imports>.*\n", "", self.ontology(*options).text).encode()
                data = self.example(*options).text.encode()
                self.assertTrue(self.is_consistent(ontology, data))

    def test_the_reasoner_sees_a_second_key_value(self):
        data = self.write("two.xml", edited_example(("Baum.1", "<okstra:Baumh", SECOND_KEY + "<okstra:Baumh")))
        for options, consistent in (
            (("--keys", "individuals"), False),
            (("--keys", "classes"), False),
            (("--keys", "strings"), False),
            (("--properties", "global"), False),
            (("--cardinality", "none"), True),
        ):
            with self.subTest(options):
                converted = self.convert(data, *flags(MODEL), *options).text.encode()
                self.assertEqual(self.is_consistent(self.ontology(*options).text.encode(), converted), consistent)

    def test_types(self):
        box = self.example("--types", "boxed")
        node = box.value(":Baum.1", "okstra:Baumhoehe___Baum")
        self.assertEqual(box.value(node, "rdf:type"), "okstra:Meter")
        self.assertEqual(box.value(node, "okstra:hasDouble"), Literal("14.5", "xsd:double"))

    def test_keys(self):
        path = (":Baum.1", "okstra:Baumgattung___Baum")
        self.assertEqual(self.example().value(*path), "okstra:Baumgattung.030")
        self.assertEqual(self.example("--keys", "strings").value(*path), Literal("030"))
        classes = self.example("--keys", "classes")
        self.assertIn((classes.value(*path), "rdf:type", "okstra:Baumgattung.030"), classes)

    def test_lists_keep_the_order(self):
        def head(graph):
            (cell,) = graph.subjects("o2r:property", "okstra:hat_Achselement___Achse")
            self.assertIn((":Achse.1", "o2r:list", cell), graph)
            return cell

        rdf = self.example()
        self.assertEqual(rdf.items(head(rdf)), ELEMENTS)
        self.assertEqual(rdf.subjects("o2r:list"), {":Achse.1"}, "the model says that the others are unordered")
        owl = self.example("--lists", "owl")
        items = [owl.value(head(owl), *["list:hasNext"] * i, "list:hasContents") for i in range(3)]
        self.assertEqual(items, ELEMENTS)
        index = self.example("--lists", "index")
        for number, element in enumerate(ELEMENTS, 1):
            (qualifier,) = index.subjects("o2r:value", element)
            self.assertEqual(index.value(qualifier, "o2r:index"), Literal(str(number), "xsd:integer"))
        none = self.example("--lists", "none").triples
        for graph in (rdf, owl, index):
            self.assertLess(none, graph.triples)

    def test_lists_apart(self):
        whole = self.example().triples
        rest = self.example("--list-output", "lists.ttl").triples
        lists = Graph.parse((self.folder / "lists.ttl").read_bytes(), base=BASE).triples
        self.assertEqual(rest, self.example("--lists", "none").triples)
        self.assertEqual({p for _, p, _ in rest} & LIST_TERMS, set())
        self.assertEqual(lists, whole - rest)
        convert = ("convert", EXAMPLE, *flags(MODEL), "--base", BASE, "--list-graph", "urn:x:lists")
        for name in ("nquads", "trig", "jsonld"):
            media_type = {"nquads": "application/n-quads", "trig": "application/trig"}.get(name, "application/ld+json")
            quads = self.oxigraph(self.run_program(*convert, "-f", name), media_type).quads
            self.assertEqual(quads, {(*each, None) for each in rest} | {(*each, "urn:x:lists") for each in lists})
        self.assertIn("needs nquads", self.refused(*convert, status=2))

    def test_uuid_names(self):
        ontology = self.ontology("--names", "uuid")
        tree = self.example("--names", "uuid").value(":Baum.1", "rdf:type")
        self.assertEqual(tree, "okstra:EAID_Baum")
        self.assertIn(Literal("Baum", None, "de"), ontology.values(tree, "rdfs:label"))
        self.assertEqual(len(ontology.subjects("rdf:type")), len(self.ontology().subjects("rdf:type")))
        made_up = self.convert(EXAMPLE, "-s", MODEL[0], "--names", "uuid").value(":Baum.1", "rdf:type")
        self.assertRegex(made_up, r"^okstra:UUID_[0-9a-f-]{36}$")

    def test_cardinality(self):
        def counts(graph):
            return sorted(
                (graph.value(s, "owl:onProperty"), p, o)
                for s, p, o in graph.triples
                if p.lower().endswith("cardinality")
            ) + sorted(graph.subjects("rdf:type", "owl:FunctionalProperty"))

        self.run_program("ontology", *MODEL, "--cardinality", "separate", "-o", "o.nt")
        core, beside = (Graph((self.folder / name).read_text()) for name in ("o.nt", "o.cardinalities.nt"))
        self.assertGreater(len(counts(beside)), 50)
        self.assertEqual(counts(beside), counts(self.ontology()))
        self.assertEqual(counts(core) + counts(self.ontology("--cardinality", "none")), [])
        self.assertEqual(beside.objects("owl:imports"), core.subjects("rdf:type", "owl:Ontology"))
        missing = self.write("missing.xml", edited_example(FAULTS[0][1:], FAULTS[2][1:]))
        jobs = [self.prepare(value, MODEL, ("--cardinality", value), missing) for value in ("separate", "none")]
        self.assertEqual(self.violators(*jobs), [[{"Nullpunkt.1", "Abschnitt.1"}], [{"Abschnitt.1"}]])

    def test_each_module_imports_what_it_uses(self):
        for options in ((), ("--cardinality", "separate"), ("--properties", "global", "--types", "boxed")):
            with self.subTest(options):
                folder = self.folder / f"modules{len(options)}"
                self.run_program("ontology", *MODEL, *options, "--modules", "packages", "-f", "ntriples", "-o", folder)
                catalogue = ElementTree.parse(folder / "catalog-v001.xml").getroot()
                modules = {entry.get("name"): Graph((folder / entry.get("uri")).read_text()) for entry in catalogue}
                self.assertGreater(len(modules), 4)
                for name, module in modules.items():
                    reached = [name]
                    for each in reached:
                        reached += modules[each].objects("owl:imports") - set(reached)
                    declared = set().union(*(modules[each].subjects("rdf:type") for each in reached))
                    used = {o for _, _, o in module.triples if isinstance(o, str) and o.startswith("okstra:")}
                    self.assertEqual(used - declared, set(), name)
                declared = set().union(*(module.subjects("rdf:type") for module in modules.values()))
                single = {term for term in self.ontology(*options).subjects("rdf:type") if term.startswith("okstra:")}
                self.assertEqual(single - declared, set())
