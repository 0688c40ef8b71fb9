"""The links of ICDD containers (ISO 21597)."""
from cli.test_archives import zipped
from support.case import BASE, ROOT, okstra
from support.graph import Graph
from support.services import ServiceCase

LINKSET = "https://standards.iso.org/iso/21597/-1/ed-1/en/Linkset#"
HEAD = f"""@prefix ct: <https://standards.iso.org/iso/21597/-1/ed-1/en/Container#> .
@prefix ls: <{LINKSET}> . @prefix : <{BASE}> .
"""
INDEX = f"""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xml:base="{BASE}"
  xmlns:ct="https://standards.iso.org/iso/21597/-1/ed-1/en/Container#">
<ct:InternalDocument rdf:about="trees" ct:filename="GIS\\Baum.xml"/>
<ct:FolderDocument rdf:about="gis" ct:foldername="GIS"/>
<ct:InternalDocument rdf:about="ifc" ct:filename="road.ifc"/>
<ct:InternalDocument rdf:about="xtf" ct:filename="net.xtf"/>
<ct:InternalDocument rdf:about="rdf" ct:filename="plan.ttl"/>
<ct:InternalDocument rdf:about="pdf" ct:filename="report.pdf"/>
<ct:InternalDocument rdf:about="lost" ct:filename="lost.ifc"/>
<ct:InternalDocument rdf:about="later" ct:filename="later.ifc" ct:requested="true"/>
<ct:ContainerDescription rdf:about="index"><ct:containsDocument rdf:resource="web"/></ct:ContainerDescription>
</rdf:RDF>"""
DOCUMENTS = {
    "gis/baum.xml": okstra(
        '<Baum gml:id="Baum.1"><Geometrie_Punktobjekt><gml:Point gml:id="p" srsName="EPSG:25832">'
        "<gml:pos>412119 5760009</gml:pos></gml:Point></Geometrie_Punktobjekt><Art>Linde</Art></Baum>",
        '<Baum gml:id="Baum.2"><Art>Linde</Art></Baum>',
    ),
    "road.ifc": "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n"
    "#7=IFCSLAB('0$0000000000000000000A',$,'Deck');\n#8=IFCWALL('36YBtPRbj5Du7Oi30cyBWx',$,'Wall');\n"
    "ENDSEC;\nEND-ISO-10303-21;\n",
    "net.xtf": '<TRANSFER xmlns="http://www.interlis.ch/INTERLIS2.3"><HEADERSECTION VERSION="2.3" SENDER="x"/>'
    '<DATASECTION><M.T BID="b"><M.T.Road TID="12"><Name>A1</Name></M.T.Road></M.T></DATASECTION></TRANSFER>',
    "plan.ttl": f'<{BASE}work> <{BASE}code> "W1" .',
    "report.pdf": "%PDF-1.4\n",
}


def string(value, field=None):
    return f'ls:identifier "{value}"' + (f' ; ls:identifierField "{field}"' if field else "")


def uri(value):
    return f'ls:uri "{value}"'


TREE, OTHER_TREE = "http://example.org/baum/Baum.1", "http://example.org/baum/Baum.2"
SLAB, WALL = "http://example.org/road/7", "http://example.org/road/8"
FOLLOWED = (
    ("trees", string("Baum.1", "gml:id"), {TREE}),
    ("trees", string("p"), {"http://example.org/baum/p"}),
    ("trees", string("Linde", "okstra:art"), {TREE, OTHER_TREE}),
    ("trees", uri("baum.xml#Baum.2"), {OTHER_TREE}),
    ("gis", string("Baum.2"), {OTHER_TREE}),
    ("ifc", string("0$0000000000000000000A", "GUID"), {SLAB}),
    ("ifc", string("3f000000-0000-0000-0000-00000000000a", "GlobalId"), {SLAB}),
    ("ifc", string("#8"), {WALL}),
    ("ifc", None, {"http://example.org/road/~root"}),
    ("xtf", string("12", "TID"), {"http://example.org/net/12"}),
    ("rdf", uri(BASE + "work"), {":work"}),
    ("rdf", string("W1", "code"), {":work"}),
    ("web", uri("http://example.org/elsewhere"), {"http://example.org/elsewhere"}),
    ("pdf", string("page 3"), set()),
    ("later", None, set()),
)


