/* Keeps the figures that are likely to be needed again, by ids above 0, within a bounded amount of memory. */
#ifndef GEOMETRY_FIGURE_CACHE_H
#define GEOMETRY_FIGURE_CACHE_H

#include "geometry/figure.h"

typedef struct FigureCache FigureCache;

FigureCache *figure_cache_new(void);
void figure_cache_free(FigureCache *cache);

/* False if the id is not there. The figure is valid until the next one is added, unless it is retained. */
bool figure_cache_find(Figure **figure, FigureCache *cache, uint32_t id);
/* For an id that is not there. Retains the figure, which may be NULL to note that the id has none. */
void figure_cache_add(FigureCache *cache, uint32_t id, Figure *figure);

#endif
