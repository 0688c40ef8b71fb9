#!/usr/bin/env python3
"""Writes a made-up OKSTRA 2.018.2 data set to standard output. The same arguments give the same bytes.

network  COUNT sections, in roads of 50 that cross each other but share no junction
mesh     about COUNT sections that meet at junctions, with weight limits, lane counts, culverts and trees
survey   COUNT surveyed lines, with an id on every vertex, and the CRS named only at the very end
"""
import argparse
import cmath
import itertools
import random
import sys
from typing import Callable, TextIO

from generate_mesh import write_mesh
from okstra_xml import HEAD, TAIL, Document, Junction, Markup, Position, Section, length_of, nested

ROAD_LENGTH = 50  # sections
NUMBERS = 999  # of the roads of a class, and of the junctions on a map sheet
GAUSS_KRUEGER_4 = 734  # in the key table Koordinatenreferenzsystem_2D


class Wanderer:
    """Draws a road that bends gently at random. Its place and its direction are complex numbers."""

    def __init__(self, rng: random.Random):
        self.rng = rng
        self.place = complex(410_000 + rng.uniform(-90_000, 90_000), 5_690_000 + rng.uniform(-90_000, 90_000))
        self.direction = cmath.rect(1, rng.random() * cmath.tau)

    def next_course(self) -> list[Position]:
        places = [self.place]
        for _ in range(self.rng.randrange(5, 46)):
            self.direction *= cmath.rect(1, self.rng.gauss(0, 0.09))
            self.place += self.direction * (10 + 30 * self.rng.random())
            places.append(self.place)
        return [(place.real, place.imag) for place in places]


def write_network(document: Document, count: int, rng: random.Random) -> None:
    def add_junction(number: int, position: Position, section: int, metres: float) -> None:
        sheet, serial = divmod(number, NUMBERS)
        document.add_junction(Junction(number, position, 1000 + sheet % 9000, serial + 1, section, metres))

    for road, numbers in itertools.groupby(range(count), lambda number: number // ROAD_LENGTH):
        document.add_road(road, "B" if road % 2 else "A", road % NUMBERS + 1)
        wanderer = Wanderer(rng)
        for rank, number in enumerate(numbers, 1):
            # Each road has one junction more than it has sections.
            section = Section(number, road, rank, number + road, number + road + 1, wanderer.next_course())
            add_junction(section.start, section.course[0], number, 0)
            document.add_section(section)
        add_junction(section.end, section.course[-1], section.number, length_of(section.course))


def surveyed_curve(line: int, rng: random.Random) -> Markup:
    """Every fourth line starts at the first vertex of an earlier one, which it only refers to."""
    east, north = 4_470_000 + 20_000 * rng.random(), 5_730_000 + 20_000 * rng.random()
    height = rng.gauss(70, 8)
    vertices = []
    if line and line % 4 == 0:
        vertices.append(f'<gml:pointProperty xlink:href="#V.{rng.randrange(line)}.0"/>')
    for vertex in range(rng.randrange(4, 21)):
        east += 1 + 8 * rng.random()
        north += rng.gauss(0, 3)
        position = f'<gml:pos srsDimension="3">{east:.5f} {north:.5f} {height:.2f}</gml:pos>'
        vertices.append(
            f'<gml:pointProperty><gml:Point gml:id="V.{line}.{vertex}">{position}</gml:Point></gml:pointProperty>'
        )
    curve = "".join(f"\n          {vertex}" for vertex in vertices)
    for name in ("LineStringSegment", "segments", f'Curve gml:id="K.{line}"', "curveMember"):
        curve = f"<gml:{name}>{curve}</gml:{name.split()[0]}>"
    return Markup(f'<gml:MultiCurve gml:id="L.{line}">{curve}</gml:MultiCurve>')


def write_survey(document: Document, count: int, rng: random.Random) -> None:
    for line in range(count):
        # Such an object refers to a vertex that comes later in the file.
        if line % 10 == 5:
            vertex = Markup(attributes=f' xlink:href="#V.{line}.2"')
            document.add("allgemeines_Punktobjekt", line, Punktgeometrie=vertex, fachliche_Bedeutung="0435.F004")
        curve = surveyed_curve(line, rng)
        document.add("allgemeines_Linienobjekt", line, Liniengeometrie=curve, fachliche_Bedeutung="0481.0000")
    system = nested("Koordinatenreferenzsystem", System_2D=GAUSS_KRUEGER_4)
    document.add("Trasse", 0, Bezeichnung="Bestandsaufnahme", Koordinatenreferenzsystem=system)


KINDS: dict[str, Callable[[Document, int, random.Random], None]] = {
    "network": write_network,
    "mesh": write_mesh,
    "survey": write_survey,
}


def generate(output: TextIO, kind: str, count: int, seed: int = 1) -> None:
    output.write(HEAD)
    KINDS[kind](Document(output), count, random.Random(seed))
    output.write(TAIL)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("count", type=int, metavar="COUNT")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with open(sys.stdout.fileno(), "w", encoding="utf-8", closefd=False) as output:
        generate(output, arguments.kind, arguments.count, arguments.seed)


if __name__ == "__main__":
    main()
