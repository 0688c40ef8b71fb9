/* Pairs the ends of OKSTRA's relations where no source does. OKSTRA gives nearly every relation two ends, so
 * one from A to B and one back are the same relation. Other models have many one-way relations, and are left
 * alone. */
#include "base/memory.h"
#include "model/presume.h"

#include <strings.h>

enum {
    /* Words are compared by so many letters, which makes "beginnt" and "Beginn" the same. */
    STEM_LENGTH = 4,
    /* More relations than that between two classes are not compared with each other. */
    MAX_ENDS = 16
};

typedef struct Ends {
    Property *items[MAX_ENDS];
    size_t count;
} Ends;

/* A source that names some inverse ends, or is a UML model, has left out the others on purpose. */
static bool leaves_inverses_open(const Class *type)
{
    for (size_t i = 0; i < type->properties.count; i++)
        if (type->properties.items[i]->inverse_name)
            return false;
    return type->space->okstra && !type->knows_hierarchy;
}

static bool is_end(const Property *property)
{
    return property->kind == PROPERTY_RELATION && property->target && property->declaration == property;
}

static Ends ends_between(const Class *owner, const Class *target)
{
    Ends ends = {0};
    for (size_t i = 0; i < owner->properties.count; i++) {
        Property *property = owner->properties.items[i];
        if (!is_end(property) || property->target != target)
            continue;
        if (ends.count == MAX_ENDS)
            return (Ends){0};
        ends.items[ends.count++] = property;
    }
    return ends;
}

/* What follows the next underscore, or NULL. */
static const char *next_word(const char *word)
{
    const char *underscore = strchr(word, '_');
    return underscore ? underscore + 1 : NULL;
}

static bool has_stem(const char *name, const char *stem)
{
    for (const char *word = name; word; word = next_word(word))
        if (strncasecmp(word, stem, STEM_LENGTH) == 0)
            return true;
    return false;
}

/* Short words, the names of the two classes and the words in this list say nothing of an end's role. */
static bool names_role(const Property *end, const char *word)
{
    static const char links[] = "durch_enthaelt_fuer_gehoert_liegt_nach_ueber_unter";
    return strcspn(word, "_") >= STEM_LENGTH && !has_stem(links, word) && !has_stem(end->owner->name, word) &&
           !has_stem(end->target->name, word);
}

static Property *only_with_stem(const Ends *ends, const char *stem)
{
    Property *found = NULL;
    for (size_t i = 0; i < ends->count; i++) {
        if (!has_stem(ends->items[i]->name, stem))
            continue;
        if (found)
            return NULL;
        found = ends->items[i];
    }
    return found;
}

/* The end that shares a word with this one which no other end has: beginnt_bei_NP and Beginn_von_Abschnitt.
 */
static Property *partner_by_role(const Property *end, const Ends *forward, const Ends *back)
{
    for (const char *word = end->name; word; word = next_word(word))
        if (names_role(end, word) && only_with_stem(forward, word) && only_with_stem(back, word))
            return only_with_stem(back, word);
    return NULL;
}

/* Whether replacing `word` with `opposite` turns the one name into the other. */
static bool differ_by(const char *name, const char *other, const char *word, const char *opposite)
{
    const char *place = strstr(name, word);
    if (!place)
        return false;
    const size_t start = (size_t)(place - name);
    return strncmp(name, other, start) == 0 && text_starts_with(text_of(other + start), opposite) &&
           string_is(place + strlen(word), other + start + strlen(opposite));
}

/* Two relations within one class may each be symmetric, so only opposite names make them a pair. */
static Property *partner_by_opposite(const Property *end, const Ends *ends)
{
    static const char *const opposites[][2] = {{"Vorgaenger", "Nachfolger"}, {"ueber", "unter"}};
    for (size_t i = 0; i < ends->count; i++)
        for (size_t j = 0; j < COUNT_OF(opposites); j++)
            if (differ_by(end->name, ends->items[i]->name, opposites[j][0], opposites[j][1]) ||
                differ_by(ends->items[i]->name, end->name, opposites[j][0], opposites[j][1]))
                return ends->items[i];
    return NULL;
}

static Property *partner_of(const Property *end)
{
    const Ends forward = ends_between(end->owner, end->target);
    if (end->owner == end->target)
        return partner_by_opposite(end, &forward);
    const Ends back = ends_between(end->target, end->owner);
    if (forward.count == 1 && back.count == 1)
        return back.items[0];
    return partner_by_role(end, &forward, &back);
}

void model_presume_inverses(Model *model)
{
    for (size_t i = 0; i < model->classes.count; i++) {
        const Class *type = model->classes.items[i];
        if (!leaves_inverses_open(type))
            continue;
        for (size_t j = 0; j < type->properties.count; j++) {
            Property *end = type->properties.items[j];
            Property *partner = is_end(end) && leaves_inverses_open(end->target) ? partner_of(end) : NULL;
            if (partner && partner_of(partner) == end)
                end->inverse = partner;
        }
    }
}
