/* Reads the entries of key tables from OKSTRA XML documents. */
#include "io/text_input.h"
#include "schema/format.h"

static bool recognises(const Sniff *sniff)
{
    bool okstra = false;
    for (size_t i = 0; i < sniff->xml.namespaces.count; i++)
        okstra |= namespace_kind(sniff->xml.namespaces.items[i]) == NAMESPACE_OKSTRA;
    Arena arena = {0};
    const bool found = okstra && text_contains(text_input_decode_head(&arena, sniff->head), "Kennung>");
    arena_free(&arena);
    return found;
}

typedef struct KeyReader {
    Context *context;
    Model *source;
    const Model *trusted;
    const char *file;
    size_t count;
} KeyReader;

/* A Kennung alone does not make an entry, because features have one too. */
static bool is_entry(const KeyReader *reader, const XmlNode *node)
{
    if (!node->namespace_uri || namespace_kind(node->namespace_uri) != NAMESPACE_OKSTRA ||
        !xml_child(node, "Kennung"))
        return false;
    const Class *known = model_find_class(reader->trusted, OKSTRA_SPACE, text_of(node->name));
    if (node->parent && xml_is(node->parent, "okstraKeyValue"))
        return true;
    return known ? known->kind == CLASS_KEY_TABLE : xml_child(node, "Langtext") != NULL;
}

/* The columns besides Kennung and Langtext, as lines of "name: text"; NULL if there are none. */
static const char *other_columns(Arena *arena, XmlNode *entry)
{
    Buffer lines = {0};
    FOR_NODES(column, entry) {
        const char *text =
            xml_is(column, "Kennung") || xml_is(column, "Langtext") ? NULL : xml_text(arena, column);
        if (text)
            buffer_printf(&lines, "%s%s: %s", lines.length ? "\n" : "", column->name, text);
    }
    const char *result = lines.length ? arena_text(arena, buffer_text(&lines)).data : NULL;
    buffer_free(&lines);
    return result;
}

static void read_entry(KeyReader *reader, XmlNode *entry)
{
    Model *model = reader->source;
    const char *uri = entry->namespace_uri;
    const Place place = {reader->file, xml_node_line(entry)};
    const char *code = xml_text(&model->arena, xml_child(entry, "Kennung"));
    const char *text = xml_text(&model->arena, xml_child(entry, "Langtext"));
    if (!*model->version.digits)
        model->version = namespace_version(uri);
    Class *table = model_class(model, model_space(model, uri), entry->name);
    table->kind = CLASS_KEY_TABLE;
    KeyValue *value = model_key_value(model, table, code ? code : "");
    if (value->text && text && !string_is(value->text, text))
        report_warning(reader->context, place,
                       "%s has the value \"%s\" twice; \"%s\" is kept, and not \"%s\"", table->name,
                       value->code, value->text, text);
    if (!value->text)
        value->text = text;
    if (!value->description.documentation)
        value->description.documentation = other_columns(&model->arena, entry);
    reader->count++;
}

/* Entries may stand within the objects that use them. The XML parser limits the depth. */
static void find_entries(KeyReader *reader, XmlNode *node)
{
    if (is_entry(reader, node))
        read_entry(reader, node);
    FOR_NODES(child, node)
        find_entries(reader, child);
}

static void read_files(Model *model, Context *context, const SchemaFiles *files)
{
    Model *source = model_new();
    for (size_t i = 0; i < files->paths.count && !context_failed(context); i++) {
        KeyReader reader = {context, source, model, files->paths.items[i], 0};
        Input *input = input_open(context, reader.file);
        XmlTree *document = input ? xml_read_tree(context, input) : NULL;
        if (document)
            find_entries(&reader, document->root);
        if (reader.count == 0 && files->folders.count == 0)
            report_error(context, O2R_BAD_INPUT, (Place){reader.file, 1},
                         "not a schema: this OKSTRA document holds no entry of a key table");
        xml_free_tree(document);
        input_close(input);
    }
    model_merge(model, source);
    o2r_model_free(source);
}

const SchemaFormat schema_format_key_tables = {"key tables", RANK_KEY_TABLES, NULL, recognises, read_files};
