"""The ready queries give the same answers in each version, with BASt's XSDs and with okstraOWL."""
import subprocess

from support.case import CORPUS
from support.one_network import NAMESPACES, Network
from support.ready_case import NEEDS_ONTOLOGY, ReadyCase

# The corpus has no XSD of 2.022.
XSDS = {"1.012": "1.012", "2.018": "2.018.2", "2.022": "2.018.2"}
OWL = CORPUS / "okstra/okstraowl-2017.ttl"


def xsd_of(version):
    return CORPUS / "okstra/xsd" / XSDS[version] / "okstra.xsd"


WITH_XSD = [(version, ["-s", xsd_of(version)]) for version in NAMESPACES]
WITH_OWL = [(version, [*schema, "-s", OWL]) for version, schema in WITH_XSD]


class ReadyVersions(ReadyCase):
    def test_the_network_is_valid(self):
        for version in NAMESPACES:
            text = Network(version).document().replace(NAMESPACES["2.022"], NAMESPACES["2.018"])
            command = ["xmllint", "--noout", "--nonet", "--quiet", "--schema", xsd_of(version)]
            subprocess.run([*command, self.write("netz.xml", text)], check=True)

    def test_on_files(self):
        self.check_files(WITH_XSD + WITH_OWL)

    def test_on_a_store(self):
        self.check_embedded_store(WITH_OWL)

    def test_on_virtuoso(self):
        self.check_virtuoso(WITH_XSD[:1] + WITH_OWL[1:])

    def test_on_portable_data(self):
        # Oxigraph takes minutes to search the whole ontology.
        self.check_portable_data(WITH_XSD, without=[NEEDS_ONTOLOGY])
