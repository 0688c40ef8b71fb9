/* Reads Fachbedeutungslisten, the tables in which each German state says what the codes in
 * `fachliche_Bedeutung` mean. */
#include "model/meanings.h"
#include "io/path.h"
#include "schema/tables/source.h"

static bool is_header(const TableRow *row)
{
    return table_column(row, "Fachbedeutung") != NO_COLUMN && table_column(row, "Bezeichnung") != NO_COLUMN;
}

static bool recognises(const Sniff *sniff)
{
    return table_recognises(sniff->head, is_header);
}

static void read_list(Model *model, Context *context, const Table *table, const char *path)
{
    const size_t code_column = table_column(&table->header, "Fachbedeutung");
    const size_t name_column = table_column(&table->header, "Bezeichnung");
    const size_t symbol_column = table_column(&table->header, "Symbolart");
    MeaningList *list = model_meaning_list(model, path_stem(text_of(path)));
    for (size_t i = 0; i < table->rows.count; i++) {
        const TableRow *row = &table->rows.items[i];
        const char *code = table_cell(row, code_column);
        if (code)
            meaning_list_add(model, list, code, table_cell(row, name_column), table_cell(row, symbol_column));
        else
            report_warning(context, (Place){path, row->line},
                           "the row has no Fachbedeutung, and is left out");
    }
}

static void read_files(Model *model, Context *context, const SchemaFiles *files)
{
    table_source_read(model, context, files, is_header, read_list);
}

const SchemaFormat schema_format_meanings = {"Fachbedeutungsliste", RANK_CODE_LISTS, NULL, recognises,
                                             read_files};
