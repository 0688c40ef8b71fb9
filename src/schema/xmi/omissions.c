/* Names the packages, classes and association ends of a UML model that do not get into the model, in one
 * message for each reason. */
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
    }
    buffer_free(&packages->text);
    buffer_free(&reader->basic_classes.text);
    buffer_free(&reader->unnavigable_ends.text);
    buffer_free(&reader->ownerless_ends.text);
}
