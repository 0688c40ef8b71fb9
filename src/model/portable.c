/* Splits OKSTRA's IRIs, and follows their names through the rename tables to the newest version. */
#include "model/portable.h"

#include "model/measures.h"
#include "model/unit.h"

#define DEFAULT_SEPARATOR "___"

/* Leaves all of the local name in `name`. */
static bool split_namespace(OkstraTerm *term, Text iri)
{
    static const char start[] = "://okstraowl.org/def/", end[] = "okstraowl#";
    const size_t scheme = text_starts_with(iri, "https") ? strlen("https") : strlen("http");
    if (!text_starts_with(iri, "http") || !text_starts_with(text_from(iri, scheme), start))
        return false;
    const Text rest = text_from(iri, scheme + strlen(start));
    const Text folder = {rest.data, text_find(rest, end)};
    if (folder.length + strlen(end) >= rest.length)
        return false;
    *term =
        (OkstraTerm){.is_portable = folder.length == 0, .name = text_from(rest, folder.length + strlen(end))};
    if (term->is_portable || text_is(folder, "unversioned/"))
        return true;
    if (folder.length != VERSION_DIGITS + 1 || !text_ends_with(folder, "/"))
        return false;
    for (size_t i = 0; i < VERSION_DIGITS; i++) {
        if (!char_is_digit(folder.data[i]))
            return false;
        term->version.digits[i] = folder.data[i];
    }
    return true;
}

/* Cuts the name at the first separator, and returns what follows that. Absent if it has none. */
static Text cut_name(OkstraTerm *term, const char *separator)
{
    const Text whole = term->name;
    term->name.length = text_find(whole, separator);
    if (term->name.length == whole.length)
        return NO_TEXT;
    return text_from(whole, term->name.length + strlen(separator));
}

bool portable_split_node(OkstraTerm *term, Text iri)
{
    if (!split_namespace(term, iri))
        return false;
    term->code = cut_name(term, ".");
    return true;
}

/* Names have letters, digits and single underscores, so a separator of only those does not tell where one
 * ends. */
static bool can_split_at(const char *separator)
{
    return strstr(separator, "__") || strpbrk(separator, ".-");
}

bool portable_split_property(OkstraTerm *term, Text iri, const char *separator)
{
    if (!split_namespace(term, iri))
        return false;
    if (term->is_portable) {
        term->is_key_link = text_ends_with(term->name, PORTABLE_KEY_SUFFIX);
        if (term->is_key_link)
            term->name.length -= strlen(PORTABLE_KEY_SUFFIX);
        return true;
    }
    const bool has_own_separator =
        separator && can_split_at(separator) &&
        (!text_contains(term->name, DEFAULT_SEPARATOR) ||
         (strstr(separator, DEFAULT_SEPARATOR) && text_contains(term->name, separator)));
    term->owner = cut_name(term, has_own_separator ? separator : DEFAULT_SEPARATOR);
    /* With --properties global this ending tells a datatype property from an object property. */
    if (text_is(term->owner, "literal"))
        term->owner = NO_TEXT;
    return true;
}

/* The change happened somewhere between the table's versions, so it may still lie ahead of one of those. */
static bool lies_ahead(const Rename *rename, Version version)
{
    return strcmp(version.digits, rename->to.digits) < 0;
}

/* NULL if the class keeps its name from that version on. */
static const Rename *next_class_rename(const Renames *renames, Text name, Version version)
{
    const Rename *rename = renames_find(renames, name);
    while (rename && (rename->owners || !lies_ahead(rename, version)))
        rename = rename->next;
    return rename;
}

Text portable_class(const Renames *renames, Text name, Version version)
{
    const Rename *rename = next_class_rename(renames, name, version);
    return rename ? portable_class(renames, text_of(rename->becomes), rename->to) : name;
}

/* Whether it is a row for the class, under its name in that version or a later one. */
static bool is_for_class(const Renames *renames, const Rename *row, Text name, Version version)
{
    if (rename_is_for(row, name))
        return true;
    const Rename *rename = next_class_rename(renames, name, version);
    return rename && is_for_class(renames, row, text_of(rename->becomes), rename->to);
}

/* The last name of a property that has `name` in `version`. Rows that hold only for some values give the
 * second name. */
static Text follow_property(PortableProperty *portable, const Renames *renames, const OkstraTerm *term,
                            Text name, Version version)
{
    for (const Rename *row = renames_find(renames, name); row; row = row->next) {
        if (!lies_ahead(row, version) || !is_for_class(renames, row, term->owner, term->version))
            continue;
        const Text last = follow_property(portable, renames, term, text_of(row->becomes), row->to);
        if (!row->condition && !row->additional)
            return last;
        portable->second_name = last;
        if (row->condition) {
            const Text condition = text_of(row->condition);
            portable->condition_property = (Text){condition.data, text_find(condition, "=")};
            portable->condition_code = text_after_last(condition, "=");
        }
    }
    return name;
}

static void find_units(PortableProperty *portable, const OkstraTerm *term)
{
    const char *own = NULL, *newest = NULL;
    measure_unit_of(&own, term->owner, term->name, term->version);
    measure_unit_of(&newest, term->owner, term->name, NEWEST_COMPARED_VERSION);
    if (own && newest && !unit_same(text_of(own), text_of(newest))) {
        portable->own_unit = own;
        portable->unit = newest;
    }
}

PortableProperty portable_property(const Renames *renames, const OkstraTerm *term)
{
    PortableProperty portable = {.name = term->name};
    if (term->is_portable)
        return portable;
    portable.name = follow_property(&portable, renames, term, term->name, term->version);
    portable.renumbered_table = renames_renumbered_table(term->owner, term->name);
    find_units(&portable, term);
    return portable;
}

Text portable_code(Arena *arena, Text table, Text code, Version version)
{
    const char *becomes;
    if (!*version.digits ||
        renames_code(&becomes, table, code, version, NEWEST_COMPARED_VERSION) == CODE_STAYS)
        return code;
    if (becomes)
        return text_of(becomes);
    return text_of(arena_printf(arena, "%.*s@%c.%s", (int)code.length, code.data, version.digits[0],
                                version.digits + 1));
}

void portable_former_names(Strings *names, Arena *arena, const Renames *renames, Text name)
{
    /* From the newest row backwards, so that one pass finds the names that were renamed more than once. */
    for (size_t i = renames->rows.count; i > 0; i--) {
        const Rename *row = renames->rows.items[i - 1];
        const bool leads_to_name = text_is(name, row->becomes) || strings_contain(names, row->becomes);
        if (leads_to_name && !text_is(name, row->name) && !strings_contain(names, row->name))
            ARRAY_PUSH(arena, *names, row->name);
    }
}
