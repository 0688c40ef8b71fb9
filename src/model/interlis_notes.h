/* What the model reader tells the transfer reader: notes "key=value" in Description.encoding. */
#ifndef MODEL_INTERLIS_NOTES_H
#define MODEL_INTERLIS_NOTES_H

#include "model/model.h"

/* A model's namespace is one of these and its name, unless it says XMLNS. 2.3 has none, so ours
 * imitates 2.4's.
 */
#define ILI_SPACE_23 "http://www.interlis.ch/xtf/2.3/"
#define ILI_SPACE_24 "http://www.interlis.ch/xtf/2.4/"

/* Of a class: "Model.Topic.Class", first its own and then that of each translation. */
#define NOTE_TAG "tag"
/* Of a property or key value, followed by the name of a translation: what it is called there. */
#define NOTE_ALIAS "alias "
/* Of a reference whose target may be in another transfer. */
#define NOTE_EXTERNAL "external"
/* Of a role of an association. */
#define NOTE_ROLE "role"
/* Of BLACKBOX XML. */
#define NOTE_XML "xml"
/* Of a geometry. For a generic domain it may be followed by " Generic=Concrete", or by a space and the name
 * of a model whose context leaves one choice. */
#define NOTE_CRS "crs"
/* Likewise: the minimum and maximum of each axis, with a space after each. */
#define NOTE_BOUNDS "bounds"

void ili_add_note(Model *model, Description *description, const char *key, const char *value);
/* The value of the first note whose key is `key` followed by `more`; or NULL. */
const char *ili_note(const Description *description, const char *key, Text more);
/* Whether a translation has this name for it. `translation` is absent for any. */
bool ili_has_alias(const Description *description, Text translation, Text alias);

/* A date or time with its leading zeros, which INTERLIS may leave out and XSD needs. */
Text ili_padded_calendar(Arena *arena, Text text);

#endif
