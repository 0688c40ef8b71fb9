/* The INTERLIS model reader tells the transfer reader what it needs through notes of the form "key=value" in
 * Description.encoding. This header lists the keys. */
#ifndef MODEL_INTERLIS_NOTES_H
#define MODEL_INTERLIS_NOTES_H

#include "model/model.h"

/* Unless a model declares XMLNS, its namespace is one of these followed by its name. INTERLIS 2.3 defines no
 * such namespace, so ours imitates that of 2.4. */
#define ILI_SPACE_23 "http://www.interlis.ch/xtf/2.3/"
#define ILI_SPACE_24 "http://www.interlis.ch/xtf/2.4/"

/* Of a class: "Model.Topic.Class", first its own and then that of each translation. */
#define NOTE_TAG "tag"
/* Of a property or key value, followed by the name of a translation: what it is called there. */
#define NOTE_ALIAS "alias "
/* Of a role of an association. */
#define NOTE_ROLE "role"
/* Of a domain whose constraints have gone to the classes that use it. */
#define NOTE_APPLIED "applied"
/* Of BLACKBOX XML. */
#define NOTE_XML "xml"
/* Of a geometry. For a generic domain it may be followed by " Generic=Concrete", or by a space and the name
 * of a model whose context leaves one choice. */
#define NOTE_CRS "crs"
/* Likewise: the minimum and maximum of each axis, with a space after each. */
#define NOTE_BOUNDS "bounds"
/* Of a geometry: the keyword of its type, or of its parts' type, such as "MULTIAREA". */
#define NOTE_GEOMETRY "geometry"
/* Of a structure that wraps geometries: their least number and, if there is one, their greatest. */
#define NOTE_PARTS "parts"
/* Of a geometry: the number of its axes. */
#define NOTE_AXES "axes"
/* Of a line or surface: the names after WITH, each followed by a space. */
#define NOTE_LINE_FORMS "forms"
/* Of a line or surface that is WITHOUT OVERLAPS: the tolerance, which may be empty. */
#define NOTE_OVERLAP "overlap"
/* Of an AREA: the full name of the topmost attribute that is one, which all its extensions share. */
#define NOTE_AREA "area"

void ili_add_note(Model *model, Description *description, const char *key, const char *value);
/* The value of the first note whose key is `key` followed by `more`; or NULL. */
const char *ili_note(const Description *description, const char *key, Text more);
/* Whether a translation has this name for it. `translation` is absent for any. */
bool ili_has_alias(const Description *description, Text translation, Text alias);

/* Adds the leading zeros that INTERLIS may leave out and XSD needs: "2020-1-5" becomes "2020-01-05". */
Text ili_padded_calendar(Arena *arena, Text text);

#endif
