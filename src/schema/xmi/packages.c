/* Decides which classifiers are the model's own, and in which namespace each class lies. */
#include "schema/xmi/xmi.h"

/* Several files may have the same package. But one that shares its id with another in its own file must not
 * lead back there. */
static XmiElement *package_at(XmiSet *set, XmlNode *node)
{
    XmiElement *package = xmi_element_of(set, node);
    return package->node == node || package->node->tree != node->tree ? package : NULL;
}

/* The package or model around an element, or NULL. */
static XmiElement *package_of(XmiSet *set, const XmiElement *element)
{
    for (XmlNode *node = element->node ? element->node->parent : NULL; node; node = node->parent)
        if (text_is(xmi_metaclass(node), "Package") || xml_is(node, "Model") || xml_is(node, "Package"))
            return package_at(set, node);
    return NULL;
}

static const XmiElement *schema_package(XmiSet *set, const XmiElement *element)
{
    const XmiElement *package = package_of(set, element);
    while (package && !xmi_tag(set, package, "targetNamespace"))
        package = package_of(set, package);
    return package;
}

/* An export may take along the packages of ISO/TC 211 that its model uses. This finds the outermost of them
 * around an element, or NULL. */
static const XmiElement *standard_package(XmiSet *set, const XmiElement *element)
{
    const XmiElement *found = NULL;
    for (const XmiElement *package = package_of(set, element); package; package = package_of(set, package)) {
        const Text name = text_of(package->name);
        if (text_starts_with(name, "ISO") && name.length > 3 && !char_is_letter(name.data[3]))
            found = package;
    }
    return found;
}

/* Enterprise Architect writes the frames and captions of diagrams as classes. Only its extension says what
 * they are. */
static bool is_drawing(const XmiElement *element)
{
    static const char *const drawings[] = {"Boundary", "Text", "Note", "Constraint", "UMLDiagram", NULL};
    return text_is_one_of(xmi_metaclass(element->extension), drawings);
}

static bool is_class(const XmiElement *element)
{
    return element->name && !is_drawing(element);
}

/* Whether the export is of a standard itself. A class that only the extension has lies in no package, and so
 * does not tell. */
static bool has_only_standards(XmiSet *set)
{
    for (size_t i = 0; i < set->classifiers.count; i++) {
        const XmiElement *element = set->classifiers.items[i];
        if (is_class(element) && element->node && !standard_package(set, element))
            return false;
    }
    return true;
}

static void leave_out(XmiReader *reader, const XmiElement *package, Map *named)
{
    if (map_add(named, KEY_OF(package)))
        xmi_list_name(&reader->omitted_packages, package->node, package->name);
}

static void choose_classes(XmiReader *reader)
{
    XmiSet *set = reader->set;
    const bool takes_standards = set->context->xmi_parts == O2R_XMI_ALL || has_only_standards(set);
    Map seen = {0};
    for (size_t i = 0; i < set->classifiers.count; i++) {
        XmiElement *element = set->classifiers.items[i];
        if (!map_add(&seen, KEY_OF(element)) || !is_class(element))
            continue;
        const XmiElement *standard = standard_package(set, element);
        element->standard = standard != NULL;
        if (standard && !takes_standards) {
            leave_out(reader, standard, &seen);
            continue;
        }
        element->own = true;
        ARRAY_PUSH(&set->arena, reader->classes, element);
        void **slot = map_slot(&reader->by_name, text_of(element->name));
        /* A name that is not unique gets an empty element, which matches nothing. */
        *slot = *slot ? xmi_element(set, NULL) : element;
    }
    map_free(&seen);
}

static bool mentions_okstra(const char *text)
{
    return text && xmlStrcasestr((const xmlChar *)text, (const xmlChar *)"okstra");
}

static bool is_okstra_class(XmiSet *set, const XmiElement *element)
{
    for (const XmiElement *part = element; part; part = package_of(set, part))
        if (mentions_okstra(part->name))
            return true;
    return xmi_has_stereotype(element, "Schlüsseltabelle") ||
           xmi_has_stereotype(element, "Schluesseltabelle") || xmi_has_stereotype(element, "FachId");
}

