/* Rewrites each object and link for the target version and passes it on. What has no counterpart stays in the
 * old namespace, and is counted for a summary at the end. */
#include "base/memory.h"
#include "migrate/migration.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    NAMES_SHOWN = 12
};

/* A migrated object while it is built. `sources` has the original of each value. */
typedef struct ObjectDraft {
    Object *object;
    Value *values;
    const Value **sources;
} ObjectDraft;

static Migrator *enter(void *user, const DataFile *file)
{
    Migrator *migrator = user;
    arena_reset(&migrator->arena);
    /* Later stages tell files apart by their address, and keep it to the end. */
    void **slot = map_slot(&migrator->known, KEY_OF(file));
    if (!*slot)
        *slot = ARENA_NEW(&migrator->set_arena, DataFile);
    DataFile *copy = *slot;
    *copy = *file;
    copy->version = migrator->target->version;
    migrator->version = file->version;
    migrator->file = copy;
    return migrator;
}

/* Whether the object meets a condition of the form "property=code". NULL always holds. */
static bool holds(Migrator *migrator, const char *condition, const Object *object)
{
    const char *equals = condition ? strchr(condition, '=') : NULL;
    if (!equals)
        return true;
    return migration_has_key(migrator, object, (Text){condition, (size_t)(equals - condition)},
                             text_of(equals + 1));
}

static bool admits_all(Migrator *migrator, const Role *role, const Value *first)
{
    if (!role)
        return false;
    for (const Value *value = first; value; value = value->next)
        if (!migration_admits(migrator, role->property, value))
            return false;
    return true;
}

static void add_values(ObjectDraft *draft, Role *role, const Value *first, bool keeps_segment)
{
    for (const Value *source = first; source; source = source->next) {
        Value *value = &draft->values[draft->object->value_count];
        draft->sources[draft->object->value_count++] = source;
        *value = *source;
        value->next = NULL;
        binding_add_value(role, draft->values, value);
        if (keeps_segment)
            value->segment = source->segment;
    }
}

/* Whether this may be a reference to a key entry that comes later. Its code is not known until then. */
static bool awaits_entry(const PropertyRoute *route, const Value *value)
{
    return route->renamed && route->renamed->property->kind == PROPERTY_KEY && value->kind == VALUE_REFERENCE;
}

/* The place for the route of a value that is held back until its link comes. */
static void **pending_slot(Migrator *migrator, Text owner, const Property *property)
{
    const char *key =
        arena_printf(&migrator->arena, "%.*s %s", (int)owner.length, owner.data, property->name);
    return map_slot(&migrator->pending, text_of(key));
}

static void route_values(ObjectDraft *draft, Migrator *migrator, const Object *source, const Value *first)
{
    const PropertyRoute *route =
        migration_route(migrator, source->type, draft->object->type, first->property);
    const bool renamed =
        holds(migrator, route->condition, source) && admits_all(migrator, route->renamed, first);
    if (first->kind == VALUE_REFERENCE)
        *migration_slot(migrator, KNOWN_LAST_ROUTE, first->property, NULL) = (void *)route;
    if (!renamed && !first->next && awaits_entry(route, first)) {
        *pending_slot(migrator, source->path, first->property) = (void *)route;
        return;
    }
    add_values(draft, renamed ? route->renamed : route->kept, first, !renamed);
    if (renamed && !first->next && route->additional &&
        !object_value(source, route->additional->property->name) &&
        admits_all(migrator, route->additional, first))
        add_values(draft, route->additional, first, false);
    if (!renamed && route->tally) {
        route->tally->count += first->count;
        migrator->kept_values += first->count;
    }
}

static const Class *class_for(Migrator *migrator, const Object *source)
{
    const Class *type = migration_class(migrator, source->type);
    if (!type || !source->type->space->okstra)
        return type;
    gradients_note(migrator, source);
    const bool is_entry = source->code.data != NULL;
    if (type->space->okstra && (type->kind == CLASS_KEY_TABLE) == is_entry &&
        (!is_entry || migration_keeps_code(migrator, source->type, source->code, source->line)))
        return type;
    NameTally *tally = migration_tally(migrator, source->type->name);
    if (!source->collection) {
        tally->count++;
        migrator->kept_objects++;
    }
    return migration_kept_class(migrator, source->type);
}

