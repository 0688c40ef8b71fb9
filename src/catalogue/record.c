/* This file reads and writes an entry's record. Each line has a key, a space and a value, in which "%" and
 * control characters are percent-encoded. */
#include "base/iri.h"
#include "base/number.h"
#include "catalogue/catalogue.h"
#include "io/input.h"
#include "io/output.h"

#define RECORD_NAME "entry.txt"
#define SIGNATURE "okstra2rdf-catalogue"

enum {
    FORMAT_VERSION = 1
};

static void add_line(Buffer *buffer, const char *key, const char *value)
{
    buffer_printf(buffer, "%s ", key);
    for (; *value; value++) {
        if (*value == '%' || (unsigned char)*value < ' ')
            buffer_printf(buffer, "%%%02X", (unsigned)*value);
        else
            buffer_add_char(buffer, *value);
    }
    buffer_add_char(buffer, '\n');
}

bool entry_write(Catalogue *catalogue, const CatalogueEntry *entry, const char *folder)
{
    Output *output =
        output_open(catalogue->context, arena_printf(&catalogue->arena, "%s/" RECORD_NAME, folder));
    if (!output)
        return false;
    Buffer *buffer = output_buffer(output);
    buffer_printf(buffer, SIGNATURE " %d\n", FORMAT_VERSION);
    add_line(buffer, "origin", entry->origin);
    add_line(buffer, "root", entry->root);
    if (*entry->version.digits)
        add_line(buffer, "okstra", entry->version.digits);
    for (size_t i = 0; i < entry->kinds.count; i++)
        add_line(buffer, "kind", entry->kinds.items[i]);
    for (size_t i = 0; i < entry->namespaces.count; i++)
        add_line(buffer, "namespace", entry->namespaces.items[i]);
    const bool written = output_commit(output);
    output_close(output);
    return written;
}

/* Keys that a later release may add are passed over. */
static void read_line(Arena *arena, CatalogueEntry *entry, Text key, Text escaped)
{
    Buffer buffer = {0};
    iri_add_unescaped(&buffer, escaped);
    const Text value = arena_text(arena, buffer_text(&buffer));
    buffer_free(&buffer);
    if (text_is(key, "origin"))
        entry->origin = value.data;
    else if (text_is(key, "root"))
        entry->root = value.data;
    else if (text_is(key, "okstra") && value.length + 1 == sizeof entry->version.digits)
        memcpy(entry->version.digits, value.data, value.length);
    else if (text_is(key, "kind"))
        ARRAY_PUSH(arena, entry->kinds, value.data);
    else if (text_is(key, "namespace"))
        ARRAY_PUSH(arena, entry->namespaces, value.data);
}

/* Removes what precedes the one-character separator, and the separator too. */
static Text take_until(Text *rest, const char *separator)
{
    const Text part = {rest->data, text_find(*rest, separator)};
    *rest = text_from(*rest, part.length < rest->length ? part.length + 1 : part.length);
    return part;
}

static bool read_lines(Catalogue *catalogue, CatalogueEntry *entry, const char *path, Text rest)
{
    uint32_t format = 0;
    while (rest.length) {
        Text line = take_until(&rest, "\n");
        if (text_ends_with(line, "\r"))
            line.length--;
        const Text key = take_until(&line, " ");
        const Text value = line;
        if (text_is(key, SIGNATURE))
            number_parse_unsigned(&format, value);
        else
            read_line(&catalogue->arena, entry, key, value);
    }
    if (format > FORMAT_VERSION)
        return report_error(catalogue->context, O2R_BAD_INPUT, (Place){path, 1},
                            "the entry has format %u, which needs a later okstra2rdf", format);
    if (format && entry->origin && entry->root)
        return true;
    return report_error(catalogue->context, O2R_BAD_INPUT, (Place){path, 1},
                        "the catalogue's entry is damaged; delete its folder, and add the schema again");
}

CatalogueEntry *entry_read(Catalogue *catalogue, const char *name)
{
    Arena *arena = &catalogue->arena;
    const char *path = arena_printf(arena, "%s/%s/" RECORD_NAME, catalogue->folder, name);
    CatalogueEntry *entry = ARENA_NEW(arena, CatalogueEntry);
    Buffer content = {0};
    Input *input = input_open(catalogue->context, path);
    const bool read =
        input && input_read_all(&content, input) && read_lines(catalogue, entry, path, buffer_text(&content));
    input_close(input);
    buffer_free(&content);
    if (!read)
        return NULL;
    const char *digits = entry->version.digits;
    entry->shown = (o2r_catalogue_entry){
        .name = arena_string(arena, name),
        .origin = entry->origin,
        .version = *digits ? arena_printf(arena, "%c.%s", digits[0], digits + 1) : NULL,
        .kinds = entry->kinds.items,
        .kind_count = entry->kinds.count,
        .namespaces = entry->namespaces.items,
        .namespace_count = entry->namespaces.count,
        .path = arena_printf(arena, "%s/%s/%s", catalogue->folder, name, entry->root),
    };
    return entry;
}