def entries(elements):
    links = "".join(
        f":link ls:hasLinkElement :e{i} . :e{i} ls:hasDocument :{document} .\n"
        + (f":e{i} ls:hasIdentifier [ {identifier} ] .\n" if identifier else "")
        for i, (document, identifier, _) in enumerate(elements)
    )
    documents = ((f"Payload documents/{name}", content) for name, content in DOCUMENTS.items())
    return (("index.rdf", INDEX), ("Payload triples/links.ttl", HEAD + links), *documents)


class Icdd(ServiceCase):
    def test_the_smallest_container(self):
        graph = self.graph("convert", ROOT / "tests/data/small.icdd", "--strict")
        self.assertEqual(graph.value("http://example.org/c#e1", "rdfs:seeAlso"), TREE)
        for whole in ("http://example.org/c#e2", "http://example.org/c#doc"):
            self.assertEqual(graph.value(whole, "rdfs:seeAlso", "rdf:type"), "o2r:Dataset")

    def test_each_kind_of_identifier(self):
        packed = self.write("delivery/road.icdd", zipped(*entries(FOLLOWED)))
        url = self.server(lambda request: packed.read_bytes()).root + "/files/road.icdd?key=1"
        for name, content in entries(FOLLOWED):
            self.write("unpacked/" + name, content)
        for arguments in ((packed, "-j1"), (packed, "-j3", "--names", "uuid"), ("unpacked/",), ("delivery",), (url,)):
            with self.subTest(arguments):
                graph = self.graph("convert", *arguments)
                self.assertEqual([line for line in self.warnings if "link" in line], [])
                for i, (_, identifier, targets) in enumerate(FOLLOWED):
                    self.assertEqual(graph.values(f":e{i}", "rdfs:seeAlso"), targets, identifier)
                self.assertRegex(self.log, "objects: 12, to whole documents: 1, .* not converted: 2, .*reasons: 0")

    def test_a_container_leaves_the_files_beside_it_their_bases(self):
        files = {"a.icdd": (ROOT / "tests/data/small.icdd").read_bytes(), "baum.xml": DOCUMENTS["gis/baum.xml"]}
        for name, content in files.items():
            self.write("delivery/" + name, content)
        graph = self.graph("convert", "delivery")
        self.assertEqual(graph.value(OTHER_TREE, "rdf:type"), "okstra:Baum")
        self.assertEqual(graph.value("http://example.org/c#e1", "rdfs:seeAlso"), "http://example.org/baum~2/Baum.1")
        self.run_program("convert", self.write("delivery.zip", zipped(*files.items())))
        self.assertIn("a.icdd: note: passed over: it is an ICDD container within an archive", self.log)

    def test_links_that_point_nowhere_are_told(self):
        elements = (
            ("trees", string("Baum.9", "gml:id"), 'no object of GIS.Baum.xml has the gml:id "Baum.9"'),
            ("trees", string("Baum.1", "Art"), 'has the Art "Baum.1"'),
            ("ifc", string("8"), 'no object of road.ifc has the identifier "8"'),
            ("rdf", uri(BASE + "rest"), "no object of plan.ttl has the identifier"),
            ("trees", 'ls:queryExpression "//Baum"', 'the query "//Baum" is not run'),
            ("trees", "a ls:Identifier", "is neither a string nor a URI"),
            ("lost", None, "lost.ifc, which is not in the container"),
            ("unknown", None, "e7 names no document of the index"),
        )
        graph = self.graph("convert", self.write("road.icdd", zipped(*entries(elements))))
        for i, (_, _, message) in enumerate(elements):
            self.assertRegex(self.log, "links.ttl: warning: .*" + message)
            self.assertFalse(graph.values(f":e{i}", "rdfs:seeAlso"))

    def test_containers_stay_apart_and_keep_their_blank_nodes_and_graphs(self):
        links = HEAD + ':g { :link ls:hasLinkElement [ ls:hasDocument :ifc ; ls:hasIdentifier [ ls:identifier "#7" ]] }'
        files = ("index.rdf", INDEX), ("Payload documents/road.ifc", DOCUMENTS["road.ifc"])
        for name in "ab":
            self.write(f"{name}.icdd", zipped(*files, ("Payload triples/links.trig", links)))
        graph = Graph(self.run_program("convert", "a.icdd", "b.icdd", "-f", "nquads").decode(), BASE)
        elements = graph.values(":link", LINKSET + "hasLinkElement")
        found = {quad[2:] for quad in graph.quads if quad[0] in elements and quad[1] == "rdfs:seeAlso"}
        self.assertEqual(found, {(SLAB, ":g"), ("http://example.org/road~2/7", ":g")})
