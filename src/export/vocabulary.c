/* Builds the namespaces, prefixes and local names of classes, properties and key values, and caches them. It
 * also settles clashes between equal names. */
#include "export/vocabulary.h"

#include "base/iri.h"

#include <uuid/uuid.h>

/* What all properties of one name have in common. */
typedef struct Namesakes {
    bool literals;
    bool nodes;
    const char *unit;
    bool units_differ;
} Namesakes;

static void note_namesake(Vocabulary *vocabulary, const Property *property)
{
    void **slot = map_slot(&vocabulary->namesakes, text_of(property->name));
    if (!*slot)
        *slot = ARENA_NEW(&vocabulary->arena, Namesakes);
    Namesakes *namesakes = *slot;
    const ValueForm form = vocabulary_form(vocabulary, property);
    if (namesakes->literals || namesakes->nodes)
        namesakes->units_differ |= !string_is(namesakes->unit, property->literal.unit);
    namesakes->unit = property->literal.unit;
    namesakes->literals |= form_is_literal(form);
    namesakes->nodes |= !form_is_literal(form);
}

void vocabulary_init(Vocabulary *vocabulary, const Model *model, const Options *options)
{
    *vocabulary = (Vocabulary){.model = model, .options = options};
    for (size_t i = 0; well_known_prefixes[i]; i++)
        map_add(&vocabulary->prefix_names, text_of(well_known_prefixes[i]->name));
    if (options->terms == O2R_TERMS_PORTABLE)
        vocabulary->portable = portable_names_new(model, model ? model->version : vocabulary->version);
    if (!model)
        return;
    vocabulary->version = model->version;
    if (options->properties == O2R_PROPERTIES_GLOBAL)
        for (size_t i = 0; i < model->classes.count; i++)
            for (size_t j = 0; j < model->classes.items[i]->properties.count; j++)
                note_namesake(vocabulary, model->classes.items[i]->properties.items[j]);
    if (!options->namespace_iri || model->spaces.count < 2)
        return;
    /* --namespace joins the spaces, so names may clash. The first to ask keeps the plain name. Asking for all
     * in the model's order makes that independent of the data. */
    for (size_t i = 0; i < model->classes.count; i++) {
        const Class *type = model->classes.items[i];
        vocabulary_class(vocabulary, type);
        for (size_t j = 0; j < type->properties.count; j++)
            vocabulary_property(vocabulary, type->properties.items[j]);
    }
}

void vocabulary_free(Vocabulary *vocabulary)
{
    map_free(&vocabulary->prefixes);
    map_free(&vocabulary->prefix_names);
    map_free(&vocabulary->terms);
    map_free(&vocabulary->owners);
    map_free(&vocabulary->namesakes);
    portable_names_free(vocabulary->portable);
    arena_free(&vocabulary->arena);
}

void vocabulary_attach(Vocabulary *vocabulary, Sink *sink)
{
    vocabulary->sink = sink;
    for (size_t i = 0; i < vocabulary->prefix_list.count; i++)
        sink_prefix(sink, vocabulary->prefix_list.items[i]);
}

void vocabulary_forget(Vocabulary *vocabulary)
{
    memset(vocabulary->recent, 0, sizeof vocabulary->recent);
    map_free(&vocabulary->terms);
}

void vocabulary_use_version(Vocabulary *vocabulary, Version version)
{
    if (*version.digits && memcmp(&version, &vocabulary->version, sizeof version) != 0) {
        vocabulary->version = version;
        vocabulary_forget(vocabulary);
    }
}

static void add_namespace(Buffer *iri, const Vocabulary *vocabulary, const Space *space)
{
    const NamespaceKind kind = namespace_kind(space->uri);
    const Text uri = text_of(space->uri);
    if (vocabulary->options->namespace_iri && kind == NAMESPACE_OTHER)
        buffer_add_string(iri, vocabulary->options->namespace_iri);
    else if (vocabulary_is_portable(vocabulary, space))
        buffer_add_string(iri, PORTABLE_NAMESPACE);
    else if (space->okstra)
        buffer_printf(iri, "http://okstraowl.org/def/%s/okstraowl",
                      *vocabulary->version.digits ? vocabulary->version.digits : "unversioned");
    else if (iri_has_scheme(uri))
        iri_add_repaired(iri, uri);
    else {
        buffer_add_string(iri, uri.length ? "http://example.org/def/" : "http://example.org/def");
        iri_add_segment(iri, uri);
    }
    const Text text = buffer_text(iri);
    if (!strchr("#/:", text.data[text.length - 1]))
        buffer_add_char(iri, text_contains(text, "#") ? '/' : '#');
}

