/* Reading RDF and tables, as files come. */
#include "unit.h"

#include "base/memory.h"
#include "io/table.h"
#include "rdf/read.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct Fixture {
    Context *context;
    Arena arena;
    Buffer out; /* statements and messages */
    Sink *sink;
    char path[32];
} Fixture;

static void on_statement(void *user, const Statement *statement)
{
    Buffer *out = user;
    const Term *terms[] = {statement->subject, statement->predicate, statement->object};
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        term_add_ntriples(out, terms[i]);
        buffer_add_char(out, ' ');
    }
    buffer_printf(out, "%s\n", statement->graph ? statement->graph : "-");
}

static void on_diagnostic(void *user, const o2r_diagnostic *diagnostic)
{
    buffer_printf(user, "line %" PRIu64 ": %s\n", diagnostic->line, diagnostic->message);
}

static int set_up(void **state)
{
    Fixture *fixture = memory_zeroed(1, sizeof *fixture);
    *fixture = (Fixture){.context = o2r_context_new(), .path = "/tmp/o2r_read_XXXXXX"};
    o2r_context_on_diagnostic(fixture->context, on_diagnostic, &fixture->out);
    fixture->sink = rdf_handler_sink(fixture->context, on_statement, &fixture->out);
    *state = fixture;
    return close(mkstemp(fixture->path));
}

static int tear_down(void **state)
{
    Fixture *fixture = *state;
    unlink(fixture->path);
    o2r_sink_free(fixture->sink);
    o2r_context_free(fixture->context);
    arena_free(&fixture->arena);
    buffer_free(&fixture->out);
    memory_free(fixture);
    return 0;
}

static Input *file_of(Fixture *fixture, Text content)
{
    FILE *file = fopen(fixture->path, "wb");
    assert_int_equal(fwrite(content.data, 1, content.length, file), content.length);
    assert_int_equal(fclose(file), 0);
    context_end_call(fixture->context);
    fixture->out.length = 0;
    return input_open(fixture->context, fixture->path);
}

static const char *read_rdf(Fixture *fixture, Text content)
{
    Input *input = file_of(fixture, content);
    const Sniff sniff = sniff_input(&fixture->arena, input);
    if (rdf_recognises(&sniff))
        rdf_read(fixture->sink, input);
    else
        buffer_add_string(&fixture->out, "no RDF");
    input_close(input);
    return buffer_text(&fixture->out).data;
}

static void expect_part(const char *result, const char *part)
{
    if (!strstr(result, part))
        fail_msg("\"%s\" is not in: %.600s", part, result);
}

#define RDF_START "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='urn:e:'>"

