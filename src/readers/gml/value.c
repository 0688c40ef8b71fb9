/* Gives one value its kind and content, from the text, the attributes or the children of its property's
 * element. */
#include "base/language_tag.h"
#include "base/number.h"
#include "readers/gml/reader.h"

/* White space around such a value is only layout, even if no schema gives the value a type. */
static bool is_number_date_or_boolean(Text text)
{
    size_t length = 0;
    while (length < text.length &&
           (char_is_digit(text.data[length]) || strchr("+-.:TZeE", text.data[length])))
        length++;
    return (length == text.length && number_length(text)) || text_is(text, "true") || text_is(text, "false");
}

static Text normalised(Arena *arena, Text text, WhiteSpace white_space)
{
    const bool collapse = white_space == WHITE_SPACE_COLLAPSE;
    if (collapse)
        text = text_trim(text);
    char *kept = arena_alloc(arena, text.length + 1);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (!char_is_space(text.data[i]))
            kept[length++] = text.data[i];
        else if (!collapse || !char_is_space(text.data[i - 1]))
            kept[length++] = ' ';
    }
    kept[length] = '\0';
    return (Text){kept, length};
}

void gml_bind_text(Value *value, GmlReader *reader, Text text)
{
    const Property *property = value->property;
    const Class *named = value->type;
    value->text = text;
    gml_watch_for_mention(reader, value->line, text);
    if (property->kind == PROPERTY_KEY ||
        (property->kind == PROPERTY_UNKNOWN && named && named->kind == CLASS_KEY_TABLE)) {
        value->kind = VALUE_KEY;
        value->type = named ? named : property->target;
    } else if (property->kind == PROPERTY_RELATION) {
        value->kind = VALUE_SYMBOL;
    } else if (property->literal.white_space != WHITE_SPACE_PRESERVE) {
        value->text = normalised(&reader->set->arena, text, property->literal.white_space);
        return;
    } else if (property->kind == PROPERTY_UNKNOWN || property->kind == PROPERTY_LITERAL) {
        const Text trimmed = text_trim(text);
        if (trimmed.length < text.length && !property->literal.datatype && is_number_date_or_boolean(trimmed))
            value->text = trimmed;
        return;
    }
    value->text = text_trim(text);
    if (value->text.length == 0)
        value->kind = VALUE_NIL;
}

static DetailKind detail_kind_of(int tag)
{
    switch (tag) {
    case TAG_UNIT:
        return DETAIL_UNIT;
    case TAG_CODE_SPACE:
        return DETAIL_CODE_SPACE;
    case TAG_NIL_REASON:
        return DETAIL_NIL_REASON;
    case TAG_TITLE:
        return DETAIL_TITLE;
    default:
        return DETAIL_OTHER;
    }
}

static void add_default_details(GmlReader *reader, Value *value, const Element *element)
{
    const LiteralType *literal = &value->property->literal;
    for (size_t i = 0; i < literal->attribute_defaults.count; i++) {
        const AttributeDefault *implied = &literal->attribute_defaults.items[i];
        bool stated = false;
        FOR_ATTRIBUTES(attribute, element)
            stated |= string_is(attribute->name->local, implied->name);
        if (stated)
            continue;
        const int tag = gml_classify(&(QualifiedName){.local = implied->name, .uri = ""});
        value_add_detail(&reader->set->arena, value, detail_kind_of(tag), implied->name,
                         text_of(implied->value));
    }
}

/* The attributes of a property's element that decide which kind of value it has. */
typedef struct Markup {
    Text href;
    Text code;
    bool nil;
} Markup;

static bool is_true(Text text)
{
    return text_is(text, "true") || text_is(text, "1");
}

static Markup read_markup(GmlReader *reader, Value *value, const Element *element)
{
    Markup markup = {NO_TEXT, NO_TEXT, false};
    FOR_ATTRIBUTES(attribute, element) {
        const int tag = attribute->name->tag;
        const Text text = text_trim(attribute_text(attribute));
        const Property *property = value->property;
        if (tag == TAG_HREF) {
            markup.href = text;
        } else if (tag == TAG_CODE) {
            markup.code = text;
        } else if (tag == TAG_NIL && (is_true(text) || text_is(text, "false") || text_is(text, "0"))) {
            markup.nil = is_true(text);
        } else if (tag == TAG_OBJECT_CLASS) {
            if (text.length)
                value->type = property->target && text_is(text, property->target->name)
                                  ? property->target
                                  : binding_class(&reader->set->binding, property->space->uri, NULL, text);
        } else if (tag == TAG_LANGUAGE && is_language_tag(attribute_text(attribute)) &&
                   !element_has_children(element) && !property->literal.datatype) {
            value->language = attribute->value;
        } else if ((tag != TAG_LINK_TYPE || !text_is(text, "simple")) && tag != TAG_SCHEMA_LOCATION) {
            gml_watch_for_mention(reader, element->line, text);
            value_add_detail(&reader->set->arena, value, detail_kind_of(tag), attribute->name->local,
                             attribute_text(attribute));
        }
    }
    if (value->property->literal.attribute_defaults.count)
        add_default_details(reader, value, element);
    return markup;
}

