/* Matches the tags of a transfer with the model. Version 2.3 qualifies a tag with dots and 2.4 with a
 * namespace, and either may use the names of a translated model. */
#include "base/memory.h"
#include "base/number.h"
#include "model/interlis_notes.h"
#include "model/interlis_rules.h"
#include "readers/xtf/reader.h"

#include <math.h>
#include <strings.h>

int xtf_classify(const QualifiedName *name)
{
    static const struct {
        const char *name;
        XtfTag tag;
    } tags[] = {
        {"HEADERSECTION", XTF_HEADER},
        {"DATASECTION", XTF_DATA},
        {"DELETE", XTF_DELETE},
        {"TID", XTF_TID},
        {"BID", XTF_BID},
        {"REF", XTF_REF},
        {"EXTREF", XTF_REF},
        {"OID", XTF_OID},
        {"ORDER_POS", XTF_ORDER},
        {"OPERATION", XTF_OPERATION},
        {"KIND", XTF_KIND},
        {"CONSISTENCY", XTF_CONSISTENCY},
        {"DOMAINS", XTF_DOMAINS},
        {"XMLBLBOX", XTF_BLACK_BOX},
        {"BINBLBOX", XTF_BLACK_BOX},
        {"LINEATTR", XTF_LINE_ATTRIBUTES},
        {"CLIPPED", XTF_CLIPPED},
        {"BOUNDARY", XTF_BOUNDARY},
        {"EXTERIOR", XTF_BOUNDARY},
        {"INTERIOR", XTF_BOUNDARY},
        {"ARC", XTF_ARC},
        {"C1", XTF_C1},
        {"C2", XTF_C2},
        {"C3", XTF_C3},
        {"A1", XTF_A1},
        {"A2", XTF_A2},
        {"COORD", XTF_COORD},
        {"POLYLINE", XTF_POLYLINE},
        {"SURFACE", XTF_SURFACE},
        {"AREA", XTF_SURFACE},
        {"MULTICOORD", XTF_MULTI},
        {"MULTIPOLYLINE", XTF_MULTI},
        {"MULTISURFACE", XTF_MULTI},
        {"MULTIAREA", XTF_MULTI},
    };
    const Text uri = text_of(name->uri);
    const bool lower =
        text_is(uri, ILI_SPACE_24 "INTERLIS") || text_starts_with(uri, "http://www.interlis.ch/geometry/");
    const bool upper = uri.length == 0 || text_starts_with(uri, "http://www.interlis.ch/INTERLIS2");
    for (size_t i = 0; i < COUNT_OF(tags); i++)
        if (lower ? strcasecmp(name->local, tags[i].name) == 0
                  : upper && string_is(name->local, tags[i].name))
            return (int)tags[i].tag;
    return XTF_OTHER;
}

static Text first_part(Text tag)
{
    return (Text){tag.data, text_find(tag, ".")};
}

/* The result is valid until the scratch buffer is used again. */
static Text joined(XtfReader *reader, Text first, const char *separator, Text second)
{
    reader->scratch.length = 0;
    buffer_add_text(&reader->scratch, first);
    buffer_add_string(&reader->scratch, separator);
    buffer_add_text(&reader->scratch, second);
    return buffer_text(&reader->scratch);
}

static void add_tag(XtfReader *reader, Text key, XtfClass *entry)
{
    void **slot = map_slot(&reader->tags, key);
    if (!*slot)
        *slot = entry;
}

/* A class is found as "Model.Topic.Class", and as "Model Class". */
static void index_class(XtfReader *reader, const Class *type)
{
    const Strings *notes = &type->description.encoding;
    for (size_t i = 0; i < notes->count && text_starts_with(text_of(notes->items[i]), NOTE_TAG "="); i++) {
        const Text tag = text_after_last(text_of(notes->items[i]), "=");
        XtfClass *entry = ARENA_NEW(&reader->arena, XtfClass);
        *entry = (XtfClass){type, i ? first_part(tag) : NO_TEXT};
        add_tag(reader, tag, entry);
        add_tag(reader, joined(reader, first_part(tag), " ", text_after_last(tag, ".")), entry);
        map_add(&reader->no_warning, first_part(tag));
        reader->has_models = true;
    }
}

static void index_version(XtfReader *reader, const Model *model, bool version_24)
{
    for (size_t i = 0; i < model->classes.count; i++) {
        const Class *type = model->classes.items[i];
        const bool is_24 = !text_starts_with(text_of(type->space->uri), ILI_SPACE_23);
        if (is_24 == version_24)
            index_class(reader, type);
    }
}

/* If a model is loaded in both versions, the transfer's version wins, because it is indexed first. */
void xtf_index_model(XtfReader *reader)
{
    const Model *model = reader->set->settings.model;
    if (!model)
        return;
    index_version(reader, model, reader->version_24);
    index_version(reader, model, !reader->version_24);
}

void xtf_need_models(XtfReader *reader, const Strings *names, uint32_t line)
{
    Buffer missing = {0};
    for (size_t i = 0; i < names->count; i++)
        if (map_add(&reader->no_warning, text_of(names->items[i])))
            buffer_printf(&missing, "%s%s", missing.length ? ", " : "", names->items[i]);
    if (missing.length)
        report_warning(reader->set->context, (Place){reader->file->name, line},
                       "missing models: %s; their values stay plain text, with no CRS; put the .ili files "
                       "beside the transfer, or name their folder with -s",
                       buffer_text(&missing).data);
    buffer_free(&missing);
}

