/* Decides what the code of a key value becomes. Some tables were renumbered, so a code is compared by its
 * text wherever the texts of both versions are known. */
#include "base/memory.h"
#include "migrate/migration.h"

/* A code, and what the data's version says of it. */
typedef struct OldCode {
    Text table; /* its name; absent if it is not known */
    Text code;
    Text meaning; /* absent if it is not known */
    uint32_t line;
} OldCode;

/* These codes are known to have changed, from the tables of 1.009 and of 2.017. The step is not known, and is
 * taken to lie no later than at the start of 2.x. */
#define LAST_WITH_OLD_CODES "1009"
#define LAST_IN_DOUBT "1015"
#define FIRST_WITH_NEW_CODES "2017"

typedef struct CodeChange {
    const char *table;
    const char *code;
    const char *becomes; /* NULL if the new table has no code for it */
} CodeChange;

static const CodeChange code_changes[] = {
    {"Knotenart", "0", NULL},
    {"Typ_des_Kostenbeteiligten", "1", NULL},
    {"Typ_des_Kostenbeteiligten", "2", NULL},
    {"Typ_des_Kostenbeteiligten", "3", "2"},
    {"Typ_des_Kostenbeteiligten", "4", "3"},
    {"Typ_des_Kostenbeteiligten", "5", "4"},
    {"Typ_des_Kostenbeteiligten", "6", "5"},
};

/* Without a schema, only the property tells that a code is from one of those tables. */
static const struct {
    const char *owner;
    const char *property;
    const char *table;
} changed_tables[] = {
    {"Netzknoten", "Knotenart", "Knotenart"},
    {"Kostenbeteiligte", "Typ", "Typ_des_Kostenbeteiligten"},
    {"Kostenbeteiligter", "Typ", "Typ_des_Kostenbeteiligten"},
};

/* The name of the table in a reference to "Table.Kennung". */
static Text referenced_table(Text target)
{
    target = text_after_last(target, "#");
    return (Text){target.data, text_find(target, ".")};
}

Text migration_referenced_code(Migrator *migrator, Text target)
{
    const Text name = referenced_table(target);
    target = text_after_last(target, "#");
    if (name.length + 1 >= target.length || text_contains(target, "%"))
        return NO_TEXT;
    const Class *table = migration_find_class(migrator, name);
    return table && table->kind == CLASS_KEY_TABLE ? text_from(target, name.length + 1) : NO_TEXT;
}

static Text entry_key(Migrator *migrator, Text table, Text code)
{
    return text_of(arena_printf(&migrator->arena, "%s %.*s %.*s", migrator->version.digits, (int)table.length,
                                table.data ? table.data : "", (int)code.length, code.data));
}

void migration_note_entry(Migrator *migrator, const Object *entry)
{
    const Value *text = entry->code.data && entry->type ? object_value(entry, "Langtext") : NULL;
    if (!text || text->kind != VALUE_TEXT)
        return;
    void **slot = map_slot(&migrator->meanings, entry_key(migrator, text_of(entry->type->name), entry->code));
    if (!*slot || !text_is(text->text, *slot))
        *slot = (void *)arena_text(&migrator->set_arena, text->text).data;
}

/* What the data's own entry says, or else the key tables of the data's version. */
static Text meaning_of(Migrator *migrator, Text table, Text code)
{
    const char *own = map_get(&migrator->meanings, entry_key(migrator, table, code));
    const Model *schema = migrator->schema;
    if (own || !schema || !table.data ||
        (*schema->version.digits && !string_is(schema->version.digits, migrator->version.digits)))
        return text_of(own);
    const Class *old_table = model_find_class(schema, OKSTRA_SPACE, table);
    const KeyValue *entry = old_table ? model_find_key_value(schema, old_table, code) : NULL;
    return entry ? text_of(entry->text) : NO_TEXT;
}

/* The text without spaces and the marks that only separate words. */
static Text essence(Arena *arena, Text text)
{
    char *kept = arena_zeroed(arena, text.length + 1);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++)
        if (!char_is_space(text.data[i]) && !strchr(",.-/()", text.data[i]))
            kept[length++] = text.data[i];
    return (Text){kept, length};
}

static bool same_words(Arena *arena, Text a, Text b)
{
    return text_is_in_any_case(essence(arena, a), essence(arena, b).data);
}

/* The published okstraOWL cuts each text at its first comma. */
static bool is_cut_form(Arena *arena, Text cut, Text whole)
{
    return same_words(arena, cut, (Text){whole.data, text_find(whole, ",")});
}

/* NULL unless exactly one entry has that meaning. */
static const KeyValue *entry_that_means(Arena *arena, const Class *table, Text meaning)
{
    const KeyValue *found = NULL;
    for (size_t i = 0; i < table->key_values.count; i++) {
        const KeyValue *entry = table->key_values.items[i];
        if (!entry->text || !same_words(arena, meaning, text_of(entry->text)))
            continue;
        if (found)
            return NULL;
        found = entry;
    }
    return found;
}

