"""A meshed road network with inventory: a distorted grid whose rows and columns are the roads.

Neighbouring roads count their stations in opposite directions, and a motorway has a section for each direction, so
there are many ways from one junction to another even along the stations. Minor roads have gaps. Weight limits, lane
counts, culverts and trees lie along the sections."""
import itertools
import math
import random

from okstra_xml import Document, Junction, Markup, Position, Section
from okstra_xml import length_of, measure, nested, point, reference, station

SOUTH_WEST = (380_000, 5_680_000)
SPACING = 600  # metres between junctions
SHEET_SIDE = 20  # junctions along the edge of a map sheet
ROAD_CLASSES = "ALKBKLKBKL"  # of ten roads side by side
GAP_SHARE = 0.1  # of the sections of minor roads
SECTIONS_PER_JUNCTION = 2 * (1 + 0.1 - 0.7 * GAP_SHARE)
WEIGHT_LIMITS = (7.5, 12, 16, 30)  # tonnes
MAXIMUM_WEIGHT = "04"  # in the key table Art_VES
TREE_GENERA = ("100", "110", "130", "160", "170")


def mesh_side(count: int) -> int:
    """The junctions along one edge of a mesh of about `count` sections."""
    return max(2, round(math.sqrt(count / SECTIONS_PER_JUNCTION) + 0.5))


def junction_name(number: int, side: int) -> tuple[int, int]:
    """Its map sheet, and its serial number there."""
    row, column = divmod(number, side)
    sheet = 3000 + 100 * (row // SHEET_SIDE) + column // SHEET_SIDE
    return sheet, 1 + SHEET_SIDE * (row % SHEET_SIDE) + column % SHEET_SIDE


class Mesh:
    def __init__(self, document: Document, count: int, rng: random.Random):
        self.document = document
        self.rng = rng
        self.side = mesh_side(count)
        self.positions = [self.place(number) for number in range(self.side**2)]
        self.written_junctions: set[int] = set()
        self.section_numbers = itertools.count()
        self.inventory_numbers = itertools.count()

    def place(self, junction: int) -> Position:
        row, column = divmod(junction, self.side)
        return (
            SOUTH_WEST[0] + SPACING * (column + self.rng.uniform(-0.3, 0.3)),
            SOUTH_WEST[1] + SPACING * (row + self.rng.uniform(-0.3, 0.3)),
        )

    def course(self, start: int, end: int) -> list[Position]:
        """A bow from one junction to the other."""
        (east, north), (last_east, last_north) = self.positions[start], self.positions[end]
        across, up = last_east - east, last_north - north
        steps = self.rng.randint(6, 30)
        bulge = self.rng.uniform(-0.2, 0.2)
        course = []
        for step in range(steps):
            along = step / steps
            aside = bulge * math.sin(math.pi * along)
            course.append((east + along * across - aside * up, north + along * up + aside * across))
        return [*course, (last_east, last_north)]

    def add_junction(self, number: int, section: int, metres: float) -> None:
        if number in self.written_junctions:
            return
        self.written_junctions.add(number)
        sheet, serial = junction_name(number, self.side)
        self.document.add_junction(Junction(number, self.positions[number], sheet, serial, section, metres))

    def add_stretch(self, section: Section, first_share: float, last_share: float) -> Markup:
        number, length = next(self.inventory_numbers), length_of(section.course)
        self.document.add(
            "Teilabschnitt",
            number,
            beginnt_bei_SP=station(section.number, first_share * length),
            endet_bei_SP=station(section.number, last_share * length),
            auf_Abschnitt_oder_Ast=reference("Abschnitt", section.number),
        )
        return reference("Teilabschnitt", number)

    def add_tree(self, section: Section) -> None:
        number = next(self.inventory_numbers)
        vertex = self.rng.randrange(len(section.course))
        east, north = section.course[vertex]
        position = (east + self.rng.uniform(-12, 12), north + self.rng.uniform(-12, 12))
        self.document.add(
            "Baum",
            number,
            Bestandsstatus=1,
            bei_Strassenpunkt=station(section.number, length_of(section.course[: vertex + 1])),
            Geometrie_Punktobjekt=point(f"Stamm.{number}", position),
            Baumgattung=self.rng.choice(TREE_GENERA),
            Baumhoehe=measure(self.rng.uniform(3, 30), "m"),
        )

    def add_inventory(self, section: Section, letter: str) -> None:
        add, rng = self.document.add, self.rng
        if letter in "AB":
            lanes = rng.randint(2, 3) if letter == "A" else 1
            add(
                "Anzahl_Fahrstreifen",
                section.number,
                hat_Strecke=self.add_stretch(section, 0, 1),
                Fahrstreifen_Gegenrichtung=0 if section.carriageway else lanes,
                Fahrstreifen_Richtung=lanes,
                Fahrstreifen_beide_Richtungen=0,
            )
        if letter != "A" and rng.random() < 0.08:
            add(
                "Verkehrseinschraenkung",
                section.number,
                hat_Strecke=self.add_stretch(section, 0.4, 0.6),
                Art=MAXIMUM_WEIGHT,
                Umfang_der_Einschraenkung=nested(
                    "Umfang_VES", Lastbeschraenkung=measure(rng.choice(WEIGHT_LIMITS), "t")
                ),
            )
        if rng.random() < 0.2:
            add(
                "Durchlass",
                section.number,
                bei_Strassenpunkt=station(section.number, rng.random() * length_of(section.course)),
                lichte_Weite=measure(rng.randrange(30, 200, 10), "cm", 0),
            )
        for _ in range(rng.choice((0, 0, 1, 2))):
            self.add_tree(section)

    def add_road(self, road: int, letter: str, junctions: range) -> None:
        self.document.add_road(road, letter, road + 1)
        for rank, (first, second) in enumerate(zip(junctions, junctions[1:]), 1):
            if letter in "LK" and self.rng.random() < GAP_SHARE:
                continue
            ways = [(first, second, 1), (second, first, 2)] if letter == "A" else [(first, second, 0)]
            for start, end, carriageway in ways:
                course = self.course(start, end)
                section = Section(next(self.section_numbers), road, rank, start, end, course, carriageway)
                self.document.add_section(section)
                self.add_junction(start, section.number, 0)
                self.add_junction(end, section.number, length_of(course))
                self.add_inventory(section, letter)


def write_mesh(document: Document, count: int, rng: random.Random) -> None:
    mesh = Mesh(document, count, rng)
    side = mesh.side
    for line in range(side):
        letter = ROAD_CLASSES[line % len(ROAD_CLASSES)]
        direction = -1 if line % 2 else 1
        mesh.add_road(2 * line, letter, range(line * side, (line + 1) * side)[::direction])
        mesh.add_road(2 * line + 1, letter, range(line, side * side, side)[::direction])
