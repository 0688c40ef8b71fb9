/* Two threads with a context each get what one thread gets, and our calls leave a host's libxml2 alone. */
#include "unit.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "http/http.h"
#include "xml/errors.h"

#include <okstra2rdf/okstra2rdf.h>

#include <locale.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SEEDS "fuzz/seeds/"
#define BORDER "examples/cross-border/"
#define NETWORK "examples/netz.xml"
#define NEAR_QUERY                                                                                           \
    "SELECT ?a ?b { ?a geo:asWKT ?x . ?b geo:asWKT ?y FILTER(geof:distance(?x, ?y, uom:metre) < 50) } "      \
    "ORDER BY ?a ?b"

enum {
    THREADS = 2,
    ROUNDS = 3,
    SMALL_ROUNDS = 300,
    LARGE_OBJECTS = 2000, /* enough for the parser to get a thread of its own */
    DEADLINE_SECONDS = 120
};

typedef enum Action {
    CONVERT,
    ONTOLOGY,
    VALIDATE,
    LINK,
    ALIGN,
    QUERY
} Action;

typedef struct Case {
    Action action;
    const char *data;   /* NULL for a query of the data set that all threads share */
    const char *schema; /* NULL for none, or SHARED */
    const char *output; /* the name of a stream, whose extension chooses the format */
    const char *crs;
    const char *query;
} Case;

static const char SHARED[] = "the model that all threads share";

static const Case cases[] = {
    {CONVERT, NETWORK, SHARED, .output = "out.ttl", .crs = "CRS84"},
    {CONVERT, NETWORK, SHARED, .output = "out.rdf"},
    {CONVERT, "large.xml", SHARED, .output = "out.nt"},
    {CONVERT, "roads.cte", "roads.exp", .output = "out.jsonld"},
    {CONVERT, "M.xtf", "M.ili", .output = "out.ttl"},
    {CONVERT, BORDER "nederland", .output = "out.ttl", .crs = "CRS84"},
    {CONVERT, SEEDS "archive/coins.ccr", .output = "out.ttl"},
    {CONVERT, SEEDS "archive/deflated.zip", .output = "out.ttl"},
    {CONVERT, SEEDS "archive/members.gz", .output = "out.ttl.gz"},
    {CONVERT, BORDER "grenze.ttl", .output = "out.rdf"},
    {CONVERT, "classes.rdf", .output = "out.ttl"},
    {ONTOLOGY, NULL, "examples/schema", .output = "out.ttl"},
    {ONTOLOGY, NULL, "examples/model.xmi", .output = "out.rdf"},
    {ONTOLOGY, NULL, "classes.rdf", .output = "out.ttl"},
    {VALIDATE, NETWORK, SHARED, .output = "findings"},
    {LINK, NETWORK, SHARED, .output = "out.ttl"},
    {ALIGN, "examples/schema", "examples/model.xmi", .output = "out.tsv"},
    {QUERY, NETWORK, SHARED, .output = "out.csv", .query = "class-counts"},
    {QUERY, NETWORK, SHARED, .output = "out.geojson", .query = "SELECT * { ?s geo:asWKT ?wkt } ORDER BY ?s"},
    {QUERY, BORDER "grenze.ttl", .output = "out.rdf", .query = "CONSTRUCT { ?s ?p ?o } WHERE { ?s ?p ?o }"},
    {QUERY, .output = "out.json",
     .query = "SELECT ?c (COUNT(*) AS ?n) { ?s a/rdfs:subClassOf* ?c FILTER REGEX(STR(?s), '[0-9]$') } GROUP "
              "BY ?c ORDER BY ?c"},
    {QUERY, .output = "out.csv", .query = NEAR_QUERY},
};

/* A fuzzer's seed holds several files, with a line "==> name <==" before each but the first. */
static const struct {
    const char *path;
    const char *names[2];
} seeds[] = {
    {SEEDS "cte/express", {"roads.cte", "roads.exp"}},
    {SEEDS "xtf/2.4", {"M.xtf", "M.ili"}},
    {SEEDS "rdf/xml", {"classes.rdf", "options"}},
};

/* Set up before any thread starts, and only read after that. */
static o2r_context *model_context;
static o2r_model *shared_model;
static o2r_dataset *shared_dataset;
static Buffer seed_files[COUNT_OF(seeds)];
static Buffer large_file;
static locale_t utf8_locale;
static Buffer expected[COUNT_OF(cases)];

