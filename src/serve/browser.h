/* The browser makes HTML pages for people from a data set alone. The server and the static site both use
 * it. */
#ifndef SERVE_BROWSER_H
#define SERVE_BROWSER_H

#include "query/dataset.h"
#include "query/query.h"
#include "query/results.h"

#define ASSETS "src/serve/web/"

enum {
    PAGE_ROWS = 100,
    QUERY_ROWS_SHOWN = 1000,
    MAX_PAGE_SIZE = 16 << 20
};

/* A predicate and its object. */
typedef struct PropertyValue {
    const Term *predicate, *object;
} PropertyValue;

/* What the data says about one subject. */
typedef struct Description {
    const Term *term;
    ARRAY(PropertyValue) facts;
} Description;

typedef ARRAY(const Term *) Terms;

/* Set the snapshot and its context, and zero the rest. */
typedef struct Browser {
    Snapshot *data;
    Context *context;
    bool is_static; /* links lead to files, and there are no objects */
    Arena arena;
    Map nodes; /* the Descriptions that were asked for */
    unsigned requests;
    Buffer out;
} Browser;

void browser_free(Browser *browser);

/* nodes.c: reading the data. Failures are reported in the context, and look like no data. */

const Description *browser_node(Browser *browser, const Term *term);
/* Fetches the nodes of up to `count` terms at once, which saves an endpoint many requests. */
void browser_prefetch(Browser *browser, const Terms *terms, size_t count);
/* The first value or NULL, and all of them. The predicate is a well-known IRI. */
const Term *browser_value(Browser *browser, const Term *subject, const Term *predicate);
Terms browser_values(Browser *browser, const Term *subject, const Term *predicate);
bool browser_is_a(Browser *browser, const Term *subject, const Term *type);
/* The triples with this predicate and object, as an ANSWER_GRAPH. One of the two may be NULL, for any.
 * They are sorted by predicate, then by subject with "a2" before "a10". There are at most
 * browser_match_limit of them. */
Answer browser_match(Browser *browser, const Term *predicate, const Term *object);
size_t browser_match_limit(const Browser *browser);
Terms browser_subjects(Browser *browser, const Term *predicate, const Term *object);
/* A term of the graph. Not for an endpoint. */
const Term *browser_term(Browser *browser, TermId id);
/* Whether the graph has such a triple. NULL matches all. Not for an endpoint. */
bool browser_graph_has(const Browser *browser, const Term *subject, const Term *predicate,
                       const Term *object);
/* Runs a query that may use the data set's prefixes. */
Answer browser_ask(Browser *browser, const char *text);
/* Adds the term, unless it is there. */
void terms_add(Terms *terms, Arena *arena, const Term *term);
void terms_sort(Terms *terms);
/* Whether `part` is an IRI that starts with `whole` and the separator, as ".../a/b" does with ".../a" and
 * "/". */
bool term_is_below(const Term *part, const Term *whole, char separator);

/* describe.c: dereferencing. */

/* Whether the data describes or uses the IRI, or fragments of it. */
bool browser_knows(Browser *browser, const Term *term);
/* Whether a prefix stands for the IRI and "#". */
bool browser_is_namespace(Browser *browser, const Term *term);
/* The triples about the term. For an object they include its nested values, and for an ontology or a
 * namespace all its terms. */
Answer browser_describe(Browser *browser, const Term *term);

/* html.c: writing. */

/* Adds markup. "%t" is a string as text, "%u" one as part of a URL, "%x" a Text, "%n" a size_t, "%h" the
 * address of a term's page, and "%v" a term as a link or a value. */
void html(Browser *browser, const char *format, ...);
void html_begin_page(Browser *browser, const char *title, const char *search);
void html_end_page(Browser *browser);
/* Begins a resource's page with its kind, name, IRI and documentation. */
void html_begin_resource(Browser *browser, const Term *term, const char *kind);
/* Writes nothing for NULL. */
void html_unit(Browser *browser, const Term *unit);
void html_list(Browser *browser, const char *title, const Terms *terms);
/* The end of an IRI, without the class of a property. */
const char *browser_short_name(Browser *browser, const Term *term);
/* Its label or its name in the data, or NULL. */
const char *browser_label(Browser *browser, const Term *term);
bool browser_is_class(Browser *browser, const Term *term);
bool browser_is_property(Browser *browser, const Term *term);
/* Whether the node has a portable key link for each value of the predicate. The link shows code and text. */
bool description_links_codes(const Description *node, const Term *predicate);
/* The name of the term's page in a static site. */
const char *browser_file_name(Browser *browser, const Term *term);

/* map.c */

typedef struct MapMark {
    const Term *wkt;
    const Term *owner; /* what it links to; may be NULL */
    const char *role;  /* "focus", "near" or "backdrop"; the view fits the first two */
} MapMark;

typedef ARRAY(MapMark) MapMarks;

/* Marks the geometries of an object, or the object itself if it is a geometry. */
void map_add_object(MapMarks *marks, Browser *browser, const Term *object, const char *role);
/* Marks the geometries of all objects, up to a limit. */
void map_add_everything(MapMarks *marks, Browser *browser, const char *role);
/* Draws the marks, optionally over a backdrop of the other objects. Writes nothing without marks. */
void map_write(Browser *browser, MapMarks *marks, bool with_backdrop);

/* The pages. */

void page_home(Browser *browser);
void page_model(Browser *browser);
void page_search(Browser *browser, const char *words);
void page_class(Browser *browser, const Term *type, size_t page);
void page_property(Browser *browser, const Term *property);
void page_namespace(Browser *browser, const Term *term);
void page_object(Browser *browser, const Term *object);
/* All that is said about the subject, as a table. */
void page_add_facts(Browser *browser, const Term *subject);
/* `messages` is what running the query has reported. `answer` has the first of `row_count` rows, and is NULL
 * where there is none. */
void page_query(Browser *browser, const char *text, const Answer *answer, size_t row_count,
                const char *messages);
void page_error(Browser *browser, const char *title, const char *message);

#endif
