"""--preset portable, and ontology --bridge."""
import csv

from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, ROOT, okstra
from support.checking import MODEL, Checking, edited_example, flags
from support.graph import Literal
from support.okstra_xsd import data_type, feature, measure, schema
from support.owl_profile import dl_violations
from support.portable import OK, PORTABLE, merged, parse
from support.served import Served
from support.step import exchange

OLD_NAMESPACE = "http://schema.okstra.de/1009/okstra"
REFERENCE = "gml:ReferenceType"
KEY = "o:KeyValuePropertyType"

OLD_SCHEMA = schema(
    measure("Meter", "m"),
    measure("Kilometer", "km"),
    feature("Strasse", "Name string"),
    feature("Abschnitt", "Laenge o:Kilometer", f"gehoert_zu_Strasse {REFERENCE}", f"hat_Teilabschnitt {REFERENCE}"),
    feature("Achselement", "Laenge o:Meter"),
    feature("Netzknoten", f"Knotenart {KEY}", f"Knotenpunktsform {KEY}", "Typ string"),
    feature("Kostenbeteiligte", f"Typ {KEY}", "Lage string"),
    feature("Bahnigkeit", f"hat_Teilabschnitt {REFERENCE}", f"Lage {REFERENCE}"),
    feature("Netzbereich", f"enthaelt_Strecke {REFERENCE}", f"enthaelt_Teilabschnitt {REFERENCE}"),
    feature("Nullpunktsort", "Station o:Kilometer", f"auf_Abschnitt_oder_Ast {REFERENCE}"),
    feature(
        "Teilabschnitt",
        *("beginnt_bei_Station o:Meter", "endet_bei_Station o:Meter", f"auf_Abschnitt_oder_Ast {REFERENCE}"),
    ),
    feature("Baum", "Baumhoehe o:Meter", "bei_Strassenpunkt o:StrassenpunktPropertyType"),
    data_type("Strassenpunkt", "Station o:Meter", f"auf_Abschnitt_oder_Ast {REFERENCE}"),
    namespace=OLD_NAMESPACE,
)
ON_SECTION = '<auf_Abschnitt_oder_Ast xlink:href="#a"/>'
OLD_DATA = okstra(
    '<Strasse gml:id="s"><Name>Talweg</Name></Strasse>',
    '<Abschnitt gml:id="a"><Laenge>3.5</Laenge><gehoert_zu_Strasse xlink:href="#s"/>'
    '<hat_Teilabschnitt xlink:href="#t"/></Abschnitt>',
    '<Netzknoten gml:id="n"><Knotenart>0</Knotenart><Knotenpunktsform>2</Knotenpunktsform><Typ>x</Typ></Netzknoten>',
    '<Kostenbeteiligte gml:id="k"><Typ>4</Typ><Lage>links</Lage></Kostenbeteiligte>',
    '<Bahnigkeit gml:id="b"><hat_Teilabschnitt xlink:href="#t"/><Lage xlink:href="#a"/></Bahnigkeit>',
    '<Netzbereich gml:id="z"><enthaelt_Teilabschnitt xlink:href="#t"/></Netzbereich>',
    f'<Nullpunktsort gml:id="o"><Station>0.75</Station>{ON_SECTION}</Nullpunktsort>',
    '<Teilabschnitt gml:id="t"><beginnt_bei_Station>100</beginnt_bei_Station>'
    f"<endet_bei_Station>400</endet_bei_Station>{ON_SECTION}</Teilabschnitt>",
    '<Baum gml:id="e"><Baumhoehe>12</Baumhoehe><bei_Strassenpunkt><Strassenpunkt><Station>250</Station>'
    f"{ON_SECTION}</Strassenpunkt></bei_Strassenpunkt></Baum>",
    namespace=OLD_NAMESPACE,
)


def spelled(graph):
    """The triples about objects that have a portable property, without the datatypes that only a schema knows."""
    return {
        (subject, predicate, value.text if isinstance(value, Literal) else value)
        for subject, predicate, value in graph.triples
        if subject.startswith(":") and predicate.startswith("ok:") and not predicate.endswith("___key")
    }


