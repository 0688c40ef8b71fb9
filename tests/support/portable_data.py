"""Small data of several OKSTRA versions, with queries in ok: and the answers that they must have anywhere."""
import csv
import io

from support.case import Case

PREFIXES = """@prefix : <http://example.org/> . @prefix o2r: <urn:okstra2rdf:vocab#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix v8: <http://okstraowl.org/def/1008/okstraowl#> . @prefix v12: <http://okstraowl.org/def/1012/okstraowl#> .
@prefix v18: <http://okstraowl.org/def/2018/okstraowl#> . @prefix v22: <http://okstraowl.org/def/2022/okstraowl#> .
@prefix ok: <http://okstraowl.org/def/okstraowl#> .
"""


def unit(subject, predicate, value, name):
    qualifier = f"{subject}.unit"
    return f"""{subject} {predicate} {value} ; o2r:qualifier {qualifier} .
        {qualifier} o2r:property {predicate} ; o2r:value {value} ; o2r:unit "{name}" ."""


DATA = f"""
:old a v8:Abschnitt ; v8:Laenge___Abschnitt "638.1"^^xsd:double ; v8:gehoert_zu_Strasse___Abschnitt :road .
:shared a v12:Abschnitt ; v12:gehoert_zu_Strasse___Abschnitt :road, :lane ; v12:Laenge___Abschnitt "0.5" .
:new a v18:Abschnitt ; v18:Laenge___Abschnitt_oder_Ast "0.747"^^xsd:double ; v18:zu_Strasse___Abschnitt :road ;
    v18:hat_Nachfolger___Abschnitt :newest .
:newest a v22:Abschnitt ; v22:hat_Nachfolger___Abschnitt :stated .
{unit(":newest", "v22:Laenge___Abschnitt", '"70"', "m")}
:stated a ok:Abschnitt ; ok:Laenge "1.25"^^xsd:double .
:branch a v18:Ast ; v18:Laenge___Abschnitt_oder_Ast "0.125"^^xsd:double .
:element a v18:Achselement ; v18:Laenge___Achselement "200.5"^^xsd:double .
:axis a v18:Achse ; v18:hat_Achselement___Achse :element .
:place a v12:Nullpunktsort .
:road a v18:Strasse, v22:Strasse ; v18:Name___Strasse "A 71" ; v22:Name___Strasse "A 71" .

:oak a v18:Baum ; v18:Baumgattung___Baum v18:Baumgattung.030 .
:elm a v18:Baum ; v18:Baumgattung___Baum "030" .
:fir a v22:Baum ; v22:Baumgattung___Baum v22:Baumgattung.040 .
:ash a ok:Baum ; ok:Baumgattung "030" ; ok:Baumgattung___key ok:Baumgattung.030 .
v18:Baumgattung.030 a v18:Baumgattung ; rdfs:label "Laubbaum" .
v18:Baumgattung.040 a v18:Baumgattung ; rdfs:label "Nadelbaum" .
:node a v8:Netzknoten ; v8:Knotenart___Netzknoten "0" .
:sign a v18:Schild ; v18:Art___Schild <http://okstraowl.org/def/2018/okstraowl#Art.1%2C5> .

{unit(":bridge", "v18:Breite___Bruecke", '"30"', "ft")}
{unit(":bridge2", "v18:Breite___Bruecke", '"4,5"', "cm")}
{unit(":tall", "v18:Baumhoehe___Baum", '"14"', "m")} {unit(":small", "v18:Baumhoehe___Baum", '"90"', "cm")}
{unit(":thin", "v22:Stammumfang___Baum", '"90"^^xsd:double', "cm")} :thick v22:Stammumfang___Baum "2.5"^^xsd:double .
v22:Stammumfang___Baum o2r:schemaUnit "m" .
{unit(":short", "v18:Stammhoehe___Baum", '"80"', "cm")}
{unit(":day", "v12:Helligkeit___Umfelddaten", '"9"', "lux")} :dusk v18:Helligkeit___Umfelddaten 2 .
v18:Helligkeit___Umfelddaten o2r:unit "lx" .
:bend v12:Richtung___Achselement "100" .

:global a v8:Ast ; v8:Laenge "250"^^xsd:double .
:boxed a v8:Ast ; v8:Laenge___Ast :box . :box v8:hasDouble "375"^^xsd:double .
:yew a v22:Baum ; v22:Baumgattung___Baum :genus . :genus a v22:Baumgattung.040, v22:Baumgattung .
"""

