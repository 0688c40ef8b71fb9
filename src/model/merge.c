/* Merges one schema source into the model. If both define the same thing, the model keeps its own definition,
 * and the source adds only what is missing. */
#include "model/model.h"

typedef struct Merge {
    Model *model;
    Map counterparts; /* of the source's classes */
    bool is_older;    /* than an XSD in the model */
} Merge;

static void complete_string(Model *model, const char **string, const char *other)
{
    if (!*string)
        *string = arena_string(&model->arena, other);
}

static void complete_strings(Model *model, Strings *strings, const Strings *other)
{
    if (strings->count)
        return;
    for (size_t i = 0; i < other->count; i++)
        ARRAY_PUSH(&model->arena, *strings, arena_string(&model->arena, other->items[i]));
}

static void complete_description(Model *model, Description *description, const Description *other)
{
    complete_string(model, &description->id, other->id);
    complete_string(model, &description->documentation, other->documentation);
    complete_strings(model, &description->encoding, &other->encoding);
    for (size_t i = 0; i < other->labels.count; i++)
        model_add_label(model, description, other->labels.items[i].text, other->labels.items[i].language);
}

static Space *space_in(Model *model, const Space *other)
{
    Space *space = model_space(model, other->uri);
    complete_string(model, &space->prefix, other->prefix);
    return space;
}

/* Finds or adds the model's class for a class of the source. UML often names no namespace; such a class
 * matches the model's class of the same name, if there is exactly one. */
static Class *find_counterpart(Model *model, const Class *other)
{
    Class *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < model->spaces.count && !*other->space->uri; i++) {
        Class *candidate = model_find_class(model, model->spaces.items[i]->uri, text_of(other->name));
        if (candidate) {
            found = candidate;
            count++;
        }
    }
    if (count == 1)
        return found;
    const bool takes_only_space = !*other->space->uri && model->spaces.count == 1;
    return model_class(model, takes_only_space ? model->spaces.items[0] : space_in(model, other->space),
                       other->name);
}

static Class *counterpart(Merge *merge, const Class *other)
{
    void **slot = map_slot(&merge->counterparts, KEY_OF(other));
    if (!*slot)
        *slot = find_counterpart(merge->model, other);
    return *slot;
}

static bool can_target(const Property *property, const Class *target)
{
    switch (property->kind) {
    case PROPERTY_LITERAL:
        return target->kind == CLASS_SIMPLE && !property->exact;
    case PROPERTY_KEY:
        return target->kind == CLASS_KEY_TABLE;
    case PROPERTY_RELATION:
    case PROPERTY_NESTED:
        return target->kind != CLASS_SIMPLE && target->kind != CLASS_KEY_TABLE;
    case PROPERTY_GEOMETRY:
        return false;
    case PROPERTY_UNKNOWN:
        break;
    }
    return true;
}

void property_complete(Model *model, Property *property, const Property *other, Class *target)
{
    if (property->kind == PROPERTY_UNKNOWN && !property->target) {
        property->kind = other->kind;
        property->exact = other->exact;
        property->attribute = other->attribute;
        property->unwrapped = other->unwrapped;
        property->target = target;
        literal_type_complete(model, &property->literal, &other->literal);
    } else if (!property->target && target && can_target(property, target)) {
        property->target = target;
    }
    property->holds_literals |= other->holds_literals;
    property->has_general_name |= other->has_general_name;
    if (property->ordering == ORDERING_UNKNOWN)
        property->ordering = other->ordering;
    complete_string(model, &property->geometry_type, other->geometry_type);
    complete_string(model, &property->inverse_name, other->inverse_name);
    complete_description(model, &property->description, &other->description);
}

/* Versions are OKSTRA's, so they say nothing of other classes in the same source. */
static bool is_outdated(const Merge *merge, const Class *type, bool in_source)
{
    return in_source || (merge->is_older && type->space->okstra);
}

static void merge_property(Merge *merge, Class *type, const Property *other)
{
    Model *model = merge->model;
    const Space *space = other->space == other->owner->space ? type->space : space_in(model, other->space);
    const size_t known = type->properties.count;
    Property *property = model_property(model, type, space, other->name);
    const bool is_new = type->properties.count > known;
    property->outdated = (is_new || property->outdated) && is_outdated(merge, type, other->outdated);
    property_complete(model, property, other, other->target ? counterpart(merge, other->target) : NULL);
    if (property->maximum == 0) {
        property->minimum = other->minimum;
        property->maximum = other->maximum;
        property->particle = other->particle;
        complete_string(model, &property->default_value, other->default_value);
    }
}

