/* Writes the SHACL constraints for literals: datatypes, facets, patterns and enumerations. */
#include "base/memory.h"
#include "export/shapes.h"

static void write_pattern(ShapeWriter *writer, const Term *shape, Buffer *pattern)
{
    sink_literal(writer->sink, shape, IRI(sh, "pattern"), buffer_text(pattern), NULL);
    buffer_free(pattern);
}

static void add_escaped(Buffer *pattern, Text text)
{
    for (size_t i = 0; i < text.length; i++) {
        if (strchr("\\|.?*+(){}[]^$", text.data[i]))
            buffer_add_char(pattern, '\\');
        buffer_add_char(pattern, text.data[i]);
    }
}

/* An XSD pattern matches the whole text, and treats ^ and $ as plain characters. So "a$b" becomes "^(a\$b)$".
 */
static void write_xsd_pattern(ShapeWriter *writer, const Term *shape, const char *source)
{
    Buffer pattern = {0};
    unsigned depth = 0;
    buffer_add_string(&pattern, "^(");
    for (const char *c = source; *c; c++) {
        if (*c == '\\' && c[1])
            buffer_add_char(&pattern, *c++);
        else if (*c == '[')
            depth++;
        else if (*c == ']' && depth)
            depth--;
        else if ((*c == '^' || *c == '$') && depth == 0)
            buffer_add_char(&pattern, '\\');
        buffer_add_char(&pattern, *c);
    }
    buffer_add_string(&pattern, ")$");
    write_pattern(writer, shape, &pattern);
}

void shape_namespace_pattern(ShapeWriter *writer, const Term *shape, Text namespace_iri, const char *rest)
{
    Buffer pattern = {0};
    buffer_add_char(&pattern, '^');
    add_escaped(&pattern, namespace_iri);
    buffer_add_string(&pattern, rest);
    write_pattern(writer, shape, &pattern);
}

/* Lists the texts as a pattern, because that matches a literal whatever its datatype is. */
static void write_texts(ShapeWriter *writer, const Term *shape, const Term *predicate, const Strings *texts)
{
    const Term inner = shape_nest(writer, shape, predicate);
    Buffer pattern = {0};
    buffer_add_string(&pattern, "^(");
    for (size_t i = 0; i < texts->count; i++) {
        if (i)
            buffer_add_char(&pattern, '|');
        add_escaped(&pattern, text_of(texts->items[i]));
    }
    buffer_add_string(&pattern, ")$");
    write_pattern(writer, &inner, &pattern);
}

void shape_selected_texts(ShapeWriter *writer, const Term *shape, const Selection *selection)
{
    if (selection->only_listed)
        write_texts(writer, shape, IRI(sh, "node"), &selection->listed);
    if (selection->removed.count)
        write_texts(writer, shape, IRI(sh, "not"), &selection->removed);
}

/* sh:in compares spellings, and a number has several. */
static void write_enumeration(ShapeWriter *writer, const Term *shape, const LiteralType *literal,
                              const Term *datatype)
{
    const bool numeric = literal->datatype->numeric;
    ListWriter list =
        list_begin(writer->sink, &writer->arena, shape, numeric ? IRI(sh, "or") : IRI(sh, "in"));
    for (size_t i = 0; i < literal->enumeration.count; i++) {
        const Term value = term_literal(text_of(literal->enumeration.items[i]), datatype);
        if (numeric) {
            const Term choice = shape_item(writer, &list);
            sink_triple(writer->sink, &choice, IRI(sh, "minInclusive"), &value);
            sink_triple(writer->sink, &choice, IRI(sh, "maxInclusive"), &value);
        } else {
            list_add(&list, &value);
        }
    }
    list_end(&list);
}

void shape_literal(ShapeWriter *writer, const Term *shape, const LiteralType *literal)
{
    static const Term predicates[FACET_PATTERN] = {
        [FACET_MIN_LENGTH] = IRI_INIT(sh, "minLength"),
        [FACET_MAX_LENGTH] = IRI_INIT(sh, "maxLength"),
        [FACET_MIN_INCLUSIVE] = IRI_INIT(sh, "minInclusive"),
        [FACET_MAX_INCLUSIVE] = IRI_INIT(sh, "maxInclusive"),
        [FACET_MIN_EXCLUSIVE] = IRI_INIT(sh, "minExclusive"),
        [FACET_MAX_EXCLUSIVE] = IRI_INIT(sh, "maxExclusive"),
    };
    const Term datatype = vocabulary_datatype(literal->datatype);
    sink_triple(writer->sink, shape, IRI(sh, "datatype"), &datatype);
    for (size_t i = 0; i < COUNT_OF(predicates); i++) {
        const bool length = i == FACET_MIN_LENGTH || i == FACET_MAX_LENGTH;
        if (literal->facets[i] && (length ? rule_has_length(literal->datatype) && !literal->is_list
                                          : rule_has_range(literal->datatype)))
            sink_literal(writer->sink, shape, &predicates[i], text_trim(text_of(literal->facets[i])),
                         length ? IRI(xsd, "integer") : &datatype);
    }
    if (literal->facets[FACET_PATTERN])
        write_xsd_pattern(writer, shape, literal->facets[FACET_PATTERN]);
    if (literal->enumeration.count)
        write_enumeration(writer, shape, literal, literal->datatype == datatype_string ? NULL : &datatype);
}
