/* Decides what the code of a key value becomes. Some tables were renumbered, so a code is compared by its
 * text wherever the texts of both versions are known. */
#include "migrate/migration.h"

/* A code, and what the data's version says of it. */
typedef struct OldCode {
    Text table; /* its name; absent if it is not known */
    Text code;
    Text meaning; /* absent if it is not known */
    uint32_t line;
} OldCode;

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

bool migration_has_key(Migrator *migrator, const Object *object, Text property, Text code)
{
    const Value *value = object_value(object, arena_text(&migrator->arena, property).data);
    return value && text_equal(text_after_last(text_trim(value->text), "."), code);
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
    const char *becomes;
    const CodeFate fate =
        renames_code(&becomes, old->table, old->code, migrator->version, migrator->target->version);
    if (fate != CODE_STAYS)
        return change(migrator, old,
                      fate == CODE_CHANGED ? "means something else" : "may mean something else", becomes);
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
    return text_of(
        renames_renumbered_table(text_of(value->property->owner->name), text_of(value->property->name)));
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
