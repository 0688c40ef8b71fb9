/* Chooses the CRS in which the alignments of a file are drawn. */
#include "geometry/alignment.h"

#include <math.h>

/* The feet of different countries and times differ by less than this share. */
#define SAME_UNIT_SHARE 1e-4

AlignmentCrs alignment_choose_crs(Context *context, Place place, CrsRegistry *registry, const Crs *named,
                                  const Crs *source_crs)
{
    const bool falls_back = source_crs && (!named || (!named->iri && !named->local));
    const Crs *given = falls_back ? source_crs : named;
    const Crs *map = given ? crs_in_order(registry, given, false) : NULL;
    if (map && map->geographic)
        report_warning(context, place,
                       "%s counts in degrees and is no map, so the alignments' metres do not fit it",
                       map->name);
    /* An unknown name is kept in the output, where the same CRS then stands in for it. */
    const bool keeps_name = named && falls_back && map == source_crs;
    return (AlignmentCrs){.map = map, .written = keeps_name ? named : map};
}

double alignment_crs_metres(const Crs *map)
{
    return map && !map->geographic ? map->metres : 1;
}

/* Programs write "foot" for whichever foot the CRS has. Converting between the two would move the whole map
 * by several feet. */
double alignment_unit_ratio(double unit, double other)
{
    const double ratio = unit / other;
    return fabs(ratio - 1) < SAME_UNIT_SHARE ? 1 : ratio;
}
