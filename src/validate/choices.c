/* Checks what counting each property cannot: that an object takes one branch of each choice in its XSD type,
 * and has all that is required of each group that it has begun. */
#include "validate/validator.h"

typedef struct ContentCheck {
    Validator *validator;
    FindingSite site;
    const Object *object;
} ContentCheck;

#define FOR_PARTS(child, parent)                                                                             \
    for (const ContentPart *(child) = (parent) + 1; (child) < (parent) + (parent)->size;                     \
         (child) += (child)->size)

/* The first value of any element in the part, or NULL. */
static const Value *first_value(const Object *object, const ContentPart *part)
{
    const Value *found = NULL;
    for (size_t i = 0; i < part->size && !found; i++)
        if (part[i].kind == XSD_ELEMENT)
            found = object_value(object, part[i].name);
    return found;
}

/* The name of an element that the part cannot do without, or NULL if it may be empty. A part with no elements
 * stands for a wildcard or for one of GML's own elements, and demands nothing. */
static const char *needed_element(const ContentPart *part)
{
    if (part->optional || part->kind == XSD_ELEMENT)
        return part->optional ? NULL : part->name;
    const char *needed = NULL;
    FOR_PARTS(child, part)
    {
        const char *name = needed_element(child);
        if (!name && part->kind == XSD_CHOICE)
            return NULL;
        if (!needed)
            needed = name;
    }
    return needed;
}

static void report_missing(const ContentCheck *check, const ContentPart *part)
{
    const char *name = needed_element(part);
    const Property *slot = name ? properties_find(&check->object->type->slots, NULL, name) : NULL;
    /* One that is required in any case was found by counting. */
    if (!slot || slot->minimum > 0)
        return;
    const bool has_alternatives = part->kind == XSD_CHOICE && part->size > 2;
    validator_find(check->validator, check->site, CHECK_CARDINALITY, "%s%s is missing", name,
                   has_alternatives ? ", or what may stand in its place," : "");
}

static void check_part(const ContentCheck *check, const ContentPart *part, bool repeated)
{
    if (!first_value(check->object, part)) {
        report_missing(check, part);
        return;
    }
    repeated |= part->repeats;
    const Value *chosen = NULL;
    FOR_PARTS(child, part)
    {
        const Value *value = first_value(check->object, child);
        if (part->kind == XSD_CHOICE && value && chosen && !repeated) {
            validator_find(check->validator, check->site, CHECK_CARDINALITY, "%s and %s exclude each other",
                           chosen->property->name, value->property->name);
            return;
        }
        if (value || part->kind == XSD_SEQUENCE)
            check_part(check, child, repeated);
        if (value)
            chosen = value;
    }
}

/* Whether a repeated sequence in the part needs several elements in each turn. */
static bool has_pairs(const ContentPart *part, bool repeated)
{
    repeated |= part->repeats;
    bool found = false;
    FOR_PARTS(child, part)
    {
        const bool has_siblings = child->size + 1 < part->size;
        found |= (repeated && part->kind == XSD_SEQUENCE && has_siblings && needed_element(child)) ||
                 has_pairs(child, repeated);
    }
    return found;
}

/* The value of an element that has several places in the type, so that it does not show which branch is
 * taken. */
static const Value *ambiguous_value(const Object *object, const Class *type)
{
    for (size_t i = 0; i < object->value_count; i++) {
        const Property *property = object->values[i].property;
        if (property->owner == type && property->exact && !property->attribute &&
            property->particle.rank == 0)
            return &object->values[i];
    }
    return NULL;
}

static bool has_several_turns(const Object *object)
{
    for (size_t i = 0; i < object->value_count; i++)
        if (object->values[i].property->particle.group && object->values[i].count > 1)
            return true;
    return false;
}

static void check_content_of(const ContentCheck *check, const Class *type)
{
    if (type->content.count == 0 || type->kind == CLASS_UNION)
        return;
    const Value *ambiguous = ambiguous_value(check->object, type);
    if (ambiguous) {
        validator_omit(check->validator, "choices and groups",
                       "the choices of %s, in which %s has several places", type->name,
                       ambiguous->property->name);
        return;
    }
    check_part(check, type->content.items, false);
    if (has_several_turns(check->object) && has_pairs(type->content.items, false))
        validator_omit(check->validator, "choices and groups",
                       "whether each turn of a repeated group in %s is complete", type->name);
}

void check_choices(Validator *validator, FindingSite site, const Object *object)
{
    const ContentCheck check = {validator, site, object};
    const Class *type = object->type;
    check_content_of(&check, type);
    /* OKSTRA's types restate what they inherit. */
    for (size_t i = 0; i < type->ancestors.count && !type->space->okstra; i++)
        check_content_of(&check, type->ancestors.items[i]);
}
