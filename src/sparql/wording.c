/* Writes terms, paths and expressions as a user would. */
#include "sparql/wording.h"

#include "base/number.h"

enum {
    LONGEST_LITERAL = 40,
    LONGEST_LIST = 6
};

void word_variable(Buffer *out, Execution *execution, Variable variable)
{
    const VariableInfo *info = &execution->variables.items[variable];
    buffer_printf(out, "%s%s", info->is_hidden ? "" : "?", info->name);
}

void word_variables(Buffer *out, Execution *execution, Variables variables)
{
    for (size_t i = 0; i < variables.count; i++) {
        buffer_add_char(out, ' ');
        word_variable(out, execution, variables.items[i]);
    }
}

void word_iri(Buffer *out, Execution *execution, Text iri)
{
    const QuerySettings *settings = execution->settings;
    const Text shown =
        settings->shorten ? text_of(settings->shorten(settings->shorten_user, &execution->arena, iri)) : iri;
    const bool is_whole = text_equal(shown, iri);
    buffer_add_string(out, is_whole ? "<" : "");
    buffer_add_text(out, shown);
    buffer_add_string(out, is_whole ? ">" : "");
}

static void word_literal(Buffer *out, Execution *execution, const Term *literal)
{
    const OperandType type = operand_type_of(literal);
    Text text = literal->text;
    if (type == OPERAND_BOOLEAN ||
        ((type == OPERAND_INTEGER || type == OPERAND_DECIMAL) && number_length(text))) {
        term_add_escaped(out, text);
        return;
    }
    text = text_cut(text, LONGEST_LITERAL);
    buffer_add_char(out, '"');
    term_add_escaped(out, text);
    buffer_add_string(out, text.length < literal->text.length ? "...\"" : "\"");
    if (literal->language) {
        buffer_printf(out, "@%s", literal->language);
    } else if (literal->datatype) {
        buffer_add_string(out, "^^");
        word_iri(out, execution, literal->datatype->text);
    }
}

static void word_term(Buffer *out, Execution *execution, const Term *term)
{
    if (term->kind == TERM_IRI)
        word_iri(out, execution, term->text);
    else if (term->kind == TERM_LITERAL)
        word_literal(out, execution, term);
    else
        term_add_ntriples(out, term);
}

void word_slot(Buffer *out, Execution *execution, Slot slot)
{
    if (slot.variable != NO_VARIABLE) {
        word_variable(out, execution, slot.variable);
        return;
    }
    const Term term = execution_term(execution, slot.constant);
    word_term(out, execution, &term);
}

PathMarks path_marks(PathKind kind)
{
    static const PathMarks marks[] = {
        [PATH_LINK] = {"", "", ""},         [PATH_INVERSE] = {"^", "", ""},
        [PATH_SEQUENCE] = {"(", "/", ")"},  [PATH_ALTERNATIVE] = {"(", "|", ")"},
        [PATH_ZERO_OR_ONE] = {"", "", "?"}, [PATH_ZERO_OR_MORE] = {"", "", "*"},
        [PATH_ONE_OR_MORE] = {"", "", "+"}, [PATH_NEGATED] = {"!(", "|", ")"}};
    return marks[kind];
}

void word_path(Buffer *out, Execution *execution, const PropertyPath *path)
{
    const PathMarks marks = path_marks(path->kind);
    if (path->kind == PATH_LINK) {
        word_iri(out, execution, path->iri->text);
        return;
    }
    buffer_add_string(out, marks.before);
    for (size_t i = 0; i < path->parts.count; i++) {
        buffer_add_string(out, i ? marks.between : "");
        word_path(out, execution, path->parts.items[i]);
    }
    buffer_add_string(out, marks.after);
}

/* The arguments from `first` on, in brackets. */
static void word_arguments(Buffer *out, Execution *execution, const Expression *expression, size_t first,
                           const char *separator)
{
    buffer_add_char(out, '(');
    for (size_t i = first; i < expression->arguments.count; i++) {
        buffer_add_string(out, i > first ? separator : "");
        if (i - first == LONGEST_LIST) {
            buffer_add_string(out, "...");
            break;
        }
        word_expression(out, execution, expression->arguments.items[i]);
    }
    buffer_add_char(out, ')');
}

static void word_call(Buffer *out, Execution *execution, const Expression *call)
{
    const Text name = text_of(call->function->name);
    const bool is_sign = text_starts_with(name, "unary");
    if (char_is_letter(name.data[0]) && !is_sign) {
        if (text_contains(name, ":"))
            word_iri(out, execution, name);
        else
            buffer_add_text(out, name);
        word_arguments(out, execution, call, 0, ", ");
    } else if (call->arguments.count == 1) {
        buffer_add_text(out, is_sign ? text_from(name, strlen("unary")) : name);
        word_expression(out, execution, call->arguments.items[0]);
    } else {
        word_arguments(out, execution, call, 0, arena_printf(&execution->arena, " %s ", name.data));
    }
}

void word_expression(Buffer *out, Execution *execution, const Expression *expression)
{
    switch (expression->kind) {
    case EXPRESSION_CONSTANT:
        word_term(out, execution, expression->constant);
        break;
    case EXPRESSION_VARIABLE:
        word_variable(out, execution, expression->variable);
        break;
    case EXPRESSION_CALL:
        word_call(out, execution, expression);
        break;
    case EXPRESSION_AND:
    case EXPRESSION_OR:
        word_arguments(out, execution, expression, 0, expression->kind == EXPRESSION_AND ? " && " : " || ");
        break;
    case EXPRESSION_IF:
    case EXPRESSION_COALESCE:
        buffer_add_string(out, expression->kind == EXPRESSION_IF ? "IF" : "COALESCE");
        word_arguments(out, execution, expression, 0, ", ");
        break;
    case EXPRESSION_BOUND:
        buffer_add_string(out, "BOUND(");
        word_variable(out, execution, expression->variable);
        buffer_add_char(out, ')');
        break;
    case EXPRESSION_IN:
        buffer_add_char(out, '(');
        word_expression(out, execution, expression->arguments.items[0]);
        buffer_add_string(out, " IN ");
        word_arguments(out, execution, expression, 1, ", ");
        buffer_add_char(out, ')');
        break;
    case EXPRESSION_EXISTS:
        buffer_add_string(out, "EXISTS");
        break;
    }
}
