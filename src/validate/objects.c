/* Checks an object's class, which properties it has and how often, and where its references lead. */
#include "validate/interlis/checks.h"
#include "validate/validator.h"

#include <inttypes.h>

/* An object under check, with what a profile says of it in the place where it stands. */
typedef struct CheckedObject {
    FindingSite site;
    const Object *object;
    const PropertyRule *rule; /* of the property that holds it; may be NULL */
    bool foreign;             /* it stands where the model allows anything, or has been faulted already */
    bool nested;
} CheckedObject;

static void check_subject(Validator *validator, const CheckedObject *subject);

static bool is_covered(const Model *model, const Space *space)
{
    for (size_t i = 0; i < model->spaces.count; i++)
        if (string_is(model->spaces.items[i]->uri, space->uri))
            return true;
    return false;
}

static void check_unknown_class(Validator *validator, const CheckedObject *subject)
{
    const Class *type = subject->object->type;
    if (!validator->model || subject->foreign || subject->object->collection ||
        namespace_kind(type->space->uri) != NAMESPACE_OTHER)
        return;
    if (!subject->nested || is_covered(validator->model, type->space)) {
        validator_find(validator, subject->site, CHECK_CLASS, "the schema has no class %s", type->name);
        return;
    }
    report_warning(validator->context, (Place){subject->site.file->name, subject->site.line},
                   "no schema is given for %s, so its objects are not checked", type->space->uri);
    validator_omit(validator, "objects without a schema", "objects of %s, for which no schema is given",
                   type->space->uri);
}

static void count_instance(Validator *validator, const Class *type)
{
    void **slot = map_slot(&validator->instances, KEY_OF(type));
    if (!*slot)
        *slot = ARENA_NEW(&validator->lasting, uint64_t);
    uint64_t *count = *slot;
    (*count)++;
}

void check_instance_counts(Validator *validator)
{
    const Model *model = validator->model;
    for (size_t i = 0; validator->file && model && model->profile && i < model->classes.count; i++) {
        const Class *type = model->classes.items[i];
        if (!type->rule || (type->rule->minimum == 0 && type->rule->maximum == UNBOUNDED))
            continue;
        uint64_t count = 0;
        for (size_t j = 0; j < model->classes.count; j++) {
            const uint64_t *own = map_get(&validator->instances, KEY_OF(model->classes.items[j]));
            if (own && class_is_a(model->classes.items[j], type))
                count += *own;
        }
        const bool few = count < type->rule->minimum;
        if (few || (count > type->rule->maximum && type->rule->maximum != UNBOUNDED))
            validator_find(validator, (FindingSite){validator->file, 0, text_of(type->name)}, CHECK_PROFILE,
                           "the data has %" PRIu64 " of this class, and the profile asks for at %s %u", count,
                           few ? "least" : "most", few ? type->rule->minimum : type->rule->maximum);
    }
}

/* Counts the slot's values that are not nil. If there are too many, `site` gets the line of the first extra
 * one. */
static uint32_t count_values(FindingSite *site, const Object *object, const Property *slot, uint32_t maximum)
{
    size_t first = 0;
    while (first < object->value_count && object->values[first].property != slot)
        first++;
    uint32_t count = 0;
    for (const Value *value = first < object->value_count ? &object->values[first] : NULL; value;
         value = value->next) {
        if (value->kind == VALUE_NIL)
            continue;
        if (count == maximum)
            site->line = value->line;
        count++;
    }
    return count;
}

