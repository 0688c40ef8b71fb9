"""The browser on real data under the real model of a neighbouring version."""
import html
import re

from support.case import CORPUS
from support.served import Served

OKSTRA = CORPUS / "okstra"


class Serve(Served):
    def test_markup_in_a_value_stays_text(self):
        model = ["-s", OKSTRA / "xsd/2.018.2", "-s", OKSTRA / "okstraowl-2017.ttl"]
        self.serve(OKSTRA / "instances/beispiel.xml", *model)
        hits = self.fetch("/search", "text/html", q="<br>").body.decode()
        address = re.search(r'<td><a href="([^"]*example\.org[^"]*)"', hits)[1]
        page = self.fetch(html.unescape(address), "text/html").body.decode()
        self.assertIn("&lt;br&gt;", page)
        self.assertNotIn("<br>", hits + page)
        self.assertIn(">Baumgattung<", self.fetch("/resource", "text/html", iri="okstra:Baum").body.decode())