/* The first number in a text such as "OKSTRA 2.018". */
static Version version_in(XmiSet *set, const char *text)
{
    text = text ? text + strcspn(text, "12") : "";
    return namespace_version(
        arena_printf(&set->arena, "http://schema.okstra.de/%s", text[0] && text[1] == '.' ? text : ""));
}

static void find_version(XmiReader *reader, const XmiElement *element)
{
    XmiSet *set = reader->set;
    Version *version = &reader->model->version;
    for (const XmiElement *package = package_of(set, element); package && !*version->digits;
         package = package_of(set, package)) {
        const char *uri = xmi_tag(set, package, "targetNamespace");
        if (uri)
            *version = namespace_version(uri);
        if (!*version->digits && (mentions_okstra(uri) || mentions_okstra(package->name)))
            *version = version_in(set, xmi_tag(set, package, "version"));
        if (!*version->digits && mentions_okstra(package->name))
            *version = version_in(set, package->name);
    }
}

/* The namespace of the more trusted sources that shares the most class names with the documents, or NULL. */
static const char *closest_space(const XmiReader *reader)
{
    const char *closest = NULL;
    size_t most = 0;
    for (size_t i = 0; i < reader->known->spaces.count; i++) {
        const char *uri = reader->known->spaces.items[i]->uri;
        size_t shared = 0;
        for (size_t j = 0; j < reader->classes.count; j++)
            if (model_find_class(reader->known, uri, text_of(reader->classes.items[j]->name)))
                shared++;
        if (shared > most) {
            most = shared;
            closest = uri;
        }
    }
    return closest;
}

void xmi_survey(XmiReader *reader)
{
    choose_classes(reader);
    bool okstra = false;
    for (size_t i = 0; i < reader->classes.count; i++) {
        okstra |= is_okstra_class(reader->set, reader->classes.items[i]);
        find_version(reader, reader->classes.items[i]);
    }
    const char *closest = closest_space(reader);
    if (closest)
        reader->home = closest;
    else
        reader->home = okstra ? OKSTRA_SPACE : "";
    reader->okstra = okstra || string_is(closest, OKSTRA_SPACE);
}

/* GML 3.1 marks abstract classes with "_", which is no part of the name. */
static const char *bare_name(const char *name)
{
    return name[0] == '_' && name[1] ? name + 1 : name;
}

const Class *xmi_known_class(const XmiReader *reader, const char *name)
{
    const Class *found = NULL;
    for (size_t i = 0; i < reader->known->spaces.count; i++) {
        const Class *type =
            model_find_class(reader->known, reader->known->spaces.items[i]->uri, text_of(bare_name(name)));
        if (type && found)
            return NULL;
        found = type ? type : found;
    }
    return found;
}

const Space *xmi_space(XmiReader *reader, const XmiElement *element)
{
    const XmiElement *package = schema_package(reader->set, element);
    const char *uri = package ? xmi_tag(reader->set, package, "targetNamespace") : NULL;
    /* "FIXME" is the default in Enterprise Architect's GML profile. */
    if (!uri || string_is(uri, "FIXME")) {
        const Class *known = xmi_known_class(reader, element->name);
        return model_space(reader->model, known ? known->space->uri : reader->home);
    }
    Space *space = model_space(reader->model, text_contains(text_of(uri), "okstra.de/") ? OKSTRA_SPACE : uri);
    if (!space->prefix && !space->okstra)
        space->prefix = arena_string(&reader->model->arena, xmi_tag(reader->set, package, "xmlns"));
    return space;
}

Class *xmi_own_class(XmiReader *reader, const XmiElement *element)
{
    const char *bare = bare_name(element->name);
    Class *type = model_class(reader->model, xmi_space(reader, element),
                              map_get(&reader->by_name, text_of(bare)) ? element->name : bare);
    const XmiElement *package = package_of(reader->set, element);
    if (package && !type->package)
        type->package = arena_string(&reader->model->arena, package->name);
    return type;
}

Class *xmi_foreign_class(XmiReader *reader, const char *name)
{
    const Class *known = xmi_known_class(reader, name);
    const char *uri = "";
    if (known)
        uri = known->space->uri;
    else if (string_is(reader->home, OKSTRA_SPACE))
        uri = OKSTRA_SPACE;
    return model_class(reader->model, model_space(reader->model, uri), bare_name(name));
}
