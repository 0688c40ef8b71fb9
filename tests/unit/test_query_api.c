/* Queries as a host program runs them: rows in a callback, limits and options. */
#include "unit.h"

#include "base/buffer.h"

#include <okstra2rdf/okstra2rdf.h>

#define DATA                                                                                                 \
    "<urn:a> <urn:name> 'one'@de ; <urn:size> 3 ; a <urn:Oak> ."                                             \
    "<urn:b> <urn:name> 'three' . <urn:Oak> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Tree> ."
#define FIVE_PATTERNS(n)                                                                                     \
    "?a" n " ?b" n " ?c" n " . ?d" n " ?e" n " ?f" n " . ?g" n " ?h" n " ?i" n " . ?j" n " ?k" n " ?l" n     \
    " . ?m" n " ?n" n " ?o" n " . "
/* 5 to the power of 20 rows. */
#define ENDLESS_PATTERN "{" FIVE_PATTERNS("1") FIVE_PATTERNS("2") FIVE_PATTERNS("3") FIVE_PATTERNS("4") "}"

typedef struct Fixture {
    o2r_context *context;
    o2r_dataset *dataset;
    Buffer rows;
    size_t row_count;
    size_t last_row; /* after which the handler stops the query; 0 for none */
} Fixture;

static o2r_status write_row(void *user, const o2r_row *row)
{
    Fixture *fixture = user;
    for (size_t i = 0; i < row->count; i++) {
        const o2r_term *term = row->terms[i];
        buffer_printf(&fixture->rows, "%s=", row->names[i]);
        for (size_t j = 0; j < row->lengths[i]; j++)
            buffer_add_text(&fixture->rows, term->text[j] ? (Text){&term->text[j], 1} : TEXT("\\0"));
        if (term && term->language)
            buffer_printf(&fixture->rows, "@%s", term->language);
        if (term && term->datatype)
            buffer_printf(&fixture->rows, "^%s", text_after_last(text_of(term->datatype), "#").data);
        buffer_add_string(&fixture->rows, term && term->kind == O2R_IRI ? "> " : " ");
    }
    buffer_add_char(&fixture->rows, '\n');
    fixture->row_count++;
    return fixture->row_count == fixture->last_row ? O2R_CANCELLED : O2R_OK;
}

static o2r_status skip_row(void *user, const o2r_row *row)
{
    (void)user;
    (void)row;
    return O2R_OK;
}

static o2r_status run_with(Fixture *fixture, const char *text, const o2r_answer_options *options,
                           o2r_row_handler *handler)
{
    o2r_query *query = NULL;
    fixture->rows.length = 0;
    fixture->row_count = 0;
    assert_int_equal(o2r_query_parse(&query, fixture->context, text), O2R_OK);
    const o2r_status status = o2r_query_run(query, fixture->dataset, options, handler, fixture);
    o2r_query_free(query);
    return status;
}

static const char *rows_of(Fixture *fixture, const char *text, const o2r_answer_options *options)
{
    assert_int_equal(run_with(fixture, text, options, write_row), O2R_OK);
    return buffer_text(&fixture->rows).data;
}

static void rows_reach_the_handler_whole(void **state)
{
    Fixture *fixture = *state;
    assert_string_equal(
        rows_of(fixture,
                "SELECT ?s ?name ?size { ?s <urn:name> ?name OPTIONAL { ?s <urn:size> ?size } } ORDER BY ?s",
                NULL),
        "s=urn:a> name=one@de size=3^integer \ns=urn:b> name=three size= \n");
    assert_string_equal(rows_of(fixture, "SELECT ('a\\u0000b' AS ?text) {}", NULL), "text=a\\0b \n");
    assert_string_equal(rows_of(fixture, "ASK { ?s <urn:size> 3 }", NULL), "\n");
    assert_string_equal(rows_of(fixture, "ASK { ?s <urn:size> 4 }", NULL), "");
    assert_string_equal(rows_of(fixture, "DESCRIBE <urn:b>", NULL),
                        "subject=urn:b> predicate=urn:name> object=three \n");
}

