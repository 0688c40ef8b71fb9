/* The parser of SPARQL: the tree that it makes, its errors and its limits. */
#include "unit.h"

#include "base/iri_reference.h"
#include "base/memory.h"
#include "sparql/parser.h"

typedef struct Fixture {
    Context *context;
    Arena arena;
} Fixture;

static int set_up(void **state)
{
    Fixture *fixture = memory_zeroed(1, sizeof *fixture);
    fixture->context = o2r_context_new();
    *state = fixture;
    return 0;
}

static int tear_down(void **state)
{
    Fixture *fixture = *state;
    o2r_context_free(fixture->context);
    arena_free(&fixture->arena);
    memory_free(fixture);
    return 0;
}

static Text look_up(__attribute__((unused)) const void *user, Text name)
{
    return name.length == 0 ? TEXT("urn:e:") : NO_TEXT;
}

/* "line: message", or "" if the query is accepted. */
static const char *error_of(Fixture *fixture, const char *query)
{
    const Syntax *syntax =
        sparql_parse(&fixture->arena, fixture->context, "q", text_of(query), look_up, NULL);
    assert_int_equal(context_end_call(fixture->context), syntax ? O2R_OK : O2R_BAD_INPUT);
    if (syntax)
        return "";
    const o2r_diagnostic *error = o2r_context_last_error(fixture->context);
    return arena_printf(&fixture->arena, "%u: %s", (unsigned)error->line, error->message);
}

static const Syntax *parse(Fixture *fixture, const char *query)
{
    assert_string_equal(error_of(fixture, query), "");
    return sparql_parse(&fixture->arena, fixture->context, "q", text_of(query), look_up, NULL);
}

static void assert_error_has(Fixture *fixture, const char *query, const char *part)
{
    const char *error = error_of(fixture, query);
    if (!strstr(error, part))
        fail_msg("%.80s gives \"%s\", which lacks \"%s\"", query, error, part);
}

/* As in "(+ 1 ?a)". */
static const char *show(Arena *arena, const Syntax *syntax, const Expression *expression)
{
    static const char *const names[] = {
        [EXPRESSION_AND] = "&&", [EXPRESSION_OR] = "||", [EXPRESSION_IN] = "IN"};
    if (expression->kind == EXPRESSION_CONSTANT)
        return expression->constant->text.data;
    if (expression->kind == EXPRESSION_VARIABLE)
        return arena_printf(arena, "?%s", syntax->variables.items[expression->variable].name);
    const char *text = expression->function ? expression->function->name : names[expression->kind];
    for (size_t i = 0; i < expression->arguments.count; i++)
        text = arena_printf(arena, "%s %s", text, show(arena, syntax, expression->arguments.items[i]));
    return arena_printf(arena, "(%s)", text);
}

TEST(expressions_follow_the_grammar)
{
    static const char *const cases[][2] = {
        {"10-2-3", "(- (- 10 2) 3)"},
        {"?a -1*2 +.5", "(+ (- ?a (* 1 2)) .5)"},
        {"12/2/-3", "(/ (/ 12 2) -3)"},
        {"- ?a * - 1.e3", "(* (unary- ?a) (unary- 1.e3))"},
        {"?a || !$b && ?c && TRUE || ?a <= 1", "(|| ?a (&& (! ?b) ?c true) (<= ?a 1))"},
        {"?a not in (1, ?b)", "(! (IN ?a 1 ?b))"},
        {"sTr(:a.b\\-c%20)", "(STR urn:e:a.b-c%20)"},
        {"\\u0053TR(?\\u00E4 \\u002B :\\U00000078)", "(STR (+ ?ä urn:e:x))"},
        {"'\\u0027\\\\u0041\\t'", "'\\u0041\t"},
        {"\"\"\"a\"\"b\n\"\"\"", "a\"\"b\n"},
        {"<../\\u00E4>", "http://h/ä"},
    };
    Fixture *fixture = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Syntax *syntax = parse(
            fixture, arena_printf(&fixture->arena, "BASE <http://h/a/b> SELECT (%s AS ?x) {}", cases[i][0]));
        assert_string_equal(show(&fixture->arena, syntax, syntax->select.assignments.items[0].expression),
                            cases[i][1]);
    }
}

