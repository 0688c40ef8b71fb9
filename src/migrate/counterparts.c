/* Finds what a class or property is called in the target version. It keeps its name if the target has that
 * name. Otherwise the tables in mappings/versions/ say what it was renamed to. */
#include "migrate/migration.h"

enum {
    MAX_RENAMES = 4 /* of one name, one after the other */
};

/* The change happened somewhere between the table's versions, so any overlap counts. A row that keeps a name
 * says nothing that the target does not. */
static bool applies(const Migrator *migrator, const Rename *rename)
{
    return !string_is(rename->name, rename->becomes) &&
           strcmp(migrator->version.digits, rename->to.digits) < 0 &&
           strcmp(migrator->target->version.digits, rename->from.digits) > 0;
}

void **migration_slot(Migrator *migrator, KnownKind kind, const void *first, const void *second)
{
    uintptr_t key[] = {(uintptr_t)kind, (uintptr_t)first, (uintptr_t)second, 0};
    memcpy(&key[3], migrator->version.digits, VERSION_DIGITS);
    return map_slot(&migrator->known, KEY_OF(key));
}

NameTally *migration_tally(Migrator *migrator, const char *name)
{
    void **slot = map_slot(&migrator->tallied, text_of(name));
    if (!*slot) {
        NameTally *tally = ARENA_NEW(&migrator->lasting, NameTally);
        *slot = tally;
        tally->name = arena_string(&migrator->lasting, name);
        ARRAY_PUSH(&migrator->lasting, migrator->tallies, tally);
    }
    return *slot;
}

static const Class *follow_class(Migrator *migrator, Text name, unsigned depth)
{
    const Class *found = model_find_class(migrator->target, OKSTRA_SPACE, name);
    if (found && found->kind == CLASS_SIMPLE)
        found = NULL;
    for (const Rename *rename = renames_find(&migrator->renames, name); rename && !found;
         rename = rename->next)
        if (!rename->owners && applies(migrator, rename) && depth < MAX_RENAMES)
            found = follow_class(migrator, text_of(rename->becomes), depth + 1);
    return found;
}

const Class *migration_find_class(Migrator *migrator, Text name)
{
    return follow_class(migrator, name, 0);
}

/* The namespace of the data's own version, for what has no counterpart. A model has one Space for all OKSTRA
 * versions, so this one is made outside any model. */
static const Space *kept_space(Migrator *migrator)
{
    void **slot = migration_slot(migrator, KNOWN_KEPT_SPACE, NULL, NULL);
    if (!*slot) {
        const char *digits = *migrator->version.digits ? migrator->version.digits : "unversioned";
        Space *space = ARENA_NEW(&migrator->set_arena, Space);
        *slot = space;
        space->uri = arena_printf(&migrator->set_arena, "http://okstraowl.org/def/%s/okstraowl#", digits);
        space->prefix = arena_printf(&migrator->set_arena, "okstra%s", digits);
    }
    return *slot;
}

Class *migration_kept_class(Migrator *migrator, const Class *type)
{
    const Space *space = kept_space(migrator);
    void **slot = migration_slot(migrator, KNOWN_KEPT_CLASS, type, NULL);
    if (!*slot) {
        Class *kept = ARENA_NEW(&migrator->set_arena, Class);
        *slot = kept;
        *kept =
            (Class){.space = space, .name = type->name, .kind = type->kind, .description = type->description};
    }
    return *slot;
}

const Class *migration_class(Migrator *migrator, const Class *type)
{
    if (!type || !type->space->okstra)
        return type;
    const Class *found = *migration_slot(migrator, KNOWN_COUNTERPART, type, NULL);
    if (found)
        return found;
    found = migration_find_class(migrator, text_of(type->name));
    if (!found ||
        (type->kind != CLASS_UNKNOWN && (type->kind == CLASS_KEY_TABLE) != (found->kind == CLASS_KEY_TABLE)))
        found = migration_kept_class(migrator, type);
    *migration_slot(migrator, KNOWN_COUNTERPART, type, NULL) = (void *)found;
    return found;
}

static Role *role_for(Migrator *migrator, const Property *property)
{
    void **slot = migration_slot(migrator, KNOWN_ROLE, property, NULL);
    if (!*slot) {
        Role *role = ARENA_NEW(&migrator->set_arena, Role);
        *slot = role;
        role->property = property;
        role->segment = id_path(&migrator->set_arena, text_of(property->name));
    }
    return *slot;
}

Role *migration_role(Migrator *migrator, const Class *type, const char *name)
{
    const Property *property = type ? properties_find(&type->slots, OKSTRA_SPACE, name) : NULL;
    return property ? role_for(migrator, property) : NULL;
}

static Property *kept_property(Migrator *migrator, const Property *property)
{
    Property *kept = ARENA_NEW(&migrator->set_arena, Property);
    *kept = *property;
    kept->owner = migration_kept_class(migrator, property->owner);
    kept->space = kept->owner->space;
    kept->undeclared = false;
    kept->declaration =
        property->declaration == property ? kept : kept_property(migrator, property->declaration);
    return kept;
}

static void follow_property(PropertyRoute *route, Migrator *migrator, const Class *type,
                            const Class *counterpart, const char *name, unsigned depth)
{
    route->renamed = migration_role(migrator, counterpart, name);
    if (route->renamed || depth == MAX_RENAMES)
        return;
    for (const Rename *rename = renames_find(&migrator->renames, text_of(name)); rename;
         rename = rename->next) {
        const bool owns =
            rename_is_for(rename, text_of(type->name)) || rename_is_for(rename, text_of(counterpart->name));
        if (!owns || !applies(migrator, rename))
            continue;
        if (rename->additional) {
            route->additional = migration_role(migrator, counterpart, rename->becomes);
        } else if (!route->renamed) {
            follow_property(route, migrator, type, counterpart, rename->becomes, depth + 1);
            if (route->renamed && rename->condition)
                route->condition = rename->condition;
        }
    }
}

const PropertyRoute *migration_route(Migrator *migrator, const Class *type, const Class *counterpart,
                                     const Property *property)
{
    /* One class has two counterparts where some of its objects are key entries and some are not. */
    const void *scope = counterpart && counterpart->space->okstra ? (const void *)type : counterpart;
    PropertyRoute *route = *migration_slot(migrator, KNOWN_ROUTE, scope, property);
    if (route)
        return route;
    route = ARENA_NEW(&migrator->set_arena, PropertyRoute);
    const bool okstra = property->space->okstra;
    route->kept = role_for(migrator, okstra ? kept_property(migrator, property) : property);
    if (okstra && type && counterpart && counterpart->space->okstra)
        follow_property(route, migrator, type, counterpart, property->name, 0);
    /* The values of an object without a counterpart are not counted apart from it. */
    if (okstra && (!counterpart || counterpart->space->okstra))
        route->tally = migration_tally(migrator, arena_printf(&migrator->arena, "%s.%s",
                                                              type ? type->name : property->owner->name,
                                                              property->name));
    *migration_slot(migrator, KNOWN_ROUTE, scope, property) = route;
    return route;
}
