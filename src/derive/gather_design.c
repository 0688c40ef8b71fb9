/* Lists the properties that describe a designed axis, its heights and its cross-sections, in all versions of
 * OKSTRA. They go by class, because names such as gehoert_zu_Achse mean something else in each. */
#include "base/memory.h"
#include "derive/gather_rules.h"

enum {
    MAX_RULES = 8
};

static const struct {
    const char *type;
    PropertyGatherRule rules[MAX_RULES + 1];
} classes[] = {
    {"Achse",
     {{"hat_Achselement", {FACT_ELEMENT, AS_TARGET}},
      {"hat_Gradiente", {FACT_GRADIENT, AS_TARGET}},
      {"hat_Laengsschnitt", {FACT_LONG_SECTION, AS_TARGET}},
      {"hat_Querprofil", {FACT_CROSS_SECTION, AS_TARGET}},
      {"hat_Trassenkoerper", {FACT_ROAD_BODY, AS_TARGET}}}},
    {"Achselement",
     {{"gehoert_zu_Achse", {FACT_ELEMENT, AS_INVERSE}},
      {"beginnt_bei_Achshauptpunkt", {FACT_START, AS_TARGET}},
      {"endet_bei_Achshauptpunkt", {FACT_END, AS_TARGET}},
      {"Elementtyp", {FACT_ELEMENT_TYPE, AS_TYPE}},
      {"Anfangsstation_rechnerisch", {FACT_STATION, AS_METRES}},
      {"Radius_zu_Beginn", {FACT_START_RADIUS, AS_METRES}},
      {"Radius_am_Ende", {FACT_END_RADIUS, AS_METRES}}}},
    {"Achshauptpunkt",
     {{"Beginn_von_Achselement", {FACT_START, AS_INVERSE}},
      {"Ende_von_Achselement", {FACT_END, AS_INVERSE}}}},
    {"Achselementtyp", {{"Kennung", {FACT_ELEMENT_TYPE, AS_CODE}}}},

    {"Gradiente",
     {{"gehoert_zu_Achse", {FACT_GRADIENT, AS_INVERSE}},
      {"gehoert_zu_Laengsschnitt", {FACT_GRADIENT, AS_INVERSE}},
      {"hat_Grad_Koor", {FACT_VERTEX, AS_TARGET}},
      {"hat_LS_Koor", {FACT_VERTEX, AS_TARGET}},
      {"abs_Abstand", {FACT_OFFSET, AS_METRES}}}},
    {"Grad_Koor", {{"Hoehe", {FACT_HEIGHT, AS_METRES}}, {"hat_Ausrundung", {FACT_ROUNDING, AS_TARGET}}}},
    {"Ausrundung",
     {{"Scheitelradius", {FACT_START_RADIUS, AS_METRES}},
      {"Ausrundungsparameter", {FACT_START_RADIUS, AS_METRES}},
      {"Ausrundungstyp", {FACT_ELEMENT_TYPE, AS_TYPE}},
      {"gehoert_zu_Tangentenfolge", {FACT_ROUNDING, AS_INVERSE}}}},

    {"Querprofil",
     {{"gehoert_zu_Achse", {FACT_CROSS_SECTION, AS_INVERSE}},
      {"gehoert_zu_Trassenkoerper", {FACT_CROSS_SECTION, AS_INVERSE}},
      {"hat_Profillinie", {FACT_SECTION_LINE, AS_TARGET}},
      {"hat_Profillinien", {FACT_SECTION_LINE, AS_TARGET}},
      {"hat_QP_Punkte", {FACT_VERTEX, AS_TARGET}},
      {"hat_Schnittebene", {FACT_SECTION_PLANE, AS_TARGET}}}},
    {"Profillinie",
     {{"gehoert_zu_Querprofil", {FACT_SECTION_LINE, AS_INVERSE}},
      {"hat_QP_Punkt", {FACT_VERTEX, AS_TARGET}}}},
    {"QP_Punkt", {{"Abstand_zur_Achse", {FACT_OFFSET, AS_METRES}}, {"Hoehe", {FACT_HEIGHT, AS_METRES}}}},

    /* Only older versions have the rest. */
    {"Laengsschnitt",
     {{"gehoert_zu_Achse", {FACT_LONG_SECTION, AS_INVERSE}}, {"hat_Gradiente", {FACT_GRADIENT, AS_TARGET}}}},
    {"LS_Koor",
     {{"Hoehe", {FACT_HEIGHT, AS_METRES}},
      {"folgt_auf_LS_Koor", {FACT_CHAIN_LINK, AS_TARGET}},
      {"gehoert_zu_Laengsschnittlinie", {FACT_VERTEX, AS_INVERSE}}}},
    {"Punktfolge",
     {{"hat_Tangente_Gerade", {FACT_CHAIN_LINK, AS_TARGET}},
      {"LS_Koor_Nachfolger", {FACT_CHAIN_LINK, AS_INVERSE}}}},
    {"Tangente_Gerade",
     {{"folgt_auf_Tangente_Gerade", {FACT_CHAIN_LINK, AS_TARGET}},
      {"gehoert_zu_Punktfolge", {FACT_CHAIN_LINK, AS_INVERSE}}}},
    {"Tangentenfolge",
     {{"hat_Ausrundung", {FACT_ROUNDING, AS_TARGET}},
      {"Tangente_Gerade_Nachfolger", {FACT_CHAIN_LINK, AS_INVERSE}}}},
    {"Ausrundungstyp", {{"Kennung", {FACT_ELEMENT_TYPE, AS_CODE}}}},
    {"Trassenkoerper",
     {{"gehoert_zu_Achse", {FACT_ROAD_BODY, AS_INVERSE}},
      {"hat_Querprofil", {FACT_CROSS_SECTION, AS_TARGET}}}},
    {"Profillinien",
     {{"gehoert_zu_Querprofil", {FACT_SECTION_LINE, AS_INVERSE}},
      {"hat_QP_Punkte", {FACT_VERTEX, AS_TARGET}}}},
    {"QP_Punkte",
     {{"Abstand_zur_Achse", {FACT_OFFSET, AS_METRES}},
      {"Hoehe_NN", {FACT_HEIGHT, AS_METRES}},
      {"gehoert_zu_Querprofil", {FACT_VERTEX, AS_INVERSE}}}},
    {"Schnittebene",
     {{"gehoert_zu_Querprofil", {FACT_SECTION_PLANE, AS_INVERSE}},
      {"hat_SNT_Punkte", {FACT_BEND, AS_TARGET}}}},
    {"SNT_Punkt", {{"gehoert_zu_Schnittebene", {FACT_BEND, AS_INVERSE}}}},
};

const PropertyGatherRule *design_rules_of(const Class *type)
{
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (type->name[0] == classes[i].type[0] && string_is(type->name, classes[i].type))
            return classes[i].rules;
    return NULL;
}
