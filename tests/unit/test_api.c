/* The library as a program that links it sees it. */
#include "unit.h"

#include <okstra2rdf/okstra2rdf.h>

#include <string.h>

static const char *const data[] = {"examples/netz.xml"};
static const char *const schema[] = {"examples/schema"};

typedef struct Seen {
    uint64_t statements;
    uint64_t limit;
    unsigned lengths;
    unsigned errors;
} Seen;

static o2r_status count_statement(void *user, const o2r_term *subject, const o2r_term *predicate,
                                  const o2r_term *object, const char *graph)
{
    Seen *seen = user;
    assert_null(graph);
    assert_int_equal(subject->kind, O2R_IRI);
    if (strstr(predicate->text, "#Laenge___Abschnitt")) {
        assert_string_equal(object->datatype, "http://www.w3.org/2001/XMLSchema#double");
        seen->lengths++;
    }
    return ++seen->statements == seen->limit ? O2R_IO_ERROR : O2R_OK;
}

static void count_error(void *user, const o2r_diagnostic *diagnostic)
{
    ((Seen *)user)->errors += diagnostic->severity == O2R_ERROR;
}

TEST(a_callback_gets_every_statement)
{
    Seen seen = {0};
    o2r_context *context = o2r_context_new();
    o2r_model *model = NULL;
    o2r_sink *sink = o2r_sink_new_callback(context, count_statement, &seen);
    assert_int_equal(o2r_model_load(&model, context, schema, 1), O2R_OK);
    assert_int_equal(o2r_convert(context, sink, model, NULL, data, 1), O2R_OK);
    assert_int_equal(o2r_sink_finish(sink), O2R_OK);
    assert_int_equal(seen.lengths, 4);
    assert_int_equal(seen.statements, o2r_sink_count(sink));
    assert_int_equal(o2r_context_object_count(context), 28);
    assert_int_equal(o2r_convert(context, sink, model, NULL, data, 1), O2R_BAD_ARGUMENT);
    o2r_sink_free(sink);
    o2r_model_free(model);
    o2r_context_free(context);
}

TEST(a_handler_stops_the_producer_and_the_sink_cannot_finish)
{
    Seen seen = {.limit = 10};
    o2r_context *context = o2r_context_new();
    o2r_context_on_diagnostic(context, count_error, &seen);
    o2r_sink *sink = o2r_sink_new_callback(context, count_statement, &seen);
    assert_int_equal(o2r_convert(context, sink, NULL, NULL, data, 1), O2R_IO_ERROR);
    assert_int_equal(o2r_sink_finish(sink), O2R_IO_ERROR);
    assert_int_equal(seen.statements, 10);
    assert_int_equal(seen.errors, 1);
    o2r_sink_free(sink);
    o2r_context_free(context);
}

TEST(options_are_checked_and_a_cancelled_context_stays_so)
{
    Seen seen = {0};
    o2r_context *context = o2r_context_new();
    o2r_options options = O2R_OPTIONS_INIT;
    assert_int_equal(o2r_options_choose(&options, context, "keys", "classes"), O2R_OK);
    assert_int_equal(options.keys, O2R_KEYS_CLASSES);
    assert_int_equal(o2r_options_choose(&options, context, "keys", "numbers"), O2R_BAD_ARGUMENT);
    o2r_sink *sink = o2r_sink_new_callback(context, count_statement, &seen);
    assert_int_equal(o2r_convert(context, sink, NULL, &(o2r_options){0}, data, 1), O2R_BAD_ARGUMENT);
    o2r_context_cancel(context);
    assert_int_equal(o2r_convert(context, sink, NULL, &options, data, 1), O2R_CANCELLED);
    assert_int_equal(seen.statements, 0);
    o2r_sink_free(sink);
    o2r_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_callback_gets_every_statement),
        cmocka_unit_test(a_handler_stops_the_producer_and_the_sink_cannot_finish),
        cmocka_unit_test(options_are_checked_and_a_cancelled_context_stays_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
