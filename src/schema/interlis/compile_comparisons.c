/* Compiles comparisons. Constants get the type of their partner, and values that can be spelled in several
 * ways are compared by their keys. */
#include "base/buffer.h"
#include "model/interlis_notes.h"
#include "schema/interlis/compile.h"

#define OTHERS "OTHERS"

bool ili_is_ordered(IliValue code)
{
    FOR_REFINED(step, code.part)
        if (step->type.has_ordered_values)
            return true;
    return false;
}

/* The code in the first language; NULL if the table has no such value. */
static const char *code_in(const IliCompiler *compiler, const Class *table, Text written)
{
    const KeyValue *value = model_find_key_value(compiler->model, table, written);
    for (size_t i = 0; i < table->key_values.count && !value; i++)
        if (ili_has_alias(&table->key_values.items[i]->description, NO_TEXT, written))
            value = table->key_values.items[i];
    return value ? value->code : NULL;
}

static IliValue adapt_code(IliCompiler *compiler, IliValue constant, const Clause *other)
{
    const char *written = constant.clause->text;
    if (other->type == CLAUSE_BOOLEAN || !other->target) {
        if (string_is(written, "true") || string_is(written, "false"))
            constant.clause = ili_constant(compiler, CLAUSE_BOOLEAN, written);
        else if (other->type == CLAUSE_BOOLEAN)
            return ili_mistake(compiler, constant.token, "#%s is no truth value", written);
        return constant;
    }
    if (other->type != CLAUSE_CODE)
        return constant;
    if (text_is(text_after_last(text_of(written), "."), OTHERS))
        return ili_unsupported(compiler, OTHERS " is evaluated only with \"==\" and \"!=\"");
    const char *code = code_in(compiler, other->target, text_of(written));
    if (!code)
        return ili_mistake(compiler, constant.token, "%s has no value #%s", other->target->name, written);
    constant.clause = ili_constant(compiler, CLAUSE_CODE, code);
    return constant;
}

static IliValue adapt_text(IliCompiler *compiler, IliValue constant, const Clause *other)
{
    Text text = text_of(constant.clause->text);
    if (other->type == CLAUSE_CALENDAR) {
        text = ili_padded_calendar(compiler->arena, text);
        if (!datatype_fits(other->datatype, text))
            return ili_mistake(compiler, constant.token, "\"%s\" is no %s", constant.clause->text,
                               other->datatype->name);
    } else if (other->type != CLAUSE_FORMATTED) {
        return constant;
    }
    Clause *typed = ili_clause(compiler, CLAUSE_CONSTANT, other->type);
    typed->text = arena_text(&compiler->model->arena, text).data;
    typed->datatype = other->datatype;
    constant.clause = typed;
    return constant;
}

IliValue ili_adapt(IliCompiler *compiler, IliValue constant, IliValue other)
{
    if (constant.clause->kind != CLAUSE_CONSTANT)
        return constant;
    if (constant.clause->type == CLAUSE_CODE)
        return adapt_code(compiler, constant, other.clause);
    return constant.clause->type == CLAUSE_TEXT ? adapt_text(compiler, constant, other.clause) : constant;
}

void ili_check_comparable(IliCompiler *compiler, IliValue left, IliValue right)
{
    const ClauseType a = left.clause->type, b = right.clause->type;
    const bool is_with_text = a == CLAUSE_TEXT || b == CLAUSE_TEXT;
    const ClauseType other = a == CLAUSE_TEXT ? b : a;
    if (a == b && a == CLAUSE_CALENDAR && left.clause->datatype != right.clause->datatype)
        ili_mistake(compiler, left.token, "a %s cannot be compared with a %s", left.clause->datatype->name,
                    right.clause->datatype->name);
    if (a == b || a == CLAUSE_ANY || b == CLAUSE_ANY)
        return;
    if (is_with_text && (other == CLAUSE_CLASS || other == CLAUSE_FORMATTED || other == CLAUSE_CALENDAR))
        ili_unsupported(compiler, "%s is not compared with %s", ili_type_name(a), ili_type_name(b));
    else
        ili_mistake(compiler, left.token, "%s cannot be compared with %s", ili_type_name(a),
                    ili_type_name(b));
}

