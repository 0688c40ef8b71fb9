"""What the ontology adds where a flat XSD meets an older ontology: superclasses, inverses and deprecation."""
from support.axioms import axioms
from support.case import Case, okstra
from support.graph import Graph
from support.okstra_xsd import feature, schema

SHARED = ("Nummer string", "Hoehe double")
XSD = schema(
    feature("Bruecke", *SHARED),
    feature("Wand", *SHARED),
    feature("Tunnel", "Nummer string", "Hoehe string"),
    feature("Schild", "Nummer string"),
)
OLD_CLASSES = """
:Teilbauwerk a owl:Class . :Stollen a owl:Class ; rdfs:subClassOf :Teilbauwerk .
:Bruecke a owl:Class ; rdfs:subClassOf :Teilbauwerk . :Wand a owl:Class ; rdfs:subClassOf :Teilbauwerk .
"""
OLD_PROPERTIES = ("Teilbauwerk Nummer", "Teilbauwerk Hoehe", "Teilbauwerk Akte", "Stollen Tiefe")


def ontology(statements, namespace="http://okstraowl.org/def/2017/okstraowl#"):
    return (
        "@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
        f"@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix : <{namespace}> .\n{statements}"
    )


def attributes(*entries):
    line = ":{1}___{0} a owl:DatatypeProperty ; rdfs:domain :{0} ; rdfs:range xsd:string .\n"
    return "".join(line.format(*entry.split()) for entry in entries)


def relations(*entries):
    line = ":{0} a owl:Class . :{1}___{0} a owl:ObjectProperty ; rdfs:domain :{0} ; rdfs:range :{2} .\n"
    return "".join(line.format(*entry.split()) for entry in entries)


class OlderOntology(Case):
    def sources(self, more="", version="2017"):
        text = ontology(OLD_CLASSES + attributes(*OLD_PROPERTIES) + more).replace("2017", version)
        return self.write("okstra.xsd", XSD), self.write("old.ttl", text)

    def test_what_the_xsd_no_longer_has_is_deprecated(self):
        self.assertEqual(
            self.graph("ontology", *self.sources()).subjects("owl:deprecated"),
            {"okstra:Stollen", "okstra:Tiefe___Stollen", "okstra:Akte___Teilbauwerk"},
        )

    def test_a_current_relation_does_not_lead_to_a_deprecated_class(self):
        _, old = self.sources(relations("Teilbauwerk hat_Stollen Stollen", "Teilbauwerk war_Stollen Stollen"))
        text = schema(feature("Bruecke", "hat_Stollen gml:ReferenceType"), feature("Schild", "Nummer string"))
        xsd = self.write("okstra.xsd", text)
        graph = self.graph("ontology", xsd, old)
        self.assertEqual(graph.subjects("rdfs:range", "okstra:Stollen"), {"okstra:war_Stollen___Teilbauwerk"})
        data = okstra(
            '<Bruecke gml:id="b"><hat_Stollen xlink:href="#s"/></Bruecke>',
            '<Schild gml:id="s"><Nummer>7</Nummer></Schild>',
        )
        self.assertIn("owl#hat_Stollen___Teilbauwerk>", self.convert(data, "-s", xsd, "-s", old).text)
        self.run_program("validate", self.write("data.xml", data), "-s", xsd, "-s", old)

    def test_a_global_property_is_current_while_one_class_has_it(self):
        graph = self.graph("ontology", *self.sources(attributes("Stollen Nummer")), "--properties", "global")
        self.assertEqual(graph.subjects("owl:deprecated"), {"okstra:Stollen", "okstra:Tiefe", "okstra:Akte"})

    def test_an_ontology_that_is_not_older_has_nothing_deprecated(self):
        self.assertEqual(self.graph("ontology", *self.sources(version="2018")).subjects("owl:deprecated"), set())

    def test_a_new_class_goes_below_the_class_whose_properties_it_has(self):
        graph = self.graph("ontology", *self.sources())
        self.assertEqual(graph.subjects("o2r:presumedParent"), {"okstra:Tunnel"})
        self.assertIn(("okstra:Tunnel", "rdfs:subClassOf", "okstra:Teilbauwerk"), graph)
        self.assertEqual(graph.value("okstra:Nummer___Tunnel", "rdfs:subPropertyOf"), "okstra:Nummer___Teilbauwerk")
        self.assertEqual(graph.values("okstra:Hoehe___Tunnel", "rdfs:subPropertyOf"), set(), "its type differs")

    def test_not_if_a_known_class_elsewhere_has_them_too(self):
        _, old = self.sources(":Mast a owl:Class ; rdfs:subClassOf :Ausstattung . :Ausstattung a owl:Class .")
        xsd = self.write("okstra.xsd", XSD.replace("</schema>", feature("Mast", *SHARED) + "</schema>"))
        self.assertEqual(self.graph("ontology", xsd, old).subjects("o2r:presumedParent"), set())

    def test_not_if_a_global_property_would_get_two_types(self):
        graph = self.graph("ontology", *self.sources(), "--properties", "global")
        self.assertNotIn(("okstra:Tunnel", "rdfs:subClassOf", "okstra:Teilbauwerk"), graph)

    def test_the_iris_of_the_data_stay_and_the_ontology_reads_back(self):
        xsd, old = self.sources()
        written = self.write("written.ttl", self.run_program("ontology", xsd, old))
        data = okstra('<Tunnel gml:id="t"><Nummer>7</Nummer></Tunnel>')
        for schemas in (("-s", xsd, "-s", old), ("-s", written)):
            self.assertIn("owl#Nummer___Tunnel>", self.convert(data, *schemas).text)
        self.assertEqual(axioms(self.graph("ontology", written)), axioms(Graph.parse(written.read_bytes())))


