/* Completes the model after the last merge. It works out each class's ancestors and inherited properties,
 * which class declares each property, and which properties are inverses of each other. */
#include "model/model.h"
#include "model/presume.h"

static bool contains(const Classes *classes, const Class *type)
{
    for (size_t i = 0; i < classes->count; i++)
        if (classes->items[i] == type)
            return true;
    return false;
}

static void collect_ancestors(Model *model, Class *type)
{
    Ancestry ancestry;
    class_ancestry(&ancestry, type);
    for (size_t i = 0; i < ancestry.count; i++)
        ARRAY_PUSH(&model->arena, type->ancestors, ancestry.items[i]);
}

/* Sources such as the 1.x XSDs name all supertypes, not only the direct ones. */
static void keep_direct_parents(Model *model, Class *type)
{
    Classes direct = {0};
    for (size_t i = 0; i < type->parents.count; i++) {
        Class *parent = type->parents.items[i];
        bool implied = false;
        for (size_t j = 0; j < type->parents.count && !implied; j++)
            implied = contains(&type->parents.items[j]->ancestors, parent);
        if (!implied) {
            ARRAY_PUSH(&model->arena, direct, parent);
            ARRAY_PUSH(&model->arena, parent->children, type);
        }
    }
    type->parents = direct;
}

static PropertyKind kind_by_target(const Class *target)
{
    static const PropertyKind kinds[] = {
        [CLASS_UNKNOWN] = PROPERTY_RELATION, [CLASS_FEATURE] = PROPERTY_RELATION,
        [CLASS_DATA_TYPE] = PROPERTY_NESTED, [CLASS_UNION] = PROPERTY_NESTED,
        [CLASS_KEY_TABLE] = PROPERTY_KEY,    [CLASS_SIMPLE] = PROPERTY_LITERAL,
    };
    return kinds[target->kind];
}

static void settle_simple_type(Model *model, Class *type)
{
    for (size_t i = 0; i < type->ancestors.count; i++)
        literal_type_complete(model, &type->literal, &type->ancestors.items[i]->literal);
}

static void settle_type(Model *model, Property *property)
{
    if (property->target && (property->kind == PROPERTY_UNKNOWN || property->target->kind == CLASS_KEY_TABLE))
        property->kind = kind_by_target(property->target);
    if (property->kind != PROPERTY_LITERAL)
        return;
    if (property->target)
        literal_type_complete(model, &property->literal, &property->target->literal);
    if (!property->literal.datatype)
        property->literal.datatype = datatype_string;
}

static Property *topmost_namesake(const Property *property)
{
    Property *found = NULL;
    const Classes *ancestors = &property->owner->ancestors;
    for (size_t i = 0; i < ancestors->count; i++) {
        Property *namesake =
            properties_find(&ancestors->items[i]->properties, property->space->uri, property->name);
        if (namesake && (!found || class_is_a(found->owner, namesake->owner)))
            found = namesake;
    }
    return found;
}

static bool is_object_kind(PropertyKind kind)
{
    return kind == PROPERTY_RELATION || kind == PROPERTY_NESTED;
}

/* Whether one RDF property with one range can serve both. */
static bool can_share(const Property *declaration, const Property *slot)
{
    if (slot->kind == PROPERTY_UNKNOWN || declaration->kind == PROPERTY_UNKNOWN)
        return true;
    if (slot->kind != declaration->kind && !(is_object_kind(slot->kind) && is_object_kind(declaration->kind)))
        return false;
    if (slot->kind == PROPERTY_LITERAL)
        return slot->literal.datatype == declaration->literal.datatype &&
               string_is(slot->literal.unit, declaration->literal.unit);
    return !slot->target || !declaration->target || class_is_a(slot->target, declaration->target);
}

/* Gives the declaration the slot's type. This is for a slot from the schema that the data is valid against,
 * whose declaration is known only from a less reliable source. */
static void lift_type(Model *model, Property *declaration, const Property *slot)
{
    Class *target = declaration->target;
    declaration->kind = slot->kind;
    declaration->target = slot->target;
    declaration->literal = slot->literal;
    declaration->exact = true;
    declaration->minimum = 0;
    declaration->maximum = slot->maximum;
    property_complete(model, declaration, declaration, target);
}