/* The class of a value's target, or its key table. A code that has changed stays in its old table. */
static const Class *value_class(Migrator *migrator, const Value *value)
{
    const bool is_kept_key = value->kind == VALUE_KEY && value->type && value->type->space->okstra &&
                             !value->property->space->okstra;
    if (is_kept_key && !migration_keeps_code(migrator, value->type, value->text, value->line))
        return migration_kept_class(migrator, value->type);
    return migration_class(migrator, value->type);
}

static const Object *migrate(Migrator *migrator, const Object *source)
{
    Arena *arena = &migrator->arena;
    migration_note_entry(migrator, source);
    source = migration_nest_places(migrator, source);
    /* A value may be written twice: see `additional` in migration.h. */
    const size_t room = 2 * source->value_count;
    ObjectDraft draft = {ARENA_NEW(arena, Object), arena_alloc(arena, room * sizeof(Value)),
                         arena_alloc(arena, room * sizeof(Value *))};
    *draft.object = *source;
    draft.object->type = class_for(migrator, source);
    draft.object->values = draft.values;
    draft.object->value_count = 0;
    for (size_t i = 0; i < source->value_count; i++)
        if (source->values[i].position <= 1)
            route_values(&draft, migrator, source, &source->values[i]);
    binding_count_values(draft.values, draft.object->value_count);
    for (size_t i = 0; i < draft.object->value_count; i++) {
        Value *value = &draft.values[i];
        value->object = value->object ? migrate(migrator, value->object) : NULL;
        value->type = value->object ? value->object->type : value_class(migrator, value);
        if (value->property->space->okstra)
            migration_convert(migrator, value, draft.sources[i], source->path);
    }
    return draft.object;
}

static void on_object(void *user, const DataFile *file, const Object *object)
{
    Migrator *migrator = enter(user, file);
    const bool okstra = *file->version.digits || (object->type && object->type->space->okstra);
    migrator->next.object(migrator->next.user, migrator->file, okstra ? migrate(migrator, object) : object);
}

static void on_geometry(void *user, const DataFile *file, const GeometryNode *node)
{
    const Migrator *migrator = enter(user, file);
    migrator->next.geometry(migrator->next.user, migrator->file, node);
}

/* Passes on the value that was held back. True if it became a key value, so that the link is not needed. */
static bool settle_pending(Migrator *migrator, const PropertyRoute *route, const Link *link)
{
    const bool key = link->kind == TARGET_KEY;
    const Value source = {
        key ? VALUE_KEY : VALUE_REFERENCE,       link->line,        link->property, .position = 1, .count = 1,
        .text = key ? link->code : link->target, .type = link->type};
    const bool renamed = key && migration_admits(migrator, route->renamed->property, &source);
    const Role *role = renamed ? route->renamed : route->kept;
    Value value = source;
    value.property = role->property;
    value.segment = role->segment;
    value.type = value_class(migrator, &value);
    if (renamed) {
        migration_convert(migrator, &value, &source, link->owner);
    } else if (route->tally) {
        route->tally->count++;
        migrator->kept_values++;
    }
    const Object addition = {.path = link->owner, .line = link->line, .values = &value, .value_count = 1};
    migrator->next.object(migrator->next.user, migrator->file, &addition);
    return key;
}

static void on_link(void *user, const DataFile *file, const Link *link)
{
    Migrator *migrator = enter(user, file);
    const PropertyRoute *route = *migration_slot(migrator, KNOWN_LAST_ROUTE, link->property, NULL);
    const bool keyed = route && route->renamed && route->renamed->property->kind == PROPERTY_KEY;
    const PropertyRoute *pending =
        keyed && migrator->pending.count ? *pending_slot(migrator, link->owner, link->property) : NULL;
    if (pending && settle_pending(migrator, pending, link))
        return;
    /* A reference of the form "Table.Kennung" has already become a key value. */
    if (!pending && keyed && migration_referenced_code(migrator, link->target).data)
        return;
    Link migrated = *link;
    if (route) {
        const bool renamed = route->renamed && !keyed && link->kind != TARGET_KEY;
        migrated.property = renamed ? route->renamed->property : route->kept->property;
    }
    const Value target = {link->kind == TARGET_KEY ? VALUE_KEY : VALUE_REFERENCE, link->line,
                          migrated.property, .text = link->code, .type = link->type};
    migrated.type = value_class(migrator, &target);
    migrated.claimed = migration_class(migrator, link->claimed);
    migrator->next.link(migrator->next.user, migrator->file, &migrated);
}