static void add_own_fields(IliCompiler *compiler, Clause *record, IliValue value, IliNode *structure)
{
    value.viewable = structure;
    for (size_t i = 0; i < structure->members.count && !compiler->reason; i++) {
        IliNode *part = structure->members.items[i];
        if (part->kind != ILI_ATTRIBUTE || ili_parent(part) || part->flags & ILI_TRANSIENT)
            continue;
        const IliValue field = ili_follow_part(compiler, value, part);
        if (field.clause->many)
            ili_unsupported(compiler, "structures that hold a BAG or LIST are not compared");
        ARRAY_PUSH(&compiler->model->arena, record->arguments, ili_key(compiler, field, field.viewable));
    }
}

/* A value may be of an extension of the structure, with further attributes. */
static void add_fields_of_extensions(IliCompiler *compiler, Clause *record, IliValue value,
                                     const IliNode *structure)
{
    const IliNodes *children = map_get(&compiler->children, KEY_OF(structure));
    for (size_t i = 0; children && i < children->count; i++) {
        if (children->items[i]->kind != ILI_STRUCTURE || !children->items[i]->built)
            continue;
        add_own_fields(compiler, record, value, children->items[i]);
        add_fields_of_extensions(compiler, record, value, children->items[i]);
    }
}

/* A UUID is the same in either letter case. */
static bool is_uuid(IliValue value)
{
    FOR_REFINED(step, value.part)
        if (step->model->flags & ILI_BUILT_IN && string_is(step->name, "UUIDOID"))
            return true;
    return false;
}

const Clause *ili_key(IliCompiler *compiler, IliValue value, IliNode *structure)
{
    if (is_uuid(value))
        return ili_operation(compiler, OPERATION_LOWER_CASE, CLAUSE_TEXT, value.clause, NULL);
    if (value.clause->type != CLAUSE_STRUCTURE)
        return ili_operation(compiler, OPERATION_KEY, CLAUSE_ANY, ili_demand(compiler, value, CLAUSE_ANY),
                             NULL);
    if (!structure)
        return ili_unsupported(compiler, "values of ANYSTRUCTURE are not compared").clause;
    if (!ili_descend(compiler))
        return value.clause;
    Clause *record = ili_operation(compiler, OPERATION_RECORD, CLAUSE_ANY, value.clause, NULL);
    for (IliNode *level = structure; level; level = ili_parent(level))
        add_own_fields(compiler, record, value, level);
    add_fields_of_extensions(compiler, record, value, structure);
    compiler->depth--;
    return record;
}

const Clause *ili_rank(IliCompiler *compiler, const Clause *code, const Class *table)
{
    Clause *rank = ili_operation(compiler, OPERATION_RANK, CLAUSE_NUMBER, code, NULL);
    rank->target = table;
    return rank;
}

static const Clause *negated_if(IliCompiler *compiler, bool negated, const Clause *clause)
{
    return negated ? ili_operation(compiler, OPERATION_NOT, CLAUSE_BOOLEAN, clause, NULL) : clause;
}

static bool means_others(IliValue value)
{
    return value.clause->kind == CLAUSE_CONSTANT && value.clause->type == CLAUSE_CODE &&
           text_is(text_after_last(text_of(value.clause->text), "."), OTHERS);
}

