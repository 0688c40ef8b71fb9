/* Writes objects and their values. All triples of one subject come together, and the nodes that it owns
 * follow. */
#include "base/iri.h"
#include "export/instances.h"
#include "model/prototype.h"

/* The names that GML and WFS define are in no application schema. */
static bool is_expected_in_model(const Exporter *exporter, const Space *space)
{
    const Model *model = exporter->vocabulary.model;
    return model && model->describes_objects && namespace_kind(space->uri) == NAMESPACE_OTHER;
}

/* XML may wrap base64 into lines, and an RDF literal may not. */
static Text without_space(Arena *arena, Text text)
{
    char *kept = arena_alloc(arena, text.length + 1);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++)
        if (!char_is_space(text.data[i]))
            kept[length++] = text.data[i];
    return (Text){kept, length};
}

static Term literal_term(Exporter *exporter, const Value *value)
{
    const Property *property = value->property;
    const Datatype *datatype = property->kind == PROPERTY_LITERAL ? property->literal.datatype : NULL;
    Term term = term_literal(value->text, NULL);
    term.language = value->language;
    if (!datatype || datatype == datatype_string)
        return term;
    const Text trimmed = text_trim(value->text);
    if (!datatype_fits(datatype, trimmed)) {
        report_warning(exporter->context, exporter_place(exporter, value->line),
                       "%s: \"%.*s\" is no xsd:%s%s; it is written as a string", property->name,
                       TEXT_SHOWN(trimmed), datatype->name, datatype_hint(datatype, trimmed));
        return term;
    }
    Term *type = ARENA_NEW(&exporter->arena, Term);
    *type = vocabulary_datatype(datatype);
    return term_literal(
        string_is(datatype->name, "base64Binary") ? without_space(&exporter->arena, trimmed) : trimmed, type);
}

static bool is_boxed(const Exporter *exporter, const Object *owner, const Value *value)
{
    return exporter->options->types == O2R_TYPES_BOXED && value->kind == VALUE_TEXT && !owner->code.data &&
           value->property->standard == STANDARD_NONE;
}

static bool is_key_node(const Exporter *exporter, const Value *value)
{
    return value->kind == VALUE_KEY && value->type && exporter->options->keys != O2R_KEYS_STRINGS;
}

static Term scratch_iri(Exporter *exporter, const Prefix *prefix)
{
    return term_iri(prefix, arena_text(&exporter->arena, buffer_text(&exporter->scratch)));
}

static Term reference_term(Exporter *exporter, const Value *value)
{
    Buffer *iri = &exporter->scratch;
    iri->length = 0;
    if (value->kind == VALUE_IRI) {
        iri_add_repaired(iri, value->text);
    } else if (value->kind == VALUE_FOREIGN) {
        buffer_add_text(iri, exporter->root);
        buffer_add_text(iri, value->file);
        buffer_add_char(iri, '/');
        buffer_add_text(iri, value->text);
    } else {
        buffer_add_string(iri, "~symbol/");
        if (value->type) {
            iri_add_segment(iri, text_of(value->type->name));
            buffer_add_char(iri, '/');
        }
        iri_add_segment(iri, value->text);
    }
    return scratch_iri(exporter, value->kind == VALUE_SYMBOL ? exporter->base : NULL);
}

static Term value_term(Exporter *exporter, const Object *owner, const Value *value)
{
    if (is_boxed(exporter, owner, value) ||
        (is_key_node(exporter, value) && exporter->options->keys == O2R_KEYS_CLASSES))
        return exporter_node(exporter, value_path(&exporter->arena, owner->path, value));
    switch (value->kind) {
    case VALUE_TEXT:
        return literal_term(exporter, value);
    case VALUE_KEY:
        if (value->type) {
            const KeyUse *use = key_use(exporter, value->type, value->text, value->line);
            if (is_key_node(exporter, value))
                return use->term;
        }
        return term_literal(value->text, NULL);
    case VALUE_OBJECT:
        return exporter_node(exporter, value->object->path);
    case VALUE_GEOMETRY:
    case VALUE_REFERENCE:
        return exporter_node(exporter, value->text);
    case VALUE_NIL:
        return value_qualifier(exporter, owner->path, value);
    case VALUE_FOREIGN:
    case VALUE_IRI:
    case VALUE_SYMBOL:
        break;
    }
    return reference_term(exporter, value);
}

/* Whether the model should know all of the object's properties. It need not for an entry of a key table whose
 * columns no schema lists. */
static bool has_known_properties(const Object *object)
{
    const Class *type = object->type;
    return type && !type->undeclared && !type->open && (type->slots.count || !object->code.data);
}