SECTIONS = ["new", "newest", "old", "shared", "stated"]
LENGTHS = ["new 0.747", "newest 0.07", "old 0.6381", "shared 0.5", "stated 1.25"]
TREES = ["ash", "elm", "fir", "oak", "yew"]

# None of them gets a warning. The order of the rows does not count.
ANSWERS = {
    "SELECT ?s { ?s a ok:Abschnitt }": SECTIONS,
    "SELECT * { ?s a ok:Abschnitt ; ok:Laenge ?km }": LENGTHS,
    "SELECT ?s ?km { ?s a ok:Abschnitt OPTIONAL { ?s ok:Laenge ?km } }": LENGTHS,
    "SELECT ?s ?km { ?s a ok:Ast ; ok:Laenge ?km }": ["boxed 0.375", "branch 0.125", "global 0.25"],
    "SELECT ?m { ?axis ok:hat_Achselement/ok:Laenge ?m }": ["200.5"],
    'SELECT ?s { ?s a ok:Abschnitt ; ok:Laenge "0.6381"^^xsd:double }': ["old"],
    "SELECT ?s { ?s a ok:Abschnitt ; ok:Laenge ?km FILTER(xsd:decimal(?km) < 0.6) }": ["newest", "shared"],
    "SELECT * { ?t ok:Stammumfang ?m }": ["thick 2.5", "thin 0.9"],
    "SELECT ?lux { ?s ok:Helligkeit ?lux }": ["2", "9"],
    # Renamed terms, and no row twice.
    "SELECT ?s { ?s a ok:Nullpunktort }": ["place"],
    "SELECT * { ?s ok:zu_Strasse ?r }": ["new road", "old road", "shared lane", "shared road"],
    "SELECT * { ?s ok:Nummer_gehoert_zu_Strasse ?r }": ["old road"],
    "SELECT * { ?r a ok:Strasse ; ok:Name ?name }": ["road A 71"],
    'SELECT ?s { ?s ok:zu_Strasse [ ok:Name "A 71" ] }': ["new", "old", "shared"],
    # Keys.
    "SELECT * { ?t ok:Baumgattung ?code }": ["ash 030", "elm 030", "fir 040", "oak 030", "yew 040"],
    'SELECT ?t { ?t ok:Baumgattung "030" }': ["ash", "elm", "oak"],
    'SELECT ?t { ?t ok:Baumgattung ?code FILTER(?code = "040") }': ["fir", "yew"],
    "SELECT ?t { ?t ok:Baumgattung ok:Baumgattung.030 }": ["ash", "elm", "oak"],
    "SELECT ?t { ?t ok:Baumgattung___key ok:Baumgattung.040 }": ["fir", "yew"],
    "SELECT ?k { :oak ok:Baumgattung___key ?k }": ["ok:Baumgattung.030"],
    "SELECT * { ?t ok:Baumgattung___key/rdfs:label ?text }": [
        "ash Laubbaum",
        "fir Nadelbaum",
        "oak Laubbaum",
        "yew Nadelbaum",
    ],
    'SELECT ?t { ?k rdfs:label "Laubbaum" . ?t ok:Baumgattung___key ?k }': ["ash", "oak"],
    "SELECT ?code { ?n ok:Knotenart ?code }": ["0@1.008"],
    "SELECT ?code { ?s ok:Art ?code }": ["1,5"],
    # Paths.
    "SELECT ?s { :new ok:hat_Nachfolger+ ?s }": ["newest", "stated"],
    "SELECT ?s { :stated ^ok:hat_Nachfolger* ?s }": ["new", "newest", "stated"],
    "SELECT ?s { :road ^ok:zu_Strasse ?s }": ["new", "old", "shared"],
    "SELECT ?o { :new !(ok:Laenge|ok:zu_Strasse|rdf:type) ?o }": ["newest"],
    "SELECT ?o { :new ok:zu_Strasse|ok:hat_Nachfolger ?o }": ["newest", "road"],
    # Terms that come through a variable.
    "SELECT * { VALUES ?c { ok:Achse ok:Nullpunktort } ?s a ?c }": ["ok:Achse axis", "ok:Nullpunktort place"],
    "SELECT ?s { ?s a ?c FILTER(?c = ok:Abschnitt) }": SECTIONS,
    "SELECT ?s { ?s a ?c FILTER(?c IN (ok:Baum, ok:Achse)) }": [*TREES, "axis"],
    "SELECT ?s ?c { ?s ok:hat_Achselement|ok:zu_Strasse [] ; a ?c FILTER(?c != ok:Abschnitt) }": ["axis ok:Achse"],
    "SELECT ?c { :place a ?c FILTER(STRSTARTS(STR(?c), STR(ok:))) }": ["ok:Nullpunktort"],
    "SELECT ?v { VALUES ?p { ok:Laenge ok:zu_Strasse } :old ?p ?v }": ["0.6381", "road"],
    "SELECT ?v { :old ?p ?v FILTER(?p = ok:Laenge) }": ["0.6381"],
    "SELECT ?t { VALUES ?k { ok:Baumgattung.030 } ?t ok:Baumgattung ?k }": ["ash", "elm", "oak"],
    "SELECT ?u { ?q o2r:property ok:Laenge ; o2r:unit ?u }": ["m"],
    # Other forms.
    "SELECT ?s { ?s a ok:Abschnitt FILTER NOT EXISTS { ?s ok:zu_Strasse ?r } }": ["newest", "stated"],
    'SELECT ?t { ?t a ok:Baum FILTER EXISTS { ?t ok:Baumgattung "040" } }': ["fir", "yew"],
    'SELECT ?t { ?t a ok:Baum MINUS { ?t ok:Baumgattung "040" } }': ["ash", "elm", "oak"],
    "SELECT ?s ?km { GRAPH ?g { ?s a ok:Abschnitt ; ok:Laenge ?km } }": LENGTHS,
    "SELECT ?code (COUNT(*) AS ?n) { ?t ok:Baumgattung ?code } GROUP BY ?code": ["030 3", "040 2"],
    # What is asked without ok: stays as it is stated.
    "SELECT (COUNT(*) AS ?n) { ?t a ok:Baum ; ?p ?o }": ["11"],
}


