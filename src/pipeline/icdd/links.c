/* Collects the link elements and documents of an ICDD container from its statements. */
#include "pipeline/icdd/links.h"

#include "base/memory.h"

#include <stddef.h>

static const struct {
    const char *name;
    size_t offset;
} texts[] = {
    {"filename", offsetof(IcddNode, file_name)},    {"foldername", offsetof(IcddNode, folder_name)},
    {"requested", offsetof(IcddNode, requested)},   {"identifier", offsetof(IcddNode, value)},
    {"identifierField", offsetof(IcddNode, field)}, {"uri", offsetof(IcddNode, uri)},
    {"queryExpression", offsetof(IcddNode, query)},
};

/* The name of a term of the standard's ontologies, or of those of its drafts. Absent for any other IRI. */
static Text standard_name(Text iri)
{
    const bool is_standard =
        text_contains(iri, "standards.iso.org/iso/21597/") || text_contains(iri, "iso-icdd.org/");
    return is_standard ? text_after_last(iri, "#") : NO_TEXT;
}

static IcddNode *node_of(IcddLinks *links, const Term *term)
{
    const Text text = term_whole_text(&links->text, term);
    void **slot = map_slot(&links->nodes, text);
    if (!*slot) {
        IcddNode *node = ARENA_NEW(&links->arena, IcddNode);
        node->term = (Term){.kind = term->kind, .text = arena_text(&links->arena, text)};
        *slot = node;
    }
    return *slot;
}

static void list_once(IcddLinks *links, IcddNodes *list, IcddNode *node, const Statement *statement)
{
    if (node->origin.file)
        return;
    node->origin = links->reading;
    node->origin.graph = arena_string(&links->arena, statement->graph);
    ARRAY_PUSH(&links->arena, *list, node);
}

static void note_document(IcddLinks *links, IcddNode *document, const Statement *statement)
{
    list_once(links, &links->documents, document, statement);
    document->is_document = true;
    *map_slot(&links->by_fragment, text_after_last(document->term.text, "#")) = document;
}

static void note_element(IcddLinks *links, const Statement *statement, bool names_document)
{
    IcddNode *element = node_of(links, statement->subject);
    IcddNode *object = node_of(links, statement->object);
    list_once(links, &links->elements, element, statement);
    if (names_document)
        element->document = object;
    else
        ARRAY_PUSH(&links->arena, element->identifiers, object);
}

static void note_text(IcddLinks *links, const Statement *statement, size_t offset)
{
    IcddNode *node = node_of(links, statement->subject);
    const char *text =
        arena_text(&links->arena, text_trim(term_whole_text(&links->text, statement->object))).data;
    memcpy((char *)node + offset, &text, sizeof text);
    if (node->file_name || node->folder_name)
        note_document(links, node, statement);
}

void icdd_links_note(void *user, const Statement *statement)
{
    IcddLinks *links = user;
    const Text name = standard_name(term_whole_text(&links->text, statement->predicate));
    if (!name.data)
        return;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        if (text_is(name, texts[i].name)) {
            note_text(links, statement, texts[i].offset);
            return;
        }
    }
    if (statement->object->kind == TERM_LITERAL)
        return;
    if (text_is(name, "containsDocument"))
        note_document(links, node_of(links, statement->object), statement);
    else if (text_is(name, "hasDocument") || text_is(name, "hasIdentifier"))
        note_element(links, statement, text_is(name, "hasDocument"));
}

/* Tools disagree on the base of the index, so the fragment alone names a document too. */
const IcddNode *icdd_document_of(const IcddLinks *links, const IcddNode *element)
{
    if (!element->document || element->document->is_document)
        return element->document;
    return map_get(&links->by_fragment, text_after_last(element->document->term.text, "#"));
}

void icdd_links_free(IcddLinks *links)
{
    map_free(&links->nodes);
    map_free(&links->by_fragment);
    arena_free(&links->arena);
    buffer_free(&links->text);
}