class Portable(Checking):
    def portable(self, data, *arguments):
        path = self.write("test.xml", data).name if isinstance(data, str) else data
        return parse(self.run_program("convert", path, "--base", BASE, *PORTABLE, *arguments))

    def old_schema(self):
        return self.write("old.xsd", OLD_SCHEMA)


class Data(Portable):
    def test_names_depend_on_no_schema_and_no_version(self):
        full = self.portable(EXAMPLE, *flags(MODEL), "--strict")
        self.assertNotIn("okstra:", repr(full.triples))
        self.assertEqual(full.value(":Abschnitt.1", "rdf:type"), "ok:Abschnitt")
        self.assertEqual(full.value(":Abschnitt.1", "ok:Laenge"), Literal("0.638", "xsd:double"))
        self.assertEqual(spelled(self.portable(EXAMPLE)), spelled(full))
        later = EXAMPLE.read_text().replace("okstra/2.018.2", "okstra/2.022")
        self.assertNotEqual(later, EXAMPLE.read_text())
        self.assertEqual(self.portable(later, *flags(MODEL), "--separator", "..").triples, full.triples)

    def test_a_key_gives_its_code_and_where_the_table_is_known_its_node(self):
        full = self.portable(EXAMPLE, *flags(MODEL))
        self.assertEqual(full.value(":Baum.1", "ok:Baumgattung"), Literal("030"))
        self.assertEqual(full.value(":Baum.1", "ok:Baumgattung___key"), "ok:Baumgattung.030")
        bare = self.portable(EXAMPLE, "-s", EXAMPLE_SCHEMA)
        self.assertEqual(bare.value(":Baum.1", "ok:Baumgattung"), Literal("030"))

    def test_a_reference_to_a_key_entry_gives_only_the_code(self):
        entry = (
            '<Stadium gml:id="x"><Kennung>VT</Kennung><Langtext>unter Verkehr</Langtext>'
            '<von_Abschnitt xlink:href="#after"/></Stadium>'
        )
        section = '<Abschnitt gml:id="{}"><Stadium xlink:href="#x"/><zu_Strasse xlink:href="#gone"/></Abschnitt>'
        graph = self.portable(okstra(section.format("before"), entry, section.format("after")))
        for name in (":before", ":after"):
            self.assertEqual(graph.value(name, "ok:Stadium"), Literal("VT"))
            self.assertEqual(graph.value(name, "ok:Stadium___key", "ok:Langtext"), Literal("unter Verkehr"))
            self.assertEqual(graph.value(name, "ok:zu_Strasse"), ":gone")
        self.assertEqual(graph.subjects("ok:von_Abschnitt"), {"ok:Stadium.VT"})

    def test_old_data_has_todays_names_units_and_codes(self):
        typed = self.portable(OLD_DATA, "-s", self.old_schema(), "--strict")
        self.assertIn("Typ_des_Kostenbeteiligten was renumbered, so its code 4 is written as 3", self.log)
        self.assertEqual(spelled(self.portable(OLD_DATA, "--strict")), spelled(typed))
        expected = {
            (":a", "ok:zu_Strasse", ":s"),
            (":a", "ok:Nummer_gehoert_zu_Strasse", ":s"),
            (":a", "ok:hat_Teilabschnitt", ":t"),
            (":b", "ok:hat_Strecke", ":t"),
            (":z", "ok:enthaelt_Netzbereichskomp", ":t"),
            (":n", "ok:Knotenpunktform", "2"),
            (":n", "ok:Knotenart", "0@1.009"),
            (":k", "ok:Typ", "3"),
            (":e/bei_Strassenpunkt", "ok:Station", "0.25"),
            (":o/bei_Strassenpunkt", "ok:Station", "0.75"),
            (":t/endet_bei_SP", "ok:Station", "0.4"),
            (":t/endet_bei_SP", "ok:auf_Abschnitt_oder_Ast", ":a"),
            (":t", "ok:endet_bei_Station", "400"),
        }
        self.assertEqual(expected - spelled(typed), set())
        self.assertEqual(typed.value(":o", "rdf:type"), "ok:Nullpunktort")

    def test_a_unit_stands_beside_a_value_where_classes_disagree(self):
        graph = self.portable(OLD_DATA, "-s", self.old_schema())
        self.assertEqual(graph.value(":a", "o2r:qualifier", "o2r:unit"), Literal("km"))
        self.assertEqual(graph.values(":e", "o2r:qualifier"), set())
        ontology = parse(self.run_program("ontology", "old.xsd", *PORTABLE))
        self.assertEqual(ontology.value("ok:Baumhoehe", "o2r:unit"), Literal("m"))
        self.assertEqual(ontology.values("ok:Laenge", "o2r:unit"), set())

    def test_a_stated_unit_is_converted_and_an_unknown_one_is_not_made_up(self):
        element = '<Achselement gml:id="{}"><Richtung{}>100</Richtung></Achselement>'
        members = element.format("g", ' uom="gon"'), element.format("u", ""), element.format("x", ' uom="Strich"')
        graph = self.portable(okstra(*members, namespace=OLD_NAMESPACE))
        self.assertEqual(graph.value(":g", "ok:Richtung").text, "1.570796326795")
        self.assertEqual(graph.value(":x", "o2r:qualifier", "o2r:unit"), Literal("Strich"))
        self.assertEqual((graph.value(":u", "ok:Richtung").text, graph.values(":u", "o2r:qualifier")), ("100", set()))
        self.assertIn("the unit of Achselement.Richtung is not known", self.warnings[0])

    def test_any_measure_comes_in_the_unit_of_its_schema(self):
        tree = '<Baum gml:id="{}"><Baumhoehe{}>90</Baumhoehe></Baum>'
        trees = okstra(tree.format("small", ' uom="cm"'), tree.format("tall", ""), namespace=OLD_NAMESPACE)
        source = (self.write("trees.xml", trees), "-s", self.old_schema())
        graph = self.portable(*source)
        self.assertEqual([graph.value(tree, "ok:Baumhoehe").text for tree in (":small", ":tall")], ["0.9", "90"])
        self.assertEqual(graph.subjects("o2r:qualifier"), set())
        self.run_program("convert", *source, "-o", "default.ttl")
        answer = self.run_program("query", "SELECT ?m { ?s ok:Baumhoehe ?m } ORDER BY ?m", "default.ttl", "--strict")
        self.assertEqual(answer.split(), [b"m", b"0.9", b"90"])

    def test_the_ontologies_of_two_versions_have_two_graphs(self):
        load = ("load", "--store", "roads.o2r", "--with-ontology", "--replace", *PORTABLE)
        self.run_program(*load, self.write("old.xml", OLD_DATA), "-s", self.old_schema())
        self.run_program(*load, EXAMPLE, "-s", EXAMPLE.parent / "schema")
        answer = self.run_program("query", "SELECT ?g { GRAPH ?g { ok:Baum a owl:Class } } ORDER BY ?g", "roads.o2r")
        self.assertEqual(answer.decode().split()[1:], [f"{OK[:-1]}/1009", f"{OK[:-1]}/2018"])

    def test_second_names_hold_only_for_some_values(self):
        roads = '<gehoert_zu_Strasse xlink:href="#g"/><gehoert_zu_Strasse xlink:href="#p"/>'
        document = okstra(
            f'<Abschnitt gml:id="a">{roads}</Abschnitt>',
            '<Gradiente gml:id="g"><hat_LS_Koor xlink:href="#p"/></Gradiente>',
            '<LS_Koor gml:id="p"><Station>100</Station><Hoehe>51</Hoehe></LS_Koor>',
            *(
                f'<Ausrundung gml:id="{name}"><Ausrundungstyp Kennung="{kind}"/>'
                "<Ausrundungsparameter>900</Ausrundungsparameter></Ausrundung>"
                for name, kind in (("r", 13), ("cubic", 14))
            ),
            namespace="http://schema.okstra.de/1012/okstra",
        )
        graph = self.portable(document)
        self.assertEqual(graph.subjects("ok:Nummer_gehoert_zu_Strasse"), set())
        self.assertEqual(graph.items(graph.value(":a", "o2r:list")), [":g", ":p"])
        self.assertEqual(graph.subjects("ok:Scheitelradius"), {":r"})
        self.assertEqual(graph.subjects("ok:Ausrundungsparameter"), {":r", ":cubic"})
        self.assertEqual(graph.value(":g", "ok:hat_Grad_Koor", "ok:Hoehe").text, "51")

    def test_a_query_gives_the_same_on_default_data_and_on_portable_data_in_another_store(self):
        query = (
            f"PREFIX ok: <{OK}> SELECT * {{ {{ ?s a ok:Nullpunktort }} UNION {{ ?s ok:zu_Strasse ?o }} "
            "UNION { ?s ok:Nummer_gehoert_zu_Strasse ?o } UNION { ?s ok:hat_Strecke ?o } UNION { ?s ok:Knotenart ?o } "
            "UNION { ?s ok:Typ ?o } UNION { ?s a ok:Baum ; ok:bei_Strassenpunkt/ok:Station ?o } }"
        )
        source = (self.write("old.xml", OLD_DATA), "-s", self.old_schema(), "--base", BASE)
        own = csv.DictReader(self.run_program("query", query, *source, "-f", "csv").decode().splitlines())
        other = self.oxigraph(self.run_program("convert", *source, *PORTABLE), query=query)
        self.assertEqual(len(other), 8)
        self.assertCountEqual([(row["s"], row["o"]) for row in own], [(row["s"], row.get("o", "")) for row in other])

    def test_cte(self):
        express = "SCHEMA OKSTRA; ENTITY Strassenpunkt; Station : REAL; END_ENTITY; END_SCHEMA;"
        data = self.write("old.cte", exchange("#1=STRASSENPUNKT(250.);", schema="'OKSTRA 1.009'"))
        graph = self.portable(data, "-s", self.write("old.exp", express))
        self.assertEqual(graph.value(":1", "ok:Station"), Literal("0.25", "xsd:double"))

    def test_other_models_keep_their_terms(self):
        express = "SCHEMA s; TYPE t = ENUMERATION OF (red); END_TYPE; ENTITY e; v: t; END_ENTITY; END_SCHEMA;"
        data, model = self.write("d.stp", exchange("#1=E(.RED.);", schema="'S'")), self.write("s.exp", express)
        for command in (("convert", data, "-s", model), ("shapes", model)):
            self.assertEqual(self.run_program(*command, *PORTABLE), self.run_program(*command))

    def test_options_that_would_change_the_terms_are_refused(self):
        for flag in (("--types", "boxed"), ("--names", "uuid"), ("--keys", "classes"), ("--namespace", "urn:x#")):
            self.assertIn("does not go with --preset", self.refused("convert", EXAMPLE, *PORTABLE, *flag, status=2))