TEST(each_syntax_is_known_by_content)
{
    static const Text files[] = {
        TEXT_INIT("<urn:e:a> <urn:e:b> \"ä\" .\r\n"),
        TEXT_INIT("\xEF\xBB\xBF# c\n@prefix e: <urn:e:> . e:a e:b 'ä'."),
        TEXT_INIT("PREFIX e: <urn:e:>\n{ e:a e:b '''ä''' }"),
        TEXT_INIT("<?xml version='1.0' encoding='windows-1252'?>" RDF_START
                  "<rdf:Description rdf:about='urn:e:a' e:b='\xE4'/></rdf:RDF>"),
        TEXT_INIT(
            "<!DOCTYPE rdf:RDF [<!ENTITY e 'urn:e:'><!ENTITY r "
            "'http://www.w3.org/1999/02/22-rdf-syntax-ns#'>]>"
            "<rdf:RDF xmlns:rdf='&r;' xmlns:e='&e;'><rdf:Description rdf:about='&e;a' e:b='ä'/></rdf:RDF>"),
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_string_equal(read_rdf(*state, files[i]), "<urn:e:a> <urn:e:b> \"ä\" -\n");
    static const char *const others[] = {"<a><b>c</b></a>",
                                         "<g:a xmlns:g='urn:g'><g:b/></g:a>",
                                         "a;b\n",
                                         "{\"@id\": 1}",
                                         "ISO-10303-21;",
                                         "# Title\ntext",
                                         ""};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_string_equal(read_rdf(*state, text_of(others[i])), "no RDF");
}

TEST(graphs_and_bases_are_followed)
{
    assert_string_equal(read_rdf(*state, TEXT("@base <http://e/x/> . PREFIX : <#>\nGRAPH :g { <a> :b 1. }\n"
                                              "BASE <../y/>\n<a> :b '}' . <h> { <a> :b <c> }")),
                        "<http://e/x/a> <http://e/x/#b> \"1\"^^<http://www.w3.org/2001/XMLSchema#integer> "
                        "http://e/x/#g\n<http://e/y/a> <http://e/x/#b> \"}\" -\n"
                        "<http://e/y/a> <http://e/x/#b> <http://e/y/c> http://e/y/h\n");
    assert_string_equal(
        read_rdf(*state, TEXT("<urn:a> <urn:b> <urn:c> .\n<urn:a> <urn:b> \"c\"@nl <urn:g> .")),
        "<urn:a> <urn:b> <urn:c> -\n<urn:a> <urn:b> \"c\"@nl urn:g\n");
}

TEST(blank_nodes_stay_apart)
{
    const Text file = TEXT("_:genid1 <urn:p> [], _:a.b .");
    assert_string_equal(read_rdf(*state, file),
                        "_:f1xgenid1 <urn:p> _:f1xZ2D1 -\n_:f1xgenid1 <urn:p> _:f1xaZ2Eb -\n");
    expect_part(read_rdf(*state, file), "_:f2xgenid1 ");
}

TEST(long_files_are_cut_between_statements)
{
    Fixture *fixture = *state;
    Buffer file = {0};
    for (size_t i = 0; i < 3000; i++)
        buffer_add_string(&file, "# a licence, longer than the head\n");
    buffer_add_string(&file, "@prefix e: <urn:e:> .\ne:g {\n");
    for (size_t i = 0; i < 9000; i++)
        buffer_printf(&file, "e:a.%zu e:b \"\"\"ä\\\" .\n} # %zu\"\"\" . # '\n", i, i);
    buffer_add_string(&file, "}\n");
    expect_part(read_rdf(fixture, buffer_text(&file)),
                "<urn:e:a.8999> <urn:e:b> \"ä\\\" .\\n} # 8999\" urn:e:g\n");
    assert_int_equal(fixture->sink->count, 9000);
    buffer_add_string(&file, "e:a e:b e:c .\ne:a e:b x:c .\n");
    expect_part(read_rdf(fixture, buffer_text(&file)), "line 21005: not valid Turtle");
    buffer_free(&file);
}

TEST(faults_name_their_line)
{
    static const char *const cases[][2] = {
        {"<urn:a> <urn:b> <urn:c> .\n<urn:a> <urn:b> .\n", "line 2: not valid Turtle"},
        {"<urn:a> <urn:b> <urn:c> <urn:g> .\n\n<urn:a> 'b' <urn:c> .\n", "line 3: not valid Turtle"},
        {"<urn:a> <urn:b> <urn:c> 'g' .\n", "line 1: a graph or base must be an IRI"},
        {"<urn:a> <urn:b> <urn:c> .\n<urn:a> <urn:b> 'cut", "line 2: the file is cut off"},
        {"\n<urn:g> { <urn:a> <urn:b> <urn:c> .\n", "line 2: the file is cut off"},
        {"<urn:a> <urn:b> 'ä',\n'\xE4' .", "line 2: wrong encoding"},
        {"<urn:a> <urn:b> '\x80' .", "\"€\" -\nline 0: the file is not UTF-8"},
        {RDF_START "\n<e:A>\n</e:B></rdf:RDF>", "line 3: not valid RDF/XML"},
        {RDF_START "\n<e:A>", "not valid RDF/XML"},
        {RDF_START "<e:A rdf:about='urn:a b'/></rdf:RDF>", "<urn:a%20b>"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_part(read_rdf(*state, text_of(cases[i][0])), cases[i][1]);
}

TEST(quads_may_change_their_graph_in_each_line)
{
    assert_string_equal(
        read_rdf(*state, TEXT("<urn:a> <urn:b> \"1\"^^<urn:t> <urn:g>.\n<urn:a> <urn:b> _:c _:g .\n"
                              "<urn:a> <urn:b> \"2\"^^<urn:t> .\n<urn:a> <urn:b> \"\" <urn:g> .")),
        "<urn:a> <urn:b> \"1\"^^<urn:t> urn:g\n<urn:a> <urn:b> _:f1xc _:f1xg\n"
        "<urn:a> <urn:b> \"2\"^^<urn:t> -\n<urn:a> <urn:b> \"\" urn:g\n");
}

TEST(nesting_is_limited)
{
    static const char *const cases[][3] = {{"<urn:a> <urn:b> ", "[ <urn:b> ", "nested thousands deep"},
                                           {"<!DOCTYPE rdf:RDF [<!ENTITY e 'urn:e:'>]>" RDF_START
                                            "<e:A rdf:about='&e;a'><e:b>&e;</e:b></e:A>",
                                            "<e:A><e:b>", "more than 256 deep"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer file = {0};
        buffer_add_string(&file, cases[i][0]);
        for (size_t depth = 0; depth < 9000; depth++)
            buffer_add_string(&file, cases[i][1]);
        buffer_add_string(&file, " .");
        expect_part(read_rdf(*state, buffer_text(&file)), cases[i][2]);
        buffer_free(&file);
    }
}

TEST(an_entity_opens_no_file)
{
    Fixture *fixture = *state;
    char other[] = "/tmp/o2r_entity_XXXXXX";
    const int descriptor = mkstemp(other);
    assert_int_equal(write(descriptor, "private", 7), 7);
    close(descriptor);
    const char *file = arena_printf(&fixture->arena,
                                    "<!DOCTYPE rdf:RDF [<!ENTITY x SYSTEM 'file://%s'>]>" RDF_START
                                    "<e:A><e:b>&x;</e:b></e:A></rdf:RDF>",
                                    other);
    const char *result = read_rdf(fixture, text_of(file));
    unlink(other);
    assert_null(strstr(result, "private"));
    expect_part(result, "entit");
}

static const char *read_table(Fixture *fixture, Text content)
{
    Input *input = file_of(fixture, content);
    Table table;
    if (table_read(&table, &fixture->arena, fixture->context, input, NULL))
        for (size_t i = 0; i < table.rows.count; i++) {
            const char *cell = table_cell(&table.rows.items[i], table_column(&table.header, "b"));
            buffer_printf(&fixture->out, "%" PRIu64 "=%s|", table.rows.items[i].line, cell ? cell : "none");
        }
    input_close(input);
    return buffer_text(&fixture->out).data;
}

TEST(tables_come_as_spreadsheets_save_them)
{
    assert_string_equal(read_table(*state, TEXT("Title, 2020;;\r\n\r\na;B;c\r\n1;\x80 2\" ;\r\n;;\r\n3\r\n")),
                        "4=€ 2\"|6=none|");
    assert_string_equal(read_table(*state, TEXT("\xEF\xBB\xBF\"a\",b\r1,\"x,\"\"\r\ny\"\r2,ä")),
                        "2=x,\"\ny|4=ä|");
    assert_string_equal(read_table(*state, TEXT("\xFF\xFE"
                                                "a\0\t\0b\0\n\0\t\0\x3D\xD8\x97\xDE")),
                        "2=🚗|");
    assert_string_equal(read_table(*state, TEXT("a;b\n1;2\n3;\"4\n5;6\n")),
                        "line 3: a quoted cell starts here and is not closed\n");
    expect_part(read_table(*state, TEXT("")), "no header");
}

#define WITH_FIXTURE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(each_syntax_is_known_by_content),
        WITH_FIXTURE(graphs_and_bases_are_followed),
        WITH_FIXTURE(blank_nodes_stay_apart),
        WITH_FIXTURE(long_files_are_cut_between_statements),
        WITH_FIXTURE(faults_name_their_line),
        WITH_FIXTURE(an_entity_opens_no_file),
        WITH_FIXTURE(quads_may_change_their_graph_in_each_line),
        WITH_FIXTURE(nesting_is_limited),
        WITH_FIXTURE(tables_come_as_spreadsheets_save_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