Text xtf_model_of(XtfReader *reader, const QualifiedName *name)
{
    if (!reader->version_24)
        return first_part(text_of(name->local));
    const Model *model = reader->set->settings.model;
    for (size_t i = 0; model && i < model->spaces.count; i++)
        if (model->spaces.items[i]->prefix && string_is(model->spaces.items[i]->uri, name->uri))
            return text_of(model->spaces.items[i]->prefix);
    return text_after_last(text_of(name->uri), "/:");
}

static const XtfClass *declared_class(XtfReader *reader, const QualifiedName *name)
{
    const Text local = text_of(name->local);
    if (!reader->version_24)
        return map_get(&reader->tags, local);
    const Text model = xtf_model_of(reader, name);
    const XtfClass *found = map_get(&reader->tags, joined(reader, model, ".", local));
    const char *in_topic =
        arena_printf(&reader->set->arena, "%s.%s", reader->basket.name->local, name->local);
    if (!found)
        found = map_get(&reader->tags, joined(reader, model, ".", text_of(in_topic)));
    return found ? found : map_get(&reader->tags, joined(reader, model, " ", local));
}

/* Makes up a class for an element whose model is missing. As far as the transfer shows it, the class gets the
 * name that it would have if the model were there. */
static const Class *undeclared_class(XtfReader *reader, const Element *element)
{
    const QualifiedName *name = element->name;
    const char *model = arena_text(&reader->set->arena, xtf_model_of(reader, name)).data;
    const char *uri = name->uri;
    Text local = text_of(name->local);
    if (reader->version_24 || text_contains(local, "."))
        xtf_need_models(reader, &(Strings){&model, 1, 1}, element->line);
    if (!reader->version_24 && text_contains(local, ".")) {
        uri = arena_printf(&reader->set->arena, ILI_SPACE_23 "%s", model);
        const Text last = text_after_last(local, ".");
        void **owner = map_slot(&reader->classes, joined(reader, text_of(model), " ", last));
        if (!*owner)
            *owner = (void *)name;
        const bool taken = *owner != name || binding_declared_class(&reader->set->binding, uri, last);
        local = taken ? text_from(local, strlen(model) + 1) : last;
    }
    return binding_class(&reader->set->binding, uri, model, local);
}

const XtfClass *xtf_class(XtfReader *reader, const Element *element)
{
    const void *const key[] = {element->name, reader->basket.name};
    const XtfClass *found = map_get(&reader->classes, KEY_OF(key));
    if (found)
        return found;
    found = declared_class(reader, element->name);
    if (!found) {
        XtfClass *entry = ARENA_NEW(&reader->arena, XtfClass);
        entry->type = undeclared_class(reader, element);
        found = entry;
    }
    *map_slot(&reader->classes, KEY_OF(key)) = (void *)found;
    return found;
}

/* Whether the name is an alias of the property, or of the inherited one that it restates. */
static bool is_called(const Property *property, Text translation, Text name)
{
    return ili_has_alias(&property->description, translation, name) ||
           ili_has_alias(&property->declaration->description, translation, name);
}

static const Property *find_alias(const Class *type, Text translation, Text name)
{
    for (size_t i = 0; i < type->slots.count; i++)
        if (is_called(type->slots.items[i], translation, name))
            return type->slots.items[i];
    return NULL;
}

XtfField *xtf_field(XtfReader *reader, const XtfClass *type, const QualifiedName *name)
{
    const void *const key[] = {type, name};
    XtfField *field = map_get(&reader->fields, KEY_OF(key));
    if (field)
        return field;
    const Text local = text_of(name->local);
    const Property *property =
        type->translation.data ? find_alias(type->type, type->translation, local) : NULL;
    if (!property)
        property = properties_find(&type->type->slots, NULL, name->local);
    if (!property)
        property = find_alias(type->type, NO_TEXT, local);
    Binding *binding = &reader->set->binding;
    field = ARENA_NEW(&reader->arena, XtfField);
    *map_slot(&reader->fields, KEY_OF(key)) = field;
    if (property)
        field->role = binding_role(binding, type->type, property->space->uri, NULL, property->name);
    else if (text_is(local, "#text"))
        field->role = binding_standard_role(binding, STANDARD_TEXT);
    else
        field->role =
            binding_role(binding, type->type, reader->version_24 ? name->uri : "", name->prefix, name->local);
    const Description *notes = &field->role->property->description;
    field->translation = type->translation;
    const IliValueRules *rules = field->role->property->interlis;
    field->external = rules && rules->external;
    field->may_lead_to_uuids = xtf_may_lead_to_uuids(reader->set->settings.model, field->role->property);
    field->is_role = ili_note(notes, NOTE_ROLE, NO_TEXT);
    field->is_xml = ili_note(notes, NOTE_XML, NO_TEXT);
    return field;
}

static const KeyValue *find_value(const Class *table, Text translation, Text written)
{
    for (size_t i = 0; i < table->key_values.count; i++)
        if (ili_has_alias(&table->key_values.items[i]->description, translation, written))
            return table->key_values.items[i];
    return NULL;
}

Text xtf_code(const XtfReader *reader, const XtfField *field, Text written)
{
    const Class *table = field->role->property->target;
    const KeyValue *value = field->translation.data ? find_value(table, field->translation, written) : NULL;
    if (!value && !model_find_key_value(reader->set->settings.model, table, written))
        value = find_value(table, NO_TEXT, written);
    return value ? text_of(value->code) : written;
}
