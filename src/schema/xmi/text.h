/* Reads the free text in Enterprise Architect's exports: notes, and OKSTRA's lists of key values. */
#ifndef SCHEMA_XMI_TEXT_H
#define SCHEMA_XMI_TEXT_H

#include "base/arena.h"

/* Notes are a subset of HTML. Returns them trimmed, without its tags and entities; NULL if nothing is left.
 * Takes NULL. */
const char *xmi_plain_text(Arena *arena, const char *notes);

/* 228 for "auml", and 0 for a name that HTML 4 does not have. */
unsigned xmi_entity_code_point(const char *name);

/* Takes the next row off a Werteliste, whose lines are like `'1', 'Hauptachse'`. False if it is not well
 * formed; `fields` then holds what could be read. */
bool xmi_take_row(Strings *fields, Arena *arena, Text *rest);

#endif