static void find_declaration(Model *model, Property *slot)
{
    Property *declaration = topmost_namesake(slot);
    if (!declaration)
        return;
    if (slot->exact && !declaration->exact && slot->kind != PROPERTY_UNKNOWN)
        lift_type(model, declaration, slot);
    if (slot->exact == declaration->exact && !can_share(declaration, slot))
        return;
    slot->declaration = declaration;
    if (slot->maximum > declaration->maximum && declaration->maximum)
        declaration->maximum = slot->maximum;
}

static void inherit_from_declaration(Model *model, Property *slot)
{
    const Property *declaration = slot->declaration;
    if (declaration != slot) {
        if (!can_share(declaration, slot)) {
            slot->kind = PROPERTY_UNKNOWN;
            slot->target = NULL;
            slot->literal = (LiteralType){0};
        }
        property_complete(model, slot, declaration, declaration->target);
        if (slot->maximum == 0) {
            if (slot->minimum < declaration->minimum)
                slot->minimum = declaration->minimum;
            slot->maximum = declaration->maximum;
        }
    }
    if (slot->maximum == 0)
        slot->maximum = UNBOUNDED;
}

/* An XSD has no abstract classes, so a class is current as long as one of its subclasses is. It does not name
 * the simple types of UML either. */
static void keep_current(Model *model, Class *type)
{
    (void)model;
    if (type->outdated && type->kind != CLASS_SIMPLE)
        return;
    type->outdated = false;
    for (size_t i = 0; i < type->ancestors.count; i++)
        type->ancestors.items[i]->outdated = false;
}

/* An older source may say that a relation of the XSD leads to a class that the XSD no longer has. No valid
 * object is of that class, so the relation's target is unknown. */
static void forget_outdated_target(Model *model, Property *slot)
{
    (void)model;
    if (!slot->exact || slot->outdated || slot->owner->outdated || slot->kind != PROPERTY_RELATION)
        return;
    if (slot->target && slot->target->outdated)
        slot->target = NULL;
    if (slot->declaration->target && slot->declaration->target->outdated)
        slot->declaration->target = NULL;
}

static void collect_slots(Model *model, Class *type)
{
    for (size_t i = 0; i < type->properties.count; i++)
        ARRAY_PUSH(&model->arena, type->slots, type->properties.items[i]);
    for (size_t i = 0; i < type->ancestors.count; i++) {
        const Properties *properties = &type->ancestors.items[i]->properties;
        for (size_t j = 0; j < properties->count; j++) {
            Property *property = properties->items[j];
            if (!properties_find(&type->slots, property->space->uri, property->name))
                ARRAY_PUSH(&model->arena, type->slots, property);
        }
    }
    for (size_t i = 0; i < type->slots.count; i++)
        if (type->slots.items[i]->attribute && type->slots.items[i]->default_value)
            type->has_attribute_defaults = true;
}

static Property *named_inverse(const Property *property)
{
    if (!property->target || !property->inverse_name || !is_object_kind(property->kind))
        return NULL;
    const Property *end = properties_find(&property->target->slots, NULL, property->inverse_name);
    return end ? end->declaration : NULL;
}

/* owl:inverseOf carries domains over to the other end, so it must hold between exactly these two classes. */
static void find_inverse(Model *model, Property *property)
{
    (void)model;
    Property *end = property->declaration == property ? named_inverse(property) : NULL;
    if (end && named_inverse(end) == property && end->target == property->owner &&
        end->owner == property->target)
        property->inverse = end;
}

static void note_objects(Model *model, Class *type)
{
    if (type->kind != CLASS_KEY_TABLE)
        model->describes_objects = true;
}

static void for_classes(Model *model, void (*step)(Model *, Class *))
{
    for (size_t i = 0; i < model->classes.count; i++)
        step(model, model->classes.items[i]);
}

static void for_properties(Model *model, void (*step)(Model *, Property *))
{
    for (size_t i = 0; i < model->classes.count; i++)
        for (size_t j = 0; j < model->classes.items[i]->properties.count; j++)
            step(model, model->classes.items[i]->properties.items[j]);
}

void model_link(Model *model)
{
    for_classes(model, note_objects);
    for_classes(model, collect_ancestors);
    for_classes(model, keep_direct_parents);
    for_classes(model, settle_simple_type);
    for_properties(model, settle_type);
    for_properties(model, find_declaration);
    for_properties(model, inherit_from_declaration);
    for_classes(model, keep_current);
    for_properties(model, forget_outdated_target);
    for_classes(model, collect_slots);
    for_properties(model, find_inverse);
    model_presume_inverses(model);
    model_presume_parents(model);
}