class Agreement(Portable, Served):
    def test_the_shapes_accept_the_data_and_find_its_faults(self):
        faulty = self.write("faulty.xml", edited_example(("Baum.1", ">030<", ">999<"), ("Abschnitt.1", "0.638", "x")))
        old = self.write("old.xml", OLD_DATA)
        jobs = self.prepare("new", MODEL, PORTABLE, EXAMPLE, faulty), self.prepare(
            "old", [self.old_schema()], PORTABLE, old
        )
        self.assertEqual(self.violators(*jobs), [[set(), {"Baum.1", "Abschnitt.1"}], [set()]])

    def test_a_profile_finds_the_same_objects(self):
        profile = ("--profile", ROOT / "examples/profil.xml")
        jobs = (self.prepare(len(options), MODEL, (*profile, *options), EXAMPLE) for options in ((), PORTABLE))
        (default,), (portable,) = self.violators(*jobs)
        self.assertTrue(default)
        self.assertEqual(portable, default)

    def test_ontologies_and_bridges_of_two_versions_are_owl_2_dl_and_consistent_with_the_data(self):
        ontologies = []
        for schemas, source in ((MODEL, EXAMPLE), ([self.old_schema()], self.write("old.xml", OLD_DATA))):
            ontology = ("ontology", *schemas, "--lists", "index")
            convert = ("convert", source, *flags(schemas), "--lists", "index")
            default, portable, bridge = (self.run_program(*ontology, *more) for more in ((), PORTABLE, ["--bridge"]))
            data = self.run_program(*convert, *PORTABLE)
            self.assertEqual(parse(data).undeclared_in(parse(portable)), set())
            self.assertTrue(self.is_consistent(merged(default, portable, bridge, data, self.run_program(*convert))))
            ontologies += [portable, bridge]
        wrong = b'<%se> <%sBaumhoehe> "tall" .' % (b"http://example.org/old/", OK.encode())
        self.assertFalse(self.is_consistent(portable, data, wrong))
        ontologies.append(merged(*ontologies))
        files = [self.write(f"{i}.ttl", text) for i, text in enumerate(ontologies)]
        self.assertEqual(dl_violations(*files), [[]] * len(files))

    def test_link_and_the_pages_read_portable_data(self):
        answers = []
        for options in ((), PORTABLE):
            self.run_program("convert", EXAMPLE, *flags(MODEL), *options, "--base", BASE, "-o", "data.ttl", "--force")
            links = (["network"], ["mapped", "--mapping", "okstra-otl"])
            answers.append([self.graph("link", *each, "data.ttl", "--strict").triples for each in links])
        self.assertEqual(answers[1], answers[0])
        self.assertTrue(all(answers[1]))
        self.serve("data.ttl")
        page = self.fetch("/resource", accept="text/html", iri=BASE + "Baum.1").body.decode()
        self.assertEqual(page.count(">Baumgattung</a></th>"), 1)
        self.assertIn("Baumgattung.030", page)