/* "#a.OTHERS" is any value below #a that only an extension of the enumeration has. */
static const Clause *is_other(IliCompiler *compiler, IliValue code, IliValue others)
{
    const Class *table = code.clause->type == CLAUSE_CODE ? code.clause->target : NULL;
    const Text written = text_of(others.clause->text);
    const bool is_nested = written.length > strlen(OTHERS);
    const char *node = NULL;
    if (table && is_nested)
        node = code_in(compiler, table, (Text){written.data, written.length - strlen("." OTHERS)});
    if (!table || (is_nested && !node))
        return ili_mistake(compiler, others.token, "#%s means nothing here", written.data).clause;
    Buffer known = {0};
    for (size_t i = 0; i < table->key_values.count; i++)
        if (string_is(table->key_values.items[i]->broader, node))
            buffer_printf(&known, "%s%s", known.length ? "|" : "", table->key_values.items[i]->code);
    const char *pattern = arena_printf(compiler->arena, "(%s)([.].*)?", buffer_text(&known).data);
    buffer_free(&known);
    const Clause *is_known = ili_operation(compiler, OPERATION_MATCHES, CLAUSE_BOOLEAN, code.clause,
                                           ili_constant(compiler, CLAUSE_TEXT, pattern));
    const char *start = node ? arena_printf(compiler->arena, "%s.", node) : "";
    const Clause *is_below = ili_operation(compiler, OPERATION_STARTS_WITH, CLAUSE_BOOLEAN, code.clause,
                                           ili_constant(compiler, CLAUSE_TEXT, start));
    return ili_operation(compiler, OPERATION_AND, CLAUSE_BOOLEAN, is_below,
                         negated_if(compiler, true, is_known));
}

/* The comparisons for equality whose right side is no value. NULL for any other. */
static const Clause *compare_with_keyword(IliCompiler *compiler, bool equal, IliValue left, IliValue right)
{
    if (right.clause->kind == CLAUSE_UNDEFINED)
        return negated_if(compiler, equal,
                          ili_operation(compiler, OPERATION_DEFINED, CLAUSE_BOOLEAN, left.clause, NULL));
    return means_others(right) ? negated_if(compiler, !equal, is_other(compiler, left, right)) : NULL;
}

static bool may_be_negative(IliValue formatted)
{
    FOR_REFINED(step, formatted.part)
        if (step->type.minimum)
            return *step->type.minimum == '-';
    return false;
}

/* What stands for a value in a comparison with `model`, which is the side that is no constant. */
static const Clause *comparable(IliCompiler *compiler, IliValue value, IliValue model, bool for_equality)
{
    const ClauseType type = model.clause->type;
    const Clause *clause = ili_demand(compiler, value, CLAUSE_ANY);
    if (type == CLAUSE_FORMATTED && !for_equality && may_be_negative(model))
        ili_unsupported(compiler, "formatted values that may be negative are not ordered");
    value.part = model.part;
    if (type == CLAUSE_FORMATTED || is_uuid(model) || (for_equality && type >= CLAUSE_STRUCTURE))
        return ili_key(compiler, value, model.viewable);
    if (for_equality || type < CLAUSE_CODE)
        return clause;
    if (type == CLAUSE_CODE && ili_is_ordered(model))
        return ili_rank(compiler, clause, model.clause->target);
    return ili_mistake(compiler, value.token, "%s has no order",
                       type == CLAUSE_CODE ? "an enumeration that is not ORDERED" : ili_type_name(type))
        .clause;
}

const Clause *ili_compare(IliCompiler *compiler, Operation relation, IliValue left, IliValue right)
{
    const bool for_equality = relation == OPERATION_EQUAL || relation == OPERATION_UNEQUAL;
    if (for_equality) {
        const Clause *special = compare_with_keyword(compiler, relation == OPERATION_EQUAL, left, right);
        if (!special)
            special = compare_with_keyword(compiler, relation == OPERATION_EQUAL, right, left);
        if (special)
            return special;
    }
    left = ili_adapt(compiler, left, right);
    right = ili_adapt(compiler, right, left);
    ili_check_comparable(compiler, left, right);
    if (left.unit == right.unit || !left.unit || !right.unit)
        left.needs_unit = right.needs_unit = false;
    const IliValue model = left.clause->kind == CLAUSE_CONSTANT ? right : left;
    const Clause *first = comparable(compiler, left, model, for_equality);
    return ili_operation(compiler, relation, CLAUSE_BOOLEAN, first,
                         comparable(compiler, right, model, for_equality));
}