static const char *prefix_suggestion(const Vocabulary *vocabulary, const Space *space)
{
    if (vocabulary_is_portable(vocabulary, space))
        return PORTABLE_PREFIX;
    const Text name = text_of(space->okstra ? "okstra" : space->prefix);
    for (size_t i = 0; i < name.length; i++) {
        const char c = name.data[i];
        const bool may_follow = char_is_digit(c) || c == '_' || c == '-';
        if (!char_is_letter(c) && (i == 0 || !may_follow))
            return "ns";
    }
    return name.length ? name.data : "ns";
}

const Prefix *vocabulary_prefix(Vocabulary *vocabulary, const Space *space)
{
    Buffer iri = {0};
    add_namespace(&iri, vocabulary, space);
    void **slot = map_slot(&vocabulary->prefixes, buffer_text(&iri));
    if (!*slot) {
        Prefix *prefix = ARENA_NEW(&vocabulary->arena, Prefix);
        *slot = prefix;
        prefix->iri = arena_text(&vocabulary->arena, buffer_text(&iri));
        prefix->name = arena_string(&vocabulary->arena, prefix_suggestion(vocabulary, space));
        for (unsigned number = 2; !map_add(&vocabulary->prefix_names, text_of(prefix->name)); number++)
            prefix->name =
                arena_printf(&vocabulary->arena, "%s_%u", prefix_suggestion(vocabulary, space), number);
        ARRAY_PUSH(&vocabulary->arena, vocabulary->prefix_list, prefix);
        if (vocabulary->sink)
            sink_prefix(vocabulary->sink, prefix);
    }
    buffer_free(&iri);
    return *slot;
}

/* Adds a name, with its space's prefix in front if another space has it in the same namespace. */
static void add_name(Buffer *local, Vocabulary *vocabulary, const Space *space, const char *name)
{
    void **owner = vocabulary->options->namespace_iri ? map_slot(&vocabulary->owners, text_of(name)) : NULL;
    if (owner && !*owner)
        *owner = (void *)arena_string(&vocabulary->arena, space->uri);
    if (owner && !string_is(*owner, space->uri)) {
        iri_add_segment(local, text_of(space->prefix ? space->prefix : space->uri));
        buffer_add_char(local, '~');
    }
    iri_add_segment(local, text_of(name));
}

/* The XMI id, or else a UUID that is made from the natural name and so is the same in every run. */
static void make_opaque(Buffer *local, const char *id)
{
    uuid_t uuid;
    char text[sizeof "00000000-0000-0000-0000-000000000000"];
    const Text name = buffer_text(local);
    uuid_generate_sha1(uuid, *uuid_get_template("url"), name.data, name.length);
    uuid_unparse_lower(uuid, text);
    local->length = 0;
    if (id)
        iri_add_segment(local, text_of(id));
    else
        buffer_printf(local, "UUID_%s", text);
}

static const Term *remember(Vocabulary *vocabulary, const void *key, const Space *space, Buffer *local,
                            const char *id)
{
    if (vocabulary->options->names == O2R_NAMES_UUID)
        make_opaque(local, id);
    Term *term = ARENA_NEW(&vocabulary->arena, Term);
    *term =
        term_iri(vocabulary_prefix(vocabulary, space), arena_text(&vocabulary->arena, buffer_text(local)));
    *map_slot(&vocabulary->terms, KEY_OF(key)) = term;
    buffer_free(local);
    return term;
}

static const Term *recall(Vocabulary *vocabulary, const void *key)
{
    RecentTerm *recent = &vocabulary->recent[memo_place(key)];
    if (recent->key != key || !recent->term)
        *recent = (RecentTerm){key, map_get(&vocabulary->terms, KEY_OF(key))};
    return recent->term;
}

const char *vocabulary_class_name(const Vocabulary *vocabulary, const Class *type)
{
    if (!vocabulary_is_portable(vocabulary, type->space))
        return type->name;
    return portable_class(&vocabulary->portable->renames, text_of(type->name), vocabulary->version).data;
}