static uint32_t check_count(Validator *validator, const CheckedObject *subject, const Property *slot,
                            uint32_t minimum)
{
    const PropertyRule *rule = profile_nested_rule(subject->rule, slot->name);
    const uint32_t maximum = rule && rule->maximum < slot->maximum ? rule->maximum : slot->maximum;
    if (rule && rule->minimum > minimum)
        minimum = rule->minimum;
    if (!rule)
        rule = slot->rule;
    FindingSite site = subject->site;
    const uint32_t count = count_values(&site, subject->object, slot, maximum);
    if (count > 0 && maximum == 0)
        validator_find(validator, site, CHECK_PROFILE, "%s is not in the profile", slot->name);
    else if (count > maximum)
        validator_find(validator, site, rule && rule->maximum == maximum ? CHECK_PROFILE : CHECK_CARDINALITY,
                       "%s has %u values, and may have at most %u", slot->name, count, maximum);
    const CheckKind check = rule && rule->minimum == minimum ? CHECK_PROFILE : CHECK_CARDINALITY;
    const bool is_role_of_link = slot->interlis && slot->interlis->end.association && !slot->inverse_name;
    if (count == 0 && minimum > 0)
        validator_find(validator, site, is_role_of_link ? CHECK_REFERENCE : check, "%s is missing",
                       slot->name);
    else if (count < minimum)
        validator_find(validator, site, check, "%s needs at least %u values, and has %u", slot->name, minimum,
                       count);
    return count;
}

/* A CTE record that is read without its EXPRESS schema may have values that nobody could name. */
static bool has_nameless_values(const Object *object)
{
    for (size_t i = 0; i < object->value_count; i++) {
        const Property *property = object->values[i].property;
        if (!property->exact && text_starts_with(text_of(property->name), "argument_"))
            return true;
    }
    return false;
}

static void check_class(Validator *validator, const CheckedObject *subject)
{
    const Class *type = subject->object->type;
    count_instance(validator, type);
    check_markup(validator, subject->site, subject->object);
    if (type->abstract && type->kind != CLASS_UNKNOWN)
        validator_find(validator, subject->site, CHECK_CLASS, "the class %s is abstract", type->name);
    const bool exact = rule_has_exact_slots(type);
    const bool nameless = has_nameless_values(subject->object);
    if (nameless) {
        report_warning(validator->context, (Place){subject->site.file->name, subject->site.line},
                       "a %s has values with no name, so it is not checked for missing ones", type->name);
        validator_omit(validator, "nameless values", "whether a %s with nameless values lacks any",
                       type->name);
    }
    size_t used = 0;
    for (size_t i = 0; i < type->slots.count; i++) {
        const Property *slot = type->slots.items[i];
        const uint32_t minimum = nameless ? 0 : rule_minimum(type, exact, slot);
        if (check_count(validator, subject, slot, minimum) > 0)
            used++;
    }
    if (type->kind == CLASS_UNION && type->slots.count && !nameless && used != 1)
        validator_find(validator, subject->site, CHECK_CARDINALITY,
                       "a %s has exactly one of its properties, and this one has %zu", type->name, used);
}

/* OKSTRA 1.009 names a wrong target for some relations, so a class that has the inverse property is accepted
 * too. */
static bool has_other_end(const Class *type, const Property *property)
{
    if (!property->inverse_name || type->knows_hierarchy)
        return false;
    const Property *end = properties_find(&type->slots, NULL, property->inverse_name);
    return end && string_is(end->inverse_name, property->name);
}

static void check_target(Validator *validator, FindingSite site, const Property *property,
                         const PropertyRule *rule, const Class *type)
{
    if (!type || type->undeclared)
        return;
    if (rule_guesses_target(type, property->target))
        validator_omit(validator, "target classes",
                       "the classes that relations lead to, where the schemas do not say which fit");
    if (!rule_fits_target(type, property->target) && !has_other_end(type, property))
        validator_find(validator, site, CHECK_TARGET, "%s leads to the class %s, and must lead to %s",
                       property->name, type->name, property->target->name);
    else if (rule && !selection_allows_class(&rule->targets, type))
        validator_find(validator, site, CHECK_PROFILE, "the profile does not let %s lead to the class %s",
                       property->name, type->name);
}

static bool fits_kind(const Property *property, ValueKind kind)
{
    if (kind == VALUE_NIL || property->kind == PROPERTY_UNKNOWN)
        return true;
    if (kind == VALUE_TEXT || property->kind == PROPERTY_LITERAL)
        return kind == VALUE_TEXT && property->kind == PROPERTY_LITERAL;
    if (kind == VALUE_GEOMETRY)
        return property->kind == PROPERTY_GEOMETRY || (property->target && property->target->geometry_base) ||
               (property->kind != PROPERTY_KEY && !rule_limits_target(property->target));
    return kind != VALUE_OBJECT || property->kind != PROPERTY_GEOMETRY;
}

