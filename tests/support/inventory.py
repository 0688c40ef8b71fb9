"""One random network with inventory, written as each OKSTRA version would, and where its objects lie."""
import math
import random
import xml.etree.ElementTree as ElementTree

from support import okstra_xsd
from support.wkt import points

VERSIONS = (1008, 1009, 1010, 1011, 1012, 1013, 1014, 1015, 2016, 2017, 2018)
GML = {False: "http://www.opengis.net/gml", True: "http://www.opengis.net/gml/3.2"}
OLD_DAYS, NEW_DAYS = ("1990-01-01", "2009-12-31"), ("2010-01-01", None)
DATA_TYPES = {"Strassenpunkt"}


def namespace(version):
    return "http://www.okstra.de/okstra/2.018.2" if version == 2018 else f"http://schema.okstra.de/{version}/okstra"


def length_of(line):
    return sum(map(math.dist, line, line[1:]))


class Section:
    """Its line runs in the direction of its stations, and is a little longer or shorter than it says."""

    def __init__(self, rng, name, ends, nodes, days):
        self.name, self.ends, self.days = name, ends, days
        (x0, y0), (x1, y1) = (nodes[end] for end in ends)
        bends = [(x0 + (x1 - x0) * i // 4, y0 + (y1 - y0) * i // 4 + rng.randint(-90, 90)) for i in (1, 2, 3)]
        self.line = [(x0, y0), *bends, (x1, y1)]
        self.length = round(length_of(self.line)) + rng.randint(-9, 9)
        self.drawn = self.line[:: rng.choice((1, -1))]
        self.symbol = "".join(f"4711{end:03}O" for end in ends)

    def place(self, station, offset):
        rest = station / self.length * length_of(self.line)
        for a, b in zip(self.line, self.line[1:]):
            step = math.dist(a, b)
            if rest < step:
                dx, dy = (b[0] - a[0]) / step, (b[1] - a[1]) / step
                return a[0] + dx * rest + dy * offset, a[1] + dy * rest - dx * offset
            rest -= step
        raise ValueError(station)


class Network:
    """A chain of sections, of which the first has an earlier version. `items` are (id, section, places, symbolic)."""

    def __init__(self, seed):
        self.seed = seed
        rng = random.Random(seed)
        self.nodes = {n: (500000 + 1500 * n, 5700000 + rng.randint(-400, 400)) for n in range(1, 5)}
        self.sections = [Section(rng, f"A{n}", (n, n + 1), self.nodes, NEW_DAYS) for n in range(1, 4)]
        self.sections.append(Section(rng, "A0", (1, 2), self.nodes, OLD_DAYS))
        self.items = []
        for number in range(24):
            section = self.sections[number % 4]
            stations = sorted(rng.sample(range(1, section.length), rng.choice((1, 2))))
            if number < 4:
                # So small a station lies on the section in either unit.
                stations[0] = 1
            places = [(station, rng.randint(-80, 80) / 10) for station in stations]
            self.items.append((f"I{number}", section, places, rng.random() < 0.3))

    def check(self, case, derived):
        """`derived` has the WKT of each object by its id."""
        for name, section, places, _ in self.items:
            found = points(derived[name])
            case.assertEqual(len(found) == 1, len(places) == 1, name)
            for point, place in zip((found[0], found[-1]), places):
                case.assertLess(math.dist(point, section.place(*place)), 0.001, name)


class Writer:
    """`types` gets the XSD type of each property that is used, by class."""

    def __init__(self, network, version):
        self.network, self.version = network, version
        self.rng = random.Random(f"{network.seed} {version}")
        self.is_new = version > 2000
        self.types = {} if self.is_new else {"OKSTRAObjektmenge": {"okstraObjekt": "gml:FeaturePropertyType"}}
        root, self.member = (
            ("gml:FeatureCollection", "gml:featureMember") if self.is_new else ("OKSTRAObjektmenge", "okstraObjekt")
        )
        prefixes = {"xmlns:gml": GML[self.is_new], "xmlns:xlink": "http://www.w3.org/1999/xlink"}
        self.root = ElementTree.Element(root, {"xmlns": namespace(version), "gml:id": "all", **prefixes})
        if version < 1012:
            header = ElementTree.SubElement(
                ElementTree.SubElement(self.root, "gml:metaDataProperty"), "OKSTRAMetaDaten"
            )
            self.value(header, "schema_identifiers", "string", f"OKSTRA {version / 1000:.3f}")
        ElementTree.SubElement(ElementTree.SubElement(self.root, "gml:boundedBy"), "gml:Null").text = "unknown"
        self.add_network()
        for item in network.items:
            self.add_item(*item)

    def feature(self, kind, name, days=(None, None)):
        element = ElementTree.SubElement(ElementTree.SubElement(self.root, self.member), kind, {"gml:id": name})
        for tag, day in zip(("gueltig_von", "gueltig_bis"), days):
            if day:
                self.value(element, tag, "date", day)
        return element

    def value(self, owner, name, kind, text=None, attributes=None):
        self.types.setdefault(owner.tag, {})[name] = kind
        element = ElementTree.SubElement(owner, name, attributes or {})
        element.text = text
        return element

    def nested(self, owner, name, kind):
        return ElementTree.SubElement(self.value(owner, name, f"o:{kind}PropertyType"), kind)

    def length(self, owner, name, metres, in_km=False):
        """1.x may leave the unit out."""
        unit = {"uom": "km" if in_km else "m"} if self.is_new or self.rng.random() < 0.3 else {}
        self.value(owner, name, "o:Kilometer" if in_km else "o:Meter", str(metres / 1000 if in_km else metres), unit)

    def refer(self, owner, name, kind, target=None, symbol=None):
        link = {"xlink:href": f"#{target}"} if target else {}
        self.value(owner, name, "o:ObjectRefType", symbol, {"Objektklasse": kind, **link})

    def geometry(self, owner, kind, positions):
        names = {"Point": ("dargestellt_von_Punkt", "Punktgeometrie")}
        name = names.get(kind, ("dargestellt_von_Linie", "Liniengeometrie"))[self.is_new]
        attributes = {"gml:id": owner.get("gml:id") + ".g", "srsName": "urn:adv:crs:ETRS89_UTM32"}
        shape = ElementTree.SubElement(self.value(owner, name, "gml:GeometryPropertyType"), f"gml:{kind}", attributes)
        for x, y in positions:
            ElementTree.SubElement(shape, "gml:pos").text = f"{x} {y}"

    def add_network(self):
        for number, position in self.network.nodes.items():
            junction, point = self.feature("Netzknoten", f"K{number}"), self.feature("Nullpunkt", f"N{number}")
            self.geometry(junction, "Point", [position])
            self.value(junction, "Numerierungsbezirk", "integer", "4711")
            self.value(junction, "Nummer", "integer", str(number))
            self.refer(junction, "hat_Nullpunkt", "Nullpunkt", f"N{number}")
            self.geometry(point, "Point", [position])
            self.value(point, "Zusatz", "string", "O")
            self.refer(point, "in_Netzknoten", "Netzknoten", f"K{number}")
        for section in self.network.sections:
            element = self.feature("Abschnitt", section.name, section.days)
            self.geometry(element, "LineString", section.drawn)
            self.length(element, "Laenge", section.length, in_km=self.version >= 1009)
            for name, end in zip(("beginnt_bei_NP", "endet_bei_NP"), section.ends):
                if self.rng.random() < 0.5:
                    self.refer(element, name, "Nullpunkt", f"N{end}")
                else:
                    self.refer(element, name, "Nullpunkt", symbol=f"4711{end:03}O")

    def on_section(self, owner, section, symbolic):
        """From 1.012 a reference may list all versions of its section."""
        if symbolic:
            self.refer(owner, "auf_Abschnitt_oder_Ast", "Abschnitt", symbol=section.symbol)
            return
        versions = [each for each in self.network.sections if each.ends == section.ends]
        for each in self.rng.sample(versions, len(versions)) if self.version >= 1012 else [section]:
            self.refer(owner, "auf_Abschnitt_oder_Ast", "Abschnitt", each.name)

    def road_point(self, owner, name, place, *reference):
        point = self.nested(owner, name, "Strassenpunkt")
        self.length(point, "Station", place[0], in_km=self.version >= 1012)
        self.length(point, "Abstand_zur_Bestandsachse", place[1])
        self.on_section(point, *reference)

    def add_item(self, name, section, places, symbolic):
        element = self.feature("Betriebskilometer" if len(places) == 1 else "Bahnigkeit", name, section.days)
        if len(places) == 1:
            self.road_point(element, "bei_Strassenpunkt", places[0], section, symbolic)
            return
        if self.version < 1012:
            stretch = self.nested(element, "hat_Teilabschnitt", "Teilabschnitt")
            for end, (station, offset) in zip(("beginnt", "endet"), places):
                self.length(stretch, f"{end}_bei_Station", station)
                self.length(stretch, f"{end}_mit_Abstand_zur_Bestandsachse", offset)
            self.on_section(stretch, section, symbolic)
            return
        self.refer(element, "hat_Strecke", "Teilabschnitt", f"{name}.T")
        # Only in 2.018 does a Teilabschnitt have dates of its own.
        stretch = self.feature("Teilabschnitt", f"{name}.T", section.days if self.version == 2018 else (None, None))
        for end, place in zip(("beginnt", "endet"), places):
            self.road_point(stretch, f"{end}_bei_SP", place, section, symbolic)
        self.on_section(stretch, section, symbolic)

    def document(self):
        return ElementTree.tostring(self.root, encoding="unicode").replace(f"<{self.member}>", f"\n<{self.member}>")

    def schema(self):
        """An XSD for just what the document uses."""
        data_types = DATA_TYPES | ({"Teilabschnitt"} if self.version < 1012 else set())
        classes = (
            (okstra_xsd.data_type if kind in data_types else okstra_xsd.feature)(kind, *map(" ".join, types.items()))
            for kind, types in self.types.items()
        )
        reference = (
            '<complexType name="ObjectRefType"><simpleContent><extension base="string">'
            '<attributeGroup ref="gml:AssociationAttributeGroup"/></extension></simpleContent></complexType>'
        )
        units = okstra_xsd.measure("Meter", "m"), okstra_xsd.measure("Kilometer", "km")
        return okstra_xsd.schema(reference, *units, *classes, namespace=namespace(self.version))


def derived_items(graph, folder=""):
    """The derived WKT of the inventory, by id."""
    start = f":{folder}I"
    return {
        owner[len(start) - 1 :]: graph.value(owner, "geo:hasDefaultGeometry", "geo:asWKT").text
        for owner in graph.subjects("geo:hasDefaultGeometry")
        if owner.startswith(start) and "." not in owner
    }
