/* This file defines the columns of SSSOM, and keeps the prefixes and the YAML metadata of a mapping set. */
#include "base/memory.h"
#include "sssom/columns.h"

enum {
    MANY_PREFIXES = 64
};

const Column sssom_columns[COLUMN_COUNT] = {
    {"subject_id", offsetof(Mapping, subject), CELL_IRI, true},
    {"subject_label", offsetof(Mapping, subject_label), CELL_TEXT, false},
    {"predicate_id", offsetof(Mapping, predicate), CELL_IRI, true},
    {"object_id", offsetof(Mapping, object), CELL_IRI, true},
    {"object_label", offsetof(Mapping, object_label), CELL_TEXT, false},
    {"predicate_modifier", 0, CELL_MODIFIER, false},
    {"review", 0, CELL_REVIEW, false},
    {"confidence", offsetof(Mapping, confidence), CELL_NUMBER, false},
    {"mapping_justification", offsetof(Mapping, justification), CELL_IRI, false},
    {"subject_category", offsetof(Mapping, subject_category), CELL_TEXT, false},
    {"object_category", offsetof(Mapping, object_category), CELL_TEXT, false},
    {"mapping_tool", offsetof(Mapping, tool), CELL_TEXT, false},
    {"comment", offsetof(Mapping, comment), CELL_TEXT, false},
};

const char *const review_names[] = {
    [REVIEW_OPEN] = "", [REVIEW_ACCEPTED] = "accepted", [REVIEW_REJECTED] = "rejected"};

static const Prefix prefix_semapv = {"semapv", TEXT_INIT(SEMAPV_IRI(""))};
static const Prefix prefix_sssom = {"sssom", TEXT_INIT("https://w3id.org/sssom/")};
static const Prefix *const built_in[] = {&prefix_owl, &prefix_rdf,    &prefix_rdfs, &prefix_skos,
                                         &prefix_xsd, &prefix_semapv, &prefix_sssom};

Relation relation_of(const char *predicate)
{
    static const struct {
        const char *predicate;
        Relation relation;
    } relations[] = {
        {SKOS_IRI("closeMatch"), RELATION_SAME},     {SKOS_IRI("exactMatch"), RELATION_SAME},
        {OWL_IRI("equivalentClass"), RELATION_SAME}, {OWL_IRI("equivalentProperty"), RELATION_SAME},
        {OWL_IRI("sameAs"), RELATION_SAME},          {SKOS_IRI("broadMatch"), RELATION_NARROWER},
        {RDFS_IRI("subClassOf"), RELATION_NARROWER}, {RDFS_IRI("subPropertyOf"), RELATION_NARROWER},
        {SKOS_IRI("narrowMatch"), RELATION_BROADER},
    };
    for (size_t i = 0; i < COUNT_OF(relations); i++)
        if (string_is(predicate, relations[i].predicate))
            return relations[i].relation;
    return RELATION_OTHER;
}

/* Whether quoted text goes on with an escape: \" or \\ within double quotes, '' within single ones. */
static bool starts_with_escape(Text text, char quote)
{
    if (quote == '"')
        return text_starts_with(text, "\\\"") || text_starts_with(text, "\\\\");
    return text_starts_with(text, "''");
}

const char *yaml_scalar(Arena *arena, Text text)
{
    text = text_trim(text);
    if (!text_starts_with(text, "\"") && !text_starts_with(text, "'"))
        return arena_text(arena, text_trim((Text){text.data, text_find(text, " #")})).data;
    const char quote = text.data[0];
    char *value = arena_zeroed(arena, text.length);
    for (size_t i = 1, length = 0; i < text.length; i++) {
        if (starts_with_escape(text_from(text, i), quote))
            i++;
        else if (text.data[i] == quote)
            break;
        value[length++] = text.data[i];
    }
    return value;
}

void yaml_add_quoted(Buffer *buffer, Text text)
{
    buffer_add_char(buffer, '"');
    term_add_escaped(buffer, text);
    buffer_add_char(buffer, '"');
}

/* A value may go on in indented lines. */
static const char *folded_value(MappingSet *set, Text start, size_t next)
{
    Buffer value = {0};
    if (!text_starts_with(start, ">") && !text_starts_with(start, "|"))
        buffer_add_text(&value, start);
    for (; next < set->metadata.count && set->metadata.items[next][0] == ' '; next++) {
        buffer_add_char(&value, ' ');
        buffer_add_text(&value, text_trim(text_of(set->metadata.items[next])));
    }
    const char *result = yaml_scalar(&set->arena, buffer_text(&value));
    buffer_free(&value);
    return result;
}