static void add_streams(o2r_context *context)
{
    o2r_stream_from_memory(context, "large.xml", large_file.data, large_file.length);
    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        const Text all = {seed_files[i].data, seed_files[i].length};
        const Text second = text_from(all, text_find(all, "<==\n") + strlen("<==\n"));
        o2r_stream_from_memory(context, seeds[i].names[0], all.data, text_find(all, "==> "));
        o2r_stream_from_memory(context, seeds[i].names[1], second.data, second.length);
    }
}

static void write_rdf(o2r_context *context, const Case *test, const o2r_model *model)
{
    o2r_options options = O2R_OPTIONS_INIT;
    options.crs = &test->crs;
    options.crs_count = test->crs ? 1 : 0;
    o2r_link_options link = O2R_LINK_OPTIONS_INIT;
    link.kind = O2R_LINK_SPATIAL;
    o2r_sink *sink = NULL;
    if (o2r_sink_new_writer(&sink, context, test->output, o2r_format_from_path(test->output), NULL) != O2R_OK)
        return;
    if (test->action == ONTOLOGY)
        o2r_write_ontology(context, sink, model, &options);
    else if (test->action == LINK)
        o2r_link(context, sink, model, &options, &link, &test->data, 1);
    else
        o2r_convert(context, sink, model, &options, &test->data, 1);
    o2r_sink_finish(sink);
    o2r_sink_free(sink);
}

static void write_mappings(o2r_context *context, const Case *test)
{
    o2r_align_options options = O2R_ALIGN_OPTIONS_INIT;
    options.no_installed_dictionaries = true;
    o2r_mappings *mappings = NULL;
    if (o2r_align(&mappings, context, test->data, test->schema, &options) == O2R_OK)
        o2r_mappings_write(context, test->output, O2R_OAEI_ALIGNMENT, mappings);
    o2r_mappings_free(mappings);
}

static void write_answer(o2r_context *context, const Case *test, const o2r_model *model)
{
    o2r_answer_options options = O2R_ANSWER_OPTIONS_INIT;
    options.path = test->output;
    o2r_dataset *dataset = NULL;
    o2r_query *query = NULL;
    uint64_t count = 0;
    if ((!test->data || o2r_dataset_load(&dataset, context, model, NULL, false, &test->data, 1) == O2R_OK) &&
        o2r_query_read(&query, context, test->query) == O2R_OK)
        o2r_query_write(&count, query, test->data ? dataset : shared_dataset, &options);
    o2r_query_free(query);
    o2r_dataset_free(dataset);
}

static void note_diagnostic(void *user, const o2r_diagnostic *diagnostic)
{
    buffer_printf(user, "%s\n", diagnostic->message);
}

/* Adds the messages and the output to `result`. False after an error. It cannot assert, because cmocka knows
 * only the main thread. */
static bool run_case(Buffer *result, const Case *test)
{
    o2r_context *context = o2r_context_new();
    o2r_context_on_diagnostic(context, note_diagnostic, result);
    add_streams(context);
    o2r_stream_to_memory(context, test->output);
    o2r_model *own_model = NULL;
    if (test->schema && test->schema != SHARED)
        o2r_model_load(&own_model, context, &test->schema, 1);
    const o2r_model *model = test->schema == SHARED ? shared_model : own_model;
    uint64_t findings = 0;
    if (test->action == VALIDATE)
        o2r_write_findings(&findings, context, test->output, model, NULL, &test->data, 1);
    else if (test->action == ALIGN)
        write_mappings(context, test);
    else if (test->action == QUERY)
        write_answer(context, test, model);
    else
        write_rdf(context, test, model);
    size_t size = 0;
    const char *bytes = o2r_stream_bytes(&size, context, test->output);
    buffer_add(result, bytes, size);
    const bool succeeded = !o2r_context_last_error(context) && (size || test->action == VALIDATE);
    o2r_model_free(own_model);
    o2r_context_free(context);
    return succeeded;
}

/* A thread runs `runs` cases, from `first` on in steps of `step`. */
typedef struct Plan {
    size_t first;
    size_t step;
    size_t runs;
    size_t differences;
} Plan;

