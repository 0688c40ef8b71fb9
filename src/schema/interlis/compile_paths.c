/* Compiles paths through attributes, structures and references, and gives each step the type of its
 * values. */
#include "base/number.h"
#include "schema/interlis/build.h"
#include "schema/interlis/compile.h"

const Class *ili_compiled_class(IliCompiler *compiler, const IliNode *node)
{
    const Class *type = ili_merged_class(compiler->model, node->built);
    if (!type)
        ili_unsupported(compiler, "no transfer has objects of %s", node->name);
    return type;
}

const Property *ili_compiled_property(IliCompiler *compiler, const IliNode *viewable, const IliNode *part)
{
    while (ili_parent(part))
        part = ili_parent(part);
    const Property *property = NULL;
    for (; viewable && !property && !compiler->reason; viewable = ili_parent(viewable)) {
        const Class *type = ili_compiled_class(compiler, viewable);
        property = type ? properties_find(&type->properties, NULL, part->name) : NULL;
    }
    return property;
}

bool ili_is_called(const IliNode *node, const char *name)
{
    for (size_t i = 0; i < node->translations.count; i++)
        if (string_is(node->translations.items[i]->name, name))
            return true;
    return string_is(node->name, name);
}

IliNode *ili_called_member(const IliNode *viewable, unsigned kinds, const char *name)
{
    IliNode *translated = NULL;
    for (; viewable; viewable = ili_parent(viewable)) {
        for (size_t i = 0; i < viewable->members.count; i++) {
            IliNode *member = viewable->members.items[i];
            if (member->kind & kinds && string_is(member->name, name))
                return member;
            if (member->kind & kinds && !translated && ili_is_called(member, name))
                translated = member;
        }
    }
    return translated;
}

/* The nearest class that all choices extend, or NULL. */
static IliNode *common_viewable(const IliReferences *choices)
{
    IliNode *common = ili_original(choices->items[0].target);
    for (size_t i = 1; i < choices->count; i++)
        while (common && !ili_extends(ili_original(choices->items[i].target), common))
            common = ili_parent(common);
    return common;
}

/* The places after the point of a bound. A bound with an exponent fixes none. */
static int decimals_of(Text bound)
{
    const size_t point = text_find(bound, ".");
    if (text_contains(bound, "e") || text_contains(bound, "E") || bound.length > ILI_MAX_DEPTH)
        return NOT_ROUNDED;
    return point < bound.length ? (int)(bound.length - point - 1) : 0;
}

static Text next_word(Text *words)
{
    const Text word = {words->data, text_find(*words, " ")};
    *words = text_trim(text_from(*words, word.length));
    return word;
}

static void set_axes(Accuracy *accuracy, IliNode *coordinate)
{
    FOR_REFINED(step, coordinate) {
        Text bounds = text_of(step->type.bounds);
        for (size_t axis = 0; axis < CLAUSE_MAX_AXES && bounds.length; axis++) {
            accuracy->decimals[axis] = decimals_of(next_word(&bounds));
            next_word(&bounds);
        }
        if (step->type.bounds)
            return;
    }
}

static void set_geometry(IliCompiler *compiler, Clause *step, IliNode *part)
{
    IliNode *coordinate = part;
    FOR_REFINED(level, part) {
        if (coordinate == part && level->type.vertex.target)
            coordinate = ili_original(level->type.vertex.target);
        step->is_multi |= string_is(level->type.keyword, "MULTICOORD");
        if (!step->accuracy.overlap)
            step->accuracy.overlap = arena_string(&compiler->model->arena, level->type.overlap);
    }
    set_axes(&step->accuracy, coordinate);
}

static void set_literal(Clause *step, IliValue *result, const Property *property)
{
    const Datatype *datatype = property ? property->literal.datatype : NULL;
    FOR_REFINED(level, result->part) {
        if (!result->unit)
            result->unit = ili_original(level->type.unit.target);
        if (step->type == CLAUSE_NUMBER && level->type.minimum && step->accuracy.decimals[0] == NOT_ROUNDED)
            step->accuracy.decimals[0] = decimals_of(text_of(level->type.minimum));
    }
    step->datatype = datatype;
    if (step->type == CLAUSE_FORMATTED && datatype && datatype->pattern)
        step->type = CLAUSE_CALENDAR;
}

