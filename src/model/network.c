/* The table of OKSTRA's network properties, and the rules by which the network's parts are named. */
#include "model/network.h"

#include "base/number.h"

enum {
    MAX_DISTRICT = 9999,
    MAX_JUNCTION_NUMBER = 999
};

const NetworkProperty network_properties[] = {
    {"beginnt_bei_NP", NETWORK_START_POINT, .inverse = false},
    {"Beginn_von_Abschnitt_oder_Ast", NETWORK_START_POINT, .inverse = true},
    {"endet_bei_NP", NETWORK_END_POINT, .inverse = false},
    {"Ende_von_Abschnitt_oder_Ast", NETWORK_END_POINT, .inverse = true},
    {"in_Netzknoten", NETWORK_JUNCTION, .inverse = false},
    {"hat_Nullpunkt", NETWORK_JUNCTION, .inverse = true},
    {"Zusatz", NETWORK_SUFFIX, .inverse = false},
    {"Numerierungsbezirk", NETWORK_DISTRICT, .inverse = false},
    {"Nummer", NETWORK_NUMBER, .inverse = false},
    {"beginnt_bei_VP", NETWORK_ELEMENT_START, .inverse = false},
    {"Beginn_von_Strassenelement", NETWORK_ELEMENT_START, .inverse = true},
    {"endet_bei_VP", NETWORK_ELEMENT_END, .inverse = false},
    {"Ende_von_Strassenelement", NETWORK_ELEMENT_END, .inverse = true},
    {"Laenge", NETWORK_LENGTH, .inverse = false},
    {"gueltig_von", NETWORK_VALID_FROM, .inverse = false},
    {"gueltig_bis", NETWORK_VALID_UNTIL, .inverse = false},

    {"auf_Abschnitt_oder_Ast", NETWORK_SECTION, .inverse = false},
    {"auf_Strassenelement", NETWORK_SECTION, .inverse = false},
    {"Station", NETWORK_STATION, .inverse = false},
    {"Abstand_zur_Bestandsachse", NETWORK_OFFSET, .inverse = false},
    {"Abstand_zur_Fahrbahnoberkante", NETWORK_HEIGHT, .inverse = false},
    {"beginnt_bei_Station", NETWORK_FROM_STATION, .inverse = false},
    {"beginnt_mit_Abstand_zur_Bestandsachse", NETWORK_FROM_OFFSET, .inverse = false},
    {"beginnt_mit_Abstand_zur_Fahrbahnoberkante", NETWORK_FROM_HEIGHT, .inverse = false},
    {"endet_bei_Station", NETWORK_TO_STATION, .inverse = false},
    {"endet_mit_Abstand_zur_Bestandsachse", NETWORK_TO_OFFSET, .inverse = false},
    {"endet_mit_Abstand_zur_Fahrbahnoberkante", NETWORK_TO_HEIGHT, .inverse = false},

    {"bei_Strassenpunkt", NETWORK_PLACE, .inverse = false},
    {"bei_Strassenelementpunkt", NETWORK_PLACE, .inverse = false},
    {"ist_Strassenpunkt", NETWORK_PLACE, .inverse = false},
    {"ist_Punktobjekt", NETWORK_PLACE, .inverse = false},
    {"an_Strassenpunkt", NETWORK_PLACE, .inverse = false},
    {"liegt_auf_Strassenpunkt", NETWORK_PLACE, .inverse = false},
    {"beginnt_bei_SP", NETWORK_PLACE_FROM, .inverse = false},
    {"endet_bei_SP", NETWORK_PLACE_TO, .inverse = false},
    {"beginnt_bei_Strassenelempkt", NETWORK_PLACE_FROM, .inverse = false},
    {"endet_bei_Strassenelempkt", NETWORK_PLACE_TO, .inverse = false},
    {"beginnt_bei_Strassenpunkt", NETWORK_PLACE_FROM, .inverse = false},
    {"endet_bei_Strassenpunkt", NETWORK_PLACE_TO, .inverse = false},
    {"beginnt_bei_NPO", NETWORK_PLACE_FROM, .inverse = false},
    {"endet_bei_NPO", NETWORK_PLACE_TO, .inverse = false},

    {"hat_Strecke", NETWORK_STRETCH, .inverse = false},
    {"hat_Netzbereich", NETWORK_STRETCH, .inverse = false},
    {"entlang_Streckenkomponente", NETWORK_STRETCH, .inverse = false},
    {"entlang_Teilabschnitt", NETWORK_STRETCH, .inverse = false},
    {"enthaelt_Netzbereichskomp", NETWORK_STRETCH, .inverse = false},
    {"hat_Teilabschnitt", NETWORK_STRETCH, .inverse = false},
    {"enthaelt_Teilabschnitt", NETWORK_STRETCH, .inverse = false},
    {"enthaelt_Strecke", NETWORK_STRETCH, .inverse = false},
    {"enthaelt_Netzbereich", NETWORK_STRETCH, .inverse = false},
    {"ist_Bereichsobjekt", NETWORK_STRETCH, .inverse = false},
    {"entlang_Routenkomponente", NETWORK_STRETCH, .inverse = false},
    {"enthaelt_Teilnetzkomponente", NETWORK_STRETCH, .inverse = false},
    {"stationiert_auf_AoA", NETWORK_STRETCH, .inverse = false},
    {"zu_Streckenobjekt", NETWORK_STRETCH, .inverse = true},
    {"zu_Bereichsobjekt", NETWORK_STRETCH, .inverse = true},
    {"in_Strecke", NETWORK_STRETCH, .inverse = true},
    {"in_Netzbereich", NETWORK_STRETCH, .inverse = true},
    {"in_Route", NETWORK_STRETCH, .inverse = true},
    {"in_Teilnetz", NETWORK_STRETCH, .inverse = true},
    {"Punktobjekt_o_Bereichsobjekt", NETWORK_STRETCH, .inverse = true},

    {"an_Verbindungspunkt", NETWORK_NODE, .inverse = false},
    {"zu_Netzbezugsobjekt_VPunkt", NETWORK_NODE, .inverse = true},
    {"an_komplexem_Knoten", NETWORK_NODE, .inverse = false},
    {"zu_Netzbezugsobjekt_Kompknoten", NETWORK_NODE, .inverse = true},
    {"OpenLR_Punktobjekt", NETWORK_FOREIGN_PLACE, .inverse = false},
    {"OpenLR_Streckenobjekt", NETWORK_FOREIGN_PLACE, .inverse = false},
    {"TMC_Punktobjekt", NETWORK_FOREIGN_PLACE, .inverse = false},
    {"TMC_Streckenobjekt", NETWORK_FOREIGN_PLACE, .inverse = false},

    {"Abstand_Station", NETWORK_POINT_DISTANCE, .inverse = false},
    {"Abstand_von_Station", NETWORK_START_DISTANCE, .inverse = false},
    {"Abstand_bis_Station", NETWORK_END_DISTANCE, .inverse = false},
    {"Abst_Beugungskante_von_Stat", NETWORK_START_DISTANCE, .inverse = false},
    {"Abst_Beugungskante_bis_Stat", NETWORK_END_DISTANCE, .inverse = false},
    {"x_Wert_von_Station_links", NETWORK_START_DISTANCE, .inverse = false},
    {"x_Wert_bis_Station_links", NETWORK_END_DISTANCE, .inverse = false},
    {"x_Wert_von_Station_rechts", NETWORK_START_DISTANCE, .inverse = false},
    {"x_Wert_bis_Station_rechts", NETWORK_END_DISTANCE, .inverse = false},
    {.name = NULL},
};