/* Warns of a code that does not stay, and returns what it becomes. `cause` continues a sentence about it. */
static Text change(Migrator *migrator, const OldCode *old, const char *cause, const char *becomes)
{
    const char *version = migrator->target->version.digits;
    const char *outcome = becomes ? arena_printf(&migrator->arena, "it is written as %s", becomes)
                                  : "it stays in the old namespace";
    report_warning(migrator->context, (Place){migrator->file->name, old->line},
                   "the code %.*s of %.*s %s in OKSTRA %c.%s; %s", TEXT_SHOWN(old->code),
                   TEXT_SHOWN(old->table), cause, version[0], version + 1, outcome);
    return text_of(becomes);
}

static Text by_meaning(Migrator *migrator, const OldCode *old, const Class *table, Text new_meaning)
{
    Arena *arena = &migrator->arena;
    if (same_words(arena, old->meaning, new_meaning) || is_cut_form(arena, new_meaning, old->meaning) ||
        is_cut_form(arena, old->meaning, new_meaning))
        return old->code;
    const KeyValue *entry = entry_that_means(arena, table, old->meaning);
    const char *cause = arena_printf(arena, "means \"%.*s\", but \"%.*s\"", TEXT_SHOWN(old->meaning),
                                     TEXT_SHOWN(new_meaning));
    return change(migrator, old, cause, entry ? entry->code : NULL);
}

static Text by_known_changes(Migrator *migrator, const OldCode *old)
{
    const char *own = migrator->version.digits, *target = migrator->target->version.digits;
    const bool is_upwards = strcmp(own, target) < 0;
    const char *older = is_upwards ? own : target, *newer = is_upwards ? target : own;
    const bool may_have_changed = strcmp(older, LAST_IN_DOUBT) <= 0 && strcmp(newer, LAST_WITH_OLD_CODES) > 0;
    const bool has_changed =
        strcmp(older, LAST_WITH_OLD_CODES) <= 0 && strcmp(newer, FIRST_WITH_NEW_CODES) >= 0;
    for (const CodeChange *row = code_changes;
         may_have_changed && row < code_changes + COUNT_OF(code_changes); row++)
        if (text_is(old->table, row->table) && text_is(old->code, row->code))
            return change(migrator, old, has_changed ? "means something else" : "may mean something else",
                          has_changed && is_upwards ? row->becomes : NULL);
    migrator->unchecked_codes++;
    return old->code;
}

static Text translate(Migrator *migrator, OldCode old, const Class *table)
{
    if (old.code.length == 0 || string_is(migrator->version.digits, migrator->target->version.digits))
        return old.code;
    if (!table && old.table.data)
        table = migration_find_class(migrator, old.table);
    if (!old.table.data && table)
        old.table = text_of(table->name);
    old.meaning = meaning_of(migrator, old.table, old.code);
    const Text key =
        text_of(arena_printf(&migrator->arena, "%s %s %s", entry_key(migrator, old.table, old.code).data,
                             table ? table->name : "", old.meaning.data ? old.meaning.data : ""));
    Text *known = map_get(&migrator->codes, key);
    if (known)
        return *known;
    const KeyValue *namesake = table ? model_find_key_value(migrator->target, table, old.code) : NULL;
    const bool can_compare = old.meaning.length && namesake && namesake->text;
    known = ARENA_NEW(&migrator->set_arena, Text);
    *known = arena_text(&migrator->set_arena, can_compare
                                                  ? by_meaning(migrator, &old, table, text_of(namesake->text))
                                                  : by_known_changes(migrator, &old));
    *map_slot(&migrator->codes, key) = known;
    return *known;
}

static Text table_of(const Value *value)
{
    if (value->type)
        return text_of(value->type->name);
    for (size_t i = 0; i < COUNT_OF(changed_tables); i++)
        if (string_is(value->property->name, changed_tables[i].property) &&
            string_is(value->property->owner->name, changed_tables[i].owner))
            return text_of(changed_tables[i].table);
    return NO_TEXT;
}

Text migration_code(Migrator *migrator, const Class *table, const Value *value)
{
    if (value->object)
        migration_note_entry(migrator, value->object);
    if (value->kind == VALUE_TEXT || value->kind == VALUE_KEY)
        return translate(migrator, (OldCode){table_of(value), text_trim(value->text), .line = value->line},
                         table);
    const Text code = migration_referenced_code(migrator, value->text);
    return translate(migrator, (OldCode){referenced_table(value->text), code, .line = value->line}, table);
}

bool migration_keeps_code(Migrator *migrator, const Class *old_table, Text code, uint32_t line)
{
    const Class *table = migration_class(migrator, old_table);
    return !table->space->okstra ||
           text_equal(code,
                      translate(migrator, (OldCode){text_of(old_table->name), code, .line = line}, table));
}