def shortened(row):
    cells = (
        cell.removeprefix("http://example.org/").replace("http://okstraowl.org/def/okstraowl#", "ok:") for cell in row
    )
    return " ".join(cell or "-" for cell in cells)


# Each pattern gets just this warning.
UNIT_WARNINGS = {
    "?s ok:Laenge ?l": "ok:Laenge mixes units: km",
    "?s ok:Laenge ?l FILTER(?l > 100)": "and m (Achselement); name the class",
    "?s a ?class OPTIONAL { ?s ok:Laenge ?l }": "ok:Laenge mixes units",
    "VALUES ?p { ok:Laenge } ?s ?p ?l": "ok:Laenge mixes units",
    "?s ok:Baumhoehe ?h": "the o2r:qualifier beside a value has its o2r:unit",
    ":bridge ok:Breite ?b": 'in "ft", which cannot be converted to m',
    ":bridge2 ok:Breite ?b": "converted to m",
    "?s ok:Richtung ?r": "name no unit, and their version fixes none",
}


class PortableCase(Case):
    """`source` is what the query command is given as its data."""

    def setUp(self):
        super().setUp()
        self.load(DATA)

    def load(self, turtle):
        self.source = [self.write("data.ttl", PREFIXES + turtle)]

    def rows(self, query, *flags):
        answer = self.run_program("query", query, *self.source, "-f", "csv", *flags).decode()
        return sorted(shortened(row) for row in list(csv.reader(io.StringIO(answer)))[1:])

    def check_answers(self):
        for query, rows in ANSWERS.items():
            with self.subTest(query):
                self.assertEqual(self.rows(query, "--strict"), sorted(rows))
                self.assertNotIn("note", self.log.replace("note: Virtuoso may", ""))

    def check_unit_warnings(self):
        for pattern, warning in UNIT_WARNINGS.items():
            with self.subTest(pattern):
                self.assertTrue(self.rows(f"SELECT * {{ {pattern} }}"))
                self.assertEqual([warning in line for line in self.warnings], [True], self.log)
        self.assertEqual(self.rows("SELECT * { ?t ok:Stammhoehe ?h }", "--strict"), ["short 80"])
        self.assertIn('note: ok:Stammhoehe is in "cm", as the data states it', self.log)