const NetworkProperty *network_property(const char *name)
{
    /* This runs for every value in the data, and the first letter rules out most entries. */
    for (const NetworkProperty *property = network_properties; property->name; property++)
        if (name[0] == property->name[0] && string_is(name, property->name))
            return property;
    return NULL;
}

const char *network_junction_name(Arena *arena, Text symbol, Text district, Text number)
{
    if (symbol.length == JUNCTION_NAME_LENGTH)
        return arena_text(arena, symbol).data;
    uint32_t first = 0, second = 0;
    if (!number_parse_unsigned(&first, district) || !number_parse_unsigned(&second, number))
        return NULL;
    if (first == 0 || first > MAX_DISTRICT || second > MAX_JUNCTION_NUMBER)
        return NULL;
    char *name = arena_zeroed(arena, JUNCTION_NAME_LENGTH + 1);
    /* Every Netzknoten's label needs this, and printf would take ten times as long. */
    uint32_t digits = first * (MAX_JUNCTION_NUMBER + 1) + second;
    for (size_t i = JUNCTION_NAME_LENGTH; i > 0; i--, digits /= 10)
        name[i - 1] = (char)('0' + digits % 10);
    return name;
}

const char *network_point_name(Arena *arena, Text symbol, const char *junction_name, Text suffix)
{
    if (symbol.length == POINT_NAME_LENGTH)
        return arena_text(arena, symbol).data;
    if (!junction_name || suffix.length != 1)
        return NULL;
    return arena_printf(arena, "%s%c", junction_name, suffix.data[0]);
}

const char *network_section_name(Arena *arena, const char *start_name, const char *end_name)
{
    return start_name && end_name ? arena_printf(arena, "%s%s", start_name, end_name) : NULL;
}
