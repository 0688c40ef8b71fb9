"""The same inventory lies in the same places in every OKSTRA version, whatever schema it is read with."""
from support.case import BASE, Case
from support.inventory import VERSIONS, Network, Writer, derived_items
from support.step import exchange

EXPRESS = """SCHEMA OKSTRA;
TYPE Kilometer = REAL; END_TYPE;
ENTITY Strassenpunkt; Station : %s; auf_Abschnitt_oder_Ast : STRING; END_ENTITY;
ENTITY Betriebskilometer; bei_Strassenpunkt : Strassenpunkt; END_ENTITY;
END_SCHEMA;"""


class EveryVersion(Case):
    def files(self, network):
        writers = {version: Writer(network, version) for version in VERSIONS}
        for version, writer in writers.items():
            self.write(f"{version}.xml", writer.document())
            self.write(f"{version}.xsd", writer.schema())

    def derive(self, version, *flags):
        return derived_items(self.convert(self.folder / f"{version}.xml", "--derive-geometry", *flags))

    def test_without_a_schema(self):
        for seed in range(3):
            network = Network(seed)
            self.files(network)
            graph = self.graph("convert", *(f"{v}.xml" for v in VERSIONS), "--base", BASE, "--derive-geometry")
            self.assertEqual(self.warnings, [])
            newest = derived_items(graph, "2018/")
            network.check(self, newest)
            for version in VERSIONS:
                self.assertEqual(derived_items(graph, f"{version}/"), newest, (seed, version))

    def test_with_its_own_schema_another_or_a_target(self):
        network = Network(3)
        self.files(network)
        newest = self.derive(2018)
        network.check(self, newest)
        for version in VERSIONS:
            self.assertEqual(self.derive(version, "-s", f"{version}.xsd"), newest, version)
            self.assertEqual(self.warnings, [])
        for version, other in ((1008, 1009), (1009, 1008), (1011, 1012), (1012, 1011)):
            self.assertEqual(self.derive(version, "-s", f"{other}.xsd"), newest, (version, other))
        self.assertEqual(self.derive(1008, "--target-schema", "2018.xsd"), newest)

    def test_cte_whose_places_are_records_of_their_own(self):
        network = Network(4)
        section = network.sections[1]
        for version, kind, station in ((1009, "REAL", 250), (1012, "REAL", 0.25), (1009, "Kilometer", 0.25)):
            records = f"#1=STRASSENPUNKT({station:.2f},'{section.symbol}');", "#2=BETRIEBSKILOMETER(#1);"
            self.write("items.cte", exchange(*records, schema=f"'OKSTRA {version / 1000}'"))
            self.write("net.xml", Writer(network, version).document())
            flags = "-s", self.write("okstra.exp", EXPRESS % kind), "--shared-ids", "--derive-geometry"
            graph = self.graph("convert", "items.cte", "net.xml", "--base", BASE, *flags)
            network.items = [("2", section, [(250, 0)], True)]
            network.check(self, {"2": graph.wkt(":items~2")})
        self.run_program("convert", "items.cte", "--derive-geometry")
        self.assertIn("no geometry can be derived from a STRASSENPUNKT", self.warnings[0])
