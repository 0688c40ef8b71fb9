/* Collects the references to documents from the statements of a container's model. */
#include "pipeline/coins/references.h"

#include "base/memory.h"

#define COINS_SITE "http://www.coinsweb.nl/"

typedef enum Meaning {
    MEANS_NOTHING,
    MEANS_PROPERTY,
    MEANS_OWNER,
    MEANS_TEXT,
    MEANS_OBJECT,
    MEANS_FILE,
    MEANS_FRAGMENT,
    MEANS_ID_FIELD,
    MEANS_CHECKSUM,
    MEANS_TYPE
} Meaning;

/* The core model's namespace has changed with its releases. */
static Text core_name(Text iri)
{
    return text_starts_with(iri, COINS_SITE) ? text_after_last(iri, "#") : NO_TEXT;
}

/* Libraries derive their own properties from hasProperties, so any foreign one may be such. */
static Meaning meaning_of(References *references, const Term *predicate)
{
    static const struct {
        const char *name;
        Meaning meaning;
    } core[] = {
        {"hasProperties", MEANS_PROPERTY}, {"propertyBelongsTo", MEANS_OWNER},
        {"datatypeValue", MEANS_TEXT},     {"objectValue", MEANS_OBJECT},
        {"filePath", MEANS_FILE},          {"documentFragment", MEANS_FRAGMENT},
        {"IDFieldname", MEANS_ID_FIELD},   {"checksumFile", MEANS_CHECKSUM},
    };
    if (term_is(predicate, IRI(rdf, "type")))
        return MEANS_TYPE;
    if (predicate->prefix && prefix_is_well_known(predicate->prefix))
        return MEANS_NOTHING;
    const Text name = core_name(term_whole_text(&references->text, predicate));
    for (size_t i = 0; name.data && i < COUNT_OF(core); i++)
        if (text_is(name, core[i].name))
            return core[i].meaning;
    return name.data ? MEANS_NOTHING : MEANS_PROPERTY;
}

/* A literal in the place of a value node becomes one. */
static CoinsEntity *entity_of(References *references, const Term *term, const char *graph)
{
    Arena *arena = &references->arena;
    if (term->kind == TERM_LITERAL) {
        CoinsEntity *entity = ARENA_NEW(arena, CoinsEntity);
        entity->value = arena_text(arena, text_trim(term->text));
        return entity;
    }
    const Text text = term_whole_text(&references->text, term);
    void **slot = map_slot(&references->entities, text);
    if (!*slot) {
        CoinsEntity *entity = *slot = ARENA_NEW(arena, CoinsEntity);
        entity->term = (Term){.kind = term->kind, .text = arena_text(arena, text)};
        entity->graph = arena_string(arena, graph);
    }
    return *slot;
}

static void prepend(References *references, const CoinsEntityList **list, CoinsEntity *entity)
{
    if (*list && (*list)->entity == entity)
        return;
    CoinsEntityList *item = ARENA_NEW(&references->arena, CoinsEntityList);
    *item = (CoinsEntityList){entity, *list};
    *list = item;
}

static void list_reference(References *references, CoinsEntity *reference)
{
    if (!reference->is_listed)
        ARRAY_PUSH(&references->arena, references->all, reference);
    reference->is_listed = true;
}

static void note_type(References *references, const Statement *statement)
{
    const Text name = core_name(term_whole_text(&references->text, statement->object));
    const bool is_shape = text_is(name, "ShapeRepresentation");
    if (!is_shape && !text_is(name, "ExpiredEntity"))
        return;
    CoinsEntity *entity = entity_of(references, statement->subject, statement->graph);
    entity->is_shape |= is_shape;
    entity->expired |= !is_shape;
    if (is_shape)
        list_reference(references, entity);
}

static void note_edge(References *references, CoinsEntity *subject, Meaning meaning, CoinsEntity *object)
{
    switch (meaning) {
    case MEANS_PROPERTY:
        prepend(references, &object->owners, subject);
        return;
    case MEANS_OWNER:
        prepend(references, &subject->owners, object);
        return;
    case MEANS_OBJECT:
        prepend(references, &object->holders, subject);
        return;
    case MEANS_FILE:
        subject->file = object;
        break;
    case MEANS_FRAGMENT:
        subject->fragment = object;
        break;
    default:
        subject->id_field = object;
        subject->is_shape = true;
    }
    list_reference(references, subject);
}

void references_note(void *user, const Statement *statement)
{
    References *references = user;
    const Meaning meaning = meaning_of(references, statement->predicate);
    const bool literal = statement->object->kind == TERM_LITERAL;
    const bool needs_node = meaning == MEANS_PROPERTY || meaning == MEANS_OWNER || meaning == MEANS_OBJECT;
    if (meaning == MEANS_TYPE)
        note_type(references, statement);
    const bool has_wrong_object = literal ? needs_node : meaning == MEANS_TEXT;
    if (meaning == MEANS_CHECKSUM)
        references->has_checksums = true;
    if (meaning == MEANS_TYPE || meaning == MEANS_CHECKSUM || meaning == MEANS_NOTHING || has_wrong_object)
        return;
    CoinsEntity *subject = entity_of(references, statement->subject, statement->graph);
    if (meaning == MEANS_TEXT)
        subject->value = arena_text(&references->arena, text_trim(statement->object->text));
    else
        note_edge(references, subject, meaning, entity_of(references, statement->object, statement->graph));
}

void references_free(References *references)
{
    map_free(&references->entities);
    arena_free(&references->arena);
    buffer_free(&references->text);
}