static void *follow_plan(void *user)
{
    Plan *plan = user;
    for (size_t run = 0; run < plan->runs; run++) {
        const size_t i = (plan->first + run * plan->step) % COUNT_OF(cases);
        Buffer result = {0};
        if (!run_case(&result, &cases[i]) ||
            !text_equal(buffer_text(&result), (Text){expected[i].data, expected[i].length})) {
            fprintf(stderr, "case %zu differs: %.200s\n", i, buffer_text(&result).data);
            plan->differences++;
        }
        buffer_free(&result);
    }
    return NULL;
}

static void follow_plans(Plan first, Plan second)
{
    Plan plans[THREADS] = {first, second};
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, follow_plan, &plans[i]), 0);
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    for (size_t i = 0; i < THREADS; i++)
        assert_int_equal(plans[i].differences, 0);
}

TEST(two_threads_doing_the_same_get_what_one_gets)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const bool small = string_is(cases[i].data, BORDER "grenze.ttl") && cases[i].action == CONVERT;
        const Plan plan = {.first = i, .runs = small ? SMALL_ROUNDS : ROUNDS};
        follow_plans(plan, plan);
    }
}

TEST(two_threads_doing_different_things_get_what_one_gets)
{
    const size_t count = COUNT_OF(cases);
    follow_plans((Plan){.step = 1, .runs = ROUNDS * count},
                 (Plan){.step = count - 1, .runs = ROUNDS * count});
}

static void count_error(void *user, XmlError *error)
{
    (void)error;
    ++*(int *)user;
}

static void count_message(void *user, const char *format, ...)
{
    (void)format;
    ++*(int *)user;
}

TEST(a_hosts_libxml2_state_survives)
{
    static const char text[] = "<?xml version='1.0' encoding='HOSTS-OWN'?><a>\xE4</a>";
    int errors = 0;
    int messages = 0;
    xmlSetStructuredErrorFunc(&errors, count_error);
    xmlSetGenericErrorFunc(&messages, count_message);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations" /* hosts still do this */
    assert_int_equal(xmlAddEncodingAlias("ISO-8859-1", "HOSTS-OWN"), 0);
#pragma GCC diagnostic pop
    xmlDoc *before = xmlReadMemory(text, sizeof text - 1, NULL, NULL, 0);
    assert_non_null(before);

    Plan plan = {.step = 1, .runs = COUNT_OF(cases)};
    follow_plan(&plan);
    assert_int_equal(plan.differences, 0);
    /* The handlers are also the host's while a sink is open, and do not hear of faults in our input. */
    o2r_context *context = o2r_context_new();
    o2r_sink *sink = NULL;
    static const char broken[] =
        "<?xml version='1.0' encoding='EUC-JP'?><rdf:RDF xmlns:rdf='urn:x'>\xFF\xFF</rdf:RDF>";
    o2r_stream_from_memory(context, "broken.rdf", broken, sizeof broken - 1);
    o2r_stream_to_memory(context, "out");
    assert_int_equal(o2r_sink_new_writer(&sink, context, "out", O2R_RDFXML, NULL), O2R_OK);
    assert_int_equal(o2r_convert(context, sink, NULL, NULL, (const char *[]){"broken.rdf"}, 1),
                     O2R_BAD_INPUT);
    assert_true(xmlStructuredError == count_error && xmlStructuredErrorContext == &errors);
    assert_true(xmlGenericError == count_message && xmlGenericErrorContext == &messages);
    o2r_sink_free(sink);
    o2r_context_free(context);
    assert_int_equal(errors + messages, 0);

    xmlDoc *after = xmlReadMemory(text, sizeof text - 1, NULL, NULL, 0);
    assert_non_null(after);
    assert_string_equal(xmlDocGetRootElement(before)->children->content, "ä");
    assert_string_equal(xmlDocGetRootElement(after)->children->content, "ä");
    assert_null(xmlReadMemory("<a>", 3, NULL, NULL, 0));
    assert_true(errors > 0);
    xmlFreeDoc(before);
    xmlFreeDoc(after);
    xmlSetStructuredErrorFunc(NULL, NULL);
    xmlSetGenericErrorFunc(NULL, NULL);
}

static void *run_server(void *server)
{
    o2r_server_run(server);
    return NULL;
}

typedef struct Visitor {
    const char *server_url;
    Buffer seen;
    bool has_failed;
} Visitor;

