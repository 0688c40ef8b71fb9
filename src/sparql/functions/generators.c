/* The functions whose results do not follow from their arguments: NOW, RAND, the UUIDs and BNODE. */
#include "base/memory.h"
#include "io/clock.h"
#include "sparql/functions/families.h"
#include "sparql/functions/strings.h"

#include <inttypes.h>
#include <nettle/base16.h>
#include <stdlib.h>
#include <uuid/uuid.h>

enum {
    MILLISECOND_PLACES = 3
};

typedef struct Generators {
    WorkspacePart part;
    Moment now;
    unsigned short random_state[3];
    uint64_t blank_count;
} Generators;

static void destroy_generators(WorkspacePart *part)
{
    memory_free(part);
}

static Generators *generators_of(Workspace *workspace)
{
    if (workspace->parts[PART_GENERATORS])
        return (Generators *)workspace->parts[PART_GENERATORS];
    Generators *generators = memory_zeroed(1, sizeof *generators);
    generators->part.destroy = destroy_generators;
    const int64_t milliseconds = clock_calendar_milliseconds();
    const int64_t per_second = decimal_powers[MILLISECOND_PLACES];
    const int64_t fraction = milliseconds % per_second * decimal_powers[SECOND_PLACES - MILLISECOND_PLACES];
    generators->now = (Moment){.local = {milliseconds / per_second, fraction}, .has_zone = true};
    /* The first six bytes of such a UUID are all random. */
    uuid_t seed;
    uuid_generate_random(seed);
    memcpy(generators->random_state, seed, sizeof generators->random_state);
    workspace->parts[PART_GENERATORS] = &generators->part;
    return generators;
}

static bool evaluate_now(Operand *result, const Call *call)
{
    *result = (Operand){.type = OPERAND_DATE_TIME, .moment = generators_of(call->workspace)->now};
    return true;
}

static bool evaluate_random(Operand *result, const Call *call)
{
    *result = operand_double(erand48(generators_of(call->workspace)->random_state));
    return true;
}

static bool evaluate_uuid(Operand *result, const Call *call)
{
    uuid_t uuid;
    char text[UUID_STR_LEN];
    uuid_generate_random(uuid);
    uuid_unparse_lower(uuid, text);
    result->type = (OperandType)call->function->variant;
    const char *start = result->type == OPERAND_IRI ? "urn:uuid:" : "";
    result->text = text_of(arena_printf(&call->workspace->scratch->arena, "%s%s", start, text));
    return true;
}

/* The labels hold a "_", which those of the data never do. A label for a name spells out the solution and the
 * name, so nothing has to be remembered. */
static bool evaluate_blank(Operand *result, const Call *call)
{
    Workspace *workspace = call->workspace;
    Arena *arena = &workspace->scratch->arena;
    result->type = OPERAND_BLANK;
    if (call->count == 0) {
        Generators *generators = generators_of(workspace);
        generators->blank_count++;
        result->text = text_of(arena_printf(arena, "new_%" PRIu64, generators->blank_count));
        return true;
    }
    const Operand *name = &call->arguments[0];
    if (name->type != OPERAND_STRING)
        return false;
    const Text start = text_of(arena_printf(arena, "new_%" PRIu64 "_", workspace->solution));
    const size_t length = start.length + BASE16_ENCODE_LENGTH(name->text.length);
    char *label = string_allocate(workspace, length);
    if (!label)
        return false;
    base16_encode_update(mempcpy(label, start.data, start.length), name->text.length,
                         (const uint8_t *)name->text.data);
    result->text = (Text){label, length};
    return true;
}

const Function generator_functions[] = {
    {"NOW", 0, 0, evaluate_now, 0, 0},
    {"RAND", 0, 0, evaluate_random, 0, TRAIT_VOLATILE},
    {"UUID", 0, 0, evaluate_uuid, OPERAND_IRI, TRAIT_VOLATILE},
    {"STRUUID", 0, 0, evaluate_uuid, OPERAND_STRING, TRAIT_VOLATILE},
    {"BNODE", 0, 1, evaluate_blank, 0, TRAIT_VOLATILE},
    {0},
};
