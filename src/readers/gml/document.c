/* Finds out what a file says of itself as a whole: whether it is GML at all, whether a service has left
 * objects out of it, and which Fachbedeutungsliste it follows. */
#include "base/memory.h"
#include "base/number.h"
#include "readers/gml/reader.h"

#include <inttypes.h>

/* A file of these models may have nothing of GML in it, as when it only deletes objects. */
static const char *const gml_applications[] = {"http://www.adv-online.de/namespaces/",
                                               "http://www.opengis.net/citygml/", "http://www.xplanung.de/",
                                               "http://inspire.ec.europa.eu/schemas/"};

static bool is_known_name(const QualifiedName *name)
{
    return name->kind == NAMESPACE_GML || name->kind == NAMESPACE_WFS || name->kind == NAMESPACE_OKSTRA;
}

static bool has_known_name(const Element *element)
{
    FOR_ATTRIBUTES(attribute, element)
        if (is_known_name(attribute->name))
            return true;
    return is_known_name(element->name);
}

static bool holds_known_name(const Element *element)
{
    FOR_CHILDREN(child, element)
        if (holds_known_name(child))
            return true;
    return has_known_name(element);
}

static bool is_known_root(const GmlReader *reader, const QualifiedName *name)
{
    for (size_t i = 0; i < COUNT_OF(gml_applications); i++)
        if (text_starts_with(text_of(name->uri), gml_applications[i]))
            return true;
    const Class *type = binding_declared_class(&reader->set->binding, name->uri, text_of(name->local));
    return type && type->kind == CLASS_FEATURE;
}

static Place place_of(const GmlReader *reader, const Element *element)
{
    return (Place){reader->file->data->name, element->line};
}

static void check_kind(GmlReader *reader, const Element *root)
{
    if (reader->file->recognised || is_known_root(reader, root->name))
        return;
    reader->file->data->unknown_kind = true;
    report_warning(
        reader->set->context, place_of(reader, root),
        "<%s> is not a supported format, since it has nothing of GML or OKSTRA; it is read as plain XML, "
        "so coordinates stay text and give no geometry",
        root->name->local);
}

static Text plain_attribute(const Element *element, const char *name)
{
    FOR_ATTRIBUTES(attribute, element)
        if (!*attribute->name->uri && string_is(attribute->name->local, name))
            return text_trim(attribute_text(attribute));
    return NO_TEXT;
}

/* WFS 2.0 counts what the query matched and what the answer holds, and either may be "unknown". WFS 1.1 has
 * only the second number, and WFS 1.0 none. */
static void check_counts(GmlReader *reader, const Element *collection, uint64_t members)
{
    static const char *const counts[] = {"numberMatched", "numberReturned", "numberOfFeatures"};
    Context *context = reader->set->context;
    double count = 0;
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        const Text text = plain_attribute(collection, counts[i]);
        if (number_parse(&count, text) && count > (double)members) {
            reader->file->data->incomplete = true;
            report_warning(context, place_of(reader, collection),
                           "the service's answer is incomplete: it holds %" PRIu64 " of %.*s objects (%s)",
                           members, TEXT_SHOWN(text), counts[i]);
            return;
        }
    }
    /* Some servers name a next page even when this one holds all that matched. */
    if (number_parse(&count, plain_attribute(collection, "numberMatched")) && count == (double)members)
        return;
    const char *page = plain_attribute(collection, "next").length ? "next" : "previous";
    if (plain_attribute(collection, page).length) {
        reader->file->data->incomplete = true;
        report_warning(context, place_of(reader, collection),
                       "the service's answer is incomplete: it names a %s page", page);
    }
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

static bool is_error_report(const Element *element)
{
    const QualifiedName *name = element->name;
    if (name->kind == NAMESPACE_WFS)
        return string_is(name->local, "truncatedResponse");
    return name->kind == NAMESPACE_OTHER &&
           (string_is(name->local, "ExceptionReport") || string_is(name->local, "ServiceExceptionReport"));
}

static void report_service_error(GmlReader *reader, const Element *report)
{
    Buffer words = {0};
    add_words(&words, report);
    const Text text = words.length ? buffer_text(&words) : TEXT("no reason is given");
    reader->file->data->incomplete = true;
    report_warning(reader->set->context, place_of(reader, report),
                   "the service's answer is incomplete: it was cut short by an error (%.*s)",
                   TEXT_SHOWN(text));
    buffer_free(&words);
}

static void read_header(GmlReader *reader, const Element *header)
{
    FOR_CHILDREN(child, header)
        if (string_is(child->name->local, "schema_identifiers"))
            data_set_use_identifier(reader->set, reader->file->data, element_text(child));
}

void gml_survey_piece(GmlReader *reader, const Element *element, const Element *const *ancestors,
                      size_t depth)
{
    if (!reader->file->recognised)
        reader->file->recognised = holds_known_name(element);
    if (depth < 2)
        return;
    if (is_error_report(element))
        report_service_error(reader, element);
    else if (gml_is_member(ancestors[depth - 1], ancestors, depth - 1))
        reader->members[depth - 2]++;
    else
        read_header(reader, element);
}

static void end_collection(GmlReader *reader, const Element *element, const Element *const *ancestors,
                           size_t depth)
{
    const uint64_t members = reader->members[depth];
    reader->members[depth] = 0;
    check_counts(reader, element, members);
    /* An answer to several queries has a collection for each, and its own numbers are their sums. */
    if (depth >= 2 && gml_is_member(ancestors[depth - 1], ancestors, depth - 1))
        reader->members[depth - 2] += members ? members : 1;
}

void gml_survey_frame(GmlReader *reader, const Element *element, const Element *const *ancestors,
                      size_t depth)
{
    if (!reader->file->recognised)
        reader->file->recognised = has_known_name(element);
    if (gml_is_member(element, ancestors, depth)) {
        /* It refers to its object, or holds a plain value. */
        if (!element_has_children(element))
            reader->members[depth - 1]++;
    } else if (depth == 0 || element->name->tag == TAG_COLLECTION) {
        end_collection(reader, element, ancestors, depth);
    } else if (is_error_report(element) && !is_error_report(ancestors[depth - 1])) {
        report_service_error(reader, element);
    } else if (string_is(element->name->local, "OKSTRAMetaDaten")) {
        read_header(reader, element);
    }
    if (depth == 0)
        check_kind(reader, element);
}
