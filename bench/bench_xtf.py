"""Converting INTERLIS transfers, against merely reading the XML."""
import pathlib
import random
import re
import uuid
from typing import Iterator

from bench_convert import against_xmllint
from harness import Bench

MODEL = """INTERLIS {version};
MODEL Network (en) AT "https://example.org/" VERSION "1" =
  DOMAIN
    !!@CRS=EPSG:2056
    Point = COORD 2460000.000 .. 2870000.000, 1045000.000 .. 1310000.000, ROTATION 2 -> 1;
  STRUCTURE Survey = Day: INTERLIS.XMLDate; Width: 0.00 .. 99.99 [INTERLIS.m]; END Survey;
  TOPIC Roads =
    CLASS Road =
      Name: MANDATORY TEXT*40;
      Kind: (main (national, cantonal), local);
      Surveys: BAG OF Survey;
      Axis: POLYLINE WITH (STRAIGHTS, ARCS) VERTEX Point;
    END Road;
    CLASS Sign = Number: 1 .. 999; Lit: BOOLEAN; Position: Point; END Sign;
    ASSOCIATION = Road -- {{1}} Road; Sign -- Sign; END;
  END Roads;
END Network.
"""
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
HEADS = {
    "2.3": f'{DECLARATION}<TRANSFER xmlns="http://www.interlis.ch/INTERLIS2.3">'
    '<HEADERSECTION VERSION="2.3" SENDER="bench"><MODELS><MODEL NAME="Network" VERSION="1" URI="https://example.org"/>'
    '</MODELS></HEADERSECTION><DATASECTION><Network.Roads BID="b">\n',
    "2.4": f'{DECLARATION}<ili:transfer xmlns="http://www.interlis.ch/xtf/2.4/Network" '
    'xmlns:ili="http://www.interlis.ch/xtf/2.4/INTERLIS" xmlns:geom="http://www.interlis.ch/geometry/1.0">'
    "<ili:headersection><ili:models><ili:model>Network</ili:model></ili:models></ili:headersection>"
    '<ili:datasection><Roads ili:bid="b">\n',
}
TAILS = {"2.3": "</Network.Roads></DATASECTION></TRANSFER>\n", "2.4": "</Roads></ili:datasection></ili:transfer>\n"}


def axes(x: float, y: float, letter: str = "C") -> str:
    return f"<{letter}1>{x:.3f}</{letter}1><{letter}2>{y:.3f}</{letter}2>"


def objects(count: int) -> Iterator[str]:
    """In 2.3. Half are roads of ten vertices, one in four with an arc, and half are signs that refer to them."""
    chance = random.Random(1)
    for number in range(count // 2):
        x, y = chance.uniform(2500000, 2800000), chance.uniform(1100000, 1300000)
        road, sign = (uuid.UUID(int=chance.getrandbits(128)) for _ in range(2))
        line = "".join(f"<COORD>{axes(x + 12 * i, y + chance.uniform(0, 5) * (i < 9))}</COORD>" for i in range(10))
        if number % 4 == 0:
            line += f"<ARC>{axes(x + 120, y)}{axes(x + 114, y + 0.5, 'A')}</ARC>"
        yield (
            f'<Network.Roads.Sign TID="{sign}"><Number>{number % 999 + 1}</Number><Lit>true</Lit>'
            f'<Position><COORD>{axes(x, y)}</COORD></Position><Road REF="{road}"/></Network.Roads.Sign>\n'
            f'<Network.Roads.Road TID="{road}"><Name>Strasse {number}</Name><Kind>main.cantonal</Kind>'
            "<Surveys><Network.Survey><Day>2024-05-17</Day><Width>6.50</Width></Network.Survey></Surveys>"
            f"<Axis><POLYLINE>{line}</POLYLINE></Axis></Network.Roads.Road>\n"
        )


def in_24(text: str) -> str:
    text = re.sub(r"Network\.(Roads\.)?", "", text).replace("TID=", "ili:tid=").replace("REF=", "ili:ref=")
    for tag in ("COORD", "POLYLINE", "ARC", "C1", "C2", "A1", "A2"):
        text = text.replace(f"{tag}>", f"geom:{tag.lower()}>")
    return text


def transfer(bench: Bench, version: str) -> pathlib.Path:
    """The model lies beside it."""
    path = bench.folder / f"xtf-{version}" / f"roads-{bench.size}.xtf"
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        (path.parent / "Network.ili").write_text(MODEL.format(version=version))
        with open(path.with_suffix(".part"), "w") as output:
            output.write(HEADS[version])
            output.writelines(in_24(text) if version == "2.4" else text for text in objects(bench.size * 2))
            output.write(TAILS[version])
        path.with_suffix(".part").rename(path)
    return path


def run(bench: Bench) -> None:
    for version in HEADS:
        against_xmllint(bench, f"INTERLIS {version}", transfer(bench, version), ["--strict"], "at most 2.0")
