/* The driver of a validation: it reads the files into the validator, and writes its findings. */
#include "io/output.h"
#include "pipeline/constraints/checker.h"
#include "pipeline/data_sets.h"
#include "validate/validator.h"

#include <inttypes.h>

static void validate(Validator *validator, const o2r_options *given, const char *const *paths, size_t count)
{
    Context *context = validator->context;
    Options options;
    if (!options_settle(&options, context, given))
        return;
    options.line_attributes = true;
    CrsRegistry registry = {.context = context};
    DataSettings settings = {validator->model, validator_begin(validator, &registry), .registry = &registry};
    ConstraintChecker *checker = constraint_checker_new(validator, &settings.handler, &options);
    settings.faults = validator_fault_handler(validator);
    if (options_for_reading(&settings, context, &options)) {
        validator->source_crs = settings.source_crs;
        Arena arena = {0};
        const Inputs inputs = inputs_find(&arena, context, paths, count, USE_INSTANCE_DATA);
        const DataSets sets = data_sets_plan(&arena, &inputs.files, options.shared_ids);
        for (size_t i = 0; i < sets.count && !context_failed(context); i++)
            data_sets_read(context, &settings, &sets, i);
        data_sets_check_pages(context, &sets);
        for (size_t i = 0; i < inputs.files.count && !context_failed(context); i++)
            omit_what_the_file_lacks(validator, sets.files[i]);
        inputs_close(&inputs, context);
        arena_free(&arena);
    }
    if (!context_failed(context))
        validator_report_omissions(validator);
    constraint_checker_free(checker);
    validator_end(validator);
    crs_registry_free(&registry);
}

o2r_status o2r_validate(uint64_t *findings, o2r_context *context, o2r_finding_handler *handler, void *user,
                        const o2r_model *model, const o2r_options *options, const char *const *paths,
                        size_t count)
{
    Validator validator = {.context = context, .model = model, .handler = handler, .user = user};
    validate(&validator, options, paths, count);
    *findings = validator.findings;
    return context_end_call(context);
}

static void write_finding(void *user, const o2r_finding *finding)
{
    Buffer *line = output_buffer(user);
    buffer_add_string(line, finding->file);
    if (finding->line)
        buffer_printf(line, ":%" PRIu64, finding->line);
    buffer_printf(line, ": error: %s: %s [%s]\n", finding->object, finding->message, finding->check);
    output_drain(user);
}

o2r_status o2r_write_findings(uint64_t *findings, o2r_context *context, const char *output,
                              const o2r_model *model, const o2r_options *options, const char *const *paths,
                              size_t count)
{
    Output *opened = output_open(context, output);
    Validator validator = {.context = context, .model = model, .handler = write_finding, .user = opened};
    if (opened)
        validate(&validator, options, paths, count);
    if (opened && !context_failed(context))
        output_commit(opened);
    output_close(opened);
    *findings = validator.findings;
    return context_end_call(context);
}