static void bind_held(Value *value, GmlReader *reader, const Object *owner, const Element *held,
                      GmlScope scope)
{
    const int tag = held->name->tag;
    const Text path = element_attribute(held, TAG_ID).length
                          ? NO_TEXT
                          : value_path(&reader->set->arena, owner->path, value);
    if (tag == TAG_STUB) {
        gml_bind_path(value, reader, owner, element_text(held));
    } else if (gml_is_repeat(reader, held)) {
        gml_bind_path(value, reader, owner, id_path(&reader->set->arena, gml_id(held)));
    } else if (tag == TAG_NULL) {
        value->kind = VALUE_NIL;
        value_add_detail(&reader->set->arena, value, DETAIL_NIL_REASON, "nilReason", element_text(held));
    } else if (gml_is_geometry(held)) {
        value->kind = VALUE_GEOMETRY;
        value->geometry_name = held->name->kind == NAMESPACE_GML ? held->name->local : NULL;
        value->text = gml_add_geometry(
            reader, held, value->property->unwrapped ? value->property->target : NULL, path, scope);
    } else {
        value->object = gml_bind_object(reader, held, path, scope);
        value->kind = value->object->code.data ? VALUE_KEY : VALUE_OBJECT;
        value->type = value->object->type;
        value->text = value->object->code;
    }
}

/* Whether a property's element holds properties directly, with no object element in between. */
static bool stands_for_object(const Element *element, const Property *property)
{
    if (element_has_children(element))
        return true;
    return property->unwrapped && !element_attribute(element, TAG_HREF).length &&
           !is_true(element_attribute(element, TAG_NIL));
}

void gml_bind_value(Value *value, GmlReader *reader, const Object *owner, ValueSource source, GmlScope scope)
{
    const Element *element = source.property;
    const Property *property = value->property;
    if (!source.held && stands_for_object(element, property)) {
        const Class *type =
            property->unwrapped && property->target ? property->target : gml_class_of(reader, element->name);
        value->kind = VALUE_OBJECT;
        value->object =
            gml_bind_as(reader, element, type, value_path(&reader->set->arena, owner->path, value), scope);
        return;
    }
    const Markup markup =
        source.held == element ? (Markup){NO_TEXT, NO_TEXT, false} : read_markup(reader, value, element);
    const Text text = element_text(element);
    const Text content = source.held ? NO_TEXT : text_trim(text);
    if (source.held) {
        bind_held(value, reader, owner, source.held, scope);
    } else if (markup.code.length && content.length == 0) {
        value->kind = VALUE_KEY;
        value->type = value->type ? value->type : property->target;
        value->text = markup.code;
    } else if (markup.href.length) {
        gml_bind_href(value, reader, owner, markup.href);
    } else if (markup.nil && content.length == 0) {
        value->kind = VALUE_NIL;
    } else {
        const bool takes_default = text.length == 0 && property->default_value && !property->attribute;
        gml_bind_text(value, reader, takes_default ? text_of(property->default_value) : text);
    }
    /* An element may give its value in several ways at once: as content, href, nil or Kennung. Those that did
     * not become the value are kept as its details. */
    if (markup.href.length && (source.held || (markup.code.length && content.length == 0)))
        value_add_detail(&reader->set->arena, value, DETAIL_OTHER, "href", markup.href);
    else if (markup.href.length && content.length)
        value_add_detail(&reader->set->arena, value, DETAIL_SYMBOL, "symbol", content);
    if (markup.nil && value->kind != VALUE_NIL)
        value_add_detail(&reader->set->arena, value, DETAIL_OTHER, "nil", TEXT("true"));
    if (markup.code.length && !text_equal(markup.code, value->text))
        value_add_detail(&reader->set->arena, value, DETAIL_OTHER, "Kennung", markup.code);
}
