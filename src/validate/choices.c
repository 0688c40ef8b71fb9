/* Checks what counting each property cannot: that an object takes one branch of each choice in its XSD type,
 * and has all that is required of each group that it has begun. */
#include "validate/validator.h"

typedef struct ContentCheck {
    Validator *validator;
    FindingSite site;
    const Object *object;
    const Object *turn; /* the values to look at: those of the object, or of one turn of a group in it */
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
    if (!slot || (slot->minimum > 0 && !object_value(check->object, name)))
        return;
    const bool has_alternatives = part->kind == XSD_CHOICE && part->size > 2;
    validator_find(check->validator, check->site, CHECK_CARDINALITY, "%s%s is missing%s", name,
                   has_alternatives ? ", or what may stand in its place," : "",
                   check->turn == check->object ? "" : " in one turn of its group");
}

static void check_part(const ContentCheck *check, const ContentPart *part, bool repeated);

static void check_children(const ContentCheck *check, const ContentPart *part, bool repeated)
{
    const Value *chosen = NULL;
    FOR_PARTS(child, part)
    {
        const Value *value = first_value(check->turn, child);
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

/* Whether a sequence of several parts is repeated inside the part. */
static bool has_inner_turns(const ContentPart *part, bool repeated)
{
    bool found = false;
    FOR_PARTS(child, part)
    {
        const bool has_siblings = child->size + 1 < part->size;
        found |= (repeated && part->kind == XSD_SEQUENCE && has_siblings) ||
                 has_inner_turns(child, repeated || child->repeats);
    }
    return found;
}

/* `member` is any value of the repeated group. */
static void check_turns(const ContentCheck *check, const ContentPart *group, const Value *member)
{
    const Value *end = check->object->values + check->object->value_count;
    const uint32_t number = member->property->particle.group;
    const Value *value = check->object->values;
    while (value < end && !context_failed(check->validator->context)) {
        const Value *first = value++;
        if (first->property->particle.group != number)
            continue;
        while (value < end && value->property->particle.group == number &&
               rule_continues_turn(value[-1].property, value->property))
            value++;
        const Object turn = {.values = first, .value_count = (size_t)(value - first)};
        const FindingSite site = {check->site.file, first->line, check->site.object};
        check_children(&(ContentCheck){check->validator, site, check->object, &turn}, group, true);
    }
}

static void check_part(const ContentCheck *check, const ContentPart *part, bool repeated)
{
    const Value *value = first_value(check->turn, part);
    if (!value) {
        report_missing(check, part);
    } else if (repeated || !part->repeats || !value->property->particle.group) {
        check_children(check, part, repeated || part->repeats);
    } else if (has_inner_turns(part, false)) {
        check_children(check, part, true);
        validator_omit(check->validator, "choices and groups",
                       "whether each turn of the nested groups in %s is complete", check->object->type->name);
    } else {
        check_turns(check, part, value);
    }
}

/* The value of an element that has several places in the type, so that it does not show which branch is
 * taken. */
static const Value *ambiguous_value(const Object *object, const Class *type)
{
    for (size_t i = 0; i < object->value_count; i++) {
        const Property *property = object->values[i].property;
        if (property->owner == type && rule_has_several_places(property))
            return &object->values[i];
    }
    return NULL;
}

/* Most types are one plain sequence of elements, for which counting says all. */
static bool has_choice_or_group(const Class *type)
{
    for (size_t i = 0; i < type->content.count; i++) {
        const ContentPart *part = &type->content.items[i];
        if (part->kind == XSD_CHOICE || (part->kind == XSD_SEQUENCE && (part->optional || part->repeats)))
            return true;
    }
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
    if (has_choice_or_group(type))
        check_part(check, type->content.items, false);
}

void check_choices(Validator *validator, FindingSite site, const Object *object)
{
    const ContentCheck check = {validator, site, object, object};
    const Class *type = object->type;
    check_content_of(&check, type);
    /* OKSTRA's types restate what they inherit. */
    for (size_t i = 0; i < type->ancestors.count && !type->space->okstra; i++)
        check_content_of(&check, type->ancestors.items[i]);
}
