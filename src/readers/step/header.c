/* Reads from the header which schema the file follows, and hands on the header as metadata, under the names
 * that OKSTRA's XML uses for it. */
#include "base/memory.h"
#include "io/text_input.h"
#include "model/express_encoding.h"
#include "readers/step/reader.h"
#include "readers/step/step.h"

#include <strings.h>

static const struct {
    const char *keyword;
    const char *names[8];
} header_entities[] = {
    {"FILE_DESCRIPTION", {"description", "implementation_level"}},
    {"FILE_NAME",
     {"name", "time_stamp", "author", "organization", "preprocessor_version", "originating_system",
      "authorization"}},
    {"FILE_SCHEMA", {"schema_identifiers"}},
};

static bool is_okstra_package(const Model *model, const char *name)
{
    for (size_t i = 0; model && i < model->classes.count; i++) {
        const Class *type = model->classes.items[i];
        if (type->space->okstra && type->package && strcasecmp(type->package, name) == 0)
            return true;
    }
    return false;
}

/* In upper case, and without the object identifier that may follow it. */
static Text schema_name(Arena *arena, Text identifier)
{
    Buffer folded = {0};
    identifier = text_trim((Text){identifier.data, text_find(identifier, "{")});
    const Text name = arena_text(arena, express_add_folded(&folded, identifier));
    buffer_free(&folded);
    return name;
}

static const Parameter *schema_identifiers(const Parameter *entity)
{
    return parameter_item(parameter_is_keyword(entity, "FILE_SCHEMA") ? entity : NULL, 0);
}

void step_add_namespaces(Strings *namespaces, Arena *arena, const Sniff *sniff)
{
    Text rest = text_input_decode_head(arena, sniff->head);
    CteStatement statement;
    while (cte_parse(&statement, arena, rest) && !statement.numbered) {
        rest = text_from(rest, (size_t)(statement.end - rest.data));
        const Parameter *identifiers = schema_identifiers(statement.record);
        FOR_EACH(identifier, identifiers) {
            const Text name = schema_name(arena, identifier->text.data ? identifier->text : TEXT(""));
            const Version version = express_okstra_version(name);
            const char *uri = name.data;
            if (*version.digits)
                uri = arena_printf(arena, "http://schema.okstra.de/%s/okstra", version.digits);
            ARRAY_PUSH(arena, *namespaces, uri);
        }
    }
}

/* OKSTRA's version and its Fachbedeutungsliste come in either order. */
static void note_identifier(CteReader *reader, Text identifier)
{
    const Text name = schema_name(&reader->arena, identifier);
    const Version version = express_okstra_version(name);
    const Model *model = reader->set->settings.model;
    if (*version.digits) {
        data_set_use_version(reader->set, reader->file, reader->header_line, version);
        reader->same_version = model && string_is(model->version.digits, version.digits);
    }
    data_set_use_identifier(reader->set, reader->file, identifier);
    reader->okstra |= text_contains(name, "OKSTRA") || text_starts_with(name, "FACHBEDEUTUNGEN") ||
                      is_okstra_package(model, name.data);
    if (!*reader->space)
        reader->space = name.data;
}

void cte_choose_schema(CteReader *reader)
{
    reader->space = "";
    for (size_t i = 0; i < reader->header.count; i++) {
        const Parameter *identifiers = schema_identifiers(reader->header.items[i].record);
        FOR_EACH(identifier, identifiers)
            if (identifier->kind == PARAMETER_STRING)
                note_identifier(reader, identifier->text);
    }
    if (reader->okstra)
        reader->space = OKSTRA_SPACE;
    reader->prefix = text_starts_with(text_of(reader->space), "IFC") ? "ifc" : reader->space;
    cte_index_classes(reader);
}

static const char *argument_name(Arena *arena, const Parameter *entity, size_t index)
{
    for (size_t i = 0; i < COUNT_OF(header_entities) && index < COUNT_OF(header_entities->names); i++)
        if (parameter_is_keyword(entity, header_entities[i].keyword) && header_entities[i].names[index])
            return header_entities[i].names[index];
    return arena_printf(arena, "%.*s_%zu", TEXT_SHOWN(entity->text), index + 1);
}

/* The header has no optional fields, so writers fill them with empty strings. */
static bool is_blank(const Parameter *argument)
{
    FOR_EACH(item, argument)
        if (item->kind != PARAMETER_STRING || item->text.length)
            return false;
    return true;
}

static const Object *build_metadata(CteReader *reader, Text path)
{
    Arena *arena = &reader->set->arena;
    const Text name = reader->okstra ? TEXT("OKSTRAMetaDaten") : TEXT("Header");
    const Class *type =
        reader->okstra ? binding_declared_class(&reader->set->binding, OKSTRA_SPACE, name) : NULL;
    if (!type)
        type = cte_made_up_class(reader, reader->okstra ? OKSTRA_SPACE : CTE_OWN_SPACE, "step", name);
    ARRAY(SlotFilling) fillings = {0};
    for (size_t i = 0; i < reader->header.count; i++) {
        const Parameter *entity = reader->header.items[i].record;
        size_t index = 0;
        FOR_ITEMS(argument, entity) {
            const char *argument_named = argument_name(arena, entity, index++);
            if (!is_blank(argument))
                ARRAY_PUSH(arena, fillings, (SlotFilling){cte_slot(reader, type, argument_named), argument});
        }
    }
    return cte_build_object(reader, type, path, fillings.items, fillings.count);
}

void cte_deliver_header(CteReader *reader)
{
    DataSet *set = reader->set;
    arena_reset(&set->arena);
    cte_begin_object(reader, 0, reader->header_line);
    const Text segment = set->settings.shared_ids ? reader->file->segment : TEXT("");
    Value *metadata = ARENA_NEW(&set->arena, Value);
    const Object root = {.path = text_of(arena_printf(&set->arena, "%s~root", segment.data)),
                         .line = reader->line,
                         .collection = true,
                         .values = metadata,
                         .value_count = 1};
    const Role *role = binding_standard_role(&set->binding, STANDARD_METADATA);
    *metadata = (Value){VALUE_OBJECT, reader->line, role->property, role->segment, .position = 1, .count = 1};
    metadata->object = build_metadata(reader, value_path(&set->arena, root.path, metadata));
    cte_end_object(reader, &root);
}
