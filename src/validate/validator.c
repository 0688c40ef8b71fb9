/* Connects the validator to the object stream: it runs the checks, and passes their findings to the caller's
 * handler. */
#include "validate/validator.h"

#include "validate/interlis/checks.h"

void validator_find(Validator *validator, FindingSite site, CheckKind check, const char *format, ...)
{
    static const char *const names[] = {
        [CHECK_CLASS] = "class",
        [CHECK_PROPERTY] = "property",
        [CHECK_CARDINALITY] = "cardinality",
        [CHECK_ORDER] = "order",
        [CHECK_DATATYPE] = "datatype",
        [CHECK_FACET] = "facet",
        [CHECK_UNIT] = "unit",
        [CHECK_KEY] = "key",
        [CHECK_TARGET] = "target",
        [CHECK_REFERENCE] = "reference",
        [CHECK_INVERSE] = "inverse",
        [CHECK_ID] = "id",
        [CHECK_GEOMETRY] = "geometry",
        [CHECK_TOPOLOGY] = "topology",
        [CHECK_BASKET] = "basket",
        [CHECK_MANDATORY] = "mandatory",
        [CHECK_UNIQUE] = "unique",
        [CHECK_EXISTENCE] = "existence",
        [CHECK_SET] = "set",
        [CHECK_PLAUSIBILITY] = "plausibility",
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
    validator->meanings_file = NULL;
    id_index_init(&validator->owners, validator->context, sizeof(uint64_t));
    validator->owner_paths = spill_make(validator->context);
    validator->ends = spill_make(validator->context);
}

static void free_data_set(Validator *validator)
{
    map_free(&validator->instances);
    map_free(&validator->two_sided);
    free_transfer_checks(validator);
    id_index_free(&validator->owners);
    spill_free(&validator->owner_paths);
    spill_free(&validator->ends);
}

static void on_object(void *user, const DataFile *file, const Object *object)
{
    Validator *validator = user;
    validator->file = file;
    if (object->deleted)
        return;
    if (object->basket)
        check_transferred(validator, file, object);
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
    finish_transfer_checks(user);
    check_areas(user);
    check_inverses(user);
    check_instance_counts(user);
    free_data_set(user);
    begin_data_set(user);
}

static void on_fault(void *user, const DataFile *file, const Fault *fault)
{
    static const CheckKind checks[] = {
        [FAULT_BASKET] = CHECK_BASKET,
        [FAULT_ID] = CHECK_ID,
        [FAULT_CLASS] = CHECK_CLASS,
        [FAULT_PROPERTY] = CHECK_PROPERTY,
        [FAULT_ORDER] = CHECK_ORDER,
        [FAULT_VALUE] = CHECK_DATATYPE,
        [FAULT_MISSING_VALUE] = CHECK_CARDINALITY,
        [FAULT_REFERENCE] = CHECK_REFERENCE,
        [FAULT_TARGET] = CHECK_TARGET,
    };
    validator_find(user, (FindingSite){file, fault->line, fault->object}, checks[fault->kind], "%s",
                   fault->message);
}

FaultHandler validator_fault_handler(Validator *validator)
{
    return (FaultHandler){validator, on_fault};
}

ObjectHandler validator_begin(Validator *validator, CrsRegistry *registry)
{
    validator->registry = registry;
    begin_data_set(validator);
    return (ObjectHandler){
        .user = validator, .object = on_object, .geometry = on_geometry, .link = on_link, .end = on_end};
}

void validator_end(Validator *validator)
{
    free_data_set(validator);
    for (size_t i = 0; i < validator->compiled.count; i++)
        xmlRegFreeRegexp(validator->compiled.items[i]);
    map_free(&validator->patterns);
    map_free(&validator->doubted_systems);
    map_free(&validator->omissions_by_text);
    buffer_free(&validator->omission_key);
    geos_free(&validator->geos);
    topology_free(validator->topology);
    validator->topology = NULL;
    buffer_free(&validator->scratch);
    arena_free(&validator->lasting);
    validator->registry = NULL;
}
