/* Findings as a program that embeds the library gets them. */
#include "unit.h"

#include <okstra2rdf/okstra2rdf.h>

static void on_finding(void *user, const o2r_finding *finding)
{
    if ((*(uint64_t *)user)++)
        return;
    assert_string_equal(finding->file, "examples/netz.xml");
    assert_int_equal(finding->line, 14);
    assert_string_equal(finding->object, "Strasse.1");
    assert_string_equal(finding->check, "profile");
    assert_string_equal(finding->message, "hat_Achse is not in the profile");
}

TEST(invalid_data_is_no_failure)
{
    const char *const schemas[] = {"examples/schema", "examples/model.xmi"};
    const char *const data = "examples/netz.xml";
    o2r_context *context = o2r_context_new();
    o2r_model *model;
    uint64_t findings, handled = 0;
    assert_int_equal(o2r_model_load(&model, context, schemas, 2), O2R_OK);
    assert_int_equal(o2r_validate(&findings, context, NULL, NULL, model, NULL, &data, 1), O2R_OK);
    assert_int_equal(findings, 0);
    assert_int_equal(o2r_model_apply_profile(model, context, "examples/profil.xml", NULL), O2R_OK);
    assert_int_equal(o2r_validate(&findings, context, on_finding, &handled, model, NULL, &data, 1), O2R_OK);
    assert_int_equal(findings, 11);
    assert_int_equal(handled, findings);
    assert_int_equal(o2r_model_apply_profile(model, context, "examples/profil.xml", NULL), O2R_BAD_ARGUMENT);
    o2r_model_free(model);
    o2r_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(invalid_data_is_no_failure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
