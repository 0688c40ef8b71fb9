/* Records the ids of a data set and resolves references to them. A reference whose target has not been read
 * yet is written to a spill, and looked up once all files are read. */
#include "readers/common/data_set.h"

#include "base/memory.h"

#include <inttypes.h>

/* Followed in the spill by the paths of the owner and the target. */
typedef struct WaitingLink {
    const DataFile *file;
    const Property *property;
    const Class *type;
    uint64_t line;
} WaitingLink;

DataSet *data_set_new(Context *context, const DataSettings *settings)
{
    DataSet *set = memory_zeroed(1, sizeof *set);
    set->context = context;
    set->settings = *settings;
    binding_init(&set->binding, settings->model);
    id_index_init(&set->ids, context, sizeof(IdRecord));
    set->stored = spill_make(context);
    set->waiting = spill_make(context);
    return set;
}

void data_set_free(DataSet *set)
{
    if (!set)
        return;
    if (set->lasting.reader)
        set->lasting.destroy(set->lasting.reader);
    if (set->preview)
        set->preview->destroy(set->preview);
    binding_free(&set->binding);
    id_index_free(&set->ids);
    spill_free(&set->stored);
    spill_free(&set->waiting);
    arena_free(&set->arena);
    memory_free(set);
}

Text data_set_identify(DataSet *set, const DataFile *file, uint32_t line, Text id, const IdRecord *record)
{
    Text path = id_path(&set->arena, id);
    if (id_index_add(&set->ids, path, record))
        return path;
    path = text_of(arena_printf(&set->arena, "%.*s~duplicate%" PRIu64, (int)path.length, path.data,
                                ++set->duplicate_count));
    id_index_add(&set->ids, path, record);
    report_warning(set->context, (Place){file->name, line},
                   "duplicate id \"%.*s\": references go to the first, and this one becomes \"%.*s\"",
                   TEXT_SHOWN(id), TEXT_SHOWN(path));
    return path;
}

Text data_set_anonymous_path(DataSet *set)
{
    return text_of(arena_printf(&set->arena, "~%" PRIu64, ++set->anonymous_count));
}

Text data_set_key_code(DataSet *set, const IdRecord *record)
{
    uint64_t offset = record->offset;
    return record->kind == TARGET_KEY ? spill_read_text(&set->stored, &offset, &set->arena) : NO_TEXT;
}

void data_set_use_version(DataSet *set, DataFile *file, uint32_t line, Version version)
{
    file->version = version;
    const char *own = version.digits;
    const char *other = set->settings.model ? set->settings.model->version.digits : "";
    if (!*other || string_is(own, other) || string_is(own, set->announced.digits))
        return;
    set->announced = version;
    report_warning(set->context, (Place){file->name, line},
                   "the data is OKSTRA %c.%s and the schema %c.%s; they are matched by name "
                   "(their IRIs agree only with --target-schema or --preset portable)",
                   own[0], own + 1, other[0], other + 1);
}

void data_set_use_identifier(DataSet *set, DataFile *file, Text identifier)
{
    static const char word[] = "Fachbedeutung";
    identifier = text_trim(identifier);
    if (!text_is_in_any_case(text_cut(identifier, strlen(word)), word))
        return;
    if (!file->meaning_list)
        file->meaning_list = arena_text(&set->binding.extras->arena, identifier).data;
    else if (!text_is(identifier, file->meaning_list))
        report_warning(set->context, (Place){file->name, 0},
                       "the header names both \"%s\" and \"%.*s\"; the first is used", file->meaning_list,
                       TEXT_SHOWN(identifier));
}

static void describe_target(Link *link, DataSet *set, const IdRecord *record)
{
    link->kind = record->kind;
    link->type = record->kind == TARGET_GEOMETRY ? NULL : record->type;
    link->code = data_set_key_code(set, record);
}

void data_set_link(DataSet *set, const DataFile *file, Text owner, const Value *value, const IdRecord *record)
{
    if (record) {
        Link link = {.owner = owner, .property = value->property, .line = value->line, .target = value->text};
        link.claimed = value->type;
        describe_target(&link, set, record);
        ARRAY_PUSH(&set->arena, set->links, link);
        return;
    }
    const WaitingLink waiting = {file, value->property, value->type, value->line};
    spill_add(&set->waiting, &waiting, sizeof waiting);
    spill_add_text(&set->waiting, owner);
    spill_add_text(&set->waiting, value->text);
}

void data_set_deliver(DataSet *set, const DataFile *file, const Object *object)
{
    const ObjectHandler *handler = &set->settings.handler;
    handler->object(handler->user, file, object);
    for (size_t i = 0; i < set->links.count; i++)
        handler->link(handler->user, file, &set->links.items[i]);
    memset(&set->links, 0, sizeof set->links);
}

bool data_set_finish(DataSet *set)
{
    const ObjectHandler *handler = &set->settings.handler;
    const LastingReader *lasting = &set->lasting;
    if (lasting->reader)
        lasting->finish(lasting->reader);
    WaitingLink waiting;
    uint64_t offset = 0;
    while (offset < spill_size(&set->waiting) && !context_failed(set->context)) {
        if (!spill_read(&waiting, &set->waiting, offset, sizeof waiting))
            break;
        arena_reset(&set->arena);
        offset += sizeof waiting;
        Link link = {.property = waiting.property, .line = (uint32_t)waiting.line, .type = waiting.type};
        link.claimed = waiting.type;
        link.owner = spill_read_text(&set->waiting, &offset, &set->arena);
        link.target = spill_read_text(&set->waiting, &offset, &set->arena);
        IdRecord record;
        if (id_index_find(&record, &set->ids, link.target))
            describe_target(&link, set, &record);
        handler->link(handler->user, waiting.file, &link);
        if (link.kind == TARGET_GEOMETRY)
            lasting->deliver_geometry(lasting->reader, waiting.file, link.target, &record);
    }
    if (lasting->reader)
        lasting->conclude(lasting->reader);
    return !context_failed(set->context);
}
