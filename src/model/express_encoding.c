/* Recognises OKSTRA's geometry entities and version numbers in EXPRESS schemas and CTE files. */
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
    /* Four digits, with anything between the first and the second: "1.014" and "1_014" give 1014. */
    size_t count = 0;
    for (; at < text.length && count < VERSION_DIGITS; at++) {
        if (char_is_digit(text.data[at]))
            version.digits[count++] = text.data[at];
        else if (count != 1)
            break;
    }
    return count == VERSION_DIGITS ? version : (Version){{0}};
}
