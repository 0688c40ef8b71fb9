/* Running the checks over the files, and handing on what they find. */
#include "validate/validator.h"

#include "base/output.h"
#include "data/data_files.h"
#include "export/options.h"

#include <inttypes.h>

void validator_find(Validator *validator, Site site, Check check, const char *format, ...)
{
    static const char *const names[] = {
        [CHECK_CLASS] = "class",
        [CHECK_PROPERTY] = "property",
        [CHECK_CARDINALITY] = "cardinality",
        [CHECK_DATATYPE] = "datatype",
        [CHECK_FACET] = "facet",
        [CHECK_UNIT] = "unit",
        [CHECK_KEY] = "key",
        [CHECK_TARGET] = "target",
        [CHECK_REFERENCE] = "reference",
        [CHECK_INVERSE] = "inverse",
        [CHECK_ID] = "id",
        [CHECK_GEOMETRY] = "geometry",
        [CHECK_PROFILE] = "profile",
    };
    if (context_failed(validator->context))
        return;
    validator->findings++;
    if (!validator->handler)
        return;
    Buffer texts = {0};
    buffer_add_text(&texts, site.object);
    buffer_add_char(&texts, '\0');
    const size_t start = texts.length;
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&texts, format, arguments);
    va_end(arguments);
    /* Messages quote the data, which must not break the line or steer a terminal. */
    for (size_t i = start; i < texts.length; i++)
        if ((unsigned char)texts.data[i] < ' ')
            texts.data[i] = ' ';
    const char *object = buffer_text(&texts).data;
    validator->handler(validator->user,
                       &(o2r_finding){site.file->name, site.line, object, names[check], object + start});
    buffer_free(&texts);
}

static void begin_data_set(Validator *validator)
{
    validator->file = NULL;
    id_index_init(&validator->owners, validator->context, sizeof(uint64_t));
    validator->owner_paths = spill_make(validator->context);
    validator->ends = spill_make(validator->context);
}

static void free_data_set(Validator *validator)
{
    map_free(&validator->instances);
    map_free(&validator->two_sided);
    id_index_free(&validator->owners);
    spill_free(&validator->owner_paths);
    spill_free(&validator->ends);
}

static void on_object(void *user, const DataFile *file, const Object *object)
{
    Validator *validator = user;
    validator->file = file;
    if (!object->deleted)
        check_object(validator, file, object);
}

static void on_geometry(void *user, const DataFile *file, const GeometryNode *node)
{
    check_geometry(user, file, node);
}

static void on_link(void *user, const DataFile *file, const Link *link)
{
    check_link(user, file, link);
}

static void on_end(void *user)
{
    check_inverses(user);
    check_instance_counts(user);
    free_data_set(user);
    begin_data_set(user);
}

/* "Valid" must not seem to say more than was checked. */
static void report_omissions(const Validator *validator)
{
    Context *context = validator->context;
    const Profile *profile = validator->model ? validator->model->profile : NULL;
    if (!validator->model)
        report_warning(context, NOWHERE,
                       "without a schema (-s) only ids, references and geometries were checked");
    if (validator->constraint_count)
        report(context, O2R_NOTE, NOWHERE,
               "the model's constraints were not evaluated; the data's classes have %zu",
               validator->constraint_count);
    if (validator->passed_over_inverses && validator->model)
        report(context, O2R_NOTE, NOWHERE,
               "the data says \"beidseitig\", but the schema names no inverse for any of its relations, so "
               "their ends were not compared");
    for (size_t i = 0; profile && i < profile->code_lists.count; i++)
        report(context, O2R_NOTE, NOWHERE, "the profile's Fachbedeutungsliste \"%s\" was not checked",
               profile->code_lists.items[i]);
}

static void validate(Validator *validator, const o2r_options *given, const char *const *paths, size_t count)
{
    Options options;
    if (!options_settle(&options, validator->context, given))
        return;
    options.line_attributes = true;
    CrsRegistry registry = {0};
    validator->registry = &registry;
    begin_data_set(validator);
    options.line_attributes = true;
    DataSettings settings = {.model = validator->model,
                             .handler = {.user = validator,
                                         .object = on_object,
                                         .geometry = on_geometry,
                                         .link = on_link,
                                         .end = on_end},
                             .registry = &registry};
    if (options_for_reading(&settings, validator->context, &options) &&
        data_read_files(validator->context, &settings, paths, count))
        report_omissions(validator);
    free_data_set(validator);
    for (size_t i = 0; i < validator->compiled.count; i++)
        xmlRegFreeRegexp(validator->compiled.items[i]);
    map_free(&validator->patterns);
    map_free(&validator->constrained);
    geos_free(&validator->geos);
    buffer_free(&validator->scratch);
    arena_free(&validator->lasting);
    validator->registry = NULL;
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
