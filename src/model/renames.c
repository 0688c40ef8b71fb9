/* Reads the rename tables, and holds the table of renumbered codes. */
#include "model/renames.h"

#include "base/embedded.h"
#include "base/memory.h"

#define TABLES "mappings/versions/"

/* Reads a version such as "1.012" from the start of the text. */
static Version version_at(const char *text)
{
    return (Version){{text[0], text[2], text[3], text[4]}};
}

/* Removes the start of the text up to and with the first `end`, and returns it without that. */
static Text take_until(Text *text, const char *end)
{
    const Text taken = {text->data, text_find(*text, end)};
    *text = text_from(*text, taken.length < text->length ? taken.length + 1 : taken.length);
    return taken;
}

/* NULL for an empty cell. */
static const char *take_cell(Arena *arena, Text *line)
{
    const Text cell = take_until(line, "\t");
    return cell.length ? arena_text(arena, cell).data : NULL;
}

/* `versions` is the table's name, such as "1.012-1.015.tsv". */
static void add_row(Renames *renames, const char *versions, Text line)
{
    const char *class_cell = take_cell(&renames->arena, &line);
    const char *property = take_cell(&renames->arena, &line);
    const char *becomes = take_cell(&renames->arena, &line);
    const char *when = take_cell(&renames->arena, &line);
    const bool additional = string_is(when, "also if single");
    Rename *rename = ARENA_NEW(&renames->arena, Rename);
    *rename = (Rename){.from = version_at(versions),
                       .to = version_at(versions + strlen("1.012-")),
                       .name = property ? property : class_cell,
                       .owners = property ? class_cell : NULL,
                       .becomes = becomes,
                       .condition = additional ? NULL : when,
                       .additional = additional};
    ARRAY_PUSH(&renames->arena, renames->rows, rename);
    void **slot = map_slot(&renames->by_name, text_of(rename->name));
    Rename *last = *slot;
    while (last && last->next)
        last = last->next;
    if (last)
        last->next = rename;
    else
        *slot = rename;
}

void renames_init(Renames *renames)
{
    *renames = (Renames){0};
    for (const EmbeddedFile *file = embedded_next(TABLES, NULL); file; file = embedded_next(TABLES, file)) {
        Text rest = file->content;
        while (rest.length) {
            const Text line = text_trim(take_until(&rest, "\n"));
            if (line.length && !text_starts_with(line, "#") && !text_starts_with(line, "class\t"))
                add_row(renames, file->path + strlen(TABLES), line);
        }
    }
}

void renames_free(Renames *renames)
{
    map_free(&renames->by_name);
    arena_free(&renames->arena);
}

const Rename *renames_find(const Renames *renames, Text name)
{
    return map_get(&renames->by_name, name);
}

bool rename_is_for(const Rename *rename, Text class_name)
{
    Text owners = text_of(rename->owners);
    while (owners.length) {
        const Text owner = text_take_word(&owners);
        if (text_is(owner, "*") || text_equal(owner, class_name))
            return true;
    }
    return false;
}

/* These codes are known to have changed, from the tables of 1.009 and of 2.017. The step is not known, and is
 * taken to lie no later than at the start of 2.x. */
#define LAST_WITH_OLD_CODES "1009"
#define LAST_IN_DOUBT "1015"
#define FIRST_WITH_NEW_CODES "2017"

static const struct {
    const char *table;
    const char *code;
    const char *becomes; /* NULL if the new table has no code for it */
} code_changes[] = {
    {"Knotenart", "0", NULL},
    {"Typ_des_Kostenbeteiligten", "1", NULL},
    {"Typ_des_Kostenbeteiligten", "2", NULL},
    {"Typ_des_Kostenbeteiligten", "3", "2"},
    {"Typ_des_Kostenbeteiligten", "4", "3"},
    {"Typ_des_Kostenbeteiligten", "5", "4"},
    {"Typ_des_Kostenbeteiligten", "6", "5"},
};

bool renames_may_have_old_codes(Version version)
{
    return *version.digits && strcmp(version.digits, LAST_IN_DOUBT) <= 0;
}

CodeFate renames_code(const char **becomes, Text table, Text code, Version from, Version to)
{
    const bool is_upwards = strcmp(from.digits, to.digits) < 0;
    const char *older = is_upwards ? from.digits : to.digits, *newer = is_upwards ? to.digits : from.digits;
    *becomes = NULL;
    if (strcmp(older, LAST_IN_DOUBT) > 0 || strcmp(newer, LAST_WITH_OLD_CODES) <= 0)
        return CODE_STAYS;
    for (size_t i = 0; i < COUNT_OF(code_changes); i++) {
        if (!text_is(table, code_changes[i].table) || !text_is(code, code_changes[i].code))
            continue;
        if (strcmp(older, LAST_WITH_OLD_CODES) > 0 || strcmp(newer, FIRST_WITH_NEW_CODES) < 0)
            return CODE_IN_DOUBT;
        *becomes = is_upwards ? code_changes[i].becomes : NULL;
        return CODE_CHANGED;
    }
    return CODE_STAYS;
}

const char *renames_renumbered_table(Text class_name, Text property_name)
{
    static const struct {
        const char *owner;
        const char *property;
        const char *table;
    } properties[] = {
        {"Netzknoten", "Knotenart", "Knotenart"},
        {"Kostenbeteiligte", "Typ", "Typ_des_Kostenbeteiligten"},
        {"Kostenbeteiligter", "Typ", "Typ_des_Kostenbeteiligten"},
    };
    for (size_t i = 0; i < COUNT_OF(properties); i++)
        if (text_is(property_name, properties[i].property) && text_is(class_name, properties[i].owner))
            return properties[i].table;
    return NULL;
}
