/* What a host program relies on: streams, errors, limits, and option structs of any release. */
#include "unit.h"

#include <okstra2rdf/okstra2rdf.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HEAD                                                                                                 \
    "<gml:FeatureCollection xmlns='http://www.okstra.de/okstra/2.018.2' "                                    \
    "xmlns:gml='http://www.opengis.net/gml/3.2'>"

typedef struct Bytes {
    char *data;
    size_t size;
    size_t position;
} Bytes;

static o2r_status append(void *user, const void *data, size_t size)
{
    Bytes *bytes = user;
    bytes->data = test_realloc(bytes->data, bytes->size + size + 1);
    memcpy(bytes->data + bytes->size, data, size);
    bytes->size += size;
    bytes->data[bytes->size] = '\0';
    return O2R_OK;
}

static Bytes read_file(const char *path)
{
    Bytes bytes = {0};
    char block[4096];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    for (size_t length; (length = fread(block, 1, sizeof block, file));)
        append(&bytes, block, length);
    fclose(file);
    return bytes;
}

static o2r_status read_a_little(void *user, void *data, size_t size, size_t *length)
{
    Bytes *bytes = user;
    const size_t left = bytes->size - bytes->position, most = size < 7 ? size : 7;
    *length = left < most ? left : most;
    memcpy(data, bytes->data + bytes->position, *length);
    bytes->position += *length;
    return O2R_OK;
}

static o2r_status convert(o2r_context *context, const o2r_model *model, const char *input, const char *output)
{
    o2r_sink *sink = NULL;
    o2r_status status = o2r_sink_new_writer(&sink, context, output, O2R_TURTLE, NULL);
    if (status == O2R_OK)
        status = o2r_convert(context, sink, model, NULL, &input, 1);
    if (status == O2R_OK)
        status = o2r_sink_finish(sink);
    o2r_sink_free(sink);
    return status;
}

static const char *written(const o2r_context *context, const char *name)
{
    size_t size = 0;
    const char *bytes = o2r_stream_bytes(&size, context, name);
    assert_int_equal(strlen(bytes), size);
    return bytes;
}

TEST(streams_give_what_files_give)
{
    o2r_context *context = o2r_context_new();
    Bytes data = read_file("examples/netz.xml"), received = {0};
    o2r_stream_to_memory(context, "expected");
    o2r_stream_to_memory(context, "packed.gz");
    assert_int_equal(convert(context, NULL, "examples/netz.xml", "expected"), O2R_OK);
    assert_non_null(strstr(written(context, "expected"), "Baum.1"));

    o2r_stream_from_memory(context, "netz.xml", data.data, data.size);
    o2r_stream_to_callback(context, "out", append, &received);
    assert_int_equal(convert(context, NULL, "netz.xml", "out"), O2R_OK);
    assert_string_equal(received.data, written(context, "expected"));

    o2r_stream_from_callback(context, "netz.xml", read_a_little, &data);
    o2r_stream_to_memory(context, "out");
    o2r_model *model = NULL;
    assert_int_equal(o2r_model_load_for(&model, context, NULL, 0, (const char *[]){"netz.xml"}, 1), O2R_OK);
    assert_int_equal(convert(context, NULL, "./netz.xml", "out"), O2R_OK);
    assert_string_equal(written(context, "out"), received.data);

    assert_int_equal(convert(context, NULL, "expected", "packed.gz"), O2R_OK);
    assert_int_equal(convert(context, NULL, "packed.gz", "out"), O2R_OK);
    assert_non_null(strstr(written(context, "out"), "Baum.1"));

    o2r_stream_remove(context, "netz.xml");
    assert_int_equal(convert(context, NULL, "netz.xml", "out"), O2R_IO_ERROR);
    assert_non_null(strstr(written(context, "out"), "Baum.1"));
    test_free(data.data);
    test_free(received.data);
    o2r_context_free(context);
}

