/* Writes a shape for each of the model's constraints, and says which it cannot write and what a validator
 * needs for the others. */
#include "base/memory.h"
#include "export/constraint_queries.h"
#include "export/shapes.h"

/* What a query may need beyond SHACL Core, and the text in it that shows so. */
static const struct {
    const char *mark;
    const char *name;
} needs[] = {
    {"", "SHACL-SPARQL"},
    {"<http://www.opengis.net/def/function/geosparql/", "GeoSPARQL's functions"},
    {"<http://www.w3.org/2005/xpath-functions/math#", "XPath's math functions"},
};

typedef struct ConstraintShapes {
    ShapeWriter *writer;
    size_t needing[COUNT_OF(needs)]; /* how many constraints */
} ConstraintShapes;

/* sh:targetClass finds the objects of a subclass only where the data has the ontology. */
static void target_descendants(ShapeWriter *writer, const Term *shape, const Class *type, Map *seen)
{
    if (!map_add(seen, KEY_OF(type)))
        return;
    sink_triple(writer->sink, shape, IRI(sh, "targetClass"), vocabulary_class(&writer->vocabulary, type));
    for (size_t i = 0; i < type->children.count; i++)
        target_descendants(writer, shape, type->children.items[i], seen);
}

static void write_targets(ShapeWriter *writer, const Term *shape, const ConstraintQuery *query)
{
    Map seen = {0};
    if (query->focus == FOCUS_CLASS)
        sink_triple(writer->sink, shape, IRI(sh, "targetNode"),
                    vocabulary_class(&writer->vocabulary, query->owner));
    else
        target_descendants(writer, shape, query->owner, &seen);
    map_free(&seen);
}

static void write_constraint(ConstraintShapes *shapes, const ConstraintQuery *query, size_t number)
{
    ShapeWriter *writer = shapes->writer;
    const Term shape =
        shape_name(writer, query->owner, arena_printf(&writer->arena, "constraint%zu", number));
    sink_triple(writer->sink, &shape, IRI(rdf, "type"), IRI(sh, "NodeShape"));
    write_targets(writer, &shape, query);
    if (query->constraint->is_advice)
        sink_triple(writer->sink, &shape, IRI(sh, "severity"), IRI(sh, "Warning"));
    if (shape_can_say(writer, query->constraint)) {
        sink_label(writer->sink, &shape, IRI(sh, "message"), query->message, "en");
        shape_condition(writer, &shape, query->constraint);
        return;
    }
    const Term sparql = shape_nest(writer, &shape, IRI(sh, "sparql"));
    sink_label(writer->sink, &sparql, IRI(sh, "message"), query->message, "en");
    sink_label(writer->sink, &sparql, IRI(sh, "select"), query->select, NULL);
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (strstr(query->select, needs[i].mark))
            shapes->needing[i]++;
}

/* NULL if the constraint can be written. */
static const char *obstacle_to(ShapeWriter *writer, const ConstraintQuery *query)
{
    if (!query->select)
        return query->reason;
    if (writer->options->shacl == O2R_SHACL_CORE && !shape_can_say(writer, query->constraint))
        return "SHACL Core cannot say it";
    return NULL;
}

/* What is left out gets a note and no warning, so that --strict does not refuse a sound model. */
static void write_own_constraints(ConstraintShapes *shapes, ConstraintQueries queries, const Class *type,
                                  size_t *text_count)
{
    size_t number = 0;
    for (size_t i = 0; i < queries.count; i++) {
        const ConstraintQuery *query = queries.items[i];
        if (query->owner != type)
            continue;
        number++;
        const char *obstacle = obstacle_to(shapes->writer, query);
        if (!obstacle)
            write_constraint(shapes, query, number);
        else if (query->kind == CONSTRAINT_TEXT)
            (*text_count)++;
        else
            report(shapes->writer->sink->context, O2R_NOTE, NOWHERE, "the shapes lack the constraint %s: %s",
                   constraint_title(&shapes->writer->arena, query), obstacle);
    }
}

void shape_write_constraints(ShapeWriter *writer)
{
    Context *context = writer->sink->context;
    ConstraintTranslator translator = {.vocabulary = &writer->vocabulary};
    ConstraintShapes shapes = {.writer = writer};
    size_t text_count = 0;
    for (size_t i = 0; i < writer->model->classes.count && !context_failed(context); i++) {
        const Class *type = writer->model->classes.items[i];
        arena_reset(&writer->arena);
        write_own_constraints(&shapes, constraint_queries(&translator, type), type, &text_count);
    }
    constraint_translator_free(&translator);
    if (text_count)
        report(context, O2R_NOTE, NOWHERE,
               "the shapes lack the constraints that the model has only as text: %zu", text_count);
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (shapes.needing[i])
            report(context, O2R_NOTE, NOWHERE, "a validator needs %s for %zu of the constraints",
                   needs[i].name, shapes.needing[i]);
}
