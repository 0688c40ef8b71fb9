/* A first look at a page that a service has just sent, before any of its objects is handed on. */
#ifndef READERS_GML_PAGE_SURVEY_H
#define READERS_GML_PAGE_SURVEY_H

#include "io/input.h"
#include "object/id_index.h"

/* A number that the page does not state is NAN. The strings may be NULL. */
typedef struct PageSurvey {
    bool has_collection; /* as its root, or within that, as in NAS */
    uint64_t members;    /* without the additional objects */
    double matched;
    double returned;
    const char *next;          /* the link, as it is written */
    uint64_t first_hash;       /* of the first member's id and content */
    uint64_t hash;             /* the same of all members */
    const char *repeated_id;   /* of a member that an earlier page has too */
    const char *service_error; /* the words of an exception report or a truncatedResponse */
    const char *fault;         /* why it is not well-formed */
    uint64_t line;             /* of the error or the fault */
} PageSurvey;

/* Where a survey notes the objects of a page. */
typedef struct PageRegister {
    uint64_t number;    /* of the page */
    IdIndex *sightings; /* the members of this answer's pages; see gml_sightings_init */
    IdIndex *ids;       /* as in FetchedObjects */
} PageRegister;

/* Sets up an index of the objects that pages have shown. Free it with id_index_free. */
void gml_sightings_init(IdIndex *sightings, Context *context);
/* Reads the input to its end, and reports nothing of what is wrong with it. `objects` is NULL for a page that
 * will not be kept. The strings live in the arena. */
PageSurvey gml_survey_page(Arena *arena, Context *context, Input *input, const PageRegister *objects);

#endif