static void the_handler_stops_an_endless_answer(void **state)
{
    Fixture *fixture = *state;
    fixture->last_row = 3;
    assert_int_equal(run_with(fixture, "SELECT * " ENDLESS_PATTERN, NULL, write_row), O2R_CANCELLED);
    assert_int_equal(fixture->row_count, 3);
    assert_string_equal(rows_of(fixture, "ASK {}", NULL), "\n");
}

static void limits_end_a_query_and_leave_the_context_usable(void **state)
{
    Fixture *fixture = *state;
    o2r_answer_options options = O2R_ANSWER_OPTIONS_INIT;
    options.time_limit = 0.01;
    assert_int_equal(run_with(fixture, "SELECT * " ENDLESS_PATTERN, &options, skip_row), O2R_TIMED_OUT);
    assert_string_equal(o2r_context_last_error(fixture->context)->message,
                        "stopped at the time limit of 0.01 s");
    o2r_context_set_memory_limit(fixture->context, 5000000);
    assert_int_equal(run_with(fixture, "SELECT * " ENDLESS_PATTERN " ORDER BY ?c1", NULL, skip_row),
                     O2R_OUT_OF_MEMORY);
    assert_string_equal(rows_of(fixture, "ASK {}", NULL), "\n");
}

static void options_choose_what_the_query_sees(void **state)
{
    Fixture *fixture = *state;
    o2r_answer_options options = O2R_ANSWER_OPTIONS_INIT;
    assert_string_equal(rows_of(fixture, "SELECT * { ?s a <urn:Tree> }", &options), "");
    assert_string_equal(rows_of(fixture, "ASK { GRAPH ?g { ?s ?p ?o } }", &options), "\n");
    options.infer = true;
    options.default_graph = O2R_DEFAULT_GRAPH_OWN;
    assert_string_equal(rows_of(fixture, "SELECT * { ?s a <urn:Tree> }", &options), "s=urn:a> \n");
    assert_string_equal(rows_of(fixture, "ASK { GRAPH ?g { ?s ?p ?o } }", &options), "");
    options.explain = true;
    assert_int_equal(run_with(fixture, "ASK {}", &options, skip_row), O2R_BAD_ARGUMENT);
}

static void options_of_the_first_release_ask_for_nothing_new(void **state)
{
    Fixture *fixture = *state;
    o2r_answer_options options;
    memset(&options, 1, sizeof options);
    o2r_answer_options_init(&options, offsetof(o2r_answer_options, time_limit));
    assert_string_equal(rows_of(fixture, "SELECT * { ?s a <urn:Tree> }", &options), "");
}

static int set_up(void **state)
{
    Fixture *fixture = test_calloc(1, sizeof *fixture);
    *state = fixture;
    fixture->context = o2r_context_new();
    o2r_stream_from_memory(fixture->context, "data.ttl", DATA, strlen(DATA));
    return (int)o2r_dataset_load(&fixture->dataset, fixture->context, NULL, NULL, false,
                                 (const char *[]){"data.ttl"}, 1);
}

static int tear_down(void **state)
{
    Fixture *fixture = *state;
    buffer_free(&fixture->rows);
    o2r_dataset_free(fixture->dataset);
    o2r_context_free(fixture->context);
    test_free(fixture);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(rows_reach_the_handler_whole, set_up, tear_down),
        cmocka_unit_test_setup_teardown(the_handler_stops_an_endless_answer, set_up, tear_down),
        cmocka_unit_test_setup_teardown(limits_end_a_query_and_leave_the_context_usable, set_up, tear_down),
        cmocka_unit_test_setup_teardown(options_choose_what_the_query_sees, set_up, tear_down),
        cmocka_unit_test_setup_teardown(options_of_the_first_release_ask_for_nothing_new, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
