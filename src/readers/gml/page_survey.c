/* Counts the members of a page, and collects what it says of the whole result. */
#include "readers/gml/page_survey.h"

#include "readers/common/xml_stream.h"
#include "readers/gml/reader.h"

#include <math.h>

typedef struct Surveyor {
    PageSurvey page;
    Arena *arena;
    const PageRegister *objects; /* may be NULL */
} Surveyor;

/* Whether the child of these ancestors is one of the members that the request asked for. */
static bool is_in_result(const Element *const *ancestors, size_t depth)
{
    for (size_t i = 0; i < depth; i++)
        if (string_is(ancestors[i]->name->local, "additionalObjects"))
            return false;
    return true;
}

static void count_member(PageSurvey *page, uint64_t fingerprint)
{
    const uint64_t both[] = {page->hash, fingerprint};
    page->hash = hash_text(KEY_OF(both));
    if (page->members == 0)
        page->first_hash = fingerprint;
    page->members++;
}

static void note_service_error(Surveyor *surveyor, const Element *report)
{
    surveyor->page.service_error = gml_error_words(surveyor->arena, report);
    surveyor->page.line = report->line;
}

static Text on_piece(void *user, const Element *element, const Element *const *ancestors, size_t depth)
{
    Surveyor *surveyor = user;
    PageSurvey *page = &surveyor->page;
    const PageRegister *objects = surveyor->objects;
    const Text id = gml_id(element);
    if (objects && id.length)
        id_index_add(objects->ids, id, NULL);
    if (gml_is_error_report(element)) {
        note_service_error(surveyor, element);
    } else if (depth >= 2 && gml_is_member(ancestors[depth - 1], ancestors, depth - 1) &&
               is_in_result(ancestors, depth)) {
        count_member(page, gml_fingerprint(element));
        if (objects && !page->repeated_id &&
            gml_was_sighted_before(objects->sightings, element, objects->number))
            page->repeated_id = arena_text(surveyor->arena, id).data;
    }
    return NO_TEXT;
}

/* The outermost collection speaks for the whole result. */
static void read_collection(Surveyor *surveyor, const Element *collection)
{
    PageSurvey *page = &surveyor->page;
    page->has_collection = true;
    page->matched = gml_stated_count(collection, "numberMatched");
    page->returned = gml_stated_count(collection, "numberReturned");
    if (isnan(page->returned))
        page->returned = gml_stated_count(collection, "numberOfFeatures");
    const Text next = gml_plain_attribute(collection, "next");
    if (next.length)
        page->next = arena_text(surveyor->arena, next).data;
}

static void on_begin(void *user, const Element *element, size_t depth)
{
    (void)depth;
    Surveyor *surveyor = user;
    if (element->name->tag == TAG_COLLECTION && !surveyor->page.has_collection)
        read_collection(surveyor, element);
}

/* A member that only refers to its object counts too. An empty gml:featureMembers does not. */
static bool is_member_without_object(const Element *element, const Element *const *ancestors, size_t depth)
{
    return gml_is_member(element, ancestors, depth) && !element_has_children(element) &&
           (element_attribute(element, TAG_HREF).length || text_trim(element_text(element)).length);
}

/* Only the parts of an error report stay in the frame. */
static bool on_frame(void *user, const Element *element, const Element *const *ancestors, size_t depth)
{
    Surveyor *surveyor = user;
    for (size_t i = 0; i < depth; i++)
        if (gml_is_error_report(ancestors[i]))
            return true;
    if (gml_is_error_report(element))
        note_service_error(surveyor, element);
    else if (depth == 1 && gml_is_link_to_next(element))
        surveyor->page.next = arena_text(surveyor->arena, gml_plain_attribute(element, "href")).data;
    else if (is_member_without_object(element, ancestors, depth) && is_in_result(ancestors, depth))
        count_member(&surveyor->page, gml_fingerprint(element));
    return false;
}

static void keep_fault(void *user, const Diagnostic *diagnostic)
{
    Surveyor *surveyor = user;
    if (diagnostic->severity != O2R_ERROR || surveyor->page.service_error)
        return;
    surveyor->page.fault = arena_string(surveyor->arena, diagnostic->message);
    surveyor->page.line = diagnostic->place.line;
}

PageSurvey gml_survey_page(Arena *arena, Context *context, Input *input, const PageRegister *objects)
{
    Surveyor surveyor = {{.matched = NAN, .returned = NAN}, arena, objects};
    NameTable names = {.classify = gml_classify};
    Context *quiet = context_new_child(context, keep_fault, &surveyor);
    quiet->jobs = context->jobs;
    input_use_context(input, quiet);
    xml_stream_read(quiet, input,
                    &(XmlStream){&surveyor, &names, gml_is_piece, on_piece, on_frame, .begin = on_begin});
    input_use_context(input, context);
    o2r_context_free(quiet);
    name_table_free(&names);
    return surveyor.page;
}
