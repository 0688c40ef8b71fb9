"""EXPRESS schemas, and the exchange files that follow them."""
from support.axioms import axioms
from support.case import BASE, Case
from support.graph import Graph, Literal
from support.step import exchange

SCHEMA = """(* A remark (* nests *) and may say ENTITY Ghost; END_ENTITY; *)
SCHEMA roads 'version 1';
REFERENCE FROM basics (Thing AS Item, Metres);
CONSTANT limit : INTEGER := 3; END_CONSTANT;
TYPE Surface = ENUMERATION OF (asphalt, gravel); END_TYPE;
TYPE Width = Metres; WHERE positive : SELF > 0; END_TYPE;
TYPE Indices = LIST [2:?] OF INTEGER; END_TYPE;
TYPE Anything = SELECT (Width, Indices, Way); END_TYPE;
TYPE Way = SELECT (Road); END_TYPE;
ENTITY Paved ABSTRACT SUPERTYPE OF (ONEOF(Road) ANDOR Lit) SUBTYPE OF (Item);
  surface : OPTIONAL Surface;  -- a tail remark; END_ENTITY;
  next : OPTIONAL Item;
END_ENTITY;
entity Lit subtype of (ITEM); lit, checked : BOOLEAN; sure : LOGICAL; end_entity;
ENTITY Road SUBTYPE OF (Paved, Lit);
  SELF\\Paved.next : Road;
  widths : ARRAY [0:1] OF Width;
  tags : SET [1:limit] OF STRING(4);
DERIVE
  SELF\\Lit.checked : BOOLEAN := 'a;b' <> "00000041";
UNIQUE one : widths;
WHERE fine : SIZEOF(QUERY(t <* tags | t = 'END_ENTITY;')) = 0;
END_ENTITY;
ENTITY Sign; at : Post; grid : LIST OF LIST [2:2] OF REAL; says : LIST OF Anything; END_ENTITY;
ENTITY Post; INVERSE signs : SET [1:4] OF Sign FOR at; END_ENTITY;
ENTITY Left; size : INTEGER; END_ENTITY;
ENTITY Right; size : REAL; END_ENTITY;
ENTITY Both SUBTYPE OF (Left, Right); END_ENTITY;
FUNCTION outer(x : GENERIC) : BOOLEAN;
  FUNCTION inner : INTEGER; RETURN (1); END_FUNCTION;
  RETURN ('END_FUNCTION;' = x);
END_FUNCTION;
RULE few FOR (Road); WHERE SIZEOF(Road) < 9; END_RULE;
END_SCHEMA;
SCHEMA basics;
TYPE Metres = REAL; END_TYPE;
ENTITY Thing; name : STRING; END_ENTITY;
END_SCHEMA;
"""


def shortened(turtle):
    for schema in (b"ROADS", b"BASICS"):
        turtle = turtle.replace(b"http://example.org/def/%s#" % schema, b"x:")
    return Graph.parse(turtle, base=BASE)


