/* The table of measures whose unit has changed. It comes from a comparison of the XSDs of 1.008, 1.009,
 * 1.012, 1.015, 2.016 and 2.018; the schemas of the versions between give the exact step. Numbers are
 * converted here too. */
#include "model/measures.h"

#include "base/memory.h"
#include "base/number.h"
#include "model/unit.h"

#include <math.h>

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

bool measure_unit_of(const char **unit, Text class_name, Text property_name, Version version)
{
    if (!*version.digits)
        version = NEWEST_COMPARED_VERSION;
    for (const ChangedMeasure *measure = measures; measure < measures + COUNT_OF(measures); measure++) {
        if (property_name.length == 0 || property_name.data[0] != measure->property[0] ||
            !text_is(property_name, measure->property) || !text_is_one_of(class_name, measure->owners))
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

typedef struct Scale {
    const char *name; /* QUDT's */
    const char *base;
    double size;
} Scale;

static const Scale *scale_of(Text unit)
{
    static const Scale scales[] = {
        {"M", "M", 1},
        {"KiloM", "M", 1e3},
        {"DeciM", "M", 0.1},
        {"CentiM", "M", 1e-2},
        {"MilliM", "M", 1e-3},
        {"MicroM", "M", 1e-6},
        {"M2", "M2", 1},
        {"MilliM2", "M2", 1e-6},
        {"HA", "M2", 1e4},
        {"M3", "M3", 1},
        {"CentiM3", "M3", 1e-6},
        {"L", "M3", 1e-3},
        {"RAD", "RAD", 1},
        {"GON", "RAD", M_PI / 200},
        {"DEG", "RAD", M_PI / 180},
        {"PERCENT", "PERCENT", 1},
        {"PERMILLE", "PERCENT", 0.1},
        {"SEC", "SEC", 1},
        {"MilliSEC", "SEC", 1e-3},
        {"MIN", "SEC", 60},
        {"HR", "SEC", 3600},
        {"DAY", "SEC", 86400},
        {"KiloGM", "KiloGM", 1},
        {"TONNE", "KiloGM", 1e3},
        {"N", "N", 1},
        {"KiloN", "N", 1e3},
        {"W", "W", 1},
        {"KiloW", "W", 1e3},
        {"M-PER-SEC", "M-PER-SEC", 1},
        {"KiloM-PER-HR", "M-PER-SEC", 1 / 3.6},
    };
    const char *name = unit_qudt_name(unit);
    for (size_t i = 0; i < COUNT_OF(scales); i++)
        if (string_is(name, scales[i].name))
            return &scales[i];
    return NULL;
}

double measure_factor(Text from_unit, Text to_unit)
{
    const Scale *from = scale_of(from_unit), *to = scale_of(to_unit);
    return from && to && string_is(from->base, to->base) ? from->size / to->size : 0;
}

Text measure_convert(Arena *arena, Text text, Text from_unit, Text to_unit)
{
    const double factor = measure_factor(from_unit, to_unit);
    double number;
    if (factor == 0 || !number_parse(&number, text_trim(text)))
        return NO_TEXT;
    number *= factor;
    if (number != 0 && !(fabs(number) > 1e-6 && fabs(number) < 1e14))
        return NO_TEXT;
    Buffer digits = {0};
    number_write(&digits, number, fabs(number) < 100 ? 12 : 13 - (unsigned)log10(fabs(number)));
    text = arena_text(arena, buffer_text(&digits));
    buffer_free(&digits);
    return text;
}
