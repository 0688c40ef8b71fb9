/* This file puts stated links into the paths that a store follows itself: those with "*", "+", "?" or "!". */
#include "query/portable/expander.h"

static const PropertyPath *link_to(Expander *expander, const char *iri)
{
    PropertyPath *link = ARENA_NEW(expander->arena, PropertyPath);
    *link = (PropertyPath){PATH_LINK, .iri = iri_node(expander, iri).constant};
    return link;
}

static const PropertyPath *path_around(Expander *expander, PathKind kind, const PropertyPath *part)
{
    PropertyPath *path = ARENA_NEW(expander->arena, PropertyPath);
    path->kind = kind;
    ARRAY_PUSH(expander->arena, path->parts, part);
    return path;
}

/* Adds the stated links that a link stands for, or their inverses. */
static void add_stated_links(PropertyPath *path, Expander *expander, const PropertyPath *link,
                             bool is_inverse)
{
    const Text iri = link->iri->text;
    const bool is_negated = path->kind == PATH_NEGATED;
    const PropertyReadings readings =
        iri_is_portable(iri) ? held_readings(expander->held, iri) : (PropertyReadings){0};
    Strings stated = {0};
    for (size_t i = 0; i < readings.count; i++) {
        const PropertyReading *reading = readings.items[i];
        const bool is_other_property = iri_is_key_link(iri) && !reading->term.is_portable;
        if (is_negated && (reading->is_second || reading->subject_class || is_other_property))
            continue;
        if (!is_negated && !reading_is_plain(expander, reading))
            expander_refuse(
                expander,
                arena_printf(expander->arena, "%s under *, + or ?", write_term(&expander->writer, link->iri)),
                "its values need converting, so ask for it in a triple of its own");
        strings_add_once(&stated, expander->arena, reading->iri);
    }
    if (stated.count == 0)
        strings_add_once(&stated, expander->arena, iri.data);
    for (size_t i = 0; i < stated.count; i++) {
        const PropertyPath *part = link_to(expander, stated.items[i]);
        ARRAY_PUSH(expander->arena, path->parts,
                   is_inverse ? path_around(expander, PATH_INVERSE, part) : part);
    }
}

const PropertyPath *stated_path(Expander *expander, const PropertyPath *path)
{
    PropertyPath *stated = ARENA_NEW(expander->arena, PropertyPath);
    stated->kind = path->kind == PATH_LINK ? PATH_ALTERNATIVE : path->kind;
    if (path->kind == PATH_LINK) {
        add_stated_links(stated, expander, path, false);
        return stated->parts.count == 1 ? stated->parts.items[0] : stated;
    }
    for (size_t i = 0; i < path->parts.count; i++) {
        const PropertyPath *part = path->parts.items[i];
        if (path->kind != PATH_NEGATED)
            ARRAY_PUSH(expander->arena, stated->parts, stated_path(expander, part));
        else if (part->kind == PATH_INVERSE)
            add_stated_links(stated, expander, part->parts.items[0], true);
        else
            add_stated_links(stated, expander, part, false);
    }
    return stated;
}
