/* Declares the state and the functions that the files of the GML reader share. */
#ifndef READERS_GML_READER_H
#define READERS_GML_READER_H

#include "geometry/gml/shape.h"
#include "geometry/gml/subtypes.h"
#include "geometry/gml/surplus.h"
#include "readers/gml/gml.h"

#define NAS_NAMESPACES "http://www.adv-online.de/namespaces/"

typedef struct LandXml LandXml;

typedef struct GmlFile {
    DataFile *data;
    GmlScope defaults;     /* from the collection's envelope, or NAS's standard CRS */
    const Crs *trasse_crs; /* what all Trasse objects agree on */
    bool trassen_disagree;
    bool recognised; /* something in it has shown that it is GML or OKSTRA */
    bool noted_unit_labels;
    Page page; /* what is known of it before the root ends */
} GmlFile;

/* A geometry that is to become a node. */
typedef struct QueuedGeometry {
    GmlFile *file;
    const Element *element; /* NULL where it must be read back */
    uint64_t offset;
    GmlScope scope;
    bool may_name_crs;
    bool says_more; /* it has an attribute that only its GML can keep */
    Text path;
    Text whole;
} QueuedGeometry;

/* The IRIs by which objects are known besides their ids, and the references that may use them. */
typedef struct Identifiers {
    IdIndex first;    /* for each IRI, where its first bearer is in `bearers` */
    IdIndex shared;   /* the IRIs that several objects have */
    IdIndex referred; /* the IRIs that a reference has used */
    Spill bearers;
    Spill references;
} Identifiers;

typedef struct GmlReader {
    DataSet *set;
    NameTable names;
    Arena lasting;
    Map classes; /* by name */
    Map roles;   /* by class and name */
    SubtypeTagger subtypes;
    bool model_has_subtypes; /* of geometries */
    const QualifiedName *last_okstra_name;
    ARRAY(GmlFile *) files;
    GmlFile *file;
    LandXml *landxml; /* while the file at hand is such; else NULL */

    /* For the top-level object at hand. */
    const Element *top;
    ARRAY(QueuedGeometry) queue;
    ARRAY(const Object *) descriptions; /* of geometries */

    IdIndex delivered; /* the parts of geometries that became nodes because a property refers to them */
    Spill deferred;
    Spill mentions; /* the Place and the id of each plain text such as "#wall" */
    Identifiers identifiers;
    IdIndex sightings;                   /* of objects and geometries on fetched pages */
    uint64_t members[MAX_ELEMENT_DEPTH]; /* so far, of each open collection by its depth */
} GmlReader;

/* Whether the element is a member property of a collection, such as gml:featureMember. */
static inline bool gml_is_member(const Element *element, const Element *const *ancestors, size_t depth)
{
    return depth && element->name->tag == TAG_MEMBER &&
           (depth == 1 || ancestors[depth - 1]->name->tag == TAG_COLLECTION);
}

static inline Place gml_place(const GmlReader *reader, const Element *element)
{
    return (Place){reader->file->data->name, element->line};
}

/* gml.c */

/* As an XmlStream asks. */
bool gml_is_piece(const Element *element, const Element *const *ancestors, size_t depth);

/* object.c */

/* `path` is for an object that has no id; where it is absent too, the object is numbered. */
const Object *gml_bind_object(GmlReader *reader, const Element *element, Text path, GmlScope scope);
/* A geometry's name and metadata, and what a subtype adds. `type` is NULL if the element's name gives it. */
const Object *gml_bind_description(GmlReader *reader, const Element *geometry, const Class *type, Text path,
                                   GmlScope scope);
/* As gml_bind_object, for an element whose name need not be that of its class. */
const Object *gml_bind_as(GmlReader *reader, const Element *element, const Class *type, Text path,
                          GmlScope scope);
const Class *gml_class_of(GmlReader *reader, const QualifiedName *name);
Text gml_id(const Element *element);

/* value.c */

/* Where a value comes from. */
typedef struct ValueSource {
    const Element *property; /* NULL for an attribute, which is bound at once */
    const Element *held;     /* the object or geometry inside it, if any */
} ValueSource;

/* These complete a value that has its property and position. */
void gml_bind_text(Value *value, GmlReader *reader, Text text);
void gml_bind_value(Value *value, GmlReader *reader, const Object *owner, ValueSource source, GmlScope scope);

/* turns.c */

/* Says in which turn of a repeated group each value is, where their order would else be lost. */
void gml_number_turns(GmlReader *reader, Value *values, size_t count);

/* identifiers.c */

void identifiers_init(Identifiers *identifiers, Context *context);
void identifiers_free(Identifiers *identifiers);
/* For an object that has a gml:identifier or an inspireId. */
void gml_note_identifiers(GmlReader *reader, const Object *object, const Element *element);
/* For a VALUE_IRI. */
void gml_note_iri_reference(GmlReader *reader, const Object *owner, const Value *value);
/* The path of the only object so far that bears the IRI, or absent. */
Text gml_find_bearer(GmlReader *reader, Text iri);
/* At the end of the data set: hands on the links between IRIs and objects. */
void gml_link_identifiers(GmlReader *reader);