static void *visit_server(void *user)
{
    static const char *const paths[] = {"", "model", "search?q=Baum", "resource?iri=okstra:Baum", "sparql?"};
    Visitor *visitor = user;
    o2r_context *context = o2r_context_new();
    HttpClient *client = http_client_new(context, visitor->server_url);
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        Buffer url = {0};
        buffer_printf(&url, "%s%s", visitor->server_url, paths[i]);
        if (string_is(paths[i], "sparql?"))
            http_add_parameter(&url, "query", TEXT(NEAR_QUERY));
        if (!http_send(client, &(HttpRequest){.action = "visit", .url = buffer_text(&url).data}))
            visitor->has_failed = true;
        buffer_add_text(&visitor->seen, http_body(client));
        buffer_free(&url);
    }
    http_client_free(client);
    o2r_context_free(context);
    return NULL;
}

TEST(visitors_of_a_server_get_the_same_at_the_same_time)
{
    o2r_server *server = NULL;
    pthread_t server_thread, threads[THREADS];
    Visitor visitors[THREADS];
    assert_int_equal(o2r_server_new(&server, shared_dataset, NULL), O2R_OK);
    assert_int_equal(pthread_create(&server_thread, NULL, run_server, server), 0);
    for (size_t i = 0; i < THREADS; i++) {
        visitors[i] = (Visitor){.server_url = o2r_server_url(server)};
        assert_int_equal(pthread_create(&threads[i], NULL, visit_server, &visitors[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    o2r_context_cancel(model_context);
    pthread_join(server_thread, NULL);
    o2r_context_resume(model_context);
    o2r_server_free(server);
    assert_true(text_contains(buffer_text(&visitors[0].seen), "Baumhoehe"));
    assert_string_equal(buffer_text(&visitors[0].seen).data, buffer_text(&visitors[1].seen).data);
    for (size_t i = 0; i < THREADS; i++) {
        assert_false(visitors[i].has_failed);
        buffer_free(&visitors[i].seen);
    }
}

static void read_file(Buffer *bytes, const char *path)
{
    char block[4096];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    for (size_t length; (length = fread(block, 1, sizeof block, file));)
        buffer_add(bytes, block, length);
    fclose(file);
}

static int set_up(__attribute__((unused)) void **state)
{
    alarm(DEADLINE_SECONDS);
    /* For each zip archive, glibc loads and frees the time zone and this locale, under locks of its own that
     * ThreadSanitizer cannot see. These two lines make it keep them. */
    setenv("TZ", "UTC0", 1);
    utf8_locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    for (size_t i = 0; i < COUNT_OF(seeds); i++)
        read_file(&seed_files[i], seeds[i].path);
    buffer_add_string(&large_file, "<gml:FeatureCollection xmlns='http://www.okstra.de/okstra/2.018.2' "
                                   "xmlns:gml='http://www.opengis.net/gml/3.2'>");
    for (int i = 0; i < LARGE_OBJECTS; i++)
        buffer_printf(&large_file, "<gml:featureMember><Strasse gml:id='S.%d'/></gml:featureMember>", i);
    buffer_add_string(&large_file, "</gml:FeatureCollection>");
    model_context = o2r_context_new();
    assert_int_equal(o2r_model_load(&shared_model, model_context, (const char *[]){"examples/schema"}, 1),
                     O2R_OK);
    assert_int_equal(o2r_dataset_load(&shared_dataset, model_context, shared_model, NULL, true,
                                      (const char *[]){NETWORK}, 1),
                     O2R_OK);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (!run_case(&expected[i], &cases[i]))
            fail_msg("case %zu fails on one thread: %s", i, buffer_text(&expected[i]).data);
    return 0;
}

static int tear_down(__attribute__((unused)) void **state)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        buffer_free(&expected[i]);
    for (size_t i = 0; i < COUNT_OF(seeds); i++)
        buffer_free(&seed_files[i]);
    buffer_free(&large_file);
    if (utf8_locale)
        freelocale(utf8_locale);
    o2r_dataset_free(shared_dataset);
    o2r_model_free(shared_model);
    o2r_context_free(model_context);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hosts_libxml2_state_survives),
        cmocka_unit_test(two_threads_doing_the_same_get_what_one_gets),
        cmocka_unit_test(two_threads_doing_different_things_get_what_one_gets),
        cmocka_unit_test(visitors_of_a_server_get_the_same_at_the_same_time),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
