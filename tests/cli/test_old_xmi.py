"""Enterprise Architect's XMI 1.1 as a source of the model."""
from cli.test_xmi import key_values, parents
from support import xmi as new
from support.case import BASE, Case, okstra
from support.old_xmi import (
    association,
    attribute,
    classifier,
    constraint,
    end,
    facts,
    generalization,
    outer_tag,
    package,
    xmi,
)

GUID = "{748EE51D-649F-4167-AE8F-4CA6A17D0F8C}"
SECOND_STEREOTYPE = {"$ea_xref_property": "$DES=@STEREO;Name=other;@ENDSTEREO;@STEREO;Name=CodeList;@ENDSTEREO;"}
ROADS = xmi(
    package(
        "Roads",
        classifier("Way", kind="Interface"),
        classifier("Edge", extra='isAbstract="true"', documentation="Eine <b>Kante</b> für 5 €."),
        classifier(
            "Road",
            attribute("width", "EAID_Real", lowerBound="0", upperBound="1", ea_guid=GUID, description="Breite"),
            attribute("names", "eaxmiid0", lowerBound="2", upperBound="*", ordered="1", description="<memo>"),
            attribute("length", "EAID_Real", derived="1"),
            attribute("hidden", "EAID_Real", ea_guid="{1}", tags={"xsdEncodingRule": "notEncoded#NOTES#Values"}),
            attribute("untyped", "eaxmiid1"),
            '<UML:Operation name="close"/>',
            content=constraint("wide", "inv: width > 0"),
        ),
        classifier("Node"),
        classifier("Turn"),
        classifier("Surface", attribute("asphalt", "eaxmiid1", initial="10"), kind="Enumeration"),
        classifier("Use", attribute("cars", "eaxmiid1"), stereotype="other", **SECOND_STEREOTYPE),
        classifier("Frame", kind="Boundary"),
        f'<UML:Comment xmi.id="EAID_rule">{facts(ea_stype="Constraint", documentation="inv: true")}</UML:Comment>',
        generalization("Road", "Edge"),
        f'<UML:Dependency client="EAID_Road" supplier="EAID_Way">{facts(ea_type="Realisation")}</UML:Dependency>',
        association(
            "EAID_1D7A09E2_D7BA_4090_992C_C63F1C76C73E",
            end("source", "Edge", "edges", "*", navigable="Non-Navigable"),
            end("target", "Node", "nodes", "2..3", ordered="true", description="Die Enden"),
        ),
        association("turn", end("source", "Node"), end("target", "Road", "into", "0..1"), associationclass="EAID_Turn"),
        association("use", end("source", "Node"), end("target", "Road", "used"), ea_type="Usage"),
    ),
    typed=("CharacterString", "<undefined>"),
    tags=outer_tag("MX_EAID_Roads", "targetNamespace", BASE),
    extensions='<EAStub xmi.id="EAID_Real" name="Real"/><EANoteLink source="EAID_rule" target="EAID_Node"/>',
)
TREES = xmi(
    package(
        "OKSTRA 2.018",
        classifier("Baum", attribute("Lage", "EAID_Lage"), stereotype="FeatureType"),
        classifier(
            "Lage",
            attribute("Kennung", "eaxmiid0"),
            attribute("Langtext", "eaxmiid0"),
            content='<UML:ModelElement.stereotype><UML:Stereotype name="Schlüsseltabelle"/>'
            "</UML:ModelElement.stereotype>" + constraint("Werteliste", "\n'1', 'Böschung'\n'2', 'Insel'"),
        ),
    ),
    typed=("CharacterString",),
)


def bounds(graph, name):
    return {
        predicate: value.text
        for node in graph.subjects("owl:onProperty", name)
        for predicate in ("owl:cardinality", "owl:minCardinality", "owl:maxCardinality")
        for value in graph.values(node, predicate)
    }