const Term *vocabulary_class(Vocabulary *vocabulary, const Class *type)
{
    const Term *known = recall(vocabulary, type);
    if (known)
        return known;
    Buffer local = {0};
    add_name(&local, vocabulary, type->space, vocabulary_class_name(vocabulary, type));
    return remember(vocabulary, type, type->space, &local, type->description.id);
}

const Term *vocabulary_property(Vocabulary *vocabulary, const Property *property)
{
    static const Term standard[STANDARD_COUNT] = {
        [STANDARD_NAME] = IRI_INIT(rdfs, "label"),
        [STANDARD_DESCRIPTION] = IRI_INIT(rdfs, "comment"),
        [STANDARD_IDENTIFIER] = IRI_INIT(dcterms, "identifier"),
        [STANDARD_BOUNDS] = IRI_INIT(geo, "hasBoundingBox"),
        [STANDARD_METADATA] = IRI_INIT(o2r, "metadata"),
        [STANDARD_MEMBER] = IRI_INIT(rdfs, "member"),
        [STANDARD_TEXT] = IRI_INIT(o2r, "text"),
    };
    if (property->standard != STANDARD_NONE)
        return &standard[property->standard];
    property = property->declaration;
    const Term *known = recall(vocabulary, property);
    if (known)
        return known;
    Buffer local = {0};
    if (vocabulary_is_portable(vocabulary, property->space)) {
        iri_add_segment(
            &local, portable_property_of(&vocabulary->portable->renames, property, vocabulary->version).name);
        return remember(vocabulary, property, property->space, &local, NULL);
    }
    const bool scoped = vocabulary->options->properties == O2R_PROPERTIES_SCOPED;
    const Namesakes *namesakes = map_get(&vocabulary->namesakes, text_of(property->name));
    if (scoped && string_is(property->space->uri, property->owner->space->uri))
        iri_add_segment(&local, text_of(property->name));
    else
        add_name(&local, vocabulary, property->space, property->name);
    if (scoped) {
        buffer_add_string(&local, vocabulary->options->separator);
        add_name(&local, vocabulary, property->owner->space, property->owner->name);
    } else if (namesakes && namesakes->nodes && form_is_literal(vocabulary_form(vocabulary, property))) {
        /* In OWL DL no property is both an object and a datatype property. */
        buffer_printf(&local, "%sliteral", vocabulary->options->separator);
    }
    return remember(vocabulary, property, property->space, &local, scoped ? property->description.id : NULL);
}

/* Frees the buffer. */
static Term take_iri(Arena *arena, const Prefix *prefix, Buffer *rest)
{
    const Term term = term_iri(prefix, arena_text(arena, buffer_text(rest)));
    buffer_free(rest);
    return term;
}

Term vocabulary_key_link(Vocabulary *vocabulary, Arena *arena, const Property *property)
{
    const Term *term = vocabulary_property(vocabulary, property);
    return term_iri(term->prefix, text_of(arena_printf(arena, "%s" PORTABLE_KEY_SUFFIX, term->text.data)));
}

Text vocabulary_code(const Vocabulary *vocabulary, Arena *arena, const Class *table, Text code)
{
    if (!vocabulary_is_portable(vocabulary, table->space))
        return code;
    return portable_code(arena, text_of(table->name), code, vocabulary->version);
}

Term vocabulary_key_value(Vocabulary *vocabulary, Arena *arena, const Class *table, Text code)
{
    code = vocabulary_code(vocabulary, arena, table, code);
    const Term term = *vocabulary_class(vocabulary, table);
    Buffer local = {0};
    buffer_add_text(&local, term.text);
    buffer_add_char(&local, '.');
    /* "/" needs no escape in a fragment, and the published ontology has names such as RSA_Regelplan.CI/1. */
    const bool keeps_slashes = text_ends_with(term.prefix->iri, "#");
    while (keeps_slashes && text_find(code, "/") < code.length) {
        const size_t slash = text_find(code, "/");
        iri_add_segment(&local, (Text){code.data, slash});
        buffer_add_char(&local, '/');
        code = text_from(code, slash + 1);
    }
    iri_add_segment(&local, code);
    return take_iri(arena, term.prefix, &local);
}