/* From section 5.4 of RFC 3986. */
TEST(references_are_resolved)
{
    static const char *const cases[][2] = {
        {"g:h", "g:h"},
        {"./g", "http://a/b/c/g"},
        {"g/", "http://a/b/c/g/"},
        {"//g", "http://g"},
        {"?y", "http://a/b/c/d;p?y"},
        {"#s", "http://a/b/c/d;p?q#s"},
        {"", "http://a/b/c/d;p?q"},
        {".", "http://a/b/c/"},
        {"..", "http://a/b/"},
        {"../..", "http://a/"},
        {"../../../g", "http://a/g"},
        {"/./g", "http://a/g"},
        {"..g", "http://a/b/c/..g"},
        {"./g/.", "http://a/b/c/g/"},
        {"g;x=1/../y", "http://a/b/c/y"},
        {"g?y/../x", "http://a/b/c/g?y/../x"},
        {"g#s/../x", "http://a/b/c/g#s/../x"},
    };
    Buffer iri = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        iri.length = 0;
        iri_add_resolved(&iri, TEXT("http://a/b/c/d;p?q#f"), text_of(cases[i][0]));
        assert_string_equal(buffer_text(&iri).data, cases[i][1]);
    }
    iri.length = 0;
    iri_add_resolved(&iri, TEXT("http://a"), TEXT("g"));
    assert_string_equal(buffer_text(&iri).data, "http://a/g");
    buffer_free(&iri);
}

TEST(a_star_selects_the_named_variables_in_scope)
{
    Fixture *fixture = *state;
    const Syntax *syntax = parse(
        fixture, "SELECT * { ?a :p/:q [ :r (?b) ] FILTER EXISTS { ?no :p ?a } MINUS { ?a :p ?no } "
                 "{ SELECT ?c { ?c :p ?no } } GRAPH ?d { OPTIONAL { BIND(?no AS ?e) } } } VALUES ?f { 1 }");
    const char *names = "";
    for (size_t i = 0; i < syntax->select.columns.count; i++)
        names = arena_printf(&fixture->arena, "%s%s", names,
                             syntax->variables.items[syntax->select.columns.items[i]].name);
    assert_string_equal(names, "abcdef");
}

TEST(a_service_gets_its_group_as_written)
{
    const Syntax *syntax = parse(*state, "BASE <urn:b> PREFIX a: <urn:a> PREFIX b: <urn:b> ASK { b:s b:p b:o "
                                         "SERVICE b:x { ?s a:p :o, a:o # note\n FILTER a:f(?s) } }");
    assert_string_equal(syntax->select.where->elements.items[1].remote_query.data,
                        "BASE <urn:b>\nPREFIX a: <urn:a>\nPREFIX : <urn:e:>\n"
                        "SELECT * { ?s a:p :o, a:o # note\n FILTER a:f(?s) }");
}

