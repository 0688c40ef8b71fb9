/* Finds superclasses for a class that is newer than the source of the hierarchy. A flat XSD repeats what a
 * class inherits, so the known subclasses of a class share some of its properties: its marks. A new class
 * that has all these marks is presumed to be a subclass too. */
#include "model/presume.h"
#include "model/rules.h"

enum {
    LEAST_MEMBERS = 2,
    /* Marks prove nothing if many other classes have them too. */
    LEAST_MEMBERS_PER_STRANGER = 9
};

static bool xsd_has(const Class *type, const char *name)
{
    const Property *property = properties_find(&type->properties, NULL, name);
    return property && property->exact;
}

static bool all_have(const Classes *classes, const char *name)
{
    for (size_t i = 0; i < classes->count; i++)
        if (!xsd_has(classes->items[i], name))
            return false;
    return true;
}

static bool has_marks(const Class *type, const Strings *marks)
{
    for (size_t i = 0; i < marks->count; i++)
        if (!xsd_has(type, marks->items[i]))
            return false;
    return true;
}

/* Empty unless the parent adds a mark to those that it inherits. */
static Strings marks_of(Arena *arena, const Class *parent, const Classes *members)
{
    Strings marks = {0};
    bool has_own = false;
    for (size_t i = 0; i < parent->slots.count; i++) {
        const Property *slot = parent->slots.items[i];
        if (all_have(members, slot->name)) {
            ARRAY_PUSH(arena, marks, slot->name);
            has_own |= slot->declaration->owner == parent;
        }
    }
    return has_own ? marks : (Strings){0};
}

/* Keeps only the most specific parents. */
static void add_parent(Model *model, Class *type, Class *parent)
{
    Classes kept = {0};
    for (size_t i = 0; i < type->presumed_parents.count; i++) {
        Class *other = type->presumed_parents.items[i];
        if (class_is_a(other, parent))
            return;
        if (!class_is_a(parent, other))
            ARRAY_PUSH(&model->arena, kept, other);
    }
    ARRAY_PUSH(&model->arena, kept, parent);
    type->presumed_parents = kept;
}

static void find_children(Model *model, Arena *arena, Class *parent, const Classes *features)
{
    Classes members = {0}, found = {0};
    for (size_t i = 0; i < features->count; i++)
        if (features->items[i] != parent && class_is_a(features->items[i], parent))
            ARRAY_PUSH(arena, members, features->items[i]);
    const Strings marks = members.count >= LEAST_MEMBERS ? marks_of(arena, parent, &members) : (Strings){0};
    size_t strangers = 0;
    for (size_t i = 0; i < features->count && marks.count; i++) {
        Class *type = features->items[i];
        if (class_is_a(type, parent) || !has_marks(type, &marks))
            continue;
        if (rule_is_unplaced(type) && type->children.count == 0)
            ARRAY_PUSH(arena, found, type);
        else
            strangers++;
    }
    for (size_t i = 0; i < found.count && strangers * LEAST_MEMBERS_PER_STRANGER <= members.count; i++)
        add_parent(model, found.items[i], parent);
}

void model_presume_parents(Model *model)
{
    /* The XSDs of 1.x name all superclasses. */
    if (model->version.digits[0] == '1')
        return;
    Arena arena = {0};
    Classes features = {0};
    for (size_t i = 0; i < model->classes.count; i++) {
        Class *type = model->classes.items[i];
        if (type->space->okstra && type->kind == CLASS_FEATURE && type->content.count)
            ARRAY_PUSH(&arena, features, type);
    }
    for (size_t i = 0; i < model->classes.count; i++)
        if (model->classes.items[i]->children.count)
            find_children(model, &arena, model->classes.items[i], &features);
    arena_free(&arena);
}
