#include "model/network_names.h"

#include "base/number.h"

#include <inttypes.h>

const char *network_junction_name(Arena *arena, Text district, Text number)
{
    uint32_t first = 0, second = 0;
    if (!number_parse_unsigned(&first, district) || !number_parse_unsigned(&second, number) || first == 0 ||
        first > 9999 || second > 999)
        return NULL;
    return arena_printf(arena, "%04" PRIu32 "%03" PRIu32, first, second);
}

const char *network_point_name(Arena *arena, const char *junction_name, Text suffix)
{
    return junction_name && suffix.length == 1 ? arena_printf(arena, "%s%c", junction_name, suffix.data[0])
                                               : NULL;
}