Term vocabulary_general_property(Vocabulary *vocabulary, Arena *arena, const Property *property)
{
    Buffer local = {0};
    iri_add_segment(&local, text_of(property->name));
    return take_iri(arena, vocabulary_prefix(vocabulary, property->space), &local);
}

Term vocabulary_meaning(Arena *arena, const MeaningList *list, const Meaning *meaning)
{
    Buffer iri = {0};
    buffer_add_string(&iri, MEANING_LISTS_IRI);
    iri_add_segment(&iri, text_of(list->name));
    if (meaning) {
        buffer_add_char(&iri, '#');
        iri_add_segment(&iri, text_of(meaning->key));
    }
    return take_iri(arena, NULL, &iri);
}

Term vocabulary_datatype(const Datatype *datatype)
{
    return term_iri(&prefix_xsd, text_of(datatype->name));
}

/* OKSTRA's boxes are in its namespace, as in the published ontology. Other models might use the same names
 * for something else. */
static Term box_term(Vocabulary *vocabulary, const Space *space, const char *name)
{
    const Prefix *prefix = space->okstra ? map_get(&vocabulary->terms, KEY_OF(space)) : &prefix_o2r;
    if (!prefix) {
        prefix = vocabulary_prefix(vocabulary, space);
        *map_slot(&vocabulary->terms, KEY_OF(space)) = (void *)prefix;
    }
    return term_iri(prefix, text_of(name));
}

Term vocabulary_box(Vocabulary *vocabulary, const Space *space, const Datatype *datatype)
{
    return box_term(vocabulary, space, datatype->box);
}

Term vocabulary_accessor(Vocabulary *vocabulary, const Space *space, const Datatype *datatype)
{
    return box_term(vocabulary, space, datatype->accessor);
}

Term vocabulary_box_of(Vocabulary *vocabulary, const Property *property)
{
    if (property->target && property->target->kind == CLASS_SIMPLE)
        return *vocabulary_class(vocabulary, property->target);
    return vocabulary_box(vocabulary, property->space,
                          property->literal.datatype ? property->literal.datatype : datatype_string);
}

ValueForm vocabulary_form(const Vocabulary *vocabulary, const Property *property)
{
    /* The entries of key tables stand in the ontology's namespace, where there is no place for boxes. */
    const bool boxed = vocabulary->options->types == O2R_TYPES_BOXED && property->standard == STANDARD_NONE &&
                       property->owner->kind != CLASS_KEY_TABLE;
    switch (property->kind) {
    case PROPERTY_LITERAL:
        return boxed ? FORM_BOX : FORM_LITERAL;
    case PROPERTY_KEY:
        if (vocabulary->options->keys == O2R_KEYS_STRINGS ||
            vocabulary_is_portable(vocabulary, property->space))
            return FORM_CODE;
        return !property->target && property->literal.datatype ? FORM_CODE : FORM_KEY;
    case PROPERTY_RELATION:
    case PROPERTY_NESTED:
        return FORM_OBJECT;
    case PROPERTY_GEOMETRY:
        return FORM_GEOMETRY;
    case PROPERTY_UNKNOWN:
        break;
    }
    return FORM_UNKNOWN;
}

LiteralType vocabulary_literal(const Vocabulary *vocabulary, const Property *property)
{
    return vocabulary->portable ? portable_literal(property, vocabulary->portable->version)
                                : property->literal;
}

static const char *shared_portable_unit(const Vocabulary *vocabulary, const Property *property)
{
    const PortableName *name = portable_names_find(vocabulary->portable, property);
    return name && !property->undeclared ? name->unit : NULL;
}

const char *vocabulary_unit(const Vocabulary *vocabulary, const Property *property)
{
    if (vocabulary_is_portable(vocabulary, property->space))
        return shared_portable_unit(vocabulary, property);
    const Namesakes *namesakes =
        property->literal.unit ? map_get(&vocabulary->namesakes, text_of(property->name)) : NULL;
    if (namesakes ? namesakes->units_differ
                  : !string_is(property->literal.unit, property->declaration->literal.unit))
        return NULL;
    return property->literal.unit;
}

bool vocabulary_keeps_order(const Vocabulary *vocabulary, const Property *property)
{
    return vocabulary->options->lists != O2R_LISTS_NONE && property->ordering != ORDERING_UNORDERED;
}

const char *vocabulary_language(const Space *space)
{
    return space->okstra ? "de" : NULL;
}