static ClauseType type_of(const IliNode *typed)
{
    static const ClauseType types[] = {
        [ILI_TYPE_TEXT] = CLAUSE_TEXT,           [ILI_TYPE_URI] = CLAUSE_TEXT,
        [ILI_TYPE_BINARY] = CLAUSE_TEXT,         [ILI_TYPE_XML] = CLAUSE_TEXT,
        [ILI_TYPE_BOOLEAN] = CLAUSE_BOOLEAN,     [ILI_TYPE_NUMBER] = CLAUSE_NUMBER,
        [ILI_TYPE_FORMATTED] = CLAUSE_FORMATTED, [ILI_TYPE_ENUMERATION] = CLAUSE_CODE,
        [ILI_TYPE_POINT] = CLAUSE_POINT,         [ILI_TYPE_LINE] = CLAUSE_GEOMETRY,
        [ILI_TYPE_REFERENCE] = CLAUSE_OBJECT,    [ILI_TYPE_ANY_STRUCTURE] = CLAUSE_STRUCTURE,
    };
    if (typed->kind & ILI_VIEWABLE)
        return typed->kind == ILI_STRUCTURE ? CLAUSE_STRUCTURE : CLAUSE_OBJECT;
    return types[typed->type.kind];
}

Clause *ili_new_step(IliCompiler *compiler, IliValue *result, const Clause *from, IliNode *part)
{
    IliNode *typed = ili_typed(part);
    Clause *step = ili_clause(compiler, CLAUSE_STEP, typed ? type_of(typed) : CLAUSE_ANY);
    ARRAY_PUSH(&compiler->model->arena, step->arguments, from);
    step->is_role = part->kind == ILI_ROLE;
    *result = (IliValue){.clause = step, .part = part};
    if (!typed)
        return step;
    FOR_REFINED(level, part) {
        step->many |= (level->flags & ILI_COLLECTION) != 0;
        step->external |= (level->flags & ILI_EXTERNAL) != 0;
    }
    IliNode *wrapped = ili_wrapped_geometry(typed);
    if (typed->kind & ILI_VIEWABLE)
        result->viewable = typed;
    else if (typed->type.kind == ILI_TYPE_REFERENCE)
        result->viewable = common_viewable(&typed->type.choices);
    if (wrapped)
        step->type = CLAUSE_GEOMETRY;
    if (step->type >= CLAUSE_POINT)
        set_geometry(compiler, step, wrapped ? wrapped : part);
    else if (result->viewable || step->type == CLAUSE_CODE)
        step->target = ili_compiled_class(compiler, result->viewable ? result->viewable : typed);
    return step;
}

void ili_add_route(IliCompiler *compiler, Clause *step, Hop first, Hop second)
{
    ARRAY_PUSH(&compiler->model->arena, step->routes, (Route){{first, second}, second.property ? 2 : 1});
}

/* The RDF has one geometry for a structure such as MultiSurface, so a path into it ends there. */
static IliValue follow_wrapper(IliValue from, IliNode *part)
{
    IliNode *typed = ili_typed(part);
    from.viewable = typed && typed->kind == ILI_STRUCTURE ? typed : NULL;
    from.is_parts = true;
    return from;
}

/* In a UNION an attribute has a path for each base that has it. */
static bool has_usable_definitions(const IliNode *attribute)
{
    const IliExpressions *definitions = &attribute->definitions;
    if (definitions->count <= 1 || attribute->container->kind != ILI_VIEW)
        return definitions->count == 1;
    for (size_t i = 0; i < definitions->count; i++)
        if (definitions->items[i]->kind != ILI_EXPRESSION_PATH)
            return false;
    return true;
}

IliValue ili_compile_definition(IliCompiler *compiler, IliValue self, IliNode *attribute)
{
    if (!has_usable_definitions(attribute))
        return ili_unsupported(compiler, "%s is neither transferred nor given by one expression",
                               attribute->name);
    IliNode *place = compiler->place;
    compiler->place = attribute->container;
    self.defining = attribute;
    IliValue value = ili_compile(compiler, &self, attribute->definitions.items[0]);
    for (size_t i = 1; i < attribute->definitions.count && value.is_absent; i++)
        value = ili_compile(compiler, &self, attribute->definitions.items[i]);
    compiler->place = place;
    return value;
}

IliValue ili_follow_part(IliCompiler *compiler, IliValue from, IliNode *part)
{
    if (from.clause->type == CLAUSE_GEOMETRY)
        return follow_wrapper(from, part);
    if (part->flags & ILI_TRANSIENT)
        return ili_compile_definition(compiler, from, part);
    if (from.holder)
        return ili_follow_embedded(compiler, from, part);
    const Property *property = ili_compiled_property(compiler, from.viewable, part);
    if (!property)
        return ili_unsupported(compiler, "%s is not transferred", part->name);
    IliValue result;
    Clause *step = ili_new_step(compiler, &result, from.clause, part);
    set_literal(step, &result, property);
    ili_add_route(compiler, step, (Hop){ili_compiled_class(compiler, from.viewable), property, false},
                  (Hop){0});
    return result;
}

