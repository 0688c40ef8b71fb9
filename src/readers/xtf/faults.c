/* Tells `validate` where the outline of a transfer breaks the rules of its encoding (section 4.3 of the
 * reference manual): in its header, its baskets and the tags of its objects. The reader is lenient about
 * these, so the objects that it hands on no longer show them. */
#include "io/text_input.h"
#include "model/interlis_notes.h"
#include "readers/xtf/reader.h"
#include "xml/xml.h"

void xtf_fault(XtfReader *reader, FaultKind kind, uint32_t line, Text object, const char *format, ...)
{
    if (!xtf_is_checking(reader))
        return;
    va_list arguments;
    va_start(arguments, format);
    const Fault fault = {kind, line, object, arena_vprintf(&reader->set->arena, format, arguments)};
    va_end(arguments);
    const FaultHandler *handler = &reader->set->settings.faults;
    handler->fault(handler->user, reader->file, &fault);
}

static Text attribute_called(const Element *element, const char *name)
{
    FOR_ATTRIBUTES(attribute, element)
        if (text_is_in_any_case(text_of(attribute->name->local), name))
            return text_trim(attribute_text(attribute));
    return NO_TEXT;
}

void xtf_check_xml_attributes(XtfReader *reader, const Element *element, Text path,
                              const char *const *allowed)
{
    FOR_ATTRIBUTES(attribute, element) {
        const QualifiedName *name = attribute->name;
        if (*name->uri && !text_starts_with(text_of(name->uri), "http://www.interlis.ch/"))
            continue;
        const char *const *known = allowed;
        while (*known && !text_is_in_any_case(text_of(name->local), *known))
            known++;
        const bool is_qualified = *name->uri != '\0';
        if (!*known || is_qualified != reader->version_24)
            xtf_fault(reader, FAULT_PROPERTY, element->line, path, "%s may not have the XML attribute %s",
                      element->name->local, name->local);
    }
}

void xtf_check_declaration(XtfReader *reader, Text head)
{
    head = without_byte_order_mark(head);
    const Text encoding = xml_declared_encoding(head);
    if (!text_starts_with(head, "<?xml") || (encoding.data && !text_is_in_any_case(encoding, "UTF-8")))
        xtf_fault(reader, FAULT_BASKET, 1, XTF_HEADER_PATH,
                  "a transfer must be in UTF-8, and start with <?xml version=\"1.0\" encoding=\"UTF-8\"?>");
}

void xtf_check_section(XtfReader *reader, const Element *section)
{
    const bool is_header = section->name->tag == XTF_HEADER;
    const char *problem = NULL;
    if (is_header ? reader->has_header : reader->has_data)
        problem = is_header ? "a second header section" : "a second data section";
    else if (!is_header && !reader->has_header)
        problem = "no header section in front of its data";
    if (problem)
        xtf_fault(reader, FAULT_BASKET, section->line, XTF_HEADER_PATH, "the transfer has %s", problem);
    reader->has_header |= is_header;
    reader->has_data |= !is_header;
}

void xtf_check_end(XtfReader *reader, const Element *root)
{
    const char *space = reader->version_24 ? ILI_SPACE_24 "INTERLIS" : "http://www.interlis.ch/INTERLIS2.3";
    if (!string_is(root->name->uri, space))
        xtf_fault(reader, FAULT_BASKET, root->line, XTF_HEADER_PATH, "%s must be in the namespace %s",
                  root->name->local, space);
    if (!reader->has_data)
        xtf_fault(reader, FAULT_BASKET, root->line, XTF_HEADER_PATH, "the transfer has no data section");
}

static void need_header_attribute(XtfReader *reader, const Element *element, const char *name)
{
    if (!attribute_called(element, name).data)
        xtf_fault(reader, FAULT_BASKET, element->line, XTF_HEADER_PATH, "%s lacks its %s",
                  element->name->local, name);
}

static void check_model(XtfReader *reader, const Element *model)
{
    const Text name = reader->version_24 ? text_trim(element_text(model)) : attribute_called(model, "NAME");
    if (!string_is(model->name->local, reader->version_24 ? "model" : "MODEL") || name.length == 0) {
        xtf_fault(reader, FAULT_BASKET, model->line, XTF_HEADER_PATH,
                  "the list of models holds a %s that names no model", model->name->local);
    } else if (!reader->version_24) {
        need_header_attribute(reader, model, "VERSION");
        need_header_attribute(reader, model, "URI");
        map_add(&reader->header_models, name);
    }
}