/* document.c. These look at each piece and at each element of the frame, for what they say of the whole file.
 */

void gml_survey_piece(GmlReader *reader, const Element *element, const Element *const *ancestors,
                      size_t depth);
void gml_survey_frame(GmlReader *reader, const Element *element, size_t depth);
/* For the name of an object, when it is first met. It warns of a misspelled namespace of GML. */
void gml_check_namespace(GmlReader *reader, const QualifiedName *name);

/* answers.c. These compare the members of each collection with the numbers that it states. */

void gml_count_piece(GmlReader *reader, const Element *element, const Element *const *ancestors,
                     size_t depth);
void gml_count_frame(GmlReader *reader, const Element *element, const Element *const *ancestors,
                     size_t depth);

/* The trimmed value of an attribute that is in no namespace, or absent. */
Text gml_plain_attribute(const Element *element, const char *name);
/* NAN where it is absent or "unknown". */
double gml_stated_count(const Element *collection, const char *name);
bool gml_is_error_report(const Element *element);
/* The start of the text in an error report, as one line. `reason` may be NULL. */
const char *gml_error_words(Arena *arena, const Element *reason);
/* OGC API Features has its links in elements. Those to pages repeat the request, with any key in it. */
bool gml_is_paging_link(const Element *element);
bool gml_is_link_to_next(const Element *element);

/* repeats.c */

/* A hash of the element's id and content, which is the same on any page. */
uint64_t gml_fingerprint(const Element *element);
/* Notes the element. True if an earlier page had the same id with the same content. */
bool gml_was_sighted_before(IdIndex *sightings, const Element *element, uint64_t page);

/* Whether an object or a geometry has been read from an earlier page of the service's answer. */
static inline bool gml_is_repeat(GmlReader *reader, const Element *element)
{
    return reader->set->fetched && gml_was_sighted_before(&reader->sightings, element, reader->files.count);
}

/* reference.c */

typedef struct Href {
    ValueKind kind; /* VALUE_REFERENCE, VALUE_FOREIGN or VALUE_IRI */
    Text file;
    Text id; /* unescaped; or all of the IRI */
} Href;

Href gml_parse_href(GmlReader *reader, Text href);
/* A WFS refers to an object outside the page by the request that would fetch it. This gives the id in such a
 * request, or absent. */
Text gml_requested_id(Arena *arena, Text iri);
/* These make the value a reference, a key or a geometry, by what the target is. */
void gml_bind_href(Value *value, GmlReader *reader, const Object *owner, Text href);
void gml_bind_path(Value *value, GmlReader *reader, const Object *owner, Text path);

/* mentions.c */

void gml_note_mention(GmlReader *reader, uint32_t line, Text text);
/* The last step of a LastingReader. */
void gml_report_mentions(void *user);

/* For every plain text, so it passes over most by their first character. */
static inline void gml_watch_for_mention(GmlReader *reader, uint32_t line, Text text)
{
    if (text.length && (unsigned char)text.data[0] <= '#')
        gml_note_mention(reader, line, text);
}

/* unit_labels.c */

/* For an element that has uomLabels. `scope` is what it inherits. */
void gml_check_unit_labels(GmlReader *reader, const Element *element, GmlScope scope);

/* literal.c */

/* The element as a document of its own, with its CRS named and its references filled in. */
Text shape_write_gml(ShapeBuilder *builder, const Element *element, GmlScope scope);

/* geometry.c */

/* Stores a geometry, records its ids, and queues it. Returns its path: `path` if it has no id.
 * `type` is NULL if the element's name gives it. */
Text gml_add_geometry(GmlReader *reader, const Element *element, const Class *type, Text path,
                      GmlScope scope);
void gml_queue_referenced(GmlReader *reader, Text path, const IdRecord *record);
/* Whether the geometry with that path and record has a node of its own so far. */
bool gml_has_node(GmlReader *reader, Text path, const IdRecord *record);
/* Hands on the queued geometries, or defers those that cannot be complete yet. */
void gml_flush_geometries(GmlReader *reader);
/* What the geometry in a property inherits from its object. */
GmlScope gml_property_scope(GmlReader *reader, const Element *property, GmlScope scope);
/* The scope with the CRS and dimension of a boundedBy's envelope as its defaults. */
GmlScope gml_envelope_scope(GmlReader *reader, const Element *bounded_by, GmlScope scope);

/* These are the two steps of a LastingReader. They hand on the geometries that had to wait for a later part,
 * or for a CRS that is known only at the end of the file. */
void gml_finish(void *user);
void gml_deliver_referenced(void *user, const DataFile *file, Text path, const IdRecord *record);

#endif
