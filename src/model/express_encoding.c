#include "model/express_encoding.h"

#include "base/memory.h"

#include <strings.h>

const char *express_okstra_geometry(const char *entity)
{
    static const char *const geometries[][2] = {
        {"Punkt", "Point"}, {"Linie", "Curve"}, {"Flaechenelement", "Surface"}};
    for (size_t i = 0; i < COUNT_OF(geometries); i++)
        if (strcasecmp(entity, geometries[i][0]) == 0)
            return geometries[i][1];
    return NULL;
}

Version express_okstra_version(Text text)
{
    Version version = {{0}};
    size_t at = strlen("OKSTRA");
    if (text.length < at || strncasecmp(text.data, "OKSTRA", at) != 0)
        return version;
    while (at < text.length && !char_is_digit(text.data[at]))
        at++;
    size_t count = 0;
    for (; at < text.length && count < 4; at++) {
        if (char_is_digit(text.data[at]))
            version.digits[count++] = text.data[at];
        else if (count != 1)
            break;
    }
    return count == 4 ? version : (Version){{0}};
}
