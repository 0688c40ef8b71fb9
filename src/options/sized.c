/* Checks, copies and initialises the option structs. */
#include "options/sized.h"

#include <okstra2rdf/okstra2rdf.h>

/* A struct must not end in padding: a field that was later put there would not change its size, and would
 * hold whatever an older program left in the padding. Name the new last field here when a struct grows. */
#define ENDS_WITH(Type, field)                                                                               \
    _Static_assert(offsetof(Type, field) + sizeof(((Type *)NULL)->field) == sizeof(Type),                    \
                   #Type " must end with " #field)

ENDS_WITH(o2r_options, axioms);
ENDS_WITH(o2r_align_options, modelling);
ENDS_WITH(o2r_link_options, mapping_count);
ENDS_WITH(o2r_load_options, storage_options);
ENDS_WITH(o2r_answer_options, default_graph);
ENDS_WITH(o2r_server_options, default_graph);
ENDS_WITH(o2r_service_options, credentials_url);

enum {
    MAX_SIZE = 4096 /* no release will need more, so a larger size was never set */
};

static void initialise(void *options, size_t size)
{
    memset(options, 0, size);
    if (size >= sizeof size)
        memcpy(options, &size, sizeof size);
}

bool sized_copy(void *own, size_t size, const void *given, Context *context, const char *macro)
{
    initialise(own, size);
    if (!given)
        return true;
    size_t given_size;
    memcpy(&given_size, given, sizeof given_size);
    if (given_size < sizeof(size_t) || given_size > MAX_SIZE)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the options were not made with %s", macro);
    for (size_t i = size; i < given_size; i++)
        if (((const char *)given)[i])
            return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                                "the options set a field that okstra2rdf " O2R_VERSION " does not know");
    memcpy(own, given, given_size < size ? given_size : size);
    memcpy(own, &size, sizeof size);
    return true;
}

void o2r_options_init(o2r_options *options, size_t size)
{
    initialise(options, size);
}

void o2r_align_options_init(o2r_align_options *options, size_t size)
{
    initialise(options, size);
}

void o2r_link_options_init(o2r_link_options *options, size_t size)
{
    initialise(options, size);
}

void o2r_load_options_init(o2r_load_options *options, size_t size)
{
    initialise(options, size);
}

void o2r_answer_options_init(o2r_answer_options *options, size_t size)
{
    initialise(options, size);
}

void o2r_server_options_init(o2r_server_options *options, size_t size)
{
    initialise(options, size);
}

void o2r_service_options_init(o2r_service_options *options, size_t size)
{
    initialise(options, size);
}