TEST(a_schema_in_memory_finds_its_includes_and_an_archive_its_members)
{
    static const char *const files[] = {"examples/schema/okstra.xsd",
                                        "examples/schema/Datentypen.xsd",
                                        "examples/schema/Entwurf.xsd",
                                        "examples/schema/Strassennetz.xsd",
                                        "examples/schema/Schluesseltabellen.xsd",
                                        "fuzz/seeds/archive/coins.ccr"};
    o2r_context *context = o2r_context_new();
    Bytes contents[6];
    for (size_t i = 0; i < 6; i++) {
        contents[i] = read_file(files[i]);
        o2r_stream_from_memory(context, strchr(files[i], '/') + 1, contents[i].data, contents[i].size);
    }
    o2r_model *from_files = NULL, *from_memory = NULL;
    assert_int_equal(o2r_model_load(&from_files, context, files, 1), O2R_OK);
    assert_int_equal(o2r_model_load(&from_memory, context, (const char *[]){"schema/okstra.xsd"}, 1), O2R_OK);
    assert_int_equal(o2r_model_class_count(from_memory), o2r_model_class_count(from_files));
    o2r_stream_to_memory(context, "a");
    o2r_stream_to_memory(context, "b");
    assert_int_equal(convert(context, NULL, files[5], "a"), O2R_OK);
    assert_int_equal(convert(context, NULL, strchr(files[5], '/') + 1, "b"), O2R_OK);
    assert_string_equal(written(context, "a"), written(context, "b"));
    for (size_t i = 0; i < 6; i++)
        test_free(contents[i].data);
    o2r_model_free(from_files);
    o2r_model_free(from_memory);
    o2r_context_free(context);
}

static o2r_status refuse_to_write(void *user, const void *bytes, size_t size)
{
    (void)user, (void)bytes, (void)size;
    return O2R_IO_ERROR;
}

TEST(the_last_error_has_file_line_and_cause)
{
    static const char broken[] = HEAD "\n<a></b></gml:FeatureCollection>";
    o2r_context *context = o2r_context_new();
    assert_null(o2r_context_last_error(context));
    o2r_stream_from_memory(context, "broken.xml", broken, sizeof broken - 1);
    o2r_stream_to_callback(context, "out", refuse_to_write, NULL);
    assert_int_equal(convert(context, NULL, "broken.xml", "out"), O2R_BAD_INPUT);
    const o2r_diagnostic *error = o2r_context_last_error(context);
    assert_string_equal(error->file, "broken.xml");
    assert_int_equal(error->line, 2);
    assert_non_null(strstr(error->message, "XML"));
    assert_int_equal(convert(context, NULL, "examples/netz.xml", "out"), O2R_IO_ERROR);
    assert_string_equal(o2r_context_last_error(context)->file, "out");
    assert_int_equal(convert(context, NULL, "examples/netz.xml", "broken.xml"), O2R_BAD_ARGUMENT);
    o2r_context_free(context);
}

TEST(statuses_and_the_version_have_texts)
{
    for (int status = O2R_OK; status <= O2R_TIMED_OUT; status++)
        assert_string_not_equal(o2r_status_string((o2r_status)status),
                                o2r_status_string((o2r_status)(status + 1)));
    assert_string_equal(o2r_status_string((o2r_status)99), "unknown status");
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", O2R_VERSION_MAJOR, O2R_VERSION_MINOR, O2R_VERSION_PATCH);
    assert_string_equal(version, o2r_version());
    assert_true(O2R_VERSION_AT_LEAST(0, 1) && !O2R_VERSION_AT_LEAST(O2R_VERSION_MAJOR + 1, 0));
}

TEST(a_cancelled_context_can_be_used_again)
{
    o2r_context *context = o2r_context_new();
    o2r_stream_to_memory(context, "out");
    o2r_context_cancel(context);
    assert_int_equal(convert(context, NULL, "examples/netz.xml", "out"), O2R_CANCELLED);
    o2r_context_resume(context);
    assert_int_equal(convert(context, NULL, "examples/netz.xml", "out"), O2R_OK);
    assert_non_null(strstr(written(context, "out"), "Baum.1"));
    o2r_context_free(context);
}

/* An input that starts with `head`, and then repeats `piece` for ever, with a rising number for its "%". */
typedef struct Endless {
    const char *head;
    const char *piece;
    unsigned long count;
} Endless;