static void on_end(void *user)
{
    Migrator *migrator = user;
    gradients_deliver(migrator);
    migrator->next.end(migrator->next.user);
    map_free(&migrator->known);
    map_free(&migrator->pending);
    map_free(&migrator->meanings);
    map_free(&migrator->codes);
    arena_free(&migrator->set_arena);
}

Migrator *migrator_new(Context *context, DataSettings *settings, const Model *target)
{
    if (!target)
        return NULL;
    if (!*target->version.digits) {
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                     "the target schema is not that of an OKSTRA version");
        return NULL;
    }
    Migrator *migrator = memory_zeroed(1, sizeof *migrator);
    migrator->context = context;
    migrator->schema = settings->model;
    migrator->target = target;
    migrator->next = settings->handler;
    settings->handler = (ObjectHandler){migrator, on_object, on_geometry, on_link, on_end};
    renames_init(&migrator->renames);
    return migrator;
}

static int compare_tallies(const void *a, const void *b)
{
    const NameTally *first = *(NameTally *const *)a, *second = *(NameTally *const *)b;
    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    return strcmp(first->name, second->name);
}

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void summarise(Migrator *migrator)
{
    const char *version = migrator->target->version.digits;
    if (migrator->converted_values)
        report(migrator->context, O2R_NOTE, NOWHERE,
               "converted to the units of OKSTRA %c.%s: %" PRIu64 " value%s", version[0], version + 1,
               migrator->converted_values, plural(migrator->converted_values));
    if (migrator->unchecked_codes)
        report(migrator->context, O2R_NOTE, NOWHERE,
               "taken to mean the same in OKSTRA %c.%s: %" PRIu64
               " code%s (give the key tables of both versions to "
               "have that checked)",
               version[0], version + 1, migrator->unchecked_codes, plural(migrator->unchecked_codes));
    if (!migrator->kept_objects && !migrator->kept_values)
        return;
    NameTally **tallies = migrator->tallies.items;
    qsort(tallies, migrator->tallies.count, sizeof *tallies, compare_tallies);
    Buffer names = {0};
    for (size_t i = 0; i < migrator->tallies.count && tallies[i]->count && i <= NAMES_SHOWN; i++) {
        if (i == NAMES_SHOWN)
            buffer_add_string(&names, ", and more");
        else
            buffer_printf(&names, "%s%s %" PRIu64, i ? ", " : "", tallies[i]->name, tallies[i]->count);
    }
    report(migrator->context, O2R_NOTE, NOWHERE,
           "no counterpart in OKSTRA %c.%s, and so in the old namespace: %" PRIu64 " object%s and %" PRIu64
           " value%s (%s)",
           version[0], version + 1, migrator->kept_objects, plural(migrator->kept_objects),
           migrator->kept_values, plural(migrator->kept_values), buffer_text(&names).data);
    buffer_free(&names);
}

void migrator_finish(Migrator *migrator)
{
    if (!migrator)
        return;
    if (!context_failed(migrator->context))
        summarise(migrator);
    o2r_model_free(migrator->later_parts);
    renames_free(&migrator->renames);
    map_free(&migrator->tallied);
    map_free(&migrator->pending);
    map_free(&migrator->meanings);
    map_free(&migrator->codes);
    map_free(&migrator->known);
    map_free(&migrator->gradients.nodes);
    arena_free(&migrator->lasting);
    arena_free(&migrator->set_arena);
    arena_free(&migrator->arena);
    memory_free(migrator);
}
