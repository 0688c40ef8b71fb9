"""o2r:validOn and o2r:leadsInto."""
from support.case import Case

DATA = """@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix old: <http://okstraowl.org/def/1012/okstraowl#> . @prefix ok: <http://okstraowl.org/def/okstraowl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
:always ok:endet_bei_NP :p ; old:endet_bei_NP___Abschnitt :p .
:early old:beginnt_bei_NP___Ast :p ; old:endet_bei_NP___Ast :q ; old:gueltig_bis___Ast "01.01.2010" .
:late ok:beginnt_bei_NP :q ; ok:endet_bei_NP :r ; ok:gueltig_von "2010-01-01+01:00"^^xsd:date .
:abroad ok:beginnt_bei_NP :s . :s owl:sameAs :r . :r owl:sameAs :s .
"""
SECTIONS = "VALUES ?s { :always :early :late }"


class History(Case):
    def ask(self, query, more=""):
        answer = self.run_program("query", query, self.write("data.ttl", DATA + more)).decode()
        return sorted(answer.replace("http://example.org/", "").split()[1:])

    def test_a_section_leads_into_those_of_its_time(self):
        for pattern, rows in {
            "?a o2r:leadsInto ?b": ["always,early", "late,abroad"],
            ":always o2r:leadsInto* ?b": ["always", "early"],
            "?a o2r:leadsInto :abroad": ["late"],
            ":abroad ^o2r:leadsInto+ ?a": ["late"],
            "?a o2r:leadsInto/ok:endet_bei_NP ?point": ["always,q"],
            "GRAPH ?g { ?a o2r:leadsInto :early }": ["data/,always"],
            "?a o2r:leadsInto :late": [],
        }.items():
            with self.subTest(pattern):
                self.assertEqual(self.ask(f"SELECT * {{ {pattern} }}"), rows)
                self.assertNotRegex(self.log, "warning|has no o2r:")

    def test_an_object_is_valid_on_its_first_and_its_last_day(self):
        for day, rows in {
            '"2009-12-31"^^xsd:date': ["always", "early"],
            '"2010-01-01"': ["always", "early", "late"],
            '"02.01.2010"': ["always", "late"],
            "NOW()": ["always", "late"],
        }.items():
            with self.subTest(day):
                self.assertEqual(self.ask(f"SELECT * {{ {SECTIONS} FILTER o2r:validOn(?s, {day}) }}"), rows)

    def test_what_is_no_day_gets_a_warning(self):
        self.assertEqual(self.ask(f"SELECT * {{ {SECTIONS} FILTER o2r:validOn(?s, 2010) }}"), [])
        self.assertIn('needs a day such as "2020-12-24", and not "2010"', self.warnings[0])
        query = f"SELECT * {{ {SECTIONS} FILTER o2r:validOn(?s, NOW()) }}"
        for more, rows in ((':always ok:gueltig_bis "soon" .', 2), (':early ok:gueltig_bis "2011-01-01" .', 3)):
            self.assertEqual(len(self.ask(query, more)), rows)
            self.assertRegex(self.warnings[0], "the gueltig_bis of .* is not one date")
