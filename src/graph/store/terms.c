/* Appends new terms to a store, with their hashes and the boxes of the geometries among them. */
#include "graph/store/terms.h"

#include "base/memory.h"
#include "graph/store/boxes.h"

enum {
    FULL_BLOCK_BYTES = 48 * 1024,
    TERM_OVERHEAD = 16 /* for its length, its hash and its id */
};

/* Adds items to the end of a sequence. */
typedef struct Appender {
    const Revision *revision;
    size_t sequence;
    bool has_begun;
    Buffer bytes;
    uint32_t count;
} Appender;

typedef struct TermWriter {
    Appender terms;
    Appender boxes;
    Changes hashes;
    BoxScanner *scanner;
    size_t term_count;
} TermWriter;

uint64_t term_weight(Text text)
{
    return text.length + TERM_OVERHEAD;
}

static void end_block(Appender *appender)
{
    const Revision *revision = appender->revision;
    BlockEntry entry = {.count = appender->count};
    if (appender->count > 0 &&
        database_write_block(&entry, revision->database, revision->root, buffer_text(&appender->bytes)))
        ARRAY_PUSH(&revision->root->arena, revision->root->directories[appender->sequence], entry);
    appender->bytes.length = 0;
    appender->count = 0;
}

/* Goes on with the last block if it has room, so that many small loads do not leave many small blocks. */
static void reopen_last_block(Appender *appender)
{
    const Revision *revision = appender->revision;
    Directory *directory = &revision->root->directories[appender->sequence];
    const BlockEntry *last = directory->count > 0 ? &directory->items[directory->count - 1] : NULL;
    if (last && database_read_block(&appender->bytes, revision->database, last) &&
        appender->bytes.length < FULL_BLOCK_BYTES) {
        appender->count = last->count;
        root_retire(revision->root, last);
        directory->count--;
    } else {
        appender->bytes.length = 0;
    }
}

/* Add one item to the result. */
static Buffer *next_item(Appender *appender)
{
    if (!appender->has_begun)
        reopen_last_block(appender);
    appender->has_begun = true;
    if (appender->bytes.length >= FULL_BLOCK_BYTES || appender->count == MAX_BLOCK_ITEMS)
        end_block(appender);
    appender->count++;
    return &appender->bytes;
}

static TermId append_term(TermWriter *writer, StoredTerm term)
{
    const Revision *revision = writer->terms.revision;
    if (writer->term_count + 1 >= TERM_ID_LIMIT) {
        report_error(revision->context, O2R_BAD_INPUT, NOWHERE, "a store can hold 2 billion different terms");
        return NO_TERM;
    }
    writer->term_count++;
    const TermId id = (TermId)writer->term_count;
    term_block_add(next_item(&writer->terms), term.form->number, term.text);
    changes_add(&writer->hashes, (TripleKey){{block_term_hash(term.form->number, term.text), id, 0}}, 0);
    revision->root->term_weight += term_weight(term.text);
    if (form_is_geometry(term.form)) {
        const GeometryBox box = box_scanner_scan(writer->scanner, id, term);
        box_block_add(next_item(&writer->boxes), &box);
    }
    return id;
}

/* Any id but NO_TERM marks a term as used. */
static TermId *mark_used_terms(const Graph *graph)
{
    TermId *ids = memory_zeroed(graph->term_count + 1, sizeof *ids);
    for (TripleCursor cursor = graph_match(graph, (IdTriple){0}); cursor_next(&cursor);)
        for (size_t position = 0; position < POSITION_COUNT; position++)
            ids[cursor.triple.ids[position]] = TERM_ID_LIMIT;
    for (size_t i = 0; i < graph->parts.count; i++)
        if (graph->parts.items[i].triple_count > 0)
            ids[graph->parts.items[i].name] = TERM_ID_LIMIT;
    return ids;
}

TermId *revision_add_terms(const Revision *revision, const Graph *graph, const BlankLabels *labels)
{
    TermWriter writer = {.terms = {revision, SEQUENCE_TERMS, .has_begun = false},
                         .boxes = {revision, SEQUENCE_BOXES, .has_begun = false},
                         .scanner = box_scanner_new(),
                         .term_count = revision->old ? revision->old->graph.term_count : 0};
    const TermForm **forms = memory_zeroed(graph->forms->list.count, sizeof(const TermForm *));
    TermId *ids = mark_used_terms(graph);
    for (TermId id = 1; id <= graph->term_count && !revision_failed(revision); id++) {
        if (ids[id] == NO_TERM)
            continue;
        const StoredTerm given = graph->methods->term(graph, id);
        Term term = stored_term_unpack(given);
        if (labels && term.kind == TERM_BLANK)
            term.text = blank_label(labels, id);
        ids[id] = revision->old ? graph_find_term(&revision->old->graph, &term) : NO_TERM;
        if (ids[id] != NO_TERM)
            continue;
        if (!forms[given.form->number])
            forms[given.form->number] = term_forms_add(&revision->root->forms, &term);
        ids[id] = append_term(&writer, (StoredTerm){term.text, forms[given.form->number]});
    }
    end_block(&writer.terms);
    end_block(&writer.boxes);
    changes_sort(&writer.hashes);
    changes_apply(&writer.hashes, revision, SEQUENCE_HASHES);
    buffer_free(&writer.terms.bytes);
    buffer_free(&writer.boxes.bytes);
    changes_free(&writer.hashes);
    box_scanner_free(writer.scanner);
    memory_free(forms);
    return ids;
}
