/* Records why a geometry cannot be built, or what of it was not read. */
#include "geometry/gml/shape.h"
#include "geometry/gml/surplus.h"

__attribute__((format(printf, 3, 0))) static void set_problem(ShapeBuilder *builder, const Element *element,
                                                              const char *format, va_list arguments)
{
    builder->problem = arena_vprintf(builder->arena, format, arguments);
    builder->problem_line = element->line;
}

bool shape_fail(ShapeBuilder *builder, const Element *element, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_problem(builder, element, format, arguments);
    va_end(arguments);
    builder->unsupported = false;
    return false;
}

bool shape_give_up(ShapeBuilder *builder, const Element *element, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_problem(builder, element, format, arguments);
    va_end(arguments);
    builder->unsupported = true;
    return false;
}

void shape_pass_over(ShapeBuilder *builder, const Element *parent, const Element *child)
{
    if (gml_is_addition(parent, child))
        return;
    if (child->name->tag == TAG_TEXT)
        shape_fail(builder, child, "<%s> holds text, which is not read", parent->name->local);
    else
        shape_fail(builder, child, "<%s> has no place in <%s>, and is not read", child->name->local,
                   parent->name->local);
}

void shape_pass_over_text(ShapeBuilder *builder, const Element *element)
{
    if (!element_has_children(element) && text_trim(element_text(element)).length)
        shape_fail(builder, element, "<%s> holds text, which is not read", element->name->local);
}
