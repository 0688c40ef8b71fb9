/* Datatypes, numbers, units and the id index. */
#include "unit.h"

#include "base/memory.h"
#include "base/number.h"
#include "model/datatype.h"
#include "model/unit.h"
#include "object/id_index.h"

TEST(values_fit_their_datatypes)
{
    static const char *const cases[][3] = {
        {"double", "-1.50E3", "1,5"},
        {"double", "INF", "inf"},
        {"decimal", ".5", "1e3"},
        {"integer", "+030", "3.0"},
        {"byte", "-128", "128"},
        {"positiveInteger", "01", "-0"},
        {"boolean", "0", "TRUE"},
        {"date", "2020-02-29", "2100-02-29"},
        {"date", "2020-12-31+01:00", "31.12.2020"},
        {"dateTime", "2020-12-31T24:00:00Z", "2020-12-31 12:00:00"},
        {"time", "23:59:59.5", "23:59"},
        {"duration", "P1YT2.5S", "P1YT"},
        {"base64Binary", "YQ==", "Y==="},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(datatype_fits(datatype_find(cases[i][0]), text_of(cases[i][1])));
        assert_false(datatype_fits(datatype_find(cases[i][0]), text_of(cases[i][2])));
    }
}

TEST(numbers_are_rounded_without_trailing_zeros)
{
    static const struct {
        double value;
        const char *text;
    } cases[] = {{1.5, "1.5"}, {-0.00004, "0"}, {5752538.07249, "5752538.0725"}, {-9.99996, "-10"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer buffer = {0};
        number_write(&buffer, cases[i].value, 4);
        assert_string_equal(buffer_text(&buffer).data, cases[i].text);
        buffer_free(&buffer);
    }
}

TEST(units_are_seen_through_their_spellings)
{
    assert_true(unit_same(TEXT("m%B2"), TEXT("m²")));
    assert_true(unit_same(TEXT("urn:adv:uom:m"), TEXT("m")));
    assert_false(unit_same(TEXT("m"), TEXT("km")));
    assert_string_equal(unit_qudt_name(TEXT("m%2Fs%B2")), "M-PER-SEC2");
    assert_string_equal(unit_qudt_name(TEXT("m%B2")), "M2");
    assert_string_equal(unit_qudt_name(TEXT("m%25")), "PERCENT");
    assert_string_equal(unit_qudt_name(TEXT("mcm%B3")), "CentiM3");
    assert_string_equal(unit_qudt_name(TEXT("urn:ogc:def:uom:EPSG::9001")), "M");
}

TEST(the_id_index_finds_what_has_spilled)
{
    enum {
        COUNT = 400000
    };
    Context *context = o2r_context_new();
    IdIndex index;
    id_index_init(&index, context, sizeof(uint64_t));
    Buffer id = {0};
    for (uint64_t i = 0; i < COUNT; i++) {
        id.length = 0;
        buffer_printf(&id, "allgemeines_Linienobjekt_%u", (unsigned)i);
        assert_true(id_index_add(&index, buffer_text(&id), &i));
    }
    assert_true(index.log.flushed > 0);
    for (uint64_t i = 0; i < COUNT + 1000; i += 97) {
        uint64_t record = 0;
        id.length = 0;
        buffer_printf(&id, "allgemeines_Linienobjekt_%u", (unsigned)i);
        assert_int_equal(id_index_find(&record, &index, buffer_text(&id)), i < COUNT);
        assert_int_equal(record, i < COUNT ? i : 0);
    }
    buffer_free(&id);
    id_index_free(&index);
    o2r_context_free(context);
}

TEST(a_spill_is_read_in_order_with_looks_elsewhere)
{
    enum {
        COUNT = 1000000,
        RUN = 50
    };
    Context *context = o2r_context_new();
    Spill spill = spill_make(context);
    uint64_t run[RUN];
    for (uint64_t i = 0; i < COUNT; i++) {
        run[i % RUN] = i;
        if (i % RUN == RUN - 1)
            spill_add(&spill, run, sizeof run);
    }
    assert_true(spill.flushed > 0);
    for (uint64_t i = 0; i < COUNT; i += RUN) {
        const uint64_t elsewhere = i * 7919 % (COUNT - 1);
        assert_true(spill_read(run, &spill, i * sizeof i, sizeof run));
        assert_int_equal(run[0], i);
        assert_int_equal(run[RUN - 1], i + RUN - 1);
        assert_true(spill_read(run, &spill, elsewhere * sizeof i, sizeof i));
        assert_int_equal(run[0], elsewhere);
    }
    spill_free(&spill);
    o2r_context_free(context);
}

static void plain_names_are_told_by_every_byte_in_every_place(void **state)
{
    (void)state;
    for (size_t length = 1; length < 20; length++) {
        for (size_t place = 0; place < length; place++) {
            for (int byte = 0; byte < 256; byte++) {
                char name[] = "aZ09_-.zA_aZ09_-.zA_";
                const char c = name[place] = (char)byte;
                assert_int_equal(text_is_plain_name((Text){name, length}),
                                 char_is_letter(c) || char_is_digit(c) || c == '_' || c == '-' || c == '.');
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_names_are_told_by_every_byte_in_every_place),
        cmocka_unit_test(values_fit_their_datatypes),
        cmocka_unit_test(numbers_are_rounded_without_trailing_zeros),
        cmocka_unit_test(units_are_seen_through_their_spellings),
        cmocka_unit_test(a_spill_is_read_in_order_with_looks_elsewhere),
        cmocka_unit_test(the_id_index_finds_what_has_spilled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
