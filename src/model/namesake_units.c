/* The table of measures whose unit depends on their class. It comes from a comparison of the classes in the
 * XSDs of 1.012, 1.015 and 2.018 and in okstraOWL. */
#include "model/namesake_units.h"

#include "base/memory.h"

typedef struct NamesakeUnit {
    const char *property;
    const char *unit;
    const char *classes; /* with spaces between them */
} NamesakeUnit;

static const NamesakeUnit namesakes[] = {
    {"Abstand_zum_vorausfahrenden_FZ", "cm", "Einzelfahrzeugdatenerfassung"},
    {"Abstand_zum_vorausfahrenden_FZ", "m", "Einzelfahrzeugdaten"},
    {"Breite", "cm", "Heckenabschnitt Mauerabschnitt Schild"},
    {"Breite", "m",
     "BR_Punkt Befestigte_Flaeche_ARV Berme_an_Tierwechsel Bruecke Flaeche_ARV Lage_der_Knicklinie "
     "Unbefestigte_Flaeche_ARV Verkehrszeichentraeger sonstiges_Bauwerk"},
    {"Dicke", "mm", "Aufstellvorrichtung_VZT Baustoff_Bauwerk"},
    {"Dicke", "cm", "Abdichtungen Aufbauschicht Leistungsbeschreibung"},
    {"Dicke", "m", "Geokunststoff"},
    {"Durchmesser", "mm", "Aufstellvorrichtung_Schild Aufstellvorrichtung_VZT Leitungen_an_Bauwerken"},
    {"Durchmesser", "cm", "Entwaesserung_Summe Wassereinleitungsstrecke"},
    {"Durchmesser", "m", "Leitung Leitung_Bauwerk"},
    {"Durchschlagverhalten", "mm", "Baustoff_Bauwerk"},
    {"Durchschlagverhalten", "m", "Geokunststoff"},
    {"durchschn_Boeschungsneigung", "%", "anderes_Bauwerk"},
    {"durchschn_Boeschungsneigung", "Eins_zu_N", "Laermschutzwall"},
    {"Fahrzeuglaenge", "cm", "Einzelfahrzeugdatenerfassung"},
    {"Fahrzeuglaenge", "m", "Einzelfahrzeugdaten"},
    {"Flaeche", "m²",
     "Befestigte_Flaeche_ARV Flaeche_ARV Flurstueck Laermschutzbauwerk Menge_mit_Dimension "
     "Oberflaechenschutzsystem Reaktionsharzgeb_Duennbelaege Unbefestigte_Flaeche_ARV sonstiges_Bauwerk"},
    {"Flaeche", "ha", "Schutzgebiet"},
    {"Gesamtgewicht", "kg", "fahrzeugbezogene_Achslastdaten"},
    {"Gesamtgewicht", "t", "Brueckenseile_und_kabel Einzelfahrzeugdaten"},
    {"Hoehe", "cm", "Schild"},
    {"Hoehe", "m",
     "Aufstellvorrichtung_Schild Aufstellvorrichtung_VZT Geschoss Grad_Koor Heckenabschnitt Hoehenpunkt "
     "Hor_Koor LS_Koor Mauerabschnitt QP_Punkt Segment_Punkt Verkehrszeichentraeger Zaun sonstiges_Bauwerk"},
    {"Kreuzungswinkel", "rad", "Bauwerkseinzelheiten Wasserstrasse"},
    {"Kreuzungswinkel", "gon", "Info_Wasserstrasse"},
    {"Kurzzeitfestigkeit_laengs", "kN/m", "Baustoff_Bauwerk"},
    {"Kurzzeitfestigkeit_laengs", "N/m", "Geokunststoff"},
    {"Kurzzeitfestigkeit_quer", "kN/m", "Baustoff_Bauwerk"},
    {"Kurzzeitfestigkeit_quer", "N/m", "Geokunststoff"},
    {"Laenge", "m",
     "Achselement Baum Baumassnahme_Oekologie Befestigte_Flaeche_ARV Berme_an_Tierwechsel Bewuchs Biotop "
     "Flaeche_ARV Gebuesch Heckenabschnitt Menge_mit_Dimension Projekt_Strassenbau Strassenelement "
     "Unbefestigte_Flaeche_ARV"},
    {"Laenge", "km", "AKVS_Projekt AOA_Teilabschnitt_einfuegen AOA_anlegen Abschnitt Abschnitt_oder_Ast Ast"},
    {"Leitungsdurchmesser", "mm", "Ausstattung"},
    {"Leitungsdurchmesser", "m", "Entwaesserung"},
    {"lichte_Weite", "cm", "Durchlass"},
    {"lichte_Weite", "m", "Bauwerkseinzelheiten"},
    {"Maschenweite", "mm", "Baustoff_Bauwerk"},
    {"Maschenweite", "m", "Geokunststoff"},
    {"Pruefwert", "°C", "Erweichungspunkt_RuK"},
    {"Pruefwert", "MPa", "Haftzugfestigkeit"},
    {"Pruefwert", "J/cm²", "Kraftduktilitaet"},
    {"Pruefwert", "kN", "Schichtenverbund_Scherkraft"},
    {"Schichtdicke", "mm", "Bauwerksbelaege"},
    {"Schichtdicke", "cm", "Fertige_Schicht"},
    {"Schlaglaenge", "mm", "Brueckenseile_und_kabel"},
    {"Schlaglaenge", "m", "Verfahren_Brueckenseil_Kabel"},
    {"Schutzwirksamkeit", "kN/m²", "Baustoff_Bauwerk"},
    {"Schutzwirksamkeit", "N/m²", "Geokunststoff"},
    {"Seildurchmesser", "mm", "Brueckenseile_und_kabel"},
    {"Seildurchmesser", "m", "Verfahren_Brueckenseil_Kabel"},
    {"Soll_Unten", "°C", "Erweichungspunkt_RuK"},
    {"Soll_Unten", "kN", "Schichtenverbund_Scherkraft"},
    {"Standardabweichung", "cm", "Erfassungsqualitaet"},
    {"Standardabweichung", "km/h", "aggregierte_Werte"},
    {"Station", "m",
     "BR_Punkt Grad_Koor HB_Neigung HB_Punkt HZ_Punkt Hor_Koor LS_Koor QN_Punkt Querprofil SW_Koor "
     "Strassenelementpunkt V_Koor"},
    {"Station", "km",
     "AOA_Teilabschnitt_einfuegen AOA_spalten NPO_anlegen NPO_loeschen Nullpunktsort Strassenpunkt"},
    {"Ueberladung", "kg", "Ueberladung"},
    {"Ueberladung", "t", "Einzelfahrzeugdaten achsbezogene_Daten"},
    {"Unzulaessige_Abweichung", "MPa", "Haftzugfestigkeit"},
    {"Unzulaessige_Abweichung", "kN", "Schichtenverbund_Scherkraft"},
    {"Verformungsmodul", "N/mm²", "Brueckenseile_und_kabel"},
    {"Verformungsmodul", "N/m²", "Verfahren_Brueckenseil_Kabel"},
    {"Wert", "%", "Kostenbeteiligung"},
    {"Wert", "1/(kma)", "Unfalldichte"},
    {"Wert", "1/km", "Unfallrate"},
    {"Winkel", "rad", "Menge_mit_Dimension"},
    {"Winkel", "°", "PCV"},
};

bool namesakes_differ_in_unit(Text property_name)
{
    for (size_t i = 0; i < COUNT_OF(namesakes); i++)
        if (text_is(property_name, namesakes[i].property))
            return true;
    return false;
}

const char *namesake_unit(Text class_name, Text property_name)
{
    for (size_t i = 0; i < COUNT_OF(namesakes) && class_name.length; i++) {
        if (!text_is(property_name, namesakes[i].property))
            continue;
        for (Text classes = text_of(namesakes[i].classes); classes.length;)
            if (text_equal(text_take_word(&classes), class_name))
                return namesakes[i].unit;
    }
    return NULL;
}
