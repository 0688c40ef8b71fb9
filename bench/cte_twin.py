"""The CTE twin of a generated OKSTRA XML data set, laid out as the OKSTRA class library writes it: sorted by
entity, with three records for each vertex, and without the relation ends that the data does not use."""
import collections
import dataclasses
import itertools
import pathlib
import xml.etree.ElementTree as ElementTree
from typing import Iterator

XSD = "{http://www.w3.org/2001/XMLSchema}"
GML = "{http://www.opengis.net/gml/3.2}"
HREF = "{http://www.w3.org/1999/xlink}href"
TABLES = {"System_2D": "Koordinatenreferenzsystem_2D", "getrennt_verlaufende_Fahrbahn": "Zweig_der_Trennung"}
STRINGS = ("string", "date", "GUID", "Nullpunktkennung", "TK25_Blattnummer")


@dataclasses.dataclass
class Point:
    number: int
    coordinates: str = ""
    starts: list[str] = dataclasses.field(default_factory=list)
    ends: list[str] = dataclasses.field(default_factory=list)


def local(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def listed(items: list[str]) -> str:
    return f"({','.join(items)})" if items else "$"


def features(data: pathlib.Path) -> Iterator[ElementTree.Element]:
    for _, element in ElementTree.iterparse(data):
        if element.tag == GML + "featureMember":
            yield element[0]
            element.clear()


class Twin:
    def __init__(self, schema_folder: pathlib.Path, data: pathlib.Path):
        self.types = {
            node.attrib["name"]: list(node.iter(XSD + "element"))
            for path in sorted(schema_folder.glob("*.xsd"))
            for node in ElementTree.parse(path).getroot().findall(XSD + "complexType")
        }
        self.used = {(local(node), local(child)) for item in features(data) for node in item.iter() for child in node}
        self.counter = itertools.count(1)
        self.numbers: dict[str, int] = collections.defaultdict(self.counter.__next__)
        self.points: dict[str, Point] = {}
        self.keys: dict[tuple[str, str], str] = {}
        self.records: dict[str, list[str]] = collections.defaultdict(list)
        for feature in features(data):
            self.add_object(feature)
        for point in self.points.values():
            position = next(self.counter)
            self.records["PUNKT"].append(
                f"#{point.number} = PUNKT($,$,$,#{position},{listed(point.starts)},$,$,{listed(point.ends)});\n"
                f"#{position} = DIRECT_POSITION(({point.coordinates}),$);\n"
            )

    def add(self, entity: str, arguments: str, number: int = 0) -> str:
        number = number or next(self.counter)
        self.records[entity].append(f"#{number} = {entity}({arguments});\n")
        return f"#{number}"

    def point(self, name: str, coordinates: list[str]) -> Point:
        if name not in self.points:
            self.points[name] = Point(next(self.counter))
        self.points[name].coordinates = ",".join(coordinates) or self.points[name].coordinates
        return self.points[name]

    def held_point(self, holder: ElementTree.Element) -> Point:
        if HREF in holder.attrib:
            return self.point(holder.attrib[HREF][1:], [])
        return self.point(holder[0].attrib[GML + "id"], (holder[0][0].text or "").split())

    def add_line(self, curve: ElementTree.Element) -> str:
        numbers = curve.findtext(GML + "posList", "").split()
        name = curve.attrib[GML + "id"]
        points = [self.point(f"{name}/{i}", numbers[i : i + 2]) for i in range(0, len(numbers), 2)]
        points += [self.held_point(holder) for holder in curve.iter(GML + "pointProperty")]
        segments = [self.add("GERADES_LINIENELEMENT", "$") for _ in points[1:]]
        for segment, start, end in zip(segments, points, points[1:]):
            start.starts.append(segment)
            end.ends.append(segment)
        return self.add("LINIE", f"{listed(segments)},$")

    def value(self, element: ElementTree.Element, kind: str) -> str:
        text = element.text or ""
        if kind == "PointPropertyType":
            return f"#{self.held_point(element).number}"
        if kind.endswith("CurvePropertyType"):
            return self.add_line(element[0])
        if kind == "ObjectRefType":
            return f"#{self.numbers[element.attrib[HREF][1:]]}"
        if kind == "KeyValuePropertyType":
            table = TABLES.get(local(element), local(element)).upper()
            if (table, text) not in self.keys:
                self.keys[table, text] = self.add(table, f"'{text}',''")
            return self.keys[table, text]
        if len(element):
            return self.add_object(element[0])
        if kind in STRINGS:
            return "'" + "".join(c if c.isascii() else f"\\X\\{ord(c):02X}" for c in text) + "'"
        return text

    def add_object(self, element: ElementTree.Element) -> str:
        entity = local(element)
        children = collections.defaultdict(list)
        for child in element:
            children[local(child)].append(child)
        arguments = []
        for declaration in self.types[entity + "Type"]:
            name, kind = declaration.attrib["name"], declaration.attrib["type"].rpartition(":")[2]
            if kind != "ObjectRefType" or (entity, name) in self.used:
                values = [self.value(child, kind) for child in children.get(name, ())]
                arguments.append(values[0] if values and declaration.get("maxOccurs", "1") == "1" else listed(values))
        identifier = element.get(GML + "id")
        return self.add(entity.upper(), ",".join(arguments), self.numbers[identifier] if identifier else 0)

    def write(self, path: pathlib.Path) -> None:
        with open(path, "w") as output:
            output.write("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('OKSTRA 2.018'));\nENDSEC;\nDATA;\n")
            for entity in sorted(self.records):
                output.writelines(self.records[entity])
            output.write("ENDSEC;\nEND-ISO-10303-21;\n")
