/* Names or counts the parts of a UML model that do not get into the model, in one message for each reason. */
#include "schema/xmi/xmi.h"

void xmi_list_name(XmiNames *names, const XmlNode *place, const char *name)
{
    if (names->text.length)
        buffer_add_string(&names->text, ", ");
    else
        names->first = xmi_place(place);
    buffer_add_string(&names->text, name);
}

static void note(Context *context, XmiNames *names, const char *what)
{
    if (names->text.length && !context_failed(context))
        report(context, O2R_NOTE, names->first, "%s: %s", what, buffer_text(&names->text).data);
}

typedef struct UnreadParts {
    size_t operations;
    size_t attributes;
    size_t realisations;
    const XmlNode *first;
} UnreadParts;

static void count_unread_members(UnreadParts *unread, XmiReader *reader, XmiElement *element)
{
    const Class *type = xmi_type(reader, element)->type;
    /* The classes of a standard that become datatypes have a note of their own. */
    const bool is_literal = !element->standard && (!type || type->kind == CLASS_SIMPLE);
    unread->realisations += element->realised.count;
    if (element->realised.count && !unread->first)
        unread->first = xmi_definition(element);
    FOR_NODES(node, element->node) {
        if (xml_is(node, "ownedOperation"))
            unread->operations++;
        else if (is_literal && xml_is(node, "ownedAttribute") && !xml_attribute(node, "association"))
            unread->attributes++;
        else
            continue;
        if (!unread->first)
            unread->first = node;
    }
}

static void note_unread_parts(XmiReader *reader)
{
    Context *context = reader->set->context;
    const XmiElements *signals = &reader->set->signals;
    UnreadParts unread = {.first = signals->count ? signals->items[0]->node : NULL};
    for (size_t i = 0; i < reader->classes.count && !context_failed(context); i++)
        count_unread_members(&unread, reader, reader->classes.items[i]);
    if (unread.first && !context_failed(context))
        report(context, O2R_NOTE, xmi_place(unread.first),
               "these parts of the model are not read: signals (%zu), operations (%zu), attributes of "
               "classes that become literals (%zu), realisations (%zu)",
               signals->count, unread.operations, unread.attributes, unread.realisations);
}

void xmi_report_omissions(XmiReader *reader)
{
    Context *context = reader->set->context;
    XmiNames *packages = &reader->omitted_packages;
    if (context->xmi_parts == O2R_XMI_DEFAULT) {
        if (packages->text.length && !context_failed(context))
            report_warning(context, packages->first,
                           "the packages of ISO standards are left out: %s; --xmi-parts all reads them, and "
                           "--xmi-parts encoded leaves them out with no warning",
                           buffer_text(&packages->text).data);
        note(
            context, &reader->unnavigable_ends,
            "these association ends are marked as not navigable, and are left out unless --xmi-parts is all");
    }
    if (context->xmi_parts != O2R_XMI_ENCODED) {
        note(context, &reader->ownerless_ends,
             "these association ends are left out, because their class is a literal or was not read");
        note(context, &reader->basic_classes, "these classes become XSD datatypes or geometries");
        note_unread_parts(reader);
    }
    buffer_free(&packages->text);
    buffer_free(&reader->basic_classes.text);
    buffer_free(&reader->unnavigable_ends.text);
    buffer_free(&reader->ownerless_ends.text);
}