static void complete_content(Model *model, Class *type, const Class *other)
{
    if (type->content.count)
        return;
    for (size_t i = 0; i < other->content.count; i++) {
        ContentPart part = other->content.items[i];
        part.name = arena_string(&model->arena, part.name);
        ARRAY_PUSH(&model->arena, type->content, part);
    }
}

static void merge_class(Merge *merge, const Class *other)
{
    Model *model = merge->model;
    const size_t known = model->classes.count;
    Class *type = counterpart(merge, other);
    const bool is_new = model->classes.count > known;
    type->outdated = (is_new || type->outdated) && is_outdated(merge, type, other->outdated);
    /* Outside its usual file, an XSD cannot tell a key table from a feature. */
    if (type->kind == CLASS_UNKNOWN || (type->kind == CLASS_FEATURE && other->kind == CLASS_KEY_TABLE)) {
        type->kind = other->kind;
        type->abstract = other->abstract;
    }
    type->open |= other->open;
    type->knows_hierarchy |= other->knows_hierarchy;
    complete_string(model, &type->package, other->package);
    complete_string(model, &type->geometry_base, other->geometry_base);
    complete_strings(model, &type->constraints, &other->constraints);
    complete_description(model, &type->description, &other->description);
    literal_type_complete(model, &type->literal, &other->literal);
    complete_content(model, type, other);
    for (size_t i = 0; i < other->key_values.count && type->kind == CLASS_KEY_TABLE; i++) {
        const KeyValue *entry = other->key_values.items[i];
        KeyValue *value = model_key_value(model, type, entry->code);
        complete_string(model, &value->text, entry->text);
        complete_string(model, &value->broader, entry->broader);
        complete_description(model, &value->description, &entry->description);
    }
}

static bool can_inherit(const Class *child, const Class *parent)
{
    const Datatype *ours = child->literal.datatype;
    const Datatype *theirs = parent->literal.datatype;
    if (ours && theirs && !string_is(ours->box, theirs->box))
        return false;
    return parent->kind == CLASS_UNKNOWN || child->kind == CLASS_UNKNOWN ||
           ((child->kind == CLASS_SIMPLE) == (parent->kind == CLASS_SIMPLE) &&
            (child->kind == CLASS_KEY_TABLE) == (parent->kind == CLASS_KEY_TABLE));
}

/* An XSD has all that data of its version can hold, which other sources need not. */
static bool is_older_than_xsd(const Model *source, const Model *model)
{
    bool has_xsd = false;
    for (size_t i = 0; i < model->classes.count; i++)
        has_xsd |= model->classes.items[i]->content.count && model->classes.items[i]->space->okstra;
    return has_xsd && *source->version.digits && strcmp(source->version.digits, model->version.digits) < 0;
}

void model_merge(Model *model, const Model *source)
{
    Merge merge = {.model = model, .is_older = is_older_than_xsd(source, model)};
    if (!*model->version.digits)
        model->version = source->version;
    /* Kinds first, because they decide which parents and targets make sense. */
    for (size_t i = 0; i < source->classes.count; i++)
        merge_class(&merge, source->classes.items[i]);
    for (size_t i = 0; i < source->classes.count; i++) {
        const Class *other = source->classes.items[i];
        Class *type = counterpart(&merge, other);
        for (size_t j = 0; j < other->parents.count; j++) {
            Class *parent = counterpart(&merge, other->parents.items[j]);
            if (can_inherit(type, parent))
                model_add_parent(model, type, parent);
        }
        for (size_t j = 0; j < other->presumed_parents.count && type->parents.count == 0; j++)
            ARRAY_PUSH(&model->arena, type->presumed_parents,
                       counterpart(&merge, other->presumed_parents.items[j]));
        for (size_t j = 0; j < other->properties.count && type->kind != CLASS_SIMPLE; j++)
            merge_property(&merge, type, other->properties.items[j]);
    }
    map_free(&merge.counterparts);
}
