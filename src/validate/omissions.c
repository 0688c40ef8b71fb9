/* Collects the rules that could not be checked, and names each once at the end, so that a run without
 * findings does not seem to say more than it does. */
#include "validate/validator.h"

#include <inttypes.h>

void validator_omit(Validator *validator, const char *kind, const char *format, ...)
{
    Buffer *key = &validator->omission_key;
    key->length = 0;
    buffer_add(key, kind, strlen(kind) + 1);
    const size_t start = key->length;
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(key, format, arguments);
    va_end(arguments);
    void **slot = map_slot(&validator->omissions_by_text, buffer_text(key));
    if (!*slot) {
        o2r_omission *added = ARENA_NEW(&validator->lasting, o2r_omission);
        added->kind = kind;
        added->message = arena_string(&validator->lasting, key->data + start);
        ARRAY_PUSH(&validator->lasting, validator->omissions, added);
        *slot = added;
    }
    o2r_omission *omission = *slot;
    omission->count++;
}

void validator_report_omissions(Validator *validator)
{
    Context *context = validator->context;
    const Model *model = validator->model;
    const Profile *profile = model && model->meaning_lists.count == 0 ? model->profile : NULL;
    for (size_t i = 0; profile && i < profile->code_lists.count; i++)
        validator_omit(validator, "Fachbedeutungslisten",
                       "the profile's Fachbedeutungsliste \"%s\", which was not given with -s",
                       profile->code_lists.items[i]);
    if (!model) {
        report_warning(context, NOWHERE,
                       "without a schema (-s) only ids, references and geometries were checked");
        validator_omit(validator, "no schema", "classes, properties and values, because there is no schema");
    }
    for (size_t i = 0; i < validator->omissions.count && !context_failed(context); i++) {
        const o2r_omission *omission = validator->omissions.items[i];
        if (omission->count > 1)
            report(context, O2R_NOTE, NOWHERE, "not checked: %s (%" PRIu64 " times)", omission->message,
                   omission->count);
        else
            report(context, O2R_NOTE, NOWHERE, "not checked: %s", omission->message);
        if (context->on_omission)
            context->on_omission(context->omission_user, omission);
    }
}

void o2r_context_on_omission(o2r_context *context, o2r_omission_handler *handler, void *user)
{
    context->on_omission = handler;
    context->omission_user = user;
}
