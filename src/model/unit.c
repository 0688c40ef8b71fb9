/* Normalises the spelling of units, and maps them to the QUDT vocabulary. */
#include "model/unit.h"

#include "base/encoding.h"
#include "base/iri.h"
#include "base/memory.h"

/* The unit as UTF-8, without prefix and percent escapes. */
static Text readable(Buffer *buffer, Text unit)
{
    Buffer bytes = {0};
    unit = text_trim(unit);
    if (text_starts_with(unit, "urn:adv:uom:") || text_starts_with(unit, "#"))
        unit = text_after_last(unit, ":#");
    iri_add_unescaped(&bytes, unit);
    const Text unescaped = buffer_text(&bytes);
    if (encoding_utf8_length(unescaped) == unescaped.length)
        buffer_add_text(buffer, unescaped);
    else
        encoding_add_western(buffer, unescaped);
    buffer_free(&bytes);
    return buffer_text(buffer);
}

bool unit_same(Text a, Text b)
{
    if (text_equal(a, b))
        return true;
    Buffer first = {0};
    Buffer second = {0};
    const bool same = text_equal(readable(&first, a), readable(&second, b));
    buffer_free(&first);
    buffer_free(&second);
    return same;
}

const char *unit_qudt_name(Text unit)
{
    static const char *const units[][2] = {
        {"m", "M"},
        {"km", "KiloM"},
        {"dm", "DeciM"},
        {"cm", "CentiM"},
        {"mm", "MilliM"},
        {"µm", "MicroM"},
        {"m²", "M2"},
        {"m2", "M2"},
        {"mm²", "MilliM2"},
        {"ha", "HA"},
        {"m³", "M3"},
        {"m3", "M3"},
        {"cm³", "CentiM3"},
        {"l", "L"},
        {"rad", "RAD"},
        {"gon", "GON"},
        {"Gon", "GON"},
        {"°", "DEG"},
        {"deg", "DEG"},
        {"°C", "DEG_C"},
        {"%", "PERCENT"},
        {"Promille", "PERMILLE"},
        {"ms", "MilliSEC"},
        {"s", "SEC"},
        {"min", "MIN"},
        {"h", "HR"},
        {"d", "DAY"},
        {"Wochen", "WK"},
        {"Monate", "MO"},
        {"a", "YR"},
        {"Hz", "HZ"},
        {"MHz", "MegaHZ"},
        {"kg", "KiloGM"},
        {"t", "TONNE"},
        {"N", "N"},
        {"kN", "KiloN"},
        {"Nm", "N-M"},
        {"J", "J"},
        {"W", "W"},
        {"kW", "KiloW"},
        {"Pa", "PA"},
        {"hPa", "HectoPA"},
        {"kPa", "KiloPA"},
        {"MPa", "MegaPA"},
        {"lx", "LUX"},
        {"lux", "LUX"},
        {"km/h", "KiloM-PER-HR"},
        {"m/s", "M-PER-SEC"},
        {"m/s²", "M-PER-SEC2"},
        {"mm/h", "MilliM-PER-HR"},
        {"m³/s", "M3-PER-SEC"},
        {"N/m", "N-PER-M"},
        {"N/m²", "N-PER-M2"},
        {"N/m³", "N-PER-M3"},
        {"N/mm²", "N-PER-MilliM2"},
        {"kN/m", "KiloN-PER-M"},
        {"kN/m²", "KiloN-PER-M2"},
        {"g/m²", "GM-PER-M2"},
        {"g/cm³", "GM-PER-CentiM3"},
        {"kg/m²", "KiloGM-PER-M2"},
        {"kg/m³", "KiloGM-PER-M3"},
        {"J/cm²", "J-PER-CentiM2"},
        {"cd/m²", "CD-PER-M2"},
        {"1/km", "PER-KiloM"},
        {"cm²", "CentiM2"},
        {"km²", "KiloM2"},
        {"km2", "KiloM2"},
        {"kNm", "KiloN-M"},
        {"‰", "PERMILLE"},
        {"B", "BYTE"},
        {"EUR", "CCY_EUR"},
        /* OKSTRA's XSDs spell the units of their types Hektopascal, Prozent and Kubikzentimeter so, too. */
        {"hP", "HectoPA"},
        {"m%", "PERCENT"},
        {"mcm³", "CentiM3"},
        /* The OGC's names, and EPSG's codes. */
        {"metre", "M"},
        {"degree", "DEG"},
        {"radian", "RAD"},
        {"9001", "M"},
        {"9036", "KiloM"},
        {"9101", "RAD"},
        {"9102", "DEG"},
        {"9105", "GON"},
    };
    Buffer buffer = {0};
    const bool is_from_ogc = text_starts_with(unit, "urn:ogc:def:uom:") ||
                             text_starts_with(unit, "http://www.opengis.net/def/uom/");
    const Text name = readable(&buffer, is_from_ogc ? text_after_last(unit, ":/") : unit);
    const char *found = NULL;
    for (size_t i = 0; i < COUNT_OF(units) && !found; i++)
        if (text_is(name, units[i][0]))
            found = units[i][1];
    buffer_free(&buffer);
    return found;
}