static o2r_status read_endless(void *user, void *bytes, size_t size, size_t *length)
{
    Endless *endless = user;
    char text[512];
    const char *part = endless->count++ ? endless->piece : endless->head;
    const size_t before = strcspn(part, "%");
    const int whole = part[before] ? snprintf(text, sizeof text, "%.*s%lu%s", (int)before, part,
                                              endless->count, part + before + 1)
                                   : snprintf(text, sizeof text, "%s", part);
    *length = (size_t)whole;
    if (*length > size) {
        /* There is no room for a whole piece, so white space fills the rest. */
        *length = size;
        memset(text, ' ', size);
    }
    memcpy(bytes, text, *length);
    return O2R_OK;
}

TEST(a_file_that_is_too_large_ends_the_call_and_not_the_process)
{
    enum {
        CONVERT,
        LOAD_DATASET
    };
    static const struct {
        int call;
        Endless input;
    } cases[] = {
        {CONVERT, {HEAD "<gml:featureMember><Baum gml:id='B'>", "<Name>Eiche %</Name>", 0}},
        {CONVERT, {HEAD, "<gml:featureMember><Baum gml:id='B%'/></gml:featureMember>", 0}},
        {CONVERT, {"ISO-10303-21;HEADER;ENDSEC;DATA;#1=A((", "%,", 0}},
        {CONVERT, {"<urn:a> <urn:b> \"", "a long text ", 0}},
        {LOAD_DATASET, {"", "<urn:a%> <urn:b> <urn:c> .\n", 0}},
    };
    for (size_t i = 0; i < 2 * sizeof cases / sizeof cases[0]; i++) {
        Endless input = cases[i / 2].input;
        input.count = *input.head ? 0 : 1;
        o2r_context *context = o2r_context_new();
        o2r_context_set_jobs(context, (unsigned)(i % 2));
        o2r_context_set_memory_limit(context, 6000000);
        o2r_stream_from_callback(context, "huge", read_endless, &input);
        o2r_dataset *dataset = NULL;
        const o2r_status status =
            cases[i / 2].call == CONVERT
                ? convert(context, NULL, "huge", "/dev/null")
                : o2r_dataset_load(&dataset, context, NULL, NULL, false, (const char *[]){"huge"}, 1);
        assert_int_equal(status, O2R_OUT_OF_MEMORY);
        assert_non_null(strstr(o2r_context_last_error(context)->message, "limit of 6 MB"));
        for (int again = 0; again < 20; again++)
            assert_int_equal(convert(context, NULL, "examples/netz.xml", "/dev/null"), O2R_OK);
        o2r_context_free(context);
    }
}

static o2r_status link_with(const o2r_link_options *link)
{
    o2r_context *context = o2r_context_new();
    o2r_sink *sink = NULL;
    assert_int_equal(o2r_sink_new_writer(&sink, context, "/dev/null", O2R_TURTLE, NULL), O2R_OK);
    const o2r_status status =
        o2r_link(context, sink, NULL, NULL, link, (const char *[]){"examples/netz.xml"}, 1);
    assert_true(status != O2R_OK || o2r_sink_count(sink) > 0);
    o2r_sink_free(sink);
    o2r_context_free(context);
    return status;
}

TEST(option_structs_of_earlier_and_later_releases)
{
    struct {
        o2r_link_options known;
        size_t later;
    } link;
    memset(&link, 0xFF, sizeof link);
    o2r_link_options_init(&link.known, offsetof(o2r_link_options, from));
    assert_int_equal(link.later, SIZE_MAX);
    assert_int_equal(link_with(&link.known), O2R_OK);
    o2r_link_options_init(&link.known, sizeof link);
    assert_int_equal(link_with(&link.known), O2R_OK);
    link.later = 1;
    assert_int_equal(link_with(&link.known), O2R_BAD_ARGUMENT);
    link.known.size = 0;
    assert_int_equal(link_with(&link.known), O2R_BAD_ARGUMENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(streams_give_what_files_give),
        cmocka_unit_test(a_schema_in_memory_finds_its_includes_and_an_archive_its_members),
        cmocka_unit_test(the_last_error_has_file_line_and_cause),
        cmocka_unit_test(statuses_and_the_version_have_texts),
        cmocka_unit_test(a_cancelled_context_can_be_used_again),
        cmocka_unit_test(a_file_that_is_too_large_ends_the_call_and_not_the_process),
        cmocka_unit_test(option_structs_of_earlier_and_later_releases),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
