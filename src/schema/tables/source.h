/* Reads each file of a schema source as a CSV table, and hands it to the reader of that kind of table. */
#ifndef SCHEMA_TABLES_SOURCE_H
#define SCHEMA_TABLES_SOURCE_H

#include "io/table.h"
#include "schema/format.h"

typedef void TableUse(Model *model, Context *context, const Table *table, const char *path);

static inline void table_source_read(Model *model, Context *context, const SchemaFiles *files,
                                     TableHeaderTest *is_header, TableUse *use)
{
    for (size_t i = 0; i < files->paths.count && !context_failed(context); i++) {
        Arena arena = {0};
        Table table;
        Input *input = input_open(context, files->paths.items[i]);
        if (input && table_read(&table, &arena, context, input, is_header))
            use(model, context, &table, files->paths.items[i]);
        input_close(input);
        arena_free(&arena);
    }
}

#endif
