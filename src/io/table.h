/* Tables as spreadsheets save them: CSV with ";" or ",", or TSV; quoted cells; any line ends; the encodings
 * of io/text_input.h. The header is the first row that the caller takes for one, and the separator is the
 * one with which it does, so title rows above it do no harm. */
#ifndef IO_TABLE_H
#define IO_TABLE_H

#include "io/input.h"

#define NO_COLUMN SIZE_MAX

typedef struct TableRow {
    Strings cells; /* without the white space around them */
    uint64_t line; /* where the row starts */
} TableRow;

typedef struct Table {
    TableRow header;
    ARRAY(TableRow) rows; /* below the header; rows without any text are left out */
} Table;

typedef bool TableHeaderTest(const TableRow *row);

/* Whether the start of a file, such as a Sniff's head, has such a header in its first 20 rows. */
bool table_recognises(Text head, TableHeaderTest *is_header);
/* Reads the whole table into the arena. With a NULL test the header is the first row that has text in two
 * cells. Reports and returns false if there is no header, or a quote is not closed. */
bool table_read(Table *table, Arena *arena, Context *context, Input *input, TableHeaderTest *is_header);

/* The first cell with that text, ignoring the case of ASCII letters, or NO_COLUMN. */
size_t table_column(const TableRow *header, const char *name);
/* NULL for a cell that is empty or that the row lacks, and for NO_COLUMN. */
const char *table_cell(const TableRow *row, size_t column);

#endif