/* WKT has the axes in the order of its CRS. That is known to be the model's order in these systems, and in
 * any that the model gives as a URN. */
static bool keeps_axes(const Clause *point)
{
    static const char *const easting_first[] = {"EPSG:2056", "EPSG:21781", "EPSG:4326", NULL};
    while (point->kind == CLAUSE_MEMBER)
        point = point->arguments.items[0];
    const Strings *notes = &point->routes.items[0].hops[0].property->description.encoding;
    for (size_t i = 0; i < notes->count; i++) {
        const Text note = text_of(notes->items[i]), crs = text_after_last(note, "=");
        if (text_starts_with(note, NOTE_CRS) && !text_is_one_of(crs, easting_first) &&
            !text_starts_with(crs, "urn:"))
            return false;
    }
    return true;
}

static IliValue take_index(IliCompiler *compiler, IliValue value, const IliPathElement *element)
{
    uint32_t index = string_is(element->index, "LAST") ? INDEX_LAST : 1;
    const bool is_word = index == INDEX_LAST || string_is(element->index, "FIRST");
    if (!is_word && (!number_parse_unsigned(&index, text_of(element->index)) || index == 0))
        return ili_mistake(compiler, element->token, "%s is no index", element->index);
    const Clause *whole = value.clause;
    if (value.is_parts)
        return ili_unsupported(compiler, "the parts of a multi-geometry are not numbered");
    if (whole->kind == CLAUSE_STEP && whole->many) {
        Clause *one = ili_clause(compiler, CLAUSE_STEP, whole->type);
        *one = *whole;
        one->index = index;
        one->many = false;
        value.clause = one;
        return value;
    }
    /* A coordinate with one axis is a number, and a single structure is a list of one. */
    if (whole->type != CLAUSE_POINT && (index == 1 || is_word))
        return value;
    if (whole->type != CLAUSE_POINT || whole->is_multi || index > CLAUSE_MAX_AXES)
        return ili_mistake(compiler, element->token, "%s has no element %s", element->name, element->index);
    if (compiler->reason || (index < CLAUSE_MAX_AXES && !keeps_axes(whole)))
        return ili_unsupported(compiler, "the CRS of %s may have its axes in another order", element->name);
    Clause *axis = ili_operation(compiler, OPERATION_AXIS, CLAUSE_NUMBER, whole, NULL);
    axis->index = index;
    return (IliValue){.clause = axis};
}

bool ili_try_element(IliValue *result, IliCompiler *compiler, IliValue from, const IliPathElement *element,
                     bool is_last)
{
    if (!from.viewable)
        return false;
    if (from.viewable->kind == ILI_VIEW)
        return ili_follow_view(result, compiler, from, element, is_last);
    IliNode *part = ili_called_member(from.viewable, ILI_ATTRIBUTE | ILI_ROLE, element->name);
    if (!part || element->to_link)
        return ili_follow_access(result, compiler, from, element);
    *result = ili_follow_part(compiler, from, part);
    return true;
}

static IliValue follow_element(IliCompiler *compiler, IliValue from, const IliPathElement *element,
                               bool is_last)
{
    static const char *const unsupported[] = {"THISAREA", "THATAREA", "AGGREGATES", NULL};
    if (string_is(element->name, "THIS"))
        return from;
    if (string_is(element->name, "PARENT") && from.parent)
        return *from.parent;
    if (text_is_one_of(text_of(element->name), unsupported))
        return ili_unsupported(compiler, "%s is not evaluated", element->name);
    IliValue result;
    if (ili_try_element(&result, compiler, from, element, is_last)) {
        const bool is_link = result.viewable && result.viewable->kind == ILI_ASSOCIATION && element->index &&
                             ili_is_called(result.viewable, element->index);
        return element->index && !is_link && !result.is_absent ? take_index(compiler, result, element)
                                                               : result;
    }
    if (from.viewable)
        return ili_mistake(compiler, element->token, "%s has no attribute or role %s", from.viewable->name,
                           element->name);
    if (from.clause->type >= CLAUSE_OBJECT)
        return ili_unsupported(compiler, "%s belongs to no single class", element->name);
    return ili_mistake(compiler, element->token, "%s has no attribute %s", ili_type_name(from.clause->type),
                       element->name);
}

IliValue ili_follow(IliCompiler *compiler, IliValue from, const IliPathElement *elements, size_t count)
{
    if (count > ILI_MAX_DEPTH)
        return ili_unsupported(compiler, "a path has more than %d steps", ILI_MAX_DEPTH);
    for (size_t i = 0; i < count && !compiler->reason && !from.is_absent; i++)
        from = follow_element(compiler, from, &elements[i], i + 1 == count);
    return from;
}
