/* Lists the later parts as OKSTRA 2.018 has them, and builds their model. */
#include "model/later_parts.h"

#include "base/memory.h"
#include "model/measures.h"

#define FIRST_WITH_ALL_PARTS "1015"

typedef struct LaterPart {
    const char *owner;
    const char *name;
    const char *target; /* NULL for a number */
    const char *unit;
    PropertyKind kind;
    uint32_t minimum;
    uint32_t maximum;
} LaterPart;

static const LaterPart parts[] = {
    {"Teilabschnitt", "beginnt_bei_SP", "Strassenpunkt", NULL, PROPERTY_NESTED, 0, 1},
    {"Teilabschnitt", "endet_bei_SP", "Strassenpunkt", NULL, PROPERTY_NESTED, 0, 1},
    {"Nullpunktort", "bei_Strassenpunkt", "Strassenpunkt", NULL, PROPERTY_NESTED, 0, 1},
    {"Strassenpunkt", "Station", NULL, "km", PROPERTY_LITERAL, 1, 1},
    {"Strassenpunkt", "Abstand_zur_Bestandsachse", NULL, "m", PROPERTY_LITERAL, 0, 1},
    {"Strassenpunkt", "Abstand_zur_Fahrbahnoberkante", NULL, "m", PROPERTY_LITERAL, 0, 1},
    {"Strassenpunkt", "auf_Abschnitt_oder_Ast", "Abschnitt_oder_Ast", NULL, PROPERTY_RELATION, 1, 1},
    {"Gradiente", "hat_Grad_Koor", "Grad_Koor", NULL, PROPERTY_NESTED, 0, UNBOUNDED},
    {"Grad_Koor", "Station", NULL, "m", PROPERTY_LITERAL, 0, 1},
    {"Grad_Koor", "Hoehe", NULL, "m", PROPERTY_LITERAL, 0, 1},
    {"Grad_Koor", "hat_Ausrundung", "Ausrundung", NULL, PROPERTY_RELATION, 0, 1},
    {"Ausrundung", "Scheitelradius", NULL, NULL, PROPERTY_LITERAL, 0, 1},
    {"Abschnitt", "Nummer_gehoert_zu_Strasse", "Strasse", NULL, PROPERTY_RELATION, 0, 1},
    {"Ast", "Nummer_gehoert_zu_Strasse", "Strasse", NULL, PROPERTY_RELATION, 0, 1},
};

bool later_parts_apply(Version version)
{
    return strcmp(version.digits, FIRST_WITH_ALL_PARTS) < 0;
}

Model *later_parts_new(void)
{
    Model *model = model_new();
    model->version = NEWEST_COMPARED_VERSION;
    const Space *space = model_space(model, OKSTRA_SPACE);
    for (const LaterPart *part = parts; part < parts + COUNT_OF(parts); part++) {
        Property *property = model_property(model, model_class(model, space, part->owner), space, part->name);
        property->kind = part->kind;
        property->minimum = part->minimum;
        property->maximum = part->maximum;
        if (part->target)
            property->target = model_class(model, space, part->target);
        else
            property->literal = (LiteralType){.datatype = datatype_find("double"), .unit = part->unit};
        if (part->target && part->kind == PROPERTY_NESTED)
            property->target->kind = CLASS_DATA_TYPE;
    }
    model_link(model);
    return model;
}
