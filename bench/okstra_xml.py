"""Writes OKSTRA 2.018.2 XML for the generators. The properties of an object must be given in the schema's order."""
import dataclasses
import math
from typing import Sequence, TextIO, Union

HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<gml:FeatureCollection xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink"
  xmlns:okstra="http://www.okstra.de/okstra/2.018.2" gml:id="Bestand">
"""
TAIL = "</gml:FeatureCollection>\n"
UTM32 = "urn:adv:crs:ETRS89_UTM32"
Position = tuple[float, float]


@dataclasses.dataclass
class Markup:
    """What a property's element has besides its name."""

    content: str = ""
    attributes: str = ""


Value = Union[str, int, Markup]


def element(name: str, value: Value) -> str:
    if not isinstance(value, Markup):
        return f"<okstra:{name}>{value}</okstra:{name}>"
    if not value.content:
        return f"<okstra:{name}{value.attributes}/>"
    return f"<okstra:{name}{value.attributes}>{value.content}</okstra:{name}>"


def reference(kind: str, number: int) -> Markup:
    return Markup(attributes=f' xlink:href="#{kind}.{number}" Objektklasse="{kind}"')


def measure(amount: float, unit: str, decimals: int = 1) -> Markup:
    return Markup(f"{amount:.{decimals}f}", f' uom="{unit}"')


def kilometres(metres: float) -> Markup:
    return measure(metres / 1000, "km", 3)


def nested(kind: str, **properties: Value) -> Markup:
    return Markup(element(kind, "".join(element(name, value) for name, value in properties.items())))


def station(section: int, metres: float) -> Markup:
    return nested("Strassenpunkt", Station=kilometres(metres), auf_Abschnitt_oder_Ast=reference("Abschnitt", section))


def geometry(kind: str, holder: str, name: str, positions: Sequence[Position]) -> Markup:
    numbers = " ".join(f"{east:.3f} {north:.3f}" for east, north in positions)
    return Markup(
        f'<gml:{kind} srsName="{UTM32}" gml:id="{name}">'
        f'<gml:{holder} srsDimension="2">{numbers}</gml:{holder}></gml:{kind}>'
    )


def point(name: str, position: Position) -> Markup:
    return geometry("Point", "pos", name, [position])


def length_of(course: Sequence[Position]) -> float:
    return sum(map(math.dist, course, course[1:]))


@dataclasses.dataclass
class Section:
    number: int
    road: int
    rank: int  # its place along the road, from 1
    start: int  # the numbers of its two junctions
    end: int
    course: list[Position]
    carriageway: int = 0  # 1 and 2 are the two directions of a divided road


@dataclasses.dataclass
class Junction:
    number: int
    position: Position
    sheet: int  # of the map; with the serial number, it makes the name by which road authorities know the junction
    serial: int
    section: int  # one that it lies on
    metres: float  # along that section


class Document:
    def __init__(self, output: TextIO):
        self.output = output

    def add(self, kind: str, number: int, **properties: Value) -> None:
        lines = "\n      ".join(element(name, value) for name, value in properties.items())
        self.output.write(
            f'  <gml:featureMember>\n    <okstra:{kind} gml:id="{kind}.{number}">\n      {lines}\n'
            f"    </okstra:{kind}>\n  </gml:featureMember>\n"
        )

    def add_road(self, number: int, letter: str, signed_number: int) -> None:
        name = nested("Strassenbezeichnung", Strassenklasse=letter, Strassennummer=signed_number)
        self.add("Strasse", number, hat_Strassenbezeichnung=name)

    def add_section(self, section: Section) -> None:
        number = section.number
        self.add(
            "Abschnitt",
            number,
            gueltig_von=f"{1980 + number * 7 % 40}-{1 + number % 12:02}-01",
            Liniengeometrie=geometry("LineString", "posList", f"Achse.{number}", section.course),
            Laenge=kilometres(length_of(section.course)),
            Abschnitts_Astnummer=f"{number:03}",
            Nummer_gehoert_zu_Strasse=reference("Strasse", section.road),
            endet_bei_NP=reference("Nullpunkt", section.end),
            beginnt_bei_NP=reference("Nullpunkt", section.start),
            Seitenarm=0,
            getrennt_verlaufende_Fahrbahn=section.carriageway,
            Abschnittsfolgenummer=section.rank * 10,
        )

    def add_junction(self, junction: Junction) -> None:
        """A Netzknoten with its central Nullpunkt and that point's place on a section. All three share a number."""
        number = junction.number
        self.add(
            "Netzknoten",
            number,
            Punktgeometrie=point(f"NK.{number}", junction.position),
            Numerierungsbezirk=junction.sheet,
            Nummer=junction.serial,
            Knotenname=f"Brück &amp; Alte Mühle {number}",
            hat_Nullpunkt=reference("Nullpunkt", number),
        )
        self.add(
            "Nullpunkt",
            number,
            Punktgeometrie=point(f"NP.{number}", junction.position),
            Zusatz="O",
            Nullpunktart=1,
            in_Netzknoten=reference("Netzknoten", number),
            hat_Nullpunktort=reference("Nullpunktort", number),
        )
        self.add(
            "Nullpunktort",
            number,
            bei_Strassenpunkt=station(junction.section, junction.metres),
            bei_Nullpunkt=reference("Nullpunkt", number),
        )
