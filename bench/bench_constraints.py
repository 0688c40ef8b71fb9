"""Validating INTERLIS parcels with UNIQUE, AREA and other constraints, against the same with a tenth of them."""
import math
import pathlib
import random
from typing import Iterator

from bench_xtf import HEADS, TAILS, axes
from harness import PROGRAM, Bench, Command

GROWTH = 10
SIDE = 20  # of a parcel, in metres
PARCELS_PER_OWNER = 10
MODEL = """INTERLIS 2.3;
MODEL Network (en) AT "https://example.org/" VERSION "1" =
  DOMAIN
    !!@CRS=EPSG:2056
    Point = COORD 2460000.000 .. 2870000.000, 1045000.000 .. 1310000.000, ROTATION 2 -> 1;
  TOPIC Roads =
    CLASS Owner = Name: MANDATORY TEXT*40; Public: MANDATORY BOOLEAN; UNIQUE Name; END Owner;
    CLASS Parcel =
      District: MANDATORY 1 .. 9;
      Number: MANDATORY 1 .. 99999999;
      Kind: MANDATORY (road, other);
      Shape: MANDATORY {shape} WITH (STRAIGHTS, ARCS) VERTEX Point WITHOUT OVERLAPS > 0.002;
      UNIQUE District, Number;
    END Parcel;
    ASSOCIATION = Owner -- {{1}} Owner; Parcel -- Parcel; END;
    CONSTRAINTS OF Parcel = {more} END;
  END Roads;
END Network.
"""
MODELS = {
    "UNIQUE and AREA": MODEL.format(shape="AREA", more=""),
    "UNIQUE, areAreas and paths": MODEL.format(
        shape="SURFACE",
        more="""SET CONSTRAINT INTERLIS.areAreas(ALL, UNDEFINED, >> Shape);
        MANDATORY CONSTRAINT Number >= District OR Kind == #other;
        MANDATORY CONSTRAINT Kind != #road OR Owner->Public;
        EXISTENCE CONSTRAINT District REQUIRED IN Parcel: Number;""",
    ),
}


def corner(column: int, row: int) -> tuple[float, float]:
    """A point of the grid, moved a little. The four parcels around it get the same one."""
    chance = random.Random(column * 100003 + row)
    return 2500000 + SIDE * column + chance.uniform(-3, 3), 1100000 + SIDE * row + chance.uniform(-3, 3)


def edge(start: tuple[int, int], end: tuple[int, int]) -> str:
    """Every fourth edge that runs north or south is an arc."""
    (x0, y0), (x1, y1) = corner(*start), corner(*end)
    if start[0] != end[0] or start[0] % 4:
        return f"<COORD>{axes(x1, y1)}</COORD>"
    return f"<ARC>{axes(x1, y1)}{axes((x0 + x1) / 2 + 0.3, (y0 + y1) / 2, 'A')}</ARC>"


def objects(count: int) -> Iterator[str]:
    """Parcels that tile a square, and their owners. All is valid."""
    width = math.isqrt(count)
    for number in range(count):
        owner = number // PARCELS_PER_OWNER
        if number % PARCELS_PER_OWNER == 0:
            values = f"<Name>O {owner}</Name><Public>true</Public>"
            yield f'<Network.Roads.Owner TID="o{owner}">{values}</Network.Roads.Owner>\n'
        row, column = divmod(number, width)
        ring = [(column, row), (column + 1, row), (column + 1, row + 1), (column, row + 1), (column, row)]
        line = f"<COORD>{axes(*corner(column, row))}</COORD>" + "".join(map(edge, ring, ring[1:]))
        yield (
            f'<Network.Roads.Parcel TID="p{number}"><District>{number % 9 + 1}</District>'
            f"<Number>{number // 9 + 1}</Number><Kind>{'road' if number > 99 and number % 5 == 0 else 'other'}</Kind>"
            f"<Shape><SURFACE><BOUNDARY><POLYLINE>{line}</POLYLINE></BOUNDARY></SURFACE></Shape>"
            f'<Owner REF="o{owner}"/></Network.Roads.Parcel>\n'
        )


def transfer(bench: Bench, count: int) -> pathlib.Path:
    path = bench.folder / f"parcels-{count}.xtf"
    if not path.exists():
        with open(path.with_suffix(".part"), "w") as output:
            output.write(HEADS["2.3"])
            output.writelines(objects(count))
            output.write(TAILS["2.3"])
        path.with_suffix(".part").rename(path)
    return path


def run(bench: Bench) -> None:
    small, large = transfer(bench, bench.size // GROWTH), transfer(bench, bench.size)
    model = bench.folder / "parcels" / "Network.ili"
    model.parent.mkdir(exist_ok=True)
    for name, text in MODELS.items():
        model.write_text(text)
        command: Command = [PROGRAM, "validate", "-q", "-s", model]
        peer, ours = bench.medians([*command, small], [*command, large])
        bench.report(name, ours, f"1/{GROWTH} of it", peer, "at most 13")