static bool check_kind(Validator *validator, FindingSite site, const Property *property, ValueKind kind)
{
    static const char *const wanted[] = {
        [PROPERTY_UNKNOWN] = "a value",  [PROPERTY_LITERAL] = "text",
        [PROPERTY_KEY] = "a key value",  [PROPERTY_RELATION] = "an object",
        [PROPERTY_NESTED] = "an object", [PROPERTY_GEOMETRY] = "a geometry",
    };
    if (fits_kind(property, kind))
        return true;
    const char *held = "an object or a reference";
    if (kind == VALUE_TEXT)
        held = "text";
    else if (kind == VALUE_GEOMETRY)
        held = "a geometry";
    validator_find(validator, site, CHECK_DATATYPE, "%s holds %s, and must hold %s", property->name, held,
                   wanted[property->kind]);
    return false;
}

/* What a profile says of a value, either for its class or for this place. */
static void check_rule(Validator *validator, FindingSite site, const PropertyRule *rule, const Value *value)
{
    if (!rule || value->kind == VALUE_NIL)
        return;
    const bool symbol = value->kind == VALUE_SYMBOL;
    if (value->kind == VALUE_TEXT || value->kind == VALUE_KEY)
        check_selected_value(validator, site, rule, value->text);
    else if (rule->identification == (symbol ? IDENTIFICATION_OBJECTS : IDENTIFICATION_SYMBOLS))
        validator_find(validator, site, CHECK_PROFILE, "the profile wants %s to refer to %s", rule->name,
                       symbol ? "an object, not to a symbolic name" : "a symbolic name, not to an object");
}

static void omit_outside_target(Validator *validator, const Property *property)
{
    validator_omit(validator, "references out of the data",
                   "whether the targets of %s exist, where they are outside the data", property->name);
}

static void check_content(Validator *validator, FindingSite site, const PropertyRule *rule,
                          const Value *value)
{
    const Property *property = value->property;
    switch (value->kind) {
    case VALUE_TEXT:
        check_literal(validator, site, value);
        check_meaning(validator, site, value);
        break;
    case VALUE_KEY:
        if (has_interlis_rules(validator, property))
            check_enumeration_value(validator, site, property, value->text);
        else
            check_key(validator, site, property, value->type, value->text);
        break;
    case VALUE_OBJECT:
        if (has_interlis_rules(validator, property))
            break;
        check_target(validator, site, property, rule, value->object->type);
        note_relation(validator, site, property, value->object->path, value->object->type);
        break;
    case VALUE_FOREIGN:
    case VALUE_IRI:
    case VALUE_SYMBOL:
        check_target(validator, site, property, rule, value->type);
        note_relation(validator, site, property, NO_TEXT, NULL);
        /* In GML a link tells later whether the IRI names an object of the data. */
        if (value->kind != VALUE_IRI || !site.file->is_gml || property->kind == PROPERTY_KEY)
            omit_outside_target(validator, property);
        break;
    case VALUE_REFERENCE:
        /* check_link sees only the property's own rule, so a rule for this nested place is checked here. */
        if (rule != property->rule && value->type && rule_fits_target(value->type, property->target))
            check_target(validator, site, property, rule, value->type);
        break;
    case VALUE_GEOMETRY:
    case VALUE_NIL:
        break;
    }
}