class OldXmi(Case):
    def test_classes_and_attributes(self):
        graph = self.graph("ontology", self.write("roads.xml", ROADS), "--strict")
        classes = {name for name in graph.subjects("rdf:type", "owl:Class") if name.startswith(":")}
        self.assertEqual(classes, {":Way", ":Edge", ":Road", ":Node", ":Turn", ":Surface", ":Use"})
        self.assertEqual(graph.subjects("o2r:abstract") & classes, {":Way", ":Edge"})
        self.assertEqual(parents(graph, ":Road"), {":Edge"})
        self.assertEqual(graph.value(":Edge", "rdfs:comment").text, "Eine Kante für 5 €.")
        self.assertEqual(graph.value(":Road", "o2r:constraint").text, "wide: inv: width > 0")
        self.assertEqual(graph.value(":Node", "o2r:constraint").text, "inv: true")
        self.assertEqual(key_values(graph, ":Surface"), {"10": "asphalt"})
        self.assertEqual(key_values(graph, ":Use"), {"cars": "cars"})
        self.assertEqual(graph.value(":width___Road", "o2r:xmiId").text, "EAID_748EE51D_649F_4167_AE8F_4CA6A17D0F8C")
        self.assertEqual(graph.value(":width___Road", "rdfs:comment").text, "Breite")
        self.assertEqual(graph.value(":width___Road", "rdfs:range"), "xsd:double")
        self.assertEqual(graph.value(":names___Road", "rdfs:range"), "xsd:string")
        self.assertFalse(graph.values(":names___Road", "rdfs:comment") | graph.values(":untyped___Road", "rdfs:range"))
        self.assertEqual(bounds(graph, ":names___Road"), {"owl:minCardinality": "2"})
        for optional in (":width___Road", ":length___Road", ":hidden___Road"):
            self.assertEqual(bounds(graph, optional), {"owl:maxCardinality": "1"})
        self.assertRegex(self.log, r"operations \(1\).*realisations \(1\)")

    def test_associations(self):
        graph = self.graph("ontology", self.write("roads.xml", ROADS))
        self.assertRegex(self.log, r"roads.xml:\d+: note: .*not navigable.*: Node.edges\n")
        self.assertEqual(graph.value(":nodes___Edge", "o2r:xmiId").text, "EAID_dst7A09E2_D7BA_4090_992C_C63F1C76C73E")
        self.assertEqual(graph.value(":nodes___Edge", "rdfs:comment").text, "Die Enden")
        self.assertEqual(bounds(graph, ":nodes___Edge"), {"owl:minCardinality": "2", "owl:maxCardinality": "3"})
        self.assertEqual(graph.value(":into___Node", "rdfs:range"), ":Turn")
        self.assertEqual(graph.value(":into___Turn", "rdfs:range"), ":Road")
        self.assertEqual(graph.subjects("rdfs:domain", ":Node"), {":into___Node"})
        graph = self.graph("ontology", "roads.xml", "--xmi-parts", "all")
        self.assertEqual(graph.value(":edges___Node", "owl:inverseOf"), ":nodes___Edge")

    def test_order_is_kept_in_the_data(self):
        data = f'<Road xmlns="{BASE}" xmlns:gml="http://www.opengis.net/gml/3.2" gml:id="r">'
        graph = self.convert(data + "<names>b</names><names>a</names></Road>", "-s", self.write("roads.xml", ROADS))
        self.assertEqual(graph.value(":r", "o2r:list", "o2r:property"), ":names___Road")

    def test_okstra_from_the_catalogue(self):
        self.run_program("schema", "add", self.write("okstra.xml", TREES))
        graph = self.convert(okstra('<Baum gml:id="b"><Lage>1</Lage></Baum>'), "--strict")
        self.assertIn("/def/2018/", graph.text)
        self.assertEqual(graph.value(":b", "okstra:Lage___Baum"), "okstra:Lage.1")
        self.assertEqual(
            key_values(self.graph("ontology", "okstra.xml"), "okstra:Lage"), {"1": "Böschung", "2": "Insel"}
        )

    def test_files_of_both_forms_refer_to_each_other(self):
        def part(name, typed, parent):
            own = classifier(name, attribute("value", "eaxmiid0"), stereotype="FeatureType")
            return xmi(package("All", package(name + "s", own, generalization(name, parent))), typed=[typed], tags=tag)

        tag = outer_tag("MX_EAID_All", "targetNamespace", BASE)
        self.write("models/0-frame.xml", xmi(package("All", package("As"), package("Bs")), tags=tag))
        self.write("models/a.xml", part("A", "Integer", "C"))
        self.write("models/b.xml", part("B", "Date", "C"))
        self.write("models/c.xml", new.xmi(new.classifier("C")).replace(b'id="C"', b'id="EAID_C"'))
        graph = self.graph("ontology", "models", "--strict")
        self.assertEqual([parents(graph, name) for name in (":A", ":B")], [{":C"}, {":C"}])
        self.assertEqual([graph.value(f":value___{name}", "rdfs:range") for name in "AB"], ["xsd:integer", "xsd:date"])

    def test_the_class_of_an_association_may_be_in_another_file(self):
        joint = association(
            "j", end("source", "A", navigable="Unspecified"), end("target", "A", "next"), associationclass="EAID_Joint"
        )
        self.write("a.xml", xmi(package("P", classifier("A"), joint)))
        self.write("joint.xml", xmi(package("Q", classifier("Joint"))))
        graph = self.graph("ontology", "a.xml", "joint.xml", "--strict", base="http://example.org/def#")
        self.assertEqual([graph.value(name, "rdfs:range") for name in (":next___A", ":next___Joint")], [":Joint", ":A"])

    def test_a_missing_ancestor_with_the_name_of_its_descendant_is_no_circle(self):
        classes = classifier("Curve"), classifier("Line"), generalization("Curve", "Line"), generalization("Line", "X")
        model = xmi(package("P", *classes), extensions='<EAStub xmi.id="EAID_X" name="Curve"/>')
        self.run_program("ontology", self.write("model.xml", model))
        self.assertRegex(self.warnings[0], "model.xml:4: .*no schema defines the type Curve")

    def test_what_may_be_missed_is_told(self):
        three = association("three", *(end("source", "A", name) for name in "abc"))
        self.run_program("ontology", self.write("m.xml", xmi(package("P", classifier("A"), three), exporter="Rose")))
        self.assertRegex(self.log, "(?s)m.xml:2: warning: this XMI 1.1 is from Rose.*m.xml:4: warning: .*two ends")
