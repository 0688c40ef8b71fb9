/* Adds labels in further languages to the model, from a table with a column of terms and a column for each
 * language. */
#include "schema/tables/source.h"

#include <strings.h>

/* Between a property and its class, as in "Name___Strasse". */
#define SEPARATOR "___"

enum {
    LOWER_CASE_BIT = 0x20
};

typedef struct Translation {
    Model *model;
    const Table *table;
    const TableRow *row;
    size_t term_column;
    size_t uses; /* how many terms of the model the row has labelled */
} Translation;

static size_t find_term_column(const TableRow *header)
{
    static const char *const names[] = {"term", "iri", "name", "Begriff", "de", NULL};
    size_t column = NO_COLUMN;
    for (size_t i = 0; names[i] && column == NO_COLUMN; i++)
        column = table_column(header, names[i]);
    return column;
}

/* Two letters and perhaps subtags, as in "en" or "de-CH". A column "id" is hardly ever Indonesian. */
static bool is_language(const char *name)
{
    if (!char_is_letter(name[0]) || !char_is_letter(name[1]) || (name[2] && name[2] != '-') ||
        strcasecmp(name, "id") == 0 || strcasecmp(name, "nr") == 0)
        return false;
    for (const char *c = name + 2; *c; c++) {
        const bool starts_subtag = *c == '-' && c[1] && c[1] != '-';
        if (!char_is_letter(*c) && !char_is_digit(*c) && !starts_subtag)
            return false;
    }
    return true;
}

static bool is_header(const TableRow *row)
{
    const size_t term_column = find_term_column(row);
    for (size_t i = 0; i < row->cells.count && term_column != NO_COLUMN; i++)
        if (i != term_column && is_language(row->cells.items[i]))
            return true;
    return false;
}

static bool recognises(const Sniff *sniff)
{
    return !sniff->xml.name && table_recognises(sniff->head, is_header);
}

/* Queries ask for "en", and many engines do not find "EN" then. */
static const char *language_tag(Arena *arena, const char *heading)
{
    return arena_printf(arena, "%c%c%s", heading[0] | LOWER_CASE_BIT, heading[1] | LOWER_CASE_BIT,
                        heading + 2);
}

static void add_labels(Translation *translation, Description *description)
{
    const Strings *columns = &translation->table->header.cells;
    for (size_t i = 0; i < columns->count; i++) {
        const char *label = table_cell(translation->row, i);
        if (label && i != translation->term_column && is_language(columns->items[i]))
            model_add_label(translation->model, description, label,
                            language_tag(&translation->model->arena, columns->items[i]));
    }
    translation->uses++;
}

/* Labels the properties of that name in `scope` and its ancestors, because the IRI comes from the ancestor
 * that declares the property. A NULL scope means all classes. */
static void label_properties(Translation *translation, const Class *scope, const char *name)
{
    const Classes *classes = &translation->model->classes;
    for (size_t i = 0; i < classes->count; i++) {
        Property *property = properties_find(&classes->items[i]->properties, NULL, name);
        if (property && (!scope || class_is_a(scope, property->owner)))
            add_labels(translation, &property->description);
    }
}

static void label_in_space(Translation *translation, const char *space, Text term)
{
    Model *model = translation->model;
    Class *type = model_find_class(model, space, term);
    if (type)
        add_labels(translation, &type->description);
    const size_t separator = text_find(term, SEPARATOR);
    const Class *scope = separator < term.length
                             ? model_find_class(model, space, text_from(term, separator + strlen(SEPARATOR)))
                             : NULL;
    if (scope)
        label_properties(translation, scope, arena_text(&model->arena, (Text){term.data, separator}).data);
    /* Both a table's name and a code may hold dots. */
    for (size_t dot = 0; dot < term.length; dot++) {
        const Class *table =
            term.data[dot] == '.' ? model_find_class(model, space, (Text){term.data, dot}) : NULL;
        KeyValue *value = table ? model_find_key_value(model, table, text_from(term, dot + 1)) : NULL;
        if (value)
            add_labels(translation, &value->description);
    }
}

/* A term may have its namespace or a prefix in front. */
static Text local_name(Text term)
{
    const size_t colon = text_find(term, ":");
    if (colon == term.length || text_find(term, ".") < colon)
        return term;
    return text_contains(term, "://") ? text_after_last(term, text_contains(term, "#") ? "#" : "/")
                                      : text_from(term, colon + 1);
}

static void translate_row(Translation *translation, const char *cell)
{
    const Model *model = translation->model;
    const Text term = local_name(text_of(cell));
    for (size_t i = 0; i < model->spaces.count; i++)
        label_in_space(translation, model->spaces.items[i]->uri, term);
    if (!text_contains(term, SEPARATOR))
        label_properties(translation, NULL, term.data);
}

/* Takes either the rows that name a property with its class, or all others. */
static void translate_rows(Model *model, Context *context, const Table *table, const char *path, bool scoped)
{
    const size_t term_column = find_term_column(&table->header);
    for (size_t i = 0; i < table->rows.count; i++) {
        Translation translation = {model, table, &table->rows.items[i], term_column, 0};
        const char *term = table_cell(translation.row, term_column);
        if (text_contains(text_of(term ? term : ""), SEPARATOR) != scoped)
            continue;
        if (term)
            translate_row(&translation, term);
        if (translation.uses == 0)
            report_warning(context, (Place){path, translation.row->line},
                           "the schema has no term \"%s\"; its translation is left out", term ? term : "");
    }
}

static void read_table(Model *model, Context *context, const Table *table, const char *path)
{
    if (model->classes.count == 0)
        report_error(context, O2R_BAD_INPUT, (Place){path, 0},
                     "these translations need the schema whose terms they translate");
    /* The first label in a language wins, so "Name___Strasse" must be read before "Name". */
    translate_rows(model, context, table, path, true);
    translate_rows(model, context, table, path, false);
}

static void read_files(Model *model, Context *context, const SchemaFiles *files)
{
    table_source_read(model, context, files, is_header, read_table);
}

const SchemaFormat schema_format_translations = {"translations", RANK_TRANSLATIONS, NULL, recognises,
                                                 read_files};
