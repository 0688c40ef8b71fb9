"""The pages, as headless Chromium shows them."""
import re

from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT
from support.served import Served

MODEL = [EXAMPLE_SCHEMA, ROOT / "examples/model.xmi"]
MARKUP = "<br> & </textarea><script>alert(1)</script>\"'"


class Pages(Served):
    def test_a_walk_through_the_example(self):
        note = self.write("note.ttl", f"<http://example.org/netz/Baum.1> <urn:note> '''{MARKUP} ''' .")
        self.serve(EXAMPLE, note, "-s", MODEL[0], "-s", MODEL[1])
        query = f"SELECT ?s {{ ?s a okstra:Baum }} # {MARKUP}"
        steps = {
            "classes": [["open", self.url], ["read", "#classes tr"]],
            "sections": [["follow", "#classes a[href$='%23Abschnitt']"], ["read", "#objects td:first-child"]],
            "parents": [["read", ".chips a"]],
            "properties": [["read", "#properties tr"]],
            "values": [["follow", "#objects td a"], ["read", "#values tr"]],
            "view": [["read", ".map svg", "viewBox"]],
            "zoomed": [["click", ".zoom button"], ["read", ".map svg", "viewBox"]],
            "referrers": [["follow", "#values a[href$='Nullpunkt.2']"], ["read", "#referrers td a"]],
            "hits": [["search", "muehlenstrasse"], ["read", "#hits td:first-child a"]],
            "searched": [["search", MARKUP], ["read", "h1"]],
            "texts": [["follow", "#hits a"], ["read", "#values .text"]],
            "elements": [["open", self.url + "Achse.1"], ["read", "#values a[href*='netz/Achselement']"]],
            "drawn": [
                ["open", self.url + "query"],
                ["follow", "#ready a[href$=sections]"],
                ["read", "path.focus", "d"],
            ],
            "typed": [["fill", "textarea", query], ["follow", ".run"], ["read", "textarea"]],
            "source": [["read", ".downloads input", "value"]],
            "trees": [["read", "path.focus.point", "d"]],
            "tree": [["aim", "path.focus"], ["read", ".kind"]],
            "refusal": [["open", self.url + "query?query=SELECT+*+{+?s+}"], ["read", ".message"]],
        }
        seen = dict(zip(steps, self.browse(*(step for group in steps.values() for step in group))))
        self.assertIn("Nullpunkt\t6", seen["classes"])
        self.assertEqual(seen["sections"], [f"Abschnitt.{n}" for n in (1, 2, 3, 4)])
        self.assertIn("Abschnitt oder Ast", seen["parents"])
        self.assertIn("Laenge\tdouble km\t1\tDie Länge entlang der Achse.", seen["properties"])
        self.assertIn(["Laenge", "0.638", "km"], [row.split() for row in seen["values"]])
        self.assertAlmostEqual(float(seen["view"][0].split()[2]) / float(seen["zoomed"][0].split()[2]), 2, 3)
        self.assertLessEqual({"Abschnitt.1", "Abschnitt.2", "Abschnitt.4", "Ast.1"}, set(seen["referrers"]))
        self.assertEqual(seen["hits"], ["Strasse.1"])
        self.assertEqual(seen["searched"], [MARKUP])
        self.assertIn(MARKUP + " ", seen["texts"])
        self.assertEqual(seen["elements"], [f"Achselement.{n}" for n in (1, 2, 3)])
        self.assertEqual((len(seen["drawn"]), len(seen["trees"]), len(seen["typed"])), (5, 1, 1))
        self.assertEqual((seen["source"], seen["tree"]), ([query], ["Baum"]))
        self.assertIn("line 1: column 15: expected", seen["refusal"][0])

    def test_the_static_site(self):
        self.refused("ontology", *MODEL, "-f", "html", status=2)
        self.run_program("ontology", *MODEL, "-f", "html", "-o", "site")
        site = self.folder / "site"
        for page in site.glob("*.html"):
            for target in re.findall(r'(?:href|src|action)="([^"]*)"', page.read_text()):
                self.assertTrue((site / target).is_file(), f"{page.name}: {target}")
        documentation, hits, values = self.browse(
            ["open", (site / "index.html").as_uri()],
            ["follow", ".tree a[href^='Baum-']"],
            ["read", ".documentation"],
            ["search", "laubb"],
            ["read", "#hits tr"],
            ["follow", "#hits a"],
            ["read", "#objects tr"],
        )
        self.assertEqual(documentation, ["Ein einzelner Baum am Straßenrand."])
        self.assertEqual(hits, ["Laubbaum\tvalue of Baumgattung"])
        self.assertIn("030\tLaubbaum", values)