static void check_value(Exporter *exporter, const Object *owner, const Value *value)
{
    const Property *property = value->property;
    const Place place = exporter_place(exporter, value->line);
    if (property->undeclared && has_known_properties(owner) &&
        is_expected_in_model(exporter, property->space))
        report_warning(exporter->context, place, "the schema's %s has no property %s; it is written anyway",
                       owner->type->name, property->name);
    const bool wants_text = property->kind == PROPERTY_LITERAL;
    const bool wants_node = property->kind == PROPERTY_NESTED || property->kind == PROPERTY_GEOMETRY;
    if (value->kind == VALUE_TEXT ? wants_node : wants_text && value->kind != VALUE_NIL)
        report_warning(exporter->context, place, "%s holds %s, against the schema; it is written anyway",
                       property->name, wants_text ? "an object or a reference" : "plain text");
}

static void export_box(Exporter *exporter, const Term *box, const Value *value)
{
    const Property *property = value->property;
    const Datatype *datatype = property->literal.datatype ? property->literal.datatype : datatype_string;
    const Term type = vocabulary_box_of(&exporter->vocabulary, property);
    const Term accessor = vocabulary_accessor(&exporter->vocabulary, property->space, datatype);
    const Term literal = literal_term(exporter, value);
    sink_triple(exporter->sink, box, IRI(rdf, "type"), &type);
    sink_triple(exporter->sink, box, &accessor, &literal);
}

static void export_target_class(Exporter *exporter, const Term *target, const Class *type)
{
    if (type)
        sink_triple(exporter->sink, target, IRI(o2r, "targetClass"),
                    vocabulary_class(&exporter->vocabulary, type));
}

/* Writes the node that a value leads to, unless the reader hands that on separately. */
static void export_held(Exporter *exporter, const Object *owner, const Value *value, const Term *term)
{
    if (value->object)
        export_object(exporter, value->object);
    if (is_boxed(exporter, owner, value)) {
        export_box(exporter, term, value);
    } else if (is_key_node(exporter, value)) {
        KeyUse *use = key_use(exporter, value->type, value->text, value->line);
        if (exporter->options->keys == O2R_KEYS_CLASSES) {
            sink_triple(exporter->sink, term, IRI(rdf, "type"), &use->term);
            sink_triple(exporter->sink, term, IRI(rdf, "type"),
                        vocabulary_class(&exporter->vocabulary, value->type));
        }
        declare_key(exporter, use);
    } else if (value->kind == VALUE_SYMBOL) {
        sink_literal(exporter->sink, term, IRI(o2r, "symbol"), value->text, NULL);
        export_target_class(exporter, term, value->type);
    } else if (value->kind == VALUE_FOREIGN || value->kind == VALUE_IRI) {
        export_target_class(exporter, term, value->type);
    }
}

/* Data that embeds its key entries repeats them for each use. */
static bool is_repeated_entry(Exporter *exporter, const Object *entry)
{
    Buffer *content = &exporter->scratch;
    content->length = 0;
    for (size_t i = 0; i < entry->value_count; i++) {
        const Value *value = &entry->values[i];
        if (value->kind != VALUE_TEXT || value->details || value->language)
            return false;
        buffer_printf(content, "%s=%zu:", value->property->name, value->text.length);
        buffer_add_text(content, value->text);
    }
    return !exporter_first_time(exporter, entry->type, buffer_text(content));
}

/* Sets the subject and writes its type. False for a key entry that has been written before. */
static bool introduce(Term *subject, Exporter *exporter, const Object *object)
{
    const Class *type = object->type;
    *subject = exporter_node(exporter, object->path);
    if (type && type->undeclared && is_expected_in_model(exporter, type->space))
        report_warning(exporter->context, exporter_place(exporter, object->line),
                       "the schema has no class %s; it is written anyway", type->name);
    if (type && object->code.data) {
        KeyUse *use = key_use(exporter, type, object->code, object->line);
        const bool has_id = !text_contains(object->path, "/") && object->path.data[0] != '~';
        if (has_id && !text_equal(object->path, use->term.text))
            sink_triple(exporter->sink, subject, IRI(owl, "sameAs"), &use->term);
        *subject = use->term;
        if (is_repeated_entry(exporter, object))
            return false;
        const Value *text = use->declared ? NULL : object_value(object, "Langtext");
        declare_key(exporter, use);
        if (text && text->kind == VALUE_TEXT)
            sink_triple(exporter->sink, subject, IRI(rdfs, "label"),
                        &(Term){.kind = TERM_LITERAL,
                                .text = text->text,
                                .language = vocabulary_language(type->space)});
        return true;
    }
    const Term *type_term = type ? vocabulary_class(&exporter->vocabulary, type) : NULL;
    if (object->collection)
        sink_triple(exporter->sink, subject, IRI(rdf, "type"), IRI(o2r, "Dataset"));
    if (type_term)
        sink_triple(exporter->sink, subject, IRI(rdf, "type"), type_term);
    return true;
}

/* In OKSTRA a key entry may come after a reference to it. Without a schema any property may have keys, and a
 * portable one must then give only the code. The property's triple is written with the link. */
static bool waits_for_key(const Exporter *exporter, const Property *property)
{
    const bool may_have_keys = property->kind == PROPERTY_KEY ||
                               (exporter->vocabulary.portable && property->kind == PROPERTY_UNKNOWN);
    return may_have_keys && property->space->okstra && exporter->options->keys != O2R_KEYS_CLASSES &&
           !exporter->options->target_model;
}

