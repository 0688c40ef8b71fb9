/* The table of measures whose unit has changed. It comes from a comparison of the XSDs of 1.008, 1.009,
 * 1.012, 1.015, 2.016 and 2.018; the schemas of the versions between give the exact step. */
#include "model/measures.h"

#include "base/memory.h"

enum {
    MAX_OWNERS = 4,
    MAX_ERAS = 3
};

/* A unit, and the first version that has it. */
typedef struct UnitEra {
    const char *since;
    const char *unit; /* NULL where the schema fixes none */
} UnitEra;

typedef struct ChangedMeasure {
    const char *property;
    const char *owners[MAX_OWNERS + 1]; /* the classes that have it, and the one that declares it */
    UnitEra eras[MAX_ERAS];             /* oldest first */
} ChangedMeasure;

static const ChangedMeasure measures[] = {
    {"Laenge", {"Abschnitt", "Ast", "Abschnitt_oder_Ast"}, {{"", "m"}, {"1009", "km"}}},
    {"Station", {"Strassenpunkt"}, {{"", "m"}, {"1012", "km"}}},
    {"Station", {"Nullpunktsort"}, {{"", "m"}, {"1009", "km"}}},
    {"Achsabstand_zur_Vorderachse", {"achsbezogene_Daten"}, {{"", "cm"}, {"1014", "m"}}},
    {"Achslast", {"achsbezogene_Daten"}, {{"", "kg"}, {"1014", "t"}}},
    {"tatsaechliche_Laenge", {"Querschnittstreifen"}, {{"", "km"}, {"2017", "m"}}},
    {"Richtungsw_Tangente_am_Anfang",
     {"Grundrisselement", "Grundrisselement_Gerade", "Grundrisselement_Kreisbogen",
      "Grundrisselement_Klothoide"},
     {{"", NULL}, {"2016", "rad"}, {"2017", "gon"}}},

    /* In 1.x an angle or an amount of money may be in any unit. */
    {"Richtung", {"Achselement"}, {{"", NULL}, {"2016", "rad"}}},
    {"Drehwinkel", {"Beschriftung", "Symbol"}, {{"", NULL}, {"2016", "rad"}}},
    {"Kreuzungswinkel", {"Bauwerkseinzelheiten"}, {{"", NULL}, {"2016", "rad"}}},
    {"Wirkungsrichtung_horizontal", {"Fotostandpunkt", "Sensor"}, {{"", NULL}, {"2016", "rad"}}},
    {"Wirkungsrichtung_vertikal", {"Fotostandpunkt", "Sensor"}, {{"", NULL}, {"2016", "rad"}}},
    {"azimutale_Abweichung", {"GPS_Antenne"}, {{"", NULL}, {"2016", "%B0"}}},
    {"Winkel", {"PCV"}, {{"", NULL}, {"2016", "%B0"}}},
    {"Gesamtsachschaden", {"Angaben_zum_Unfallgeschehen"}, {{"", NULL}, {"2016", "EUR"}}},
    {"Hoehe_des_Sachschadens", {"Unfallfahrzeug"}, {{"", NULL}, {"2016", "EUR"}}},

    /* These were plain numbers. */
    {"Funkfrequenz", {"Referenzstationspunkt"}, {{"", NULL}, {"2016", "MHz"}}},
    {"bisherige_Kosten_nach_Hauptgr", {"Formblatt_C"}, {{"", NULL}, {"2017", "EUR"}}},
};

bool measure_unit_in(const char **unit, const char *class_name, const char *property_name, Version version)
{
    if (!*version.digits)
        version = NEWEST_COMPARED_VERSION;
    for (const ChangedMeasure *measure = measures; measure < measures + COUNT_OF(measures); measure++) {
        if (property_name[0] != measure->property[0] || !string_is(property_name, measure->property) ||
            !text_is_one_of(text_of(class_name), measure->owners))
            continue;
        for (size_t i = 0; i < MAX_ERAS && measure->eras[i].since; i++)
            if (strcmp(measure->eras[i].since, version.digits) <= 0)
                *unit = measure->eras[i].unit;
        return true;
    }
    return false;
}

const char *measure_type_unit(const char *type_name)
{
    static const char *const types[][2] = {
        {"Meter", "m"},  {"Kilometer", "km"}, {"Zentimeter", "cm"}, {"Kilogramm", "kg"},
        {"Tonnen", "t"}, {"Radiant", "rad"},  {"Gon", "gon"},
    };
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (text_is_in_any_case(text_of(type_name), types[i][0]))
            return types[i][1];
    return NULL;
}
