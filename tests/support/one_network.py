"""One road network, written as OKSTRA 1.012, 2.018 and 2.022. Each document is valid against BASt's XSD.

                         4
                 Nord  /   \\  Umweg
    1 --- West --- 2 ---- Mitte ---- 3 --- Ost --- 5        Mitte takes only 30 tonnes
                    \\ Alt -- 6 -- Neu /                     Alt ends on the day on which Neu begins
"""

NAMESPACES = {
    "1.012": "http://schema.okstra.de/1012/okstra",
    "2.018": "http://www.okstra.de/okstra/2.018.2",
    "2.022": "http://www.okstra.de/okstra/2.022",
}
SRS = 'srsName="urn:adv:crs:ETRS89_UTM32"'
JUNCTIONS = {
    1: "412000 5760000",
    2: "412620 5760140",
    3: "413350 5760060",
    4: "412760 5760820",
    5: "413700 5759620",
    6: "413000 5759900",
}
# Class, number and letter.
ROADS = {"B901": ("B", 901, ""), "L42a": ("L", 42, "a")}
# Number, road, first and last junction, kilometres, and the period of validity.
SECTIONS = {
    "West": ("010", "B901", 1, 2, "0.638", {}),
    "Mitte": ("020", "B901", 2, 3, "0.747", {}),
    "Ost": ("030", "B901", 3, 5, "0.58", {"gueltig_von": "1990-05-01"}),
    "Nord": ("110", "L42a", 2, 4, "0.702", {}),
    "Umweg": ("120", "L42a", 4, 3, "0.975", {}),
    "Alt": ("210", "L42a", 2, 6, "0.25", {"gueltig_bis": "2010-01-01"}),
    "Neu": ("220", "L42a", 6, 3, "0.125", {"gueltig_von": "2010-01-01"}),
    "Rampe": ("031", "B901", 5, 5, "0.05", {}),
}


def element(name, *content, attributes=""):
    return f"<{name} {attributes}>{''.join(map(str, content))}</{name}>"


def values(**texts):
    return "".join(element(name, text) for name, text in texts.items() if text != "")


def measure(name, number, unit):
    return element(name, number, attributes=f'uom="{unit}"')


def feature(kind, name, *content):
    return element(kind, *content, attributes=f'gml:id="{name}"')


def reference(name, kind, target):
    return f'<{name} Objektklasse="{kind}" xlink:href="#{target}"/>'


def elsewhere(name, kind):
    """A mandatory relation that no query follows."""
    return f'<{name} Objektklasse="{kind}" xlink:href="http://example.org/elsewhere/{kind}"/>'