void export_object(Exporter *exporter, const Object *object)
{
    Term subject;
    if (!introduce(&subject, exporter, object))
        return;
    export_label(exporter, &subject, object);
    const size_t count = object->value_count;
    Term *terms = arena_alloc(&exporter->arena, count * sizeof *terms);
    bool *qualified = arena_alloc(&exporter->arena, count * sizeof *qualified);
    for (size_t i = 0; i < count; i++) {
        const Value *value = &object->values[i];
        check_value(exporter, object, value);
        terms[i] = value_term(exporter, object, value);
        qualified[i] = value_needs_qualifier(exporter, value);
        const bool deferred =
            value->kind == VALUE_REFERENCE && !object->code.data && waits_for_key(exporter, value->property);
        if (value->kind == VALUE_NIL || deferred)
            continue;
        if (vocabulary_is_portable(&exporter->vocabulary, value->property->space))
            export_portable_value(exporter, &subject, object, value, &terms[i]);
        else
            sink_triple(exporter->sink, &subject, vocabulary_property(&exporter->vocabulary, value->property),
                        &terms[i]);
    }
    export_geometries_of(exporter, &subject, object);
    export_meanings(exporter, &subject, object);
    for (size_t i = 0; i < count; i++) {
        if (qualified[i]) {
            const Term qualifier = value_qualifier(exporter, object->path, &object->values[i]);
            sink_triple(exporter->sink, &subject, IRI(o2r, "qualifier"), &qualifier);
        }
    }
    for (size_t i = 0; i < count; i++)
        if (value_starts_list(exporter, &object->values[i]))
            export_list_head(exporter, &subject, object->path, &object->values[i]);
    if (!object->type && object_continues_list(exporter, object))
        export_list(exporter, &subject, object, &object->values[0], terms);
    for (size_t i = 0; i < count; i++) {
        const Value *value = &object->values[i];
        if (value_starts_list(exporter, value))
            export_list(exporter, &subject, object, value, terms);
        if (qualified[i])
            export_qualifier(exporter, object->path, value, &terms[i]);
        export_held(exporter, object, value, &terms[i]);
    }
}

void export_identifier(Exporter *exporter, const Link *link)
{
    const Term object = exporter_node(exporter, link->owner);
    const Term name = reference_term(exporter, &(Value){.kind = VALUE_IRI, .text = link->target});
    sink_triple(exporter->sink, &name,
                link->role == LINK_ALIAS ? IRI(owl, "sameAs") : IRI(dcterms, "hasVersion"), &object);
}

void export_link(Exporter *exporter, const Link *link)
{
    const bool is_portable = vocabulary_is_portable(&exporter->vocabulary, link->property->space);
    const Term owner =
        is_portable ? exporter_portable_owner(exporter, link) : exporter_node(exporter, link->owner);
    const Term target = exporter_node(exporter, link->target);
    const bool has_waited = link->kind != TARGET_KEY && waits_for_key(exporter, link->property);
    if (has_waited && is_portable)
        export_portable_reference(exporter, &owner, link->property, &target);
    else if (has_waited)
        sink_triple(exporter->sink, &owner, vocabulary_property(&exporter->vocabulary, link->property),
                    &target);
    if (link->kind == TARGET_MISSING) {
        report_warning(exporter->context, exporter_place(exporter, link->line),
                       "%s refers to \"%.*s\", which is not in the data; the reference is kept",
                       link->property->name, TEXT_SHOWN(link->target));
        sink_literal(exporter->sink, &target, IRI(o2r, "missing"), TEXT("true"), IRI(xsd, "boolean"));
        export_target_class(exporter, &target, link->type);
    } else if (link->kind == TARGET_GEOMETRY && property_gives_geometry(link->property)) {
        export_has_geometry(exporter, &owner, link->target);
        const Text holder_path = link_choice_holder(link);
        const Term holder = exporter_node(exporter, holder_path);
        if (holder_path.length)
            export_has_geometry(exporter, &holder, link->target);
    } else if (link->kind == TARGET_OBJECT && link->claimed && link->type && link->claimed != link->type) {
        export_claimed_class(exporter, &owner, link, &target);
    } else if (link->kind == TARGET_KEY) {
        /* The entry came after the reference. */
        const KeyUse *use = key_use(exporter, link->type, link->code, link->line);
        const Term code = term_literal(link->code, NULL);
        if (is_portable) {
            export_portable_key(exporter, &owner, link, &use->term);
        } else if (exporter->options->keys == O2R_KEYS_CLASSES) {
            sink_triple(exporter->sink, &target, IRI(rdf, "type"), &use->term);
            sink_triple(exporter->sink, &target, IRI(rdf, "type"),
                        vocabulary_class(&exporter->vocabulary, link->type));
        } else {
            sink_triple(exporter->sink, &owner, vocabulary_property(&exporter->vocabulary, link->property),
                        exporter->options->keys == O2R_KEYS_STRINGS ? &code : &use->term);
        }
    }
}