const char *mapping_set_value(MappingSet *set, const char *key)
{
    const size_t length = strlen(key);
    for (size_t i = 0; i < set->metadata.count; i++) {
        const Text line = text_of(set->metadata.items[i]);
        if (text_starts_with(line, key) && line.data[length] == ':')
            return folded_value(set, text_trim(text_from(line, length + 1)), i + 1);
    }
    return NULL;
}

void mapping_set_default(MappingSet *set, const char *key, const char *value)
{
    if (mapping_set_value(set, key))
        return;
    Buffer line = {0};
    buffer_printf(&line, "%s: ", key);
    yaml_add_quoted(&line, text_of(value));
    ARRAY_PUSH(&set->arena, set->metadata, arena_text(&set->arena, buffer_text(&line)).data);
    buffer_free(&line);
}

/* The set's own, then the built-in ones, then NULL. */
static const Prefix *prefix_at(const MappingSet *set, size_t index)
{
    if (index < set->prefixes.count)
        return &set->prefixes.items[index];
    index -= set->prefixes.count;
    return index < COUNT_OF(built_in) ? built_in[index] : NULL;
}

const Prefix *mapping_set_prefix_named(const MappingSet *set, Text name)
{
    for (size_t i = 0; prefix_at(set, i); i++)
        if (text_is(name, prefix_at(set, i)->name))
            return prefix_at(set, i);
    return NULL;
}

const Prefix *mapping_set_prefix_of(const MappingSet *set, const char *iri)
{
    const Prefix *best = NULL;
    for (size_t i = 0; prefix_at(set, i); i++) {
        const Prefix *prefix = prefix_at(set, i);
        if (strncmp(iri, prefix->iri.data, prefix->iri.length) == 0 &&
            (!best || prefix->iri.length > best->iri.length))
            best = prefix;
    }
    return best;
}

void mapping_set_add_prefix(MappingSet *set, Text name, Text iri)
{
    for (size_t i = 0; prefix_at(set, i); i++)
        if (text_equal(prefix_at(set, i)->iri, iri))
            return;
    const char *unique = arena_text(&set->arena, name).data;
    for (unsigned number = 2; mapping_set_prefix_named(set, text_of(unique)); number++)
        unique = arena_printf(&set->arena, "%.*s%u", (int)name.length, name.data, number);
    ARRAY_PUSH(&set->arena, set->prefixes, (Prefix){unique, arena_text(&set->arena, iri)});
}

/* The last word of the namespace that is not boilerplate: "roads" for http://example.org/roads/def#. */
static Text prefix_name_for(Text space)
{
    static const char *const empty_words[] = {"http", "https", "www", "def", "id",  "owl",      "rdf",
                                              "ttl",  "ns",    "org", "com", "net", "ontology", NULL};
    Text name = TEXT("ns");
    for (size_t start = 0; start < space.length;) {
        size_t end = start;
        while (end < space.length && (char_is_letter(space.data[end]) || char_is_digit(space.data[end])))
            end++;
        const Text word = {space.data + start, end - start};
        if (word.length > 2 && char_is_letter(word.data[0]) && !text_is_one_of(word, empty_words))
            name = word;
        start = end + 1;
    }
    return name;
}

static void give_prefix(MappingSet *set, const char *iri)
{
    const Text whole = text_of(iri);
    const Text space = {iri, whole.length - text_after_last(whole, strchr(iri, '#') ? "#" : "/:").length};
    const Prefix *known = mapping_set_prefix_of(set, iri);
    /* Some vocabularies give each term its own namespace. Once there are many, one prefix per host is made.
     */
    const bool crowded = set->prefixes.count >= MANY_PREFIXES;
    if (known && (crowded || known->iri.length >= space.length))
        return;
    const size_t host = text_contains(space, "://") ? text_find(space, "://") + 3 : space.length;
    const size_t host_end = host + text_find(text_from(space, host), "/") + 1;
    const Text chosen = {iri, crowded && host_end < space.length ? host_end : space.length};
    mapping_set_add_prefix(set, prefix_name_for(chosen), chosen);
}

void mapping_set_complete_prefixes(MappingSet *set)
{
    for (size_t i = 0; i < set->rows.count; i++) {
        for (const Column *column = sssom_columns; column < sssom_columns + COLUMN_COUNT; column++) {
            const char *iri = column->kind == CELL_IRI ? *mapping_cell(&set->rows.items[i], column) : NULL;
            if (iri)
                give_prefix(set, iri);
        }
    }
}

void mapping_set_free(MappingSet *set)
{
    arena_free(&set->arena);
    *set = (MappingSet){0};
}
