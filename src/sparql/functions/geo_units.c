/* The units that GeoSPARQL's functions take, by their names at OGC, QUDT and EPSG. */
#include "base/memory.h"
#include "sparql/functions/geo_operands.h"

#define FOOT 0.3048

typedef enum Quantity {
    QUANTITY_LENGTH,
    QUANTITY_ANGLE,
    QUANTITY_AREA
} Quantity;

typedef enum UnitSource {
    SOURCE_OGC,
    SOURCE_OGC_AMERICAN, /* OGC has only the British spelling, but queries in the wild use both */
    SOURCE_QUDT,
    SOURCE_EPSG,
    SOURCE_COUNT
} UnitSource;

typedef struct NamedUnit {
    const char *names[SOURCE_COUNT];
    Quantity quantity;
    double size;
} NamedUnit;

static const NamedUnit units[] = {
    {{"metre", "meter", "M", "9001"}, QUANTITY_LENGTH, 1},
    {{"kilometre", "kilometer", "KiloM", "9036"}, QUANTITY_LENGTH, 1000},
    {{"decimetre", "decimeter", "DeciM"}, QUANTITY_LENGTH, 0.1},
    {{"centimetre", "centimeter", "CentiM", "1033"}, QUANTITY_LENGTH, 0.01},
    {{"millimetre", "millimeter", "MilliM", "1025"}, QUANTITY_LENGTH, 0.001},
    {{"inch", NULL, "IN"}, QUANTITY_LENGTH, FOOT / 12},
    {{"foot", NULL, "FT", "9002"}, QUANTITY_LENGTH, FOOT},
    {{"surveyFootUS", NULL, "FT_US", "9003"}, QUANTITY_LENGTH, 1200.0 / 3937},
    {{"yard", NULL, "YD", "9096"}, QUANTITY_LENGTH, 3 * FOOT},
    {{"mile", "statuteMile", "MI", "9093"}, QUANTITY_LENGTH, 5280 * FOOT},
    {{"nauticalMile", NULL, "MI_N", "9030"}, QUANTITY_LENGTH, 1852},
    {{"degree", NULL, "DEG", "9102"}, QUANTITY_ANGLE, 1},
    {{"radian", NULL, "RAD", "9101"}, QUANTITY_ANGLE, 180 / M_PI},
    {{"squareMetre", "squareMeter", "M2"}, QUANTITY_AREA, 1},
    {{"squareKilometre", "squareKilometer", "KiloM2"}, QUANTITY_AREA, 1e6},
    {{"hectare", NULL, "HA"}, QUANTITY_AREA, 1e4},
    {{"are", NULL, "ARE"}, QUANTITY_AREA, 100},
    {{"acre", NULL, "AC"}, QUANTITY_AREA, 4046.8564224},
    {{"squareFoot", NULL, "FT2"}, QUANTITY_AREA, 0.09290304},
    {{"squareMile", NULL, "MI2"}, QUANTITY_AREA, 2589988.110336},
};

static const struct {
    const char *start;
    UnitSource source;
} namespaces[] = {
    {"http://www.opengis.net/def/uom/OGC/1.0/", SOURCE_OGC},
    {"http://www.opengis.net/def/uom/OGC/1.0/", SOURCE_OGC_AMERICAN},
    {"http://qudt.org/vocab/unit/", SOURCE_QUDT},
    {"https://qudt.org/vocab/unit/", SOURCE_QUDT},
    {"http://www.opengis.net/def/uom/EPSG/0/", SOURCE_EPSG},
    {"urn:ogc:def:uom:EPSG::", SOURCE_EPSG},
};

static const NamedUnit *find_unit(const Operand *operand)
{
    if (!operand)
        return &units[0];
    const Text iri = geo_iri_of(operand);
    for (size_t i = 0; i < COUNT_OF(namespaces); i++) {
        if (!text_starts_with(iri, namespaces[i].start))
            continue;
        const Text name = text_from(iri, strlen(namespaces[i].start));
        for (const NamedUnit *unit = units; unit < units + COUNT_OF(units); unit++)
            if (name.length && text_is(name, unit->names[namespaces[i].source]))
                return unit;
    }
    return NULL;
}

static GeoUnit unit_from(const NamedUnit *named)
{
    return (GeoUnit){named->quantity == QUANTITY_ANGLE ? GAUGE_DEGREES : GAUGE_METRES, named->size};
}

bool geo_find_length_unit(GeoUnit *unit, const Operand *operand)
{
    const NamedUnit *named = find_unit(operand);
    if (!named || named->quantity == QUANTITY_AREA)
        return false;
    *unit = unit_from(named);
    return true;
}

static bool warn_of_unit(const Call *call, size_t index, const char *quantity)
{
    Workspace *workspace = call->workspace;
    const Term term = operand_term(workspace, &call->arguments[index]);
    report_warning(workspace->context, workspace->place,
                   "\"%.*s\" is no known unit of %s; use one such as <%smetre>", TEXT_SHOWN(term.text),
                   quantity, namespaces[0].start);
    return false;
}

static const Operand *argument_or_null(const Call *call, size_t index)
{
    return index < call->count ? &call->arguments[index] : NULL;
}

bool geo_length_unit(GeoUnit *unit, const Call *call, size_t index)
{
    return geo_find_length_unit(unit, argument_or_null(call, index)) || warn_of_unit(call, index, "length");
}

bool geo_area_unit(GeoUnit *unit, const Call *call, size_t index)
{
    const NamedUnit *named = find_unit(argument_or_null(call, index));
    if (!named)
        return warn_of_unit(call, index, "area");
    *unit = unit_from(named);
    if (named->quantity != QUANTITY_AREA)
        unit->size *= unit->size;
    return true;
}