class Network:
    def __init__(self, version):
        self.version = version
        self.is_old = version.startswith("1.")

    def pick(self, old, new):
        return old if self.is_old else new

    def key(self, name, table, code):
        return element(name, self.pick(element(table, element("Kennung", code)), code))

    def point(self, name, position):
        geometry = element("gml:Point", element("gml:pos", position), attributes=f'gml:id="{name}.g" {SRS}')
        return element(self.pick("dargestellt_von_Punkt", "Punktgeometrie"), geometry)

    def line(self, relation, name, *positions):
        course = element("gml:posList", " ".join(positions))
        return element(relation, element("gml:LineString", course, attributes=f'gml:id="{name}.g" {SRS}'))

    def station(self, name, section, kilometres):
        place = measure("Station", kilometres, "km"), reference("auf_Abschnitt_oder_Ast", "Abschnitt", section)
        return element(name, element("Strassenpunkt", *place))

    def roads(self):
        for name, (letter, number, suffix) in ROADS.items():
            road_class = self.key("Strassenklasse", "Strassenklasse", letter)
            if self.is_old and letter == "B":
                road_class = '<Strassenklasse xlink:href="#Strassenklasse.B"/>'
            sign = element("Strassenbezeichnung", road_class, values(Strassennummer=number, Zusatzbuchstabe=suffix))
            yield feature("Strasse", name, element("hat_Strassenbezeichnung", sign))

    def junctions(self):
        for number, position in JUNCTIONS.items():
            junction, point, place = f"NK{number}", f"NP{number}", f"Ort{number}"
            yield feature(
                "Netzknoten",
                junction,
                self.point(junction, position),
                values(Numerierungsbezirk=4011, Nummer=f"{number:03}"),
                self.pick("", reference("hat_Nullpunkt", "Nullpunkt", point)),
            )
            yield feature(
                "Nullpunkt",
                point,
                self.point(point, position),
                values(Zusatz="O"),
                self.key("Nullpunktart", "Nullpunktart", 1),
                reference("in_Netzknoten", "Netzknoten", junction),
                self.pick("", reference("hat_Nullpunktort", "Nullpunktort", place)),
            )
            section, kilometres = next(
                (name, 0 if first == number else length)
                for name, (_, _, first, last, length, _) in SECTIONS.items()
                if number in (first, last)
            )
            yield feature(
                self.pick("Nullpunktsort", "Nullpunktort"),
                place,
                self.station("bei_Strassenpunkt", section, kilometres),
                reference("bei_Nullpunkt", "Nullpunkt", point),
            )

    def sections(self):
        for name, (number, road, first, last, kilometres, period) in SECTIONS.items():
            is_ramp = first == last
            bend = ["413720 5759600"] if is_ramp else []
            start = reference("beginnt_bei_NP", "Nullpunkt", f"NP{first}")
            end = reference("endet_bei_NP", "Nullpunkt", f"NP{last}")
            if self.is_old:
                relations = [start, end, reference("gehoert_zu_Strasse", "Strasse", road)]
            else:
                relations = [reference("Nummer_gehoert_zu_Strasse", "Strasse", road), end, start]
            if is_ramp:
                rest = self.pick(self.key("Funktion", "Funktion_des_Astes", "01"), "")
            else:
                rest = self.pick("", values(Seitenarm=0, getrennt_verlaufende_Fahrbahn=0, Abschnittsfolgenummer=1))
            course = JUNCTIONS[first], *bend, JUNCTIONS[last]
            yield feature(
                "Ast" if is_ramp else "Abschnitt",
                name,
                values(**period),
                self.line(self.pick("dargestellt_von_Linie", "Liniengeometrie"), name, *course),
                measure("Laenge", kilometres, "km"),
                values(Abschnitts_Astnummer=number),
                *relations,
                rest,
            )

    def stretches(self):
        for section in ("West", "Mitte", "Ost"):
            yield feature(
                "Teilabschnitt",
                f"Teil{section}",
                self.station("beginnt_bei_SP", section, "0.1"),
                self.station("endet_bei_SP", section, "0.2"),
                reference("auf_Abschnitt_oder_Ast", "Abschnitt", section),
            )
        along = self.pick("entlang_Teilabschnitt", "entlang_Streckenkomponente")
        yield feature("Strecke", "Bruecke", reference(along, "Teilabschnitt", "TeilMitte"))

    def limits(self):
        """The one on Ost has been lifted."""
        for name, tonnes, stretch, period in (
            ("Last", 30, reference("hat_Strecke", "Strecke", "Bruecke"), ""),
            ("Sperre", 7.5, reference("hat_Strecke", "Teilabschnitt", "TeilOst"), values(gueltig_bis="2001-01-31")),
        ):
            yield feature(
                "Verkehrseinschraenkung",
                name,
                self.pick(stretch + period, period + stretch),
                self.key("Art", "Art_VES", "04"),
                self.key("Verkehrsteilnehmergruppe", "Verkehrsteilnehmergruppe", "01"),
                element("Umfang_der_Einschraenkung", element("Umfang_VES", measure("Lastbeschraenkung", tonnes, "t"))),
            )

    def survey(self):
        for section, depth in (("West", "4.1"), ("Ost", "2.5")):
            lane = (
                self.key("hat_Verkehrsrichtung", "Verkehrsrichtung", "R")
                + elsewhere("gilt_fuer_Querschnittstreifen", "Querschnittstreifen")
                + elsewhere("gilt_fuer_Fahrstreifen", "Fahrstreifen_Nummer")
            )
            yield feature(
                "ZEB_Objekt",
                f"Messung{section}",
                reference("hat_Strecke", "Teilabschnitt", f"Teil{section}"),
                self.pick(lane, ""),
                elsewhere("von_ZEB_Projekt", "ZEB_Projekt"),
                self.pick(elsewhere("hat_Art_des_ZEB_Objektes", "Art_des_ZEB_Objektes"), ""),
            )
            surveyed = reference("von_ZEB_Objekt", "ZEB_Objekt", f"Messung{section}")
            parameter = reference("von_ZEB_Parameter", "ZEB_Parameter", "Rinne")
            yield feature(
                self.pick("Wert_einer_Zustandsgroesse", "ZEB_Parameterwert"),
                f"Wert{section}",
                values(Wert=depth),
                self.pick(surveyed + parameter, parameter + surveyed),
                elsewhere("von_ZEB_Ereignis", "ZEB_Ereignis"),
            )
        yield feature(
            "ZEB_Parameter",
            "Rinne",
            values(Parametergroesse="Spurrinnentiefe"),
            self.key("Art_ZEB_Parameter", "Art_ZEB_Parameter", "1"),
            self.key("Art_ZEB_Methode", "Art_ZEB_Methode", "1"),
            elsewhere("hat_ZEB_Dokument", "ZEB_Dokument"),
        )

    def axis(self):
        """Its second element has a station that comes first if it is taken for text."""
        names = {900: "Gerade1", 1000: "Gerade2"}
        yield feature(
            "Achse",
            "Umgehung",
            self.pick(
                values(Bezeichnung="A 100", fachliche_Bedeutung="0"),
                values(Bestandsstatus=1, Bezeichnung="A 100", Art_Achse=1),
            ),
            *(reference("hat_Achselement", "Achselement", name) for name in names.values()),
            self.pick("", elsewhere("gehoert_zu_Trasse", "Trasse")),
        )
        for station, name in names.items():
            start = reference("beginnt_bei_Achshauptpunkt", "Achshauptpunkt", f"P{station}")
            end = reference("endet_bei_Achshauptpunkt", "Achshauptpunkt", f"P{station + 100}")
            yield feature(
                "Achselement",
                name,
                self.pick(values(fachliche_Bedeutung="0"), ""),
                self.key("Elementtyp", "Achselementtyp", 1),
                measure("Anfangsstation_rechnerisch", station, "m"),
                self.pick(measure("Verwaltungsstation_Betriebskm", 0, "km"), ""),
                measure("Laenge", 100, "m"),
                measure("Richtung", 0, "rad"),
                values(Parameter=0),
                measure("Radius_zu_Beginn", 0, "m"),
                measure("Radius_am_Ende", 0, "m"),
                self.pick(start + end, reference("gehoert_zu_Achse", "Achse", "Umgehung") + end + start),
            )
        for station in (900, 1000, 1100):
            yield feature("Achshauptpunkt", f"P{station}", self.point(f"P{station}", f"415000 {5760000 + station}"))

    def document(self):
        parts = self.roads, self.junctions, self.sections, self.stretches, self.limits, self.survey, self.axis
        members = "".join(element("gml:featureMember", member) + "\n" for part in parts for member in part())
        namespaces = (
            f'xmlns="{NAMESPACES[self.version]}" xmlns:gml="http://www.opengis.net/gml{self.pick("", "/3.2")}" '
            'xmlns:xlink="http://www.w3.org/1999/xlink"'
        )
        if not self.is_old:
            return element("gml:FeatureCollection", "\n", members, attributes=f'gml:id="Netz" {namespaces}')
        entry = element(
            "Strassenklasse", values(Langtext="Bundesstraße", Kennung="B"), attributes='id="Strassenklasse.B"'
        )
        bounds = element("gml:boundedBy", element("gml:Null", "unknown"))
        return element(
            "OKSTRAObjektmenge", bounds, "\n", members, element("okstraKeyValue", entry), attributes=namespaces
        )