TEST(errors_name_place_and_cause)
{
    static const char *const cases[][2] = {
        {"ASK {\n ?größe :p }", "2: column 12: expected an object, but found \"}\""},
        {"ASK { ?s :p ?o\n?s :q ?o }", "2: column 1: expected \".\" after the triple"},
        {"ASK { ?s x:p ?o }", "1: column 10: the prefix \"x:\" is not declared"},
        {"ASK { ?s :p '''a\nb\\d''' }", "2: column 2: expected one of t, b, n"},
        {"ASK { ?s :p 'a\n' }", "1: column 13: a string is not closed"},
        {"ASK {\n\xC2\xA0}", "2: column 1: expected a triple"},
        {"ASK {\n # \xE4\n}", "2: column 4: a query must be text in UTF-8"},
        {"ASK { ?s :p <a\\u003Eb> }", "an IRI ends with"},
        {"INSERT DATA {}", "that is an update"},
        {"ASK { FILTER(?a == 1) }", "a single \"=\""},
        {"ASK {} LIMIT 1 ORDER BY ?a", "in this order"},
        {"ASK {} LIMIT -1", "without a sign"},
        {"ASK { FILTER LOWER(?a) }", "1: column 14: SPARQL has no function LOWER"},
        {"ASK { FILTER STR(1, 2) }", "STR takes 1, but has 2"},
        {"ASK { FILTER <STR>(1) }", "unknown function <STR>"},
        {"ASK { FILTER :f(1) ?s }", "expected a predicate"},
        {"SELECT (:f(DISTINCT ?a) AS ?b) {} GROUP BY ?c", "1: column 9: unknown function :f"},
        {"ASK { SERVICE <urn:okstra2rdf:vocab#shortestRoute> { FILTER :f(1) } }", "unknown function"},
        {"SELECT (SUM(COUNT(*)) AS ?a) {}", "the aggregate COUNT may stand only"},
        {"SELECT (EXISTS { FILTER(COUNT(*)) } AS ?a) {}", "the aggregate COUNT may stand only"},
        {"SELECT (BOUND(?a) AS ?b) { ?a :p ?c } GROUP BY ?c", "1: column 15: ?a has no single value"},
        {"SELECT ?a { ?a :p ?b } GROUP BY (STR(?b) AS ?a)", "?a is already in use"},
        {"ASK { _:a :p 1 FILTER EXISTS { _:a :p 2 } }", "another basic graph pattern"},
        {"ASK { VALUES (?a ?a) {} }", "names ?a twice"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_error_has(*state, cases[i][0], cases[i][1]);
    parse(*state, "ASK { _:a :p 1 FILTER EXISTS { ?s :p 2 } _:a :p 3 }");
}

/* `opening` and `closing` are repeated, and a "#" in `opening` stands for a number that differs each time. */
typedef struct Repetition {
    const char *start, *opening, *middle, *closing, *end;
    size_t count;
    const char *error; /* with one more; NULL if there is no limit */
} Repetition;

static const char *repeat(Fixture *fixture, const Repetition *repetition, size_t count)
{
    Buffer query = {0};
    buffer_add_string(&query, repetition->start);
    for (size_t i = 0; i < count; i++) {
        buffer_add(&query, repetition->opening, strcspn(repetition->opening, "#"));
        if (strchr(repetition->opening, '#'))
            buffer_add_unsigned(&query, i);
    }
    buffer_add_string(&query, repetition->middle);
    for (size_t i = 0; i < count; i++)
        buffer_add_string(&query, repetition->closing);
    buffer_add_string(&query, repetition->end);
    const char *text = arena_text(&fixture->arena, buffer_text(&query)).data;
    buffer_free(&query);
    return text;
}

TEST(limits_are_exact_and_lists_have_none)
{
    static const Repetition cases[] = {
        {"ASK", "{", "", "}", "", 100, "nested more than 100"},
        {"ASK { FILTER", "(", "1", ")", "}", 99, "nested more than 100"},
        {"ASK { ?s ", "(", ":p", ")*", " ?o }", 99, "nested more than 100"},
        {"ASK { ?s :p ", "[ :p ", "1", "]", "}", 99, "nested more than 100"},
        {"ASK { FILTER(1", "+1", "", "", ")}", 499, "more than 500 operations"},
        {"ASK { FILTER(EXISTS { FILTER(1", "*1", ")}", "*1", ")}", 249, "more than 500 operations"},
        {"ASK {", "?s :p ?o . ", "", "", "}", 2000, "may have 2000 triple patterns"},
        {"ASK { ?s :p", "/:p", "", "", " ?o }", 1999, "may have 2000 triple patterns"},
        {"ASK {} HAVING", " (1)", "", "", "", 2000, "may have 2000 triple patterns"},
        {"SELECT", " ?v#", "", "", "{}", 10000, "may have 10000 variables"},
        {"BASE <", "a", "", "", "> ASK {}", 2048, "may have 2048 bytes"},
        {"ASK { VALUES ?a {", " :n#", "", "", "}}", 100000, NULL},
        {"ASK { FILTER(?a IN (0", ", #", "", "", "))}", 10000, NULL},
        {"ASK { FILTER(?a", " || ?a = #", "", "", ")}", 10000, NULL},
        {"ASK { {}", " UNION {}", "", "", "}", 10000, NULL},
    };
    for (const Repetition *each = cases; each < cases + COUNT_OF(cases); each++) {
        assert_string_equal(error_of(*state, repeat(*state, each, each->count)), "");
        if (each->error)
            assert_error_has(*state, repeat(*state, each, each->count + 1), each->error);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_follow_the_grammar),
        cmocka_unit_test(references_are_resolved),
        cmocka_unit_test(a_star_selects_the_named_variables_in_scope),
        cmocka_unit_test(a_service_gets_its_group_as_written),
        cmocka_unit_test(errors_name_place_and_cause),
        cmocka_unit_test(limits_are_exact_and_lists_have_none),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
