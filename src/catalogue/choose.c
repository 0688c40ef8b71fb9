/* This file chooses the entries of the catalogue that describe some data, by its namespaces and its OKSTRA
 * version. docs/catalogue.md gives the rule. */
#include "base/number.h"
#include "catalogue/catalogue.h"
#include "io/path.h"
#include "pipeline/inputs.h"
#include "pipeline/schema_load.h"

#include <stdlib.h>

#define NO_FIT UINT32_MAX

enum {
    MAJOR_VERSION = 1000 /* the number of version 2.018 is 2018 */
};

typedef struct Wanted {
    Strings namespaces;
    Version version; /* the newest that the data has */
} Wanted;

static bool has_version(const CatalogueEntry *entry)
{
    return entry->version.digits[0] != '\0';
}

static uint32_t version_number(Version version)
{
    uint32_t number = 0;
    number_parse_unsigned(&number, text_of(version.digits));
    return number;
}

/* How many of the entry's namespaces are in the list, and in the entry `also` too if that is given. */
static size_t count_shared(const CatalogueEntry *entry, const Strings *namespaces, const CatalogueEntry *also)
{
    size_t count = 0;
    for (size_t i = 0; i < entry->namespaces.count; i++)
        if (strings_contain(namespaces, entry->namespaces.items[i]) &&
            (!also || strings_contain(&also->namespaces, entry->namespaces.items[i])))
            count++;
    return count;
}

/* How badly the entry fits the data: 0 is best, and NO_FIT rules it out. Of two versions that are equally
 * far off the newer wins, because OKSTRA mostly grows. */
static uint32_t distance(const CatalogueEntry *entry, const Wanted *wanted)
{
    const uint32_t own = version_number(entry->version), other = version_number(wanted->version);
    const bool shares_namespace = count_shared(entry, &wanted->namespaces, NULL) > 0;
    const bool has_no_namespace = entry->namespaces.count == 0;
    if (!own)
        return shares_namespace || (other && has_no_namespace) ? 0 : NO_FIT;
    /* Versions 1 and 2 share names, but not structure. */
    if (own / MAJOR_VERSION != other / MAJOR_VERSION)
        return NO_FIT;
    if (own == other)
        return shares_namespace || has_no_namespace ? 0 : 1;
    return own > other ? 2 * (own - other) : 2 * (other - own) + 1;
}

static bool share_kind(const CatalogueEntry *a, const CatalogueEntry *b)
{
    for (size_t i = 0; i < a->kinds.count; i++)
        if (strings_contain(&b->kinds, a->kinds.items[i]))
            return true;
    return false;
}

static bool outdoes(const CatalogueEntry *rival, const CatalogueEntry *entry, const Wanted *wanted)
{
    if (!share_kind(rival, entry) || has_version(rival) != has_version(entry))
        return false;
    if (has_version(entry))
        return distance(rival, wanted) < distance(entry, wanted);
    /* CityGML 1 and 2 both bring the address schema, which alone is no reason to load the other one. */
    const size_t own = count_shared(entry, &wanted->namespaces, NULL);
    return own && count_shared(entry, &wanted->namespaces, rival) == own &&
           count_shared(rival, &wanted->namespaces, NULL) > own;
}

static bool is_chosen(const CatalogueEntries *rivals, const CatalogueEntry *entry, const Wanted *wanted)
{
    for (size_t i = 0; i < rivals->count; i++)
        if (outdoes(rivals->items[i], entry, wanted))
            return false;
    return true;
}

/* The project's own example borrows OKSTRA's namespace. The comment at the top of its files gives it away. */
static bool file_is_example(Context *context, const char *path)
{
    enum {
        COMMENT_ROOM = 512
    };
    Input *input = input_open(context, path);
    Text start = input ? input_head(input) : NO_TEXT;
    if (start.length > COMMENT_ROOM)
        start.length = COMMENT_ROOM;
    const bool found =
        text_contains(start, "in the style of OKSTRA") && text_contains(start, "not OKSTRA itself");
    input_close(input);
    return found;
}

static bool is_example(Arena *arena, Context *context, const CatalogueEntry *entry)
{
    const char *path = entry->shown.path;
    if (path_is_folder(path))
        path = arena_printf(arena, "%s/okstra.xsd", path);
    return path_is_file(path) && file_is_example(context, path);
}

/* The entries that fit the data at all. Copies of the example are among them only if no real schema is. */
static CatalogueEntries find_candidates(Arena *arena, const Catalogue *catalogue, const Wanted *wanted)
{
    CatalogueEntries real = {0}, examples = {0};
    bool has_real_schema = false;
    for (size_t i = 0; i < catalogue->entries.count; i++) {
        CatalogueEntry *entry = catalogue->entries.items[i];
        if (distance(entry, wanted) == NO_FIT)
            continue;
        if (is_example(arena, catalogue->context, entry)) {
            ARRAY_PUSH(arena, examples, entry);
        } else {
            ARRAY_PUSH(arena, real, entry);
            has_real_schema |= has_version(entry);
        }
    }
    for (size_t i = 0; i < examples.count; i++) {
        const char *name = examples.items[i]->shown.name;
        report(catalogue->context, O2R_NOTE, NOWHERE,
               "the catalogue's entry %s is okstra2rdf's small example and not OKSTRA%s; remove it with "
               "\"okstra2rdf schema remove %s\"",
               name,
               has_real_schema ? ", so it gives way to the real schema" : ", so real data will not fit it",
               name);
        if (!has_real_schema)
            ARRAY_PUSH(arena, real, examples.items[i]);
    }
    return real;
}

o2r_status o2r_catalogue_load_for(o2r_model **model, const o2r_catalogue *catalogue, const char *const *paths,
                                  size_t count)
{
    Context *context = catalogue->context;
    Arena arena = {0};
    const SchemaHints hints = inputs_schema_hints(&arena, context, paths, count);
    Wanted wanted = {.namespaces = hints.namespaces};
    for (size_t i = 0; i < wanted.namespaces.count; i++) {
        const Version version = namespace_version(wanted.namespaces.items[i]);
        if (version_number(version) > version_number(wanted.version))
            wanted.version = version;
    }
    Strings sources = {0};
    Buffer names = {0};
    const CatalogueEntries candidates = find_candidates(&arena, catalogue, &wanted);
    for (size_t i = 0; i < candidates.count; i++) {
        const CatalogueEntry *entry = candidates.items[i];
        if (!is_chosen(&candidates, entry, &wanted))
            continue;
        ARRAY_PUSH(&arena, sources, entry->shown.path);
        buffer_printf(&names, "%s%s", names.length ? ", " : "", entry->shown.name);
    }
    *model = NULL;
    if (sources.count && !context_failed(context)) {
        report(context, O2R_NOTE, NOWHERE, "schema from the catalogue: %s", buffer_text(&names).data);
        *model = schema_load_for(context, sources.items, sources.count, hints.transfers);
    }
    if (!(*model && (*model)->describes_objects) && !context_failed(context))
        catalogue_suggest(context, &hints.locations);
    buffer_free(&names);
    arena_free(&arena);
    return context_end_call(context);
}