class Express(Case):
    def ontology(self, schema=SCHEMA):
        return shortened(self.run_program("ontology", self.write("roads.exp", schema)))

    def data(self, *records, schema=("-s", "roads.exp")):
        self.write("roads.exp", SCHEMA)
        path = self.write("test.stp", exchange(*records, schema="'ROADS { 1 0 }'"))
        return shortened(self.run_program("convert", path.name, "--base", BASE, *schema))

    def test_classes_and_properties(self):
        graph = self.ontology()
        self.assertEqual(self.warnings, [])
        self.assertNotIn("x:Ghost", graph.subjects("rdf:type"))
        self.assertLessEqual({"x:Paved", "x:Lit", "x:Way"}, graph.values("x:Road", "rdfs:subClassOf"))
        self.assertIn(("x:Paved", "rdfs:subClassOf", "x:Thing"), graph)
        self.assertIn(("x:Surface.gravel", "rdf:type", "x:Surface"), graph)
        self.assertEqual(graph.value("x:widths___Road", "rdfs:range"), "xsd:double")
        self.assertEqual(graph.value("x:checked___Lit", "rdfs:range"), "xsd:boolean")
        self.assertEqual(graph.value("x:signs___Post", "owl:inverseOf"), "x:at___Sign")
        self.assertNotIn("x:next___Road", graph.subjects("rdf:type"))

    def test_bounds(self):
        graph = self.ontology()
        bounds = {
            (owner, graph.value(node, "owl:onProperty"), kind, value.text)
            for owner, _, node in graph.triples
            for kind in ("owl:cardinality", "owl:minCardinality", "owl:maxCardinality")
            for value in graph.values(node, kind)
        }
        for expected in (
            ("x:Road", "x:widths___Road", "owl:cardinality", "2"),
            ("x:Road", "x:tags___Road", "owl:minCardinality", "1"),
            ("x:Paved", "x:next___Paved", "owl:maxCardinality", "1"),
            ("x:Post", "x:signs___Post", "owl:maxCardinality", "4"),
            ("x:Lit", "x:checked___Lit", "owl:maxCardinality", "1"),
        ):
            self.assertIn(expected, bounds)

    def test_encodings(self):
        expected = axioms(self.ontology())
        for encoding in ("utf-16", "utf-8-sig", "cp1252"):
            self.assertEqual(
                axioms(self.ontology(f"-- Straße\n{SCHEMA}".replace("\n", "\r\n").encode(encoding))), expected
            )

    def test_broken_schemas(self):
        for body, message in (
            ("ENTITY a;\nb INTEGER;\nEND_ENTITY;", ':3: error: expected ":", not "INTEGER"'),
            ("ENTITY a;\nENTITY b; END_ENTITY;", ':3: error: expected "END_ENTITY"'),
            ("(* open", ":2: error: a comment is not closed"),
            ("FUNCTION f : INTEGER;", 'expected "END_FUNCTION", but the file ends'),
            ("ENTITY a SUBTYPE OF (b); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;", "defined by itself"),
            ("TYPE a = b; END_TYPE; TYPE b = a; END_TYPE;", "defined by itself"),
            ("TYPE a = " + "LIST OF " * 99 + "REAL; END_TYPE;", "nested more than 64 deep"),
            ("ENTITY a; END_ENTITY; ENTITY A; END_ENTITY;", "A is declared twice"),
        ):
            with self.subTest(body):
                self.assertIn(message, self.refused("ontology", self.write("s.exp", f"SCHEMA s;\n{body}\nEND_SCHEMA;")))

    def test_a_missing_supertype_leaves_arguments_unnamed(self):
        self.write(
            "part.exp", "SCHEMA roads; USE FROM gone; ENTITY a SUBTYPE OF (b); c : REAL; END_ENTITY; END_SCHEMA;"
        )
        graph = self.data("#1=A(1.5);", schema=("-s", "part.exp"))
        self.assertIn("b is declared in none of the schemas", self.warnings[0])
        self.assertEqual(graph.value(":1", "x:argument_1___a"), Literal("1.5", "xsd:double"))

    def test_arguments_get_their_names(self):
        graph = self.data("#1=ROAD('B 1',.GRAVEL.,#1,.T.,*,.U.,(3.5,3.),('a','b'));", "#2=BOTH(1,2.5);")
        self.assertEqual(self.warnings, [])
        for name, value in (
            ("name___Thing", Literal("B 1")),
            ("surface___Paved", "x:Surface.gravel"),
            ("next___Paved", ":1"),
            ("lit___Lit", Literal("true", "xsd:boolean")),
            ("sure___Lit", Literal("unknown")),
        ):
            self.assertEqual(graph.value(":1", "x:" + name), value)
        self.assertEqual([width.text for width in graph.items(graph.value(":1", "o2r:list"))], ["3.5", "3."])
        self.assertEqual(graph.values(":1", "x:tags___Road"), {Literal("a"), Literal("b")})
        self.assertEqual(graph.value(":2", "x:size___Left").text, "1")
        self.assertEqual(graph.value(":2", "x:size___Right").text, "2.5")

    def test_selects_and_nested_lists(self):
        records = ("#1=SIGN(#3,((0.,0.),(1.,2.)),(WIDTH(2.5),INDICES((1,2,1)),#2));", "#3=POST();")
        graph = self.data(*records, "#2=ROAD('',$,#2,.T.,*,.F.,(1.,2.),('a'));")
        self.assertEqual(graph.value(":1/says/1", "x:Width___Anything"), Literal("2.5", "xsd:double"))
        self.assertEqual([item.text for item in graph.items(graph.value(":1/says/2", "o2r:list"))], ["1", "2", "1"])
        self.assertEqual(graph.value(":1/says/3", "x:Road___Anything"), ":2")
        self.assertEqual([item.text for item in graph.items(graph.value(":1/grid/1", "o2r:list"))], ["0.", "0."])
        self.assertEqual({term for term in graph.undeclared_in(self.ontology()) if "step#" not in term}, set())

    def test_complex_instances(self):
        graph = self.data("#1=(LIT(.T.,.F.,.T.)PAVED(.ASPHALT.,$)THING('both'));")
        self.assertEqual(graph.values(":1", "rdf:type"), {"x:Lit", "x:Paved"})
        self.assertEqual(graph.value(":1", "x:name___Thing"), Literal("both"))
        self.assertEqual(graph.value(":1", "x:surface___Paved"), "x:Surface.asphalt")
        self.assertIn("1 object,", self.log)

    def test_a_record_of_another_length_keeps_positions(self):
        graph = self.data("#1=THING('a');", "#2=THING('b','c');")
        self.assertEqual(graph.value(":1", "x:name___Thing"), Literal("a"))
        self.assertEqual(graph.value(":2", "x:argument_1___Thing"), Literal("b"))
        self.assertIn("test.stp:9: warning: #2: Thing has 2 arguments, and 1 in the schema", self.warnings[0])

    def test_without_a_schema(self):
        graph = self.data('#1=(A(1)B(SIZE(2.5),((#1,$)),.X.,"0F"));', schema=())
        self.assertEqual(graph.values(":1", "rdf:type"), {"x:A", "x:B"})
        self.assertEqual(graph.value(":1", "x:argument_1___A"), Literal("1", "xsd:integer"))
        self.assertEqual(graph.value(":1", "x:argument_1___B", "x:value___SIZE"), Literal("2.5", "xsd:double"))
        self.assertEqual(graph.value(":1", "x:argument_2___B", "urn:okstra2rdf:step#item___List"), ":1")
        self.assertEqual(graph.value(":1", "x:argument_4___B"), Literal("0F"))
        self.assertIn("5 arguments are under a positional name", self.log)
