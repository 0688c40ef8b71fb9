/* Finds out whether a service has left objects out of its answer. */
#include "base/memory.h"
#include "base/number.h"
#include "http/url.h"
#include "readers/gml/reader.h"

#include <inttypes.h>
#include <math.h>

enum {
    MAX_ERROR_WORDS_SIZE = 400
};

Text gml_plain_attribute(const Element *element, const char *name)
{
    FOR_ATTRIBUTES(attribute, element)
        if (!*attribute->name->uri && string_is(attribute->name->local, name))
            return text_trim(attribute_text(attribute));
    return NO_TEXT;
}

double gml_stated_count(const Element *collection, const char *name)
{
    double count;
    return number_parse(&count, gml_plain_attribute(collection, name)) ? count : NAN;
}

static double start_index(Text link, double fallback)
{
    double index;
    return number_parse(&index, url_parameter(link, "startIndex")) ? index : fallback;
}

/* WFS 2.0 and WFS 1.1 each have a name for the number of objects that the answer should hold. */
static bool check_returned(GmlReader *reader, const Element *collection, uint64_t members)
{
    static const char *const names[] = {"numberReturned", "numberOfFeatures"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const double count = gml_stated_count(collection, names[i]);
        if (count > (double)members) {
            reader->file->data->incomplete = true;
            report_warning(reader->set->context, gml_place(reader, collection),
                           "the service's answer is incomplete: it holds %" PRIu64 " of %.0f objects (%s)",
                           members, count, names[i]);
            return false;
        }
    }
    return true;
}

static void check_page(GmlReader *reader, const Element *collection, uint64_t members, bool is_root)
{
    DataFile *file = reader->file->data;
    const Text next = gml_plain_attribute(collection, "next"),
               previous = gml_plain_attribute(collection, "previous");
    Page page = is_root ? reader->file->page : (Page){0};
    page.line = collection->line;
    page.members = members;
    page.matched = gml_stated_count(collection, "numberMatched");
    page.has_next |= next.length > 0;
    page.has_previous = previous.length > 0;
    page.next_start = start_index(next, NAN);
    page.previous_start = start_index(previous, page.has_previous ? 0 : NAN);
    if (!page_is_partial(&page))
        return;
    if (is_root && file->one_of_several) {
        file->page = page;
        file->is_page = true;
    } else {
        file->incomplete = true;
        page_warn(reader->set->context, file->name, &page);
    }
}

static void end_collection(GmlReader *reader, const Element *element, const Element *const *ancestors,
                           size_t depth)
{
    const uint64_t members = reader->members[depth];
    reader->members[depth] = 0;
    /* The pages that we have fetched were checked as a whole. */
    if (!reader->set->fetched && check_returned(reader, element, members))
        check_page(reader, element, members, depth == 0);
    /* An answer to several queries has a collection for each, and its own numbers are their sums. */
    if (depth >= 2 && gml_is_member(ancestors[depth - 1], ancestors, depth - 1))
        reader->members[depth - 2] += members ? members : 1;
}

static void add_words(Buffer *words, const Element *element)
{
    Text text = element_text(element);
    for (Text word = text_take_word(&text); word.length; word = text_take_word(&text)) {
        if (words->length)
            buffer_add_char(words, ' ');
        buffer_add_text(words, word);
    }
    FOR_CHILDREN(child, element)
        add_words(words, child);
}

bool gml_is_error_report(const Element *element)
{
    const QualifiedName *name = element->name;
    if (name->kind == NAMESPACE_WFS)
        return string_is(name->local, "truncatedResponse");
    return name->kind == NAMESPACE_OTHER &&
           (string_is(name->local, "ExceptionReport") || string_is(name->local, "ServiceExceptionReport"));
}

const char *gml_error_words(Arena *arena, const Element *reason)
{
    Buffer words = {0};
    if (reason)
        add_words(&words, reason);
    const Text text =
        words.length ? text_cut(buffer_text(&words), MAX_ERROR_WORDS_SIZE) : TEXT("no reason is given");
    const char *copy = arena_text(arena, text).data;
    buffer_free(&words);
    return copy;
}

/* `reason` may be NULL. */
static void report_service_error(GmlReader *reader, const Element *place, const Element *reason)
{
    const Text text = text_of(gml_error_words(&reader->set->arena, reason));
    reader->file->data->incomplete = true;
    report_warning(reader->set->context, gml_place(reader, place),
                   "the service's answer is incomplete: it was cut short by an error (%.*s)",
                   TEXT_SHOWN(text));
}

/* The answer to an order in NAS says whether the order was carried out. */
static void check_nas_result(GmlReader *reader, const Element *root)
{
    const Element *success = text_starts_with(text_of(root->name->uri), NAS_NAMESPACES)
                                 ? element_child(root, "erfolgreich")
                                 : NULL;
    const Text flag = success ? text_trim(element_text(success)) : NO_TEXT;
    if (text_is(flag, "false") || text_is(flag, "0"))
        report_service_error(reader, success, element_child(root, "erlaeuterung"));
}

bool gml_is_paging_link(const Element *element)
{
    static const char *const relations[] = {"next", "prev", "self", "first", "last", "alternate", NULL};
    return string_is(element->name->local, "link") &&
           string_is(element->name->uri, "http://www.w3.org/2005/Atom") &&
           text_is_one_of(gml_plain_attribute(element, "rel"), relations);
}

bool gml_is_link_to_next(const Element *element)
{
    return gml_is_paging_link(element) && text_is(gml_plain_attribute(element, "rel"), "next");
}

void gml_count_piece(GmlReader *reader, const Element *element, const Element *const *ancestors, size_t depth)
{
    if (depth < 2)
        return;
    if (gml_is_error_report(element)) {
        report_service_error(reader, element, element);
    } else if (gml_is_member(ancestors[depth - 1], ancestors, depth - 1)) {
        if (depth == 2 && reader->members[0] == 0) {
            reader->file->page.type_hash = hash_text(text_of(element->name->local));
            reader->file->page.id_hash = gml_id(element).length ? hash_text(gml_id(element)) : 0;
        }
        reader->members[depth - 2]++;
    }
}

void gml_count_frame(GmlReader *reader, const Element *element, const Element *const *ancestors, size_t depth)
{
    if (gml_is_member(element, ancestors, depth)) {
        /* It refers to its object, or holds a plain value. */
        if (!element_has_children(element))
            reader->members[depth - 1]++;
    } else if (depth == 0 || element->name->tag == TAG_COLLECTION) {
        end_collection(reader, element, ancestors, depth);
    } else if (gml_is_error_report(element) && !gml_is_error_report(ancestors[depth - 1])) {
        report_service_error(reader, element, element);
    } else if (depth == 1 && gml_is_link_to_next(element)) {
        reader->file->page.has_next = true;
    }
    if (depth == 0)
        check_nas_result(reader, element);
}