static void check_value(Validator *validator, const CheckedObject *owner, const Value *value, bool checked)
{
    const Property *property = value->property;
    const Class *type = owner->object->type;
    const FindingSite site = {owner->site.file, value->line, owner->site.object};
    const PropertyRule *local = profile_nested_rule(owner->rule, property->name);
    const PropertyRule *rule = local ? local : property->rule;
    if (value->kind == VALUE_GEOMETRY)
        note_geometry_owner(validator, value->text, site.object);
    if (value->kind == VALUE_TEXT && string_is(property->name, "relRep") &&
        text_is(text_trim(value->text), "beidseitig"))
        map_add(&validator->two_sided, KEY_OF(site.file));
    if (checked && property->undeclared && !owner->object->collection && rule_is_closed(type) &&
        namespace_kind(property->space->uri) == NAMESPACE_OTHER)
        validator_find(validator, site, CHECK_PROPERTY, "the schema's %s has no property %s", type->name,
                       property->name);
    const bool misplaced = has_interlis_rules(validator, property) &&
                           !check_related_value(validator, site, owner->object, value);
    if (checked && !misplaced && check_kind(validator, site, property, value->kind)) {
        check_content(validator, site, rule, value);
        check_rule(validator, site, property->rule, value);
        check_rule(validator, site, local, value);
    }
    if (!value->object)
        return;
    const bool foreign = (property->kind == PROPERTY_UNKNOWN && property->standard != STANDARD_MEMBER) ||
                         misplaced || !fits_kind(property, value->kind);
    const FindingSite inner = {site.file, value->object->line, value->object->path};
    check_subject(validator,
                  &(CheckedObject){inner, value->object, rule, foreign, !owner->object->collection});
}

/* Recurses into nested objects. The readers limit their depth. */
static void check_subject(Validator *validator, const CheckedObject *subject)
{
    const Object *object = subject->object;
    const Class *type = object->type;
    const bool checked = type && !type->undeclared && !profile_excludes(type);
    if (type && path_is_duplicate(object->path))
        validator_find(validator, subject->site, CHECK_ID, "an earlier object or geometry has the same id");
    if (checked)
        check_class(validator, subject);
    else if (type && type->undeclared)
        check_unknown_class(validator, subject);
    else if (type)
        validator_find(validator, subject->site, CHECK_PROFILE, "the class %s is not in the profile",
                       type->name);
    for (size_t i = 0; i < object->value_count; i++)
        check_value(validator, subject, &object->values[i], checked);
}

void check_object(Validator *validator, const DataFile *file, const Object *object)
{
    check_subject(validator, &(CheckedObject){.site = {file, object->line, object->path}, .object = object});
}

static void check_linked_object(Validator *validator, FindingSite site, const Link *link)
{
    const Property *property = link->property;
    const Class *type = link->type;
    if (!type || !check_kind(validator, site, property, VALUE_OBJECT))
        return;
    if (link->claimed && rule_fits_target(type, property->target) && !rule_fits_target(type, link->claimed))
        validator_find(validator, site, CHECK_TARGET,
                       "%s says that \"%.*s\" is of the class %s, and it is of %s", property->name,
                       TEXT_SHOWN(link->target), link->claimed->name, type->name);
    check_target(validator, site, property, property->rule, type);
    note_relation(validator, site, property, link->target, type);
}

void check_link(Validator *validator, const DataFile *file, const Link *link)
{
    const FindingSite site = {file, link->line, link->owner};
    const Property *property = link->property;
    if (link->role == LINK_OUTSIDE && !property->undeclared && property->standard == STANDARD_NONE)
        omit_outside_target(validator, property);
    if (link->role != LINK_REFERENCE)
        return;
    /* A reference in a literal property was already reported when its object was checked. */
    if (property->kind == PROPERTY_LITERAL)
        return;
    switch (link->kind) {
    case TARGET_MISSING:
        validator_find(validator, site, CHECK_REFERENCE, "%s refers to \"%.*s\", which is not in the data",
                       property->name, TEXT_SHOWN(link->target));
        break;
    case TARGET_OBJECT:
        if (!has_interlis_rules(validator, property))
            check_linked_object(validator, site, link);
        break;
    case TARGET_GEOMETRY:
        note_geometry_owner(validator, link->target, link->owner);
        check_kind(validator, site, property, VALUE_GEOMETRY);
        check_gml_type(validator, site, property, NULL);
        break;
    case TARGET_KEY:
        check_key(validator, site, property, link->type, link->code);
        check_selected_value(validator, site, property->rule, link->code);
        break;
    }
}