class Bridge(Portable):
    def bridge(self, *arguments):
        return parse(self.run_program("ontology", *arguments, "--bridge"))

    def test_classes_properties_and_key_values_are_tied(self):
        bridge = self.bridge(*MODEL)
        expected = {
            ("okstra:Baum", "rdfs:subClassOf", "ok:Baum"),
            ("okstra:Laenge___Abschnitt_oder_Ast", "rdfs:subPropertyOf", "ok:Laenge"),
            ("okstra:Baumgattung___Baum", "rdfs:subPropertyOf", "ok:Baumgattung___key"),
            ("okstra:Baumgattung.030", "owl:sameAs", "ok:Baumgattung.030"),
        }
        self.assertEqual(expected - bridge.triples, set())
        later = self.bridge(EXAMPLE_SCHEMA, "--namespace", "http://okstraowl.org/def/2022/okstraowl#")
        self.assertEqual(later.value("okstra:Baumgattung___Baum", "rdfs:subPropertyOf"), "ok:Baumgattung")
        self.assertIn("/def/2022/okstraowl#Baum>", later.text)

    def test_what_would_have_to_be_converted_is_no_subproperty(self):
        bridge = self.bridge(self.old_schema())
        self.assertEqual(bridge.value("okstra:Nullpunktsort", "rdfs:subClassOf"), "ok:Nullpunktort")
        self.assertEqual(bridge.value("okstra:gehoert_zu_Strasse___Abschnitt", "rdfs:subPropertyOf"), "ok:zu_Strasse")
        for name in ("Station___Strassenpunkt", "Knotenart___Netzknoten", "Lage___Bahnigkeit"):
            self.assertEqual(bridge.values(f"okstra:{name}", "rdfs:subPropertyOf"), set())
            self.assertEqual(bridge.value(f"okstra:{name}", "rdfs:seeAlso"), "ok:" + name.split("___")[0])
        self.assertEqual(self.log.count("tied only by rdfs:seeAlso"), 1)
        shared = self.bridge("old.xsd", "--properties", "global")
        self.assertEqual(shared.values("okstra:hat_Teilabschnitt", "rdfs:subPropertyOf"), set())
        self.assertEqual(shared.value("okstra:Laenge", "rdfs:subPropertyOf"), "ok:Laenge")

    def test_other_models_have_no_bridge(self):
        express = self.write("s.exp", "SCHEMA s; ENTITY a; END_ENTITY; END_SCHEMA;")
        self.assertIn("needs a schema of OKSTRA", self.refused("ontology", express, "--bridge", status=2))
