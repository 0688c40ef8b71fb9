/* The pages for people, made from a data set alone. The server and the static site share them. */
#ifndef SERVE_BROWSER_H
#define SERVE_BROWSER_H

#include "query/dataset.h"
#include "query/results.h"

#define ASSETS "src/serve/web/"

enum {
    PAGE_ROWS = 100,
    MAX_PAGE_SIZE = 16 << 20
};

typedef struct Fact {
    const Term *predicate, *object;
} Fact;

/* What the data says about one subject. */
typedef struct Node {
    const Term *term;
    ARRAY(Fact) facts;
} Node;

typedef ARRAY(const Term *) Terms;

/* Set the data set and its context, and zero the rest. */
typedef struct Browser {
    Dataset *dataset;
    Context *context;
    bool is_static; /* links lead to files, and there are no objects */
    Arena arena;
    Map nodes;
    unsigned requests;
    Buffer out;
} Browser;

void browser_free(Browser *browser);

/* nodes.c: reading the data. Failures are reported in the context, and look like no data. */

const Node *browser_node(Browser *browser, const Term *term);
/* Fetches the nodes of up to `count` terms at once, which saves an endpoint many requests. */
void browser_prefetch(Browser *browser, const Terms *terms, size_t count);
/* The first value or NULL, and all of them. The predicate is a well-known IRI. */
const Term *browser_value(Browser *browser, const Term *subject, const Term *predicate);
Terms browser_values(Browser *browser, const Term *subject, const Term *predicate);
bool browser_is_a(Browser *browser, const Term *subject, const Term *type);
/* Triples as an ANSWER_GRAPH, in the order in which people count. One of the two terms may be NULL. There are
 * at most browser_match_limit of them. */
Answer browser_match(Browser *browser, const Term *predicate, const Term *object);
size_t browser_match_limit(const Browser *browser);
Terms browser_subjects(Browser *browser, const Term *predicate, const Term *object);
/* A query that may use the data set's prefixes. In a child process only. */
Answer browser_ask(Browser *browser, const char *text);
/* Adds the term, unless it is there. */
void terms_add(Terms *terms, Arena *arena, const Term *term);
void terms_sort(Terms *terms);
/* Whether the IRI is the other one, the separator, and more. */
bool term_is_below(const Term *part, const Term *whole, char separator);

/* describe.c: dereferencing. */

/* Whether the data describes or uses the IRI, or fragments of it. */
bool browser_knows(Browser *browser, const Term *term);
/* Whether a prefix stands for the IRI and "#". */
bool browser_is_namespace(Browser *browser, const Term *term);
/* With the nested values of an object, and with all terms of an ontology or a namespace. */
Answer browser_describe(Browser *browser, const Term *term);

/* html.c: writing. */

/* Adds markup. "%t" is a string as text, "%u" one as part of a URL, "%n" a size_t, "%h" the address of a
 * term's page, and "%v" a term as a link or a value. */
void html(Browser *browser, const char *format, ...);
void html_begin_page(Browser *browser, const char *title, const char *search);
void html_end_page(Browser *browser);
/* Begins a resource's page with its kind, name, IRI and documentation. */
void html_begin_resource(Browser *browser, const Term *term, const char *kind);
/* Takes NULL. */
void html_unit(Browser *browser, const Term *unit);
void html_list(Browser *browser, const char *title, const Terms *terms);
/* The end of an IRI, without the class of a property. */
const char *browser_short_name(Browser *browser, const Term *term);
/* Its label or its name in the data, or NULL. */
const char *browser_label(Browser *browser, const Term *term);
bool browser_is_class(Browser *browser, const Term *term);
bool browser_is_property(Browser *browser, const Term *term);
/* Of its page in a static site. */
const char *browser_file_name(Browser *browser, const Term *term);

/* map.c */

typedef struct Mark {
    const Term *wkt;
    const Term *owner; /* what it links to; may be NULL */
    const char *role;  /* "focus", "near" or "backdrop"; the view fits the first two */
} Mark;

typedef ARRAY(Mark) Marks;

/* The geometries of an object, or the one that it is. */
void map_add_object(Marks *marks, Browser *browser, const Term *object, const char *role);
/* Some of all geometries. */
void map_add_everything(Marks *marks, Browser *browser, const char *role);
/* Over a backdrop of the other objects. Writes nothing without marks. */
void map_write(Browser *browser, Marks *marks, bool with_backdrop);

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
/* `messages` is what running the query has reported. `answer` is NULL where there is none. */
void page_query(Browser *browser, const char *text, const Answer *answer, const char *messages);
void page_error(Browser *browser, const char *title, const char *message);

#endif
