/* The labels that the name of a class or property gets: its words, and for OKSTRA an English translation. */
#ifndef MODEL_TERM_LABELS_H
#define MODEL_TERM_LABELS_H

#include "base/map.h"

/* "Abschnitt_oder_Ast" gives "Abschnitt oder Ast". NULL gives NULL. */
const char *name_as_words(Arena *arena, const char *name);
/* The label for a key value's text. NULL gives NULL. */
const char *key_text_as_label(Arena *arena, const char *text);

/* The model-labelled table in mappings/labels/. A zeroed one is ready, and is filled when it is first asked.
 */
typedef struct EnglishLabels {
    Map by_name;
    Arena arena;
} EnglishLabels;

/* NULL if the table lacks that OKSTRA name. */
const char *english_label(EnglishLabels *labels, const char *name);
void english_labels_free(EnglishLabels *labels);

#endif