class Inverses(Case):
    def pairs(self, *entries, more="", **options):
        graph = self.graph("ontology", self.write("model.ttl", ontology(relations(*entries) + more, **options)))
        ends = [(s, o) for s, p, o in graph.triples if p == "owl:inverseOf"]
        return {
            " ".join(sorted(end.rpartition("#")[2].split(":")[-1].split("___")[0] for end in pair)) for pair in ends
        }

    def test_clear_pairs(self):
        found = self.pairs(
            *("Achse hat_Element Element", "Element gehoert_zu_Achse Achse"),
            *("Ast beginnt_bei_NP Punkt", "Ast endet_bei_NP Punkt"),
            *("Punkt Ende_von_Ast Ast", "Punkt Beginn_von_Ast Ast"),
            *("Schicht ueber_Schicht Schicht", "Schicht unter_Schicht Schicht"),
        )
        self.assertEqual(
            found,
            {
                "gehoert_zu_Achse hat_Element",
                "Beginn_von_Ast beginnt_bei_NP",
                "Ende_von_Ast endet_bei_NP",
                "ueber_Schicht unter_Schicht",
            },
        )

    def test_unclear_ones(self):
        found = self.pairs(
            *("Zeit ist_Folge Folge", "Folge hat_erste_Zeit Zeit", "Folge hat_zweite_Zeit Zeit"),
            *("Amt gehoert_zu_Kreis Kreis", "Amt betreut Kreis", "Kreis gehoert_zu_Amt Amt", "Kreis zahlt Amt"),
            *("Weg parallel_mit Weg", "Weg kreuzt Weg"),
        )
        self.assertEqual(found, set())

    def test_none_are_added_for_other_models_or_where_a_source_names_them(self):
        both_ways = ("Person works_for Firm", "Firm founded_by Person")
        self.assertEqual(self.pairs(*both_ways, namespace="http://example.org/firms#"), set())
        named = ":lives_in___Person owl:inverseOf :houses___Town . :houses___Town owl:inverseOf :lives_in___Person ."
        found = self.pairs(*both_ways, "Person lives_in Town", "Town houses Person", more=named)
        self.assertEqual(found, {"houses lives_in"})
