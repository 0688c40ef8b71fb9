/* Checks what an XSD demands of the XML itself, and triples do not show: the order of elements, fixed
 * attributes, and which GML element a geometry is. */
#include "base/memory.h"
#include "validate/validator.h"

/* Whether the XSD lets an element of `later` follow one of `earlier`. What a class inherits comes first. */
static bool may_follow(const Property *earlier, const Property *later)
{
    if (earlier->owner != later->owner)
        return !class_is_a(earlier->owner, later->owner);
    const Particle *first = &earlier->particle;
    const Particle *second = &later->particle;
    return second->rank >= first->rank || (first->group && first->group == second->group);
}

static void check_order(Validator *validator, FindingSite site, const Object *object)
{
    const Property *previous = NULL;
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        if (value->property->particle.rank == 0)
            continue;
        if (previous && !may_follow(previous, value->property)) {
            site.line = value->line;
            validator_find(validator, site, CHECK_ORDER, "%s must come before %s", value->property->name,
                           previous->name);
            return;
        }
        previous = value->property;
    }
}

static void check_fixed_attributes(Validator *validator, FindingSite site, const Value *value)
{
    const LiteralType *literal = &value->property->literal;
    for (size_t i = 0; i < literal->attribute_defaults.count; i++) {
        const AttributeDefault *attribute = &literal->attribute_defaults.items[i];
        for (const Detail *detail = value->details; detail && attribute->fixed; detail = detail->next)
            if (string_is(detail->name, attribute->name) &&
                !text_is(text_trim(detail->text), attribute->value))
                validator_find(validator, site, CHECK_FACET, "%s has the %s \"%.*s\", and must have \"%s\"",
                               value->property->name, attribute->name, TEXT_SHOWN(detail->text),
                               attribute->value);
    }
}

/* The elements that GML 2 to 3.3 allow in each of their property types. */
static const struct {
    const char *type;
    const char *elements;
} geometry_properties[] = {
    {"PointPropertyType", "Point"},
    {"PointArrayPropertyType", "Point"},
    {"LineStringPropertyType", "LineString"},
    {"CurvePropertyType",
     "LineString Curve CompositeCurve OrientableCurve LinearRing Ring SimpleArc SimpleArcString "
     "SimpleCircle SimpleArcByBulge SimpleArcStringByBulge SimpleArcByCenterPoint SimpleCircleByCenterPoint"},
    {"PolygonPropertyType", "Polygon"},
    {"SurfacePropertyType",
     "Polygon Surface CompositeSurface OrientableSurface PolyhedralSurface TriangulatedSurface "
     "Tin TIN Shell SimplePolygon SimpleRectangle SimpleTriangle"},
    {"SolidPropertyType", "Solid CompositeSolid"},
    {"MultiPointPropertyType", "MultiPoint SimpleMultiPoint"},
    {"MultiLineStringPropertyType", "MultiLineString"},
    {"MultiCurvePropertyType", "MultiCurve"},
    {"MultiPolygonPropertyType", "MultiPolygon"},
    {"MultiSurfacePropertyType", "MultiSurface"},
    {"MultiSolidPropertyType", "MultiSolid"},
};

static bool lists_word(Text words, const char *wanted)
{
    for (Text word = text_take_word(&words); word.length; word = text_take_word(&words))
        if (text_is(word, wanted))
            return true;
    return false;
}

void check_gml_type(Validator *validator, FindingSite site, const Property *property, const char *name)
{
    if (!site.file->is_gml || !property->geometry_type ||
        string_is(property->geometry_type, "GeometryPropertyType"))
        return;
    const char *elements = NULL;
    for (size_t i = 0; i < COUNT_OF(geometry_properties) && !elements; i++)
        if (string_is(geometry_properties[i].type, property->geometry_type))
            elements = geometry_properties[i].elements;
    if (!elements || !name)
        validator_omit(validator, "types of geometries", "whether a geometry of %s fits gml:%s",
                       property->name, property->geometry_type);
    else if (!lists_word(text_of(elements), name))
        validator_find(validator, site, CHECK_DATATYPE, "%s holds a gml:%s, which does not fit gml:%s",
                       property->name, name, property->geometry_type);
}

void check_markup(Validator *validator, FindingSite site, const Object *object)
{
    if (!site.file->is_gml)
        return;
    if (!object->type->space->okstra ||
        string_is(site.file->version.digits, validator->model->version.digits)) {
        check_order(validator, site, object);
        check_choices(validator, site, object);
    } else if (rule_has_exact_slots(object->type)) {
        validator_omit(validator, "order",
                       "the order and choice of elements, since data and schema differ in version");
    }
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        site.line = value->line;
        check_fixed_attributes(validator, site, value);
        if (value->kind == VALUE_GEOMETRY)
            check_gml_type(validator, site, value->property, value->geometry_name);
    }
}

void omit_what_the_file_lacks(Validator *validator, const DataFile *file)
{
    if (file->incomplete)
        validator_omit(validator, "incomplete answers", "the objects that the service has left out of %s",
                       file->name);
    if (file->has_complex_instance)
        validator_omit(validator, "complex instances",
                       "whether SUPERTYPE OF allows the entities that %s combines in one record", file->name);
    if (file->unknown_kind)
        validator_omit(validator, "unknown formats", "the rules of the format of %s, which are not built in",
                       file->name);
}