static void check_models(XtfReader *reader, const Element *header)
{
    const Element *models = element_child(header, reader->version_24 ? "models" : "MODELS");
    if (!models || !xtf_first_child(models)) {
        xtf_fault(reader, FAULT_BASKET, header->line, XTF_HEADER_PATH, "the header names no model");
        return;
    }
    FOR_CHILDREN(model, models)
        check_model(reader, model);
}

void xtf_check_header(XtfReader *reader, const Element *header)
{
    const char *const *parts = reader->version_24 ? LIST("models", "sender", "comment")
                                                  : LIST("MODELS", "ALIAS", "OIDSPACES", "COMMENT");
    FOR_CHILDREN(child, header) {
        if (!text_is_one_of(text_of(child->name->local), parts))
            xtf_fault(reader, FAULT_BASKET, child->line, XTF_HEADER_PATH, "the header may not hold %s",
                      child->name->local);
        else if (element_child(header, child->name->local) != child)
            xtf_fault(reader, FAULT_BASKET, child->line, XTF_HEADER_PATH, "the header has %s twice",
                      child->name->local);
    }
    if (!reader->version_24 && !text_is(attribute_called(header, "VERSION"), "2.3"))
        xtf_fault(reader, FAULT_BASKET, header->line, XTF_HEADER_PATH,
                  "the header must have VERSION=\"2.3\"");
    if (!reader->version_24)
        need_header_attribute(reader, header, "SENDER");
    check_models(reader, header);
}

static void need_state(XtfReader *reader, const Element *basket, const char *state, Text kind)
{
    if (attribute_called(basket, state).length == 0)
        xtf_fault(reader, FAULT_BASKET, basket->line, reader->file->basket,
                  "a basket of the kind %.*s needs its %s", TEXT_SHOWN(kind), state);
}

void xtf_check_basket(XtfReader *reader, const Element *basket)
{
    const Text path = reader->file->basket;
    const Text kind = element_attribute(basket, XTF_KIND),
               consistency = element_attribute(basket, XTF_CONSISTENCY);
    const char *const *consistencies = reader->version_24
                                           ? LIST("COMPLETE", "INCOMPLETE")
                                           : LIST("COMPLETE", "INCOMPLETE", "INCONSISTENT", "ADAPTED");
    xtf_check_xml_attributes(
        reader, basket, path,
        LIST("BID", "KIND", "STARTSTATE", "ENDSTATE", "CONSISTENCY", "DOMAINS", "TOPICS"));
    if (reader->header_models.count && !map_get(&reader->header_models, reader->basket.model))
        xtf_fault(reader, FAULT_BASKET, basket->line, path, "the header does not name its model %.*s",
                  TEXT_SHOWN(reader->basket.model));
    if (kind.data && !text_is_one_of(kind, LIST("FULL", "INITIAL", "UPDATE")))
        xtf_fault(reader, FAULT_BASKET, basket->line, path,
                  "the kind \"%.*s\" is none of FULL, INITIAL and UPDATE", TEXT_SHOWN(kind));
    if (reader->basket.facts.is_update)
        need_state(reader, basket, "startstate", kind);
    if (text_is_one_of(kind, LIST("INITIAL", "UPDATE")))
        need_state(reader, basket, "endstate", kind);
    if (consistency.data && !text_is_one_of(consistency, consistencies))
        xtf_fault(reader, FAULT_BASKET, basket->line, path,
                  "\"%.*s\" is no consistency that a basket can have", TEXT_SHOWN(consistency));
}

void xtf_check_member(XtfReader *reader, const Element *element, const Object *object)
{
    if ((object->deleted || object->updated) && !reader->basket.facts.is_update)
        xtf_fault(reader, FAULT_BASKET, element->line, object->path,
                  "it is %s, which only a basket of the kind UPDATE allows",
                  object->deleted ? "deleted" : "updated");
    if (object->deleted && !object->id.length && !xtf_first_child(element))
        xtf_fault(reader, FAULT_ID, element->line, object->path,
                  "a deletion needs a TID, or the roles of a link");
    xtf_check_xml_attributes(reader, element, object->path, LIST("TID", "BID", "OPERATION", "CONSISTENCY"));
}

void xtf_check_class_name(XtfReader *reader, const Element *element, Text path)
{
    if (!reader->version_24 && !strchr(element->name->local, '.'))
        xtf_fault(reader, FAULT_CLASS, element->line, path,
                  "%s is no full name of a class or structure, such as Model.Topic.Class",
                  element->name->local);
}
