/* Puts a prototype in its place: each of its positions is multiplied by the matrix, and added to the
 * reference point. */
#include "derive/implicit.h"

#include "base/number.h"
#include "derive/gather.h"
#include "model/prototype.h"

#include <math.h>

enum {
    MATRIX_ORDER = 4
};

typedef struct Placement {
    Derivation *derivation;
    double matrix[MATRIX_ORDER][MATRIX_ORDER];
    Vector anchor;
    TangentPlane plane; /* only where the CRS is in degrees */
    bool in_degrees;
} Placement;

static bool is_implicit_geometry(const Class *type)
{
    return type && string_is(type->name, "ImplicitGeometry") && is_city_object(type);
}

/* The class of a target that comes later is not known, so the property has to tell. */
static bool leads_to_implicit_geometry(const Value *value)
{
    if (value->object)
        return is_implicit_geometry(value->object->type);
    const bool is_reference =
        value->kind == VALUE_REFERENCE || value->kind == VALUE_IRI || value->kind == VALUE_FOREIGN;
    return is_reference && text_ends_with(text_of(value->property->name), "ImplicitRepresentation");
}

bool holds_implicit_geometry(const Object *object)
{
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        if (value->kind != VALUE_TEXT &&
            (leads_to_implicit_geometry(value) || (value->object && holds_implicit_geometry(value->object))))
            return true;
    }
    return false;
}

void gather_implicit_facts(ObjectFacts *facts, Arena *arena, const Object *object)
{
    const bool is_implicit = is_implicit_geometry(object->type);
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        FactKind kind = FACT_NONE;
        if (value->kind == VALUE_NIL)
            continue;
        if (!is_implicit)
            kind = leads_to_implicit_geometry(value) ? FACT_IMPLICIT : FACT_NONE;
        else if (property_holds_prototype(value->property))
            kind = FACT_PROTOTYPE;
        else if (string_is(value->property->name, "referencePoint"))
            kind = FACT_ANCHOR;
        else if (string_is(value->property->name, "transformationMatrix"))
            kind = FACT_MATRIX;
        if (kind != FACT_NONE)
            ARRAY_PUSH(arena, facts->list, (ObjectFact){kind, NAN, fact_text_of(arena, value)});
    }
}

/* The numbers come row by row. With none, the matrix changes nothing. */
static bool read_matrix(Placement *placement, ObjectFact fact)
{
    Text text = text_trim(fact.text);
    for (size_t row = 0; row < MATRIX_ORDER; row++) {
        for (size_t column = 0; column < MATRIX_ORDER; column++) {
            placement->matrix[row][column] = row == column ? 1 : 0;
            if (fact.kind == FACT_NONE)
                continue;
            const size_t length = number_read(&placement->matrix[row][column], text);
            if (length == 0)
                return false;
            text = text_trim(text_from(text, length));
        }
    }
    return text.length == 0;
}

static bool place_position(Position *position, const Placement *placement)
{
    Derivation *derivation = placement->derivation;
    const Vector local = position_value(position), anchor = placement->anchor;
    double product[MATRIX_ORDER];
    for (size_t i = 0; i < MATRIX_ORDER; i++) {
        const double *row = placement->matrix[i];
        product[i] = row[0] * local.x + row[1] * local.y + row[2] * local.z + row[3];
    }
    const Vector moved = {product[0] / product[3], product[1] / product[3],
                          anchor.z + product[2] / product[3]};
    if (!isfinite(moved.x + moved.y + moved.z))
        return derivation_fail(derivation, "its transformationMatrix gives a position that is not finite");
    const Lineariser lineariser = derivation_lineariser(derivation);
    const bool has_z = derivation->result.has_z;
    /* Metres cannot be added to degrees, so there x is taken to point east and y north. */
    if (placement->in_degrees)
        *position = plane_to_crs(&placement->plane, derivation, moved, has_z);
    else
        *position =
            position_make(derivation->arena, (Vector){anchor.x + moved.x, anchor.y + moved.y, moved.z}, has_z,
                          curve_decimals(&lineariser));
    return true;
}

static bool place_geometry(Geometry *geometry, const Placement *placement)
{
    for (size_t i = 0; i < geometry->positions.count; i++)
        if (!place_position(&geometry->positions.items[i], placement))
            return false;
    for (size_t i = 0; i < geometry->parts.count; i++)
        if (!place_geometry(geometry->parts.items[i], placement))
            return false;
    return true;
}

static bool find_geometry(CrsGeometry *shape, Derivation *derivation, ObjectFact fact)
{
    const Text path = facts_path_of(derivation->store, fact.text);
    return path.length && facts_find_geometry(shape, derivation->store, derivation->arena, path) &&
           geometry_first_position(shape->geometry);
}

bool derive_implicit(Derivation *derivation, const ObjectFacts *object)
{
    ObjectFacts implicit;
    CrsGeometry anchor, prototype;
    const Text path = facts_path_of(derivation->store, fact_of(object, FACT_IMPLICIT).text);
    if (!facts_find(&implicit, derivation->store, derivation->arena, path))
        return derivation_fail(derivation, "its ImplicitGeometry is not in the data");
    if (!find_geometry(&anchor, derivation, fact_of(&implicit, FACT_ANCHOR)) ||
        anchor.geometry->type != GEOMETRY_POINT)
        return derivation_fail(derivation, "its ImplicitGeometry has no reference point");
    derivation_adopt(derivation, &anchor);
    derivation->result.has_z = anchor.has_z;
    derivation->result.geometry = anchor.geometry;
    /* The shape is in a file of another format, so the point is all that is known. */
    if (fact_of(&implicit, FACT_PROTOTYPE).kind == FACT_NONE)
        return true;
    if (!find_geometry(&prototype, derivation, fact_of(&implicit, FACT_PROTOTYPE))) {
        derivation_doubt(derivation, "its prototype is not in the data or has no WKT, so it is only a point");
        return true;
    }
    const Position *origin = &anchor.geometry->positions.items[0];
    Placement placement = {derivation, .anchor = position_value(origin),
                           .in_degrees = anchor.crs && anchor.crs->geographic};
    if (!read_matrix(&placement, fact_of(&implicit, FACT_MATRIX)))
        return derivation_fail(derivation, "its transformationMatrix is not 16 numbers");
    if (placement.in_degrees && !plane_around(&placement.plane, derivation, origin))
        return false;
    derivation->result.geometry = prototype.geometry;
    return place_geometry(prototype.geometry, &placement);
}
