/* This describes the columns of an SSSOM file, for its reader (sssom/read.c) and its writer
 * (align/sssom_write.c). */
#ifndef SSSOM_COLUMNS_H
#define SSSOM_COLUMNS_H

#include "sssom/sssom.h"

/* Raise it only for files that earlier releases would misread. */
#define REVIEW_FORMAT "1"

typedef enum CellKind {
    CELL_TEXT,
    CELL_IRI,
    CELL_NUMBER,
    CELL_MODIFIER,
    CELL_REVIEW
} CellKind;

typedef struct Column {
    const char *name;
    size_t offset; /* of the string in a Mapping; none for the modifier and the review */
    CellKind kind;
    bool required;
} Column;

enum {
    COLUMN_COUNT = 13
};

/* In the order in which they are written. */
extern const Column sssom_columns[COLUMN_COUNT];
extern const char *const review_names[REVIEW_REJECTED + 1];

static inline const char **mapping_cell(Mapping *row, const Column *column)
{
    return (const char **)((char *)row + column->offset);
}

/* A spreadsheet would run a text such as "=A1" as a formula, so the writer puts an apostrophe before it. A
 * text that already has apostrophes there gets one more, so that the reader can always take exactly one
 * off. */
static inline bool looks_like_formula(const char *text)
{
    text += strspn(text, "' ");
    return *text && strchr("=+-@", *text);
}

/* A YAML scalar on one line, without its quotes or its comment. */
const char *yaml_scalar(Arena *arena, Text text);
void yaml_add_quoted(Buffer *buffer, Text text);

#endif
