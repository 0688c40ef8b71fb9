/* Attaches a profile's rules to the model, and cuts the model down to what the profile's classes need. */
#include "schema/profile/cut.h"

/* The model's other users see the rules as const. They are made here, so the casts are safe. */
ClassRule *profile_class_rule(Model *model, Class *type)
{
    ClassRule *rule = (ClassRule *)type->rule;
    if (!rule) {
        rule = ARENA_NEW(&model->arena, ClassRule);
        type->rule = rule;
        rule->maximum = UNBOUNDED;
    }
    return rule;
}

PropertyRule *profile_property_rule(Model *model, Property *property)
{
    PropertyRule *rule = (PropertyRule *)property->rule;
    if (!rule) {
        rule = ARENA_NEW(&model->arena, PropertyRule);
        property->rule = rule;
        *rule = (PropertyRule){.name = property->name, .maximum = UNBOUNDED};
    }
    return rule;
}

typedef struct ProfileCut {
    Model *model;
    Arena arena;
    Map kept;      /* classes, and the declarations of properties */
    Classes queue; /* the kept classes, in the order in which their parts are visited */
} ProfileCut;

static bool is_kept(const ProfileCut *cut, const void *part)
{
    return map_get(&cut->kept, KEY_OF(part));
}

static void keep_class(ProfileCut *cut, Class *type)
{
    if (map_add(&cut->kept, KEY_OF(type)))
        ARRAY_PUSH(&cut->arena, cut->queue, type);
}

static bool has_included_class(const Class *type)
{
    bool found = !type->abstract && !profile_excludes(type);
    for (size_t i = 0; i < type->children.count && !found; i++)
        found = has_included_class(type->children.items[i]);
    /* An abstract class whose subclasses are not known may stand for anything. */
    return found || (type->children.count == 0 && !profile_excludes(type));
}

/* A mandatory relation to an excluded class stays: it can lead out of the data. */
static bool is_needed(const Property *slot)
{
    return slot->minimum || (slot->maximum && (!slot->target || has_included_class(slot->target)));
}

static void keep_parts(ProfileCut *cut, Class *type)
{
    for (size_t i = 0; i < type->parents.count; i++)
        keep_class(cut, type->parents.items[i]);
    for (size_t i = 0; i < type->children.count && type->kind != CLASS_SIMPLE; i++)
        if (type->children.items[i]->kind != CLASS_UNKNOWN && has_included_class(type->children.items[i]))
            keep_class(cut, type->children.items[i]);
    for (size_t i = 0; i < type->slots.count; i++) {
        Property *slot = type->slots.items[i];
        if (is_needed(slot))
            map_add(&cut->kept, KEY_OF(slot->declaration));
        if (slot->target && (is_needed(slot) || is_kept(cut, slot->declaration)))
            keep_class(cut, slot->target);
        if (slot->declaration->target && is_needed(slot))
            keep_class(cut, slot->declaration->target);
    }
}

static void keep_only(Classes *classes, const ProfileCut *cut)
{
    const size_t count = classes->count;
    classes->count = 0;
    for (size_t i = 0; i < count; i++)
        if (is_kept(cut, classes->items[i]))
            classes->items[classes->count++] = classes->items[i];
}

static void cut_properties(ProfileCut *cut, Class *type)
{
    const size_t count = type->properties.count;
    type->properties.count = 0;
    for (size_t i = 0; i < count; i++) {
        Property *property = type->properties.items[i];
        if (!is_kept(cut, property->inverse))
            property->inverse = NULL;
        if (is_kept(cut, property->declaration) && (!property->target || is_kept(cut, property->target))) {
            type->properties.items[type->properties.count++] = property;
        } else {
            property->maximum = 0;
            profile_property_rule(cut->model, property)->cut = true;
        }
    }
}

/* Starts from the classes that the profile has chosen, which have a rule. Data types and key tables are kept
 * if a kept class uses them. */
void profile_cut(Model *model)
{
    ProfileCut cut = {.model = model};
    for (size_t i = 0; i < model->classes.count; i++) {
        Class *type = model->classes.items[i];
        if (type->rule && has_included_class(type))
            keep_class(&cut, type);
    }
    for (size_t i = 0; i < cut.queue.count; i++)
        keep_parts(&cut, cut.queue.items[i]);
    for (size_t i = 0; i < model->classes.count; i++) {
        Class *type = model->classes.items[i];
        if (is_kept(&cut, type)) {
            keep_only(&type->children, &cut);
            keep_only(&type->presumed_parents, &cut);
            cut_properties(&cut, type);
        } else {
            profile_class_rule(model, type)->cut = true;
        }
    }
    keep_only(&model->classes, &cut);
    map_free(&cut.kept);
    arena_free(&cut.arena);
}
