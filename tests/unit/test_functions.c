/* SPARQL's functions and aggregates, without the evaluator: their values, their warnings and their limits. */
#include "unit.h"

#include "base/memory.h"
#include "io/clock.h"
#include "sparql/parser.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define XSD "http://www.w3.org/2001/XMLSchema#"

typedef struct Bench {
    Workspace workspace;
    Scratch scratch;
    Buffer messages;
} Bench;

static void keep_message(void *user, const o2r_diagnostic *diagnostic)
{
    buffer_printf(user, "%s\n", diagnostic->message);
}

static void bench_open(Bench *bench)
{
    *bench = (Bench){.workspace = {.context = o2r_context_new(),
                                   .base = TEXT("http://example.org/a/b"),
                                   .scratch = &bench->scratch}};
    o2r_context_on_diagnostic(bench->workspace.context, keep_message, &bench->messages);
}

static o2r_status bench_close(Bench *bench)
{
    const o2r_status status = context_end_call(bench->workspace.context);
    scratch_free(&bench->scratch);
    workspace_free(&bench->workspace);
    buffer_free(&bench->messages);
    o2r_context_free(bench->workspace.context);
    return status;
}

static Operand apply(Bench *bench, const Function *function, const Operand *arguments, size_t count)
{
    Operand result = {0};
    const Call call = {&bench->workspace, function, arguments, count};
    return function->evaluate(&result, &call) ? result : (Operand){0};
}

#define APPLY(bench, name, ...)                                                                              \
    apply(bench, function_find(text_of(name)), (const Operand[]){__VA_ARGS__},                               \
          COUNT_OF(((const Operand[]){__VA_ARGS__})))

/* Knows only constants and calls. */
static Operand evaluate(Bench *bench, const Expression *expression)
{
    Operand values[4] = {0};
    if (expression->kind == EXPRESSION_CONSTANT)
        operand_read(values, &bench->workspace, expression->constant, operand_type_of(expression->constant));
    if (expression->kind != EXPRESSION_CALL)
        return values[0];
    assert_true(expression->arguments.count <= COUNT_OF(values));
    for (size_t i = 0; i < expression->arguments.count; i++) {
        values[i] = evaluate(bench, expression->arguments.items[i]);
        if (values[i].type == OPERAND_NONE)
            return values[i];
    }
    return apply(bench, expression->function, values, expression->arguments.count);
}

static const Expression *parse(Bench *bench, const char *expression)
{
    Arena *arena = &bench->scratch.arena;
    const char *query = arena_printf(arena, "PREFIX xsd: <" XSD "> SELECT (%s AS ?value) {}", expression);
    const Syntax *syntax = sparql_parse(arena, bench->workspace.context, "test", text_of(query), NULL, NULL);
    if (!syntax) {
        fail_msg("%s: %s", expression, buffer_text(&bench->messages).data);
        abort();
    }
    return syntax->select.assignments.items[0].expression;
}

/* In the notation of query_expressions.txt. */
static const char *show(Bench *bench, Operand operand)
{
    if (operand.type == OPERAND_NONE)
        return "none";
    Arena *arena = &bench->scratch.arena;
    const Term term = operand_term(&bench->workspace, &operand);
    const char *text = arena_text(arena, term.text).data;
    if (term.kind != TERM_LITERAL)
        return arena_printf(arena, "<%s>", text);
    if (term.datatype)
        return arena_printf(arena, "\"%s\"^^%s", text, text_after_last(term.datatype->text, "#").data);
    return arena_printf(arena, "\"%s\"%s%s", text, term.language ? "@" : "",
                        term.language ? term.language : "");
}

/* `warning` is NULL if there must be none. */
static bool check(Bench *bench, const char *name, Operand operand, const char *value, const char *warning)
{
    const char *shown = show(bench, operand);
    const char *messages = buffer_text(&bench->messages).data;
    const bool is_right =
        string_is(shown, value) && (warning ? strstr(messages, warning) != NULL : !*messages);
    if (!is_right)
        print_error("%s gives %s instead of %s\n%s", name, shown, value, messages);
    return is_right;
}

/* Ends the line at the mark, and returns what follows the mark, or NULL. */
static char *cut_at(char *line, const char *mark)
{
    char *found = strstr(line, mark);
    if (!found)
        return NULL;
    *found = '\0';
    return found + strlen(mark);
}

TEST(expressions_have_their_values)
{
    FILE *file = fopen("tests/cli/query_expressions.txt", "r");
    assert_non_null(file);
    int count = 0;
    int wrong = 0;
    for (char line[512]; fgets(line, sizeof line, file);) {
        char *value = cut_at(line, " => ");
        if (line[0] == '#' || !value)
            continue;
        cut_at(value, " ~\n");
        cut_at(value, "\n");
        const char *warning = cut_at(value, " ! ");
        Bench bench;
        bench_open(&bench);
        if (!check(&bench, line, evaluate(&bench, parse(&bench, line)), value, warning))
            wrong++;
        assert_int_equal(bench_close(&bench), O2R_OK);
        count++;
    }
    fclose(file);
    assert_true(count > 200);
    assert_int_equal(wrong, 0);
}

/* The arguments of CONCAT serve as a list. */
static Expressions parse_list(Bench *bench, const char *list)
{
    return parse(bench, arena_printf(&bench->scratch.arena, "CONCAT(%s)", list))->arguments;
}

TEST(aggregates_have_their_values)
{
    static const struct {
        const char *name, *values, *result, *warning;
    } cases[] = {
        {"SUM", "", "\"0\"^^integer", NULL},
        {"SUM", "1, '2'^^xsd:int", "\"3\"^^integer", NULL},
        {"SUM", "0.1, 0.2, 1", "\"1.3\"^^decimal", NULL},
        {"SUM", "9223372036854775807, 9223372036854775807, 0.5, 1", "\"18446744073709551615.5\"^^decimal",
         NULL},
        {"SUM", "1e100, 1e0, -1e100, 0.5", "\"1.5\"^^double", NULL},
        {"SUM", "1e0 / 0, 1e0", "\"INF\"^^double", NULL},
        {"SUM", "'0.1'^^xsd:float, 1", "\"1.1\"^^float", NULL},
        {"SUM", "1, ?unbound", "none", "COALESCE"},
        {"SUM", "1, '2'", "none", "xsd:decimal"},
        {"AVG", "", "\"0\"^^integer", NULL},
        {"AVG", "1, 2, 4", "\"2.333333333333333333\"^^decimal", NULL},
        {"AVG", "1, 2e0", "\"1.5\"^^double", NULL},
        {"AVG", "<urn:a>", "none", "AVG has no value"},
        {"MIN", "", "none", NULL},
        {"MIN", "?unbound", "none", NULL},
        {"MIN", "10, '09'^^xsd:int, 9.5", "\"09\"^^int", NULL},
        {"MIN", "1, ?unbound", "none", "MIN has no value"},
        {"MAX", "1, 99999999999999999999 + 1, 99999999999999999999", "\"100000000000000000000\"^^integer",
         NULL},
        {"MAX", "'a', STRLANG(CONCAT('b', 'c'), 'de'), 'b'", "\"bc\"@de", NULL},
        {"SAMPLE", "?unbound, STRDT('a', <urn:x#t>), 2", "\"a\"^^t", NULL},
        {"GROUP_CONCAT", "", "\"\"", NULL},
        {"GROUP_CONCAT", "'', 'a'@en, 1 + 1, <urn:a>", "\" a 2 urn:a\"", NULL},
        {"GROUP_CONCAT", "'a', ?unbound", "none", "GROUP_CONCAT has no value"},
        {"GROUP_CONCAT", "BNODE()", "none", "blank node"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Bench bench;
        bench_open(&bench);
        const AggregateFunction *aggregate = aggregate_find(text_of(cases[i].name));
        void *group = memory_zeroed(1, aggregate->state_size);
        const Expressions values = parse_list(&bench, cases[i].values);
        /* Each value is gone before the next comes, as in the evaluator. */
        for (size_t k = 0; k < values.count; k++) {
            Scratch row = {0};
            bench.workspace.scratch = &row;
            const Operand value = evaluate(&bench, values.items[k]);
            aggregate->add(group, aggregate->variant, &(Call){&bench.workspace, NULL, &value, 1});
            scratch_free(&row);
        }
        bench.workspace.scratch = &bench.scratch;
        Operand result = {0};
        if (!aggregate->finish(&result, group, aggregate->variant, &bench.workspace))
            result.type = OPERAND_NONE;
        assert_true(check(&bench, cases[i].values, result, cases[i].result, cases[i].warning));
        aggregate->release(group);
        memory_free(group);
        bench_close(&bench);
    }
}

TEST(the_order_is_total_and_equal_values_share_a_hash)
{
    /* Ascending. The values within one entry are equal. */
    static const char *const steps[] = {
        "?unbound",
        "BNODE()",
        "<urn:a>",
        "0e0 / 0",
        "-1e0 / 0",
        "-100000000000000000000",
        "0, -0e0, 0.00",
        "0.1, 0.1e0",
        "1, 1.0, '1'^^xsd:float, 1.00000000000000000000",
        "9007199254740992, 9007199254740992e0",
        "9007199254740993",
        "9007199254740994e0",
        "1e0 / 0",
        "'2019'^^xsd:gYear",
        "'2020-01-01T00:00:00Z'^^xsd:dateTime, '2020-01-01T01:00:00+01:00'^^xsd:dateTime",
        "'2020-01-01'^^xsd:date",
        "'P1D'^^xsd:duration, 'PT24H'^^xsd:dayTimeDuration",
        "'P30D'^^xsd:duration",
        "'P1M'^^xsd:duration",
        "''",
        "'a'",
        "'a'@de",
        "'b'",
        "false, '0'^^xsd:boolean",
        "true",
        "'a'^^<urn:s>",
        "'a'^^<urn:t>",
        "'x'^^xsd:integer"};
    Bench bench;
    bench_open(&bench);
    Workspace *workspace = &bench.workspace;
    Operand values[64];
    size_t step_of[COUNT_OF(values)];
    size_t count = 0;
    for (size_t step = 0; step < COUNT_OF(steps); step++) {
        const Expressions list = parse_list(&bench, steps[step]);
        for (size_t i = 0; i < list.count; i++, count++) {
            values[count] = evaluate(&bench, list.items[i]);
            step_of[count] = step;
        }
    }
    for (size_t a = 0; a < count; a++) {
        for (size_t b = 0; b < count; b++) {
            const int order = operand_order(workspace, &values[a], &values[b]);
            if ((order < 0) != (step_of[a] < step_of[b]) || (order > 0) != (step_of[a] > step_of[b]))
                fail_msg("%s against %s gives %d", show(&bench, values[a]), show(&bench, values[b]), order);
            if (operand_equal(workspace, &values[a], &values[b]) == TRUTH_TRUE)
                assert_int_equal(operand_hash(workspace, &values[a]), operand_hash(workspace, &values[b]));
        }
    }
    bench_close(&bench);
}

static uint64_t random_bits(unsigned short *seed)
{
    const uint64_t high = (uint32_t)jrand48(seed);
    return high << 32 | (uint32_t)jrand48(seed);
}

TEST(doubles_read_back)
{
    unsigned short seed[3] = {1};
    Bench bench;
    bench_open(&bench);
    for (int i = 0; i < 20000; i++) {
        const uint64_t bits = random_bits(seed);
        double real = (double)(bits % 100000000) / 1000;
        if (i % 2)
            memcpy(&real, &bits, sizeof real);
        const Operand value = operand_double(real);
        const Text text = operand_term(&bench.workspace, &value).text;
        assert_true(isnan(real) || strtod(text.data, NULL) == real);
        assert_true(i % 2 || text.length <= strlen("99999.999"));
        scratch_reset(&bench.scratch);
    }
    bench_close(&bench);
}

static Operand random_decimal(unsigned short *seed)
{
    const int64_t units = (int64_t)(random_bits(seed) >> (1 + nrand48(seed) % 63));
    const Decimal exact = {.units = nrand48(seed) % 2 ? units : -units, .scale = (int)(nrand48(seed) % 19)};
    return (Operand){.type = OPERAND_DECIMAL, .exact = exact};
}

/* The same value in the form that only GMP calculates with. */
static Operand as_digits(Bench *bench, Operand number)
{
    number.exact = (Decimal){.digits = decimal_spell(&bench->scratch.arena, &number.exact)};
    return number;
}

TEST(machine_integers_agree_with_gmp)
{
    static const char *const operators[] = {"+", "-", "*", "/", "<", "="};
    unsigned short seed[3] = {2};
    Bench bench;
    bench_open(&bench);
    for (size_t i = 0; i < 30000; i++) {
        const char *name = operators[i % COUNT_OF(operators)];
        const Operand a = random_decimal(seed);
        const Operand b = random_decimal(seed);
        assert_string_equal(show(&bench, APPLY(&bench, name, a, b)),
                            show(&bench, APPLY(&bench, name, as_digits(&bench, a), as_digits(&bench, b))));
        scratch_reset(&bench.scratch);
    }
    bench_close(&bench);
}

TEST(the_calendar_agrees_with_the_c_library)
{
    Arena arena = {0};
    const int64_t days = 2900000; /* to either side of 1970, which is nearly 8000 years */
    for (int64_t day = -days; day < days; day += 97) {
        const Moment moment = {.local = {day * SECONDS_PER_DAY + 1, 0}};
        struct tm expected;
        gmtime_r(&(time_t){moment.local.whole}, &expected);
        const CivilDate date = moment_date(&moment);
        assert_int_equal(date.year, expected.tm_year + 1900);
        assert_int_equal(date.month, expected.tm_mon + 1);
        assert_int_equal(date.day, expected.tm_mday);
        Moment read;
        assert_int_equal(moment_parse(&read, "y-m-dTt", moment_spell(&arena, &moment, "y-m-dTt")),
                         READING_DONE);
        assert_int_equal(read.local.whole, moment.local.whole);
        arena_reset(&arena);
    }
    arena_free(&arena);
}

static Operand repeated(Bench *bench, char c, size_t length)
{
    return operand_string((Text){memset(arena_alloc(&bench->scratch.arena, length), c, length), length});
}

static Operand string(const char *text)
{
    return operand_string(text_of(text));
}

TEST(too_many_digits_give_a_warning)
{
    Bench bench;
    bench_open(&bench);
    const Operand most = APPLY(&bench, XSD "integer", repeated(&bench, '9', DECIMAL_MOST_DIGITS));
    assert_int_equal(APPLY(&bench, "-", most, operand_integer(1)).type, OPERAND_INTEGER);
    assert_true(check(&bench, "+", APPLY(&bench, "+", most, operand_integer(1)), "none", "100000 digits"));
    bench_close(&bench);
}

TEST(more_patterns_than_the_cache_holds_stay_apart)
{
    Bench bench;
    bench_open(&bench);
    for (int i = 0; i < 3000; i++) {
        const int number = i % 2 ? i % 200 : 7;
        const Operand pattern = string(arena_printf(&bench.scratch.arena, "^%d$", number));
        assert_int_equal(APPLY(&bench, "REGEX", string("7"), pattern).truth, number == 7);
    }
    assert_true(APPLY(&bench, "REGEX", repeated(&bench, 'a', 100000), string("^(a|b)*$")).truth);
    bench_close(&bench);
}

TEST(a_catastrophic_pattern_gives_a_warning)
{
    Bench bench;
    bench_open(&bench);
    const Operand result = APPLY(&bench, "REGEX", repeated(&bench, 'a', 80), string("^(a|aa)+[bc]"));
    assert_true(check(&bench, "REGEX", result, "none", "match limit"));
    assert_int_equal(bench_close(&bench), O2R_OK);
}

TEST(the_time_limit_stops_a_match)
{
    Bench bench;
    bench_open(&bench);
    clock_limit_time(bench.workspace.context, 0.01);
    /* No start takes many steps, but all together take hours. */
    const Operand result = APPLY(&bench, "REGEX", repeated(&bench, 'a', 1000000), string("(a)\\w*\\1[bc]"));
    assert_int_equal(result.type, OPERAND_NONE);
    assert_int_equal(bench_close(&bench), O2R_TIMED_OUT);
}

TEST(huge_strings_stop_at_the_memory_limit)
{
    static const char *const names[] = {"CONCAT", "REPLACE"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Bench bench;
        bench_open(&bench);
        const Operand text = repeated(&bench, 'a', 600000);
        o2r_context_set_memory_limit(bench.workspace.context, 1000000);
        assert_false(context_failed(bench.workspace.context));
        assert_int_equal(APPLY(&bench, names[i], text, string("a"), text).type, OPERAND_NONE);
        assert_int_equal(bench_close(&bench), O2R_OUT_OF_MEMORY);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_have_their_values),
        cmocka_unit_test(aggregates_have_their_values),
        cmocka_unit_test(the_order_is_total_and_equal_values_share_a_hash),
        cmocka_unit_test(doubles_read_back),
        cmocka_unit_test(machine_integers_agree_with_gmp),
        cmocka_unit_test(the_calendar_agrees_with_the_c_library),
        cmocka_unit_test(too_many_digits_give_a_warning),
        cmocka_unit_test(more_patterns_than_the_cache_holds_stay_apart),
        cmocka_unit_test(a_catastrophic_pattern_gives_a_warning),
        cmocka_unit_test(the_time_limit_stops_a_match),
        cmocka_unit_test(huge_strings_stop_at_the_memory_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
