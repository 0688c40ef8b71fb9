/* Recognises spreadsheets, GIS files and other formats that we do not read. */
#include "io/foreign.h"

#include "base/memory.h"
#include "io/path.h"

#define BY_GDAL "convert it with \"ogr2ogr -f GML out.gml FILE\", or in QGIS export it as GML"
#define AS_TABLE                                                                                             \
    "for its rows as data, use \"ogr2ogr -f GML out.gml FILE\"; for a table of codes, labels or mappings, "  \
    "save it as CSV"
#define NO_DATA "give the road data itself, as OKSTRA XML or other GML"

static const ForeignFormat excel = {"an Excel workbook", AS_TABLE, false};
static const ForeignFormat open_spreadsheet = {"an OpenDocument spreadsheet", AS_TABLE, false};
static const ForeignFormat old_office = {"an Excel workbook or other Office file", AS_TABLE, false};
static const ForeignFormat office_document = {"an office document", NO_DATA, false};
static const ForeignFormat shapefile = {"an ESRI Shapefile", BY_GDAL, false};
static const ForeignFormat shapefile_part = {
    "a part of an ESRI Shapefile", "convert the .shp file with \"ogr2ogr -f GML out.gml FILE.shp\"", false};
static const ForeignFormat dbase = {"a dBase table, such as a Shapefile has",
                                    "convert it, or the .shp file, with \"ogr2ogr -f GML out.gml FILE\"",
                                    false};
static const ForeignFormat geopackage = {"a GeoPackage", BY_GDAL, false};
const ForeignFormat foreign_store = {
    "a store of okstra2rdf",
    "a store can be used only as data, and only as a plain file; copy or unpack it if it "
    "comes through a pipe, in an archive or compressed",
    false};
static const ForeignFormat damaged_store = {DAMAGED_STORE, DAMAGED_STORE_ADVICE, false};
static const ForeignFormat sqlite = {"an SQLite or SpatiaLite database", BY_GDAL, false};
static const ForeignFormat access_database = {"an Access database", BY_GDAL, false};
static const ForeignFormat geodatabase = {"a part of an ESRI file geodatabase",
                                          "convert its folder with \"ogr2ogr -f GML out.gml FOLDER.gdb\"",
                                          false};
static const ForeignFormat flatgeobuf = {"a FlatGeobuf file", BY_GDAL, false};
static const ForeignFormat parquet = {"a Parquet file", BY_GDAL, false};
static const ForeignFormat mapinfo = {"a MapInfo file", BY_GDAL, false};
static const ForeignFormat dxf = {"a DXF drawing", BY_GDAL, false};
static const ForeignFormat dwg = {"a DWG drawing", "save it as DXF, and " BY_GDAL, false};
static const ForeignFormat kml = {"a KML file", BY_GDAL, false};
static const ForeignFormat gpx = {"a GPX file", BY_GDAL, false};
static const ForeignFormat osm = {"an OpenStreetMap file", BY_GDAL, false};
static const ForeignFormat interlis_1 = {"an INTERLIS 1 transfer", BY_GDAL, false};
static const ForeignFormat qgis_project = {"a QGIS project or style", "in QGIS, export its layers as GML",
                                           false};
static const ForeignFormat gdal_sidecar = {"a file in which GDAL describes another",
                                           "give the file that it describes", false};
static const ForeignFormat pdf = {"a PDF document", NO_DATA, false};
static const ForeignFormat image = {"an image", NO_DATA, false};
static const ForeignFormat other_archive = {"an archive other than zip or gzip", "unpack it first", false};
static const ForeignFormat geojson = {"a GeoJSON file", BY_GDAL, true};
static const ForeignFormat json_ld = {"JSON-LD", "give Turtle, TriG, N-Triples, N-Quads or RDF/XML", true};
static const ForeignFormat cityjson = {"a CityJSON file", "convert it to CityGML, as citygml-tools can",
                                       false};
static const ForeignFormat table = {"a table (CSV)", BY_GDAL, true};

typedef struct Signature {
    size_t offset;
    Text bytes;
    const ForeignFormat *format;
} Signature;

/* A zip archive has the name of its first entry at this offset. */
enum {
    FIRST_ENTRY = 30
};

enum {
    SQLITE_APPLICATION_ID = 68
};

/* The first row that fits counts. */
static const Signature signatures[] = {
    {0, TEXT_INIT("\0\0\x27\x0A"), &shapefile},
    /* This finds a store whose start is damaged too. SQLite keeps the bytes after the id zero. */
    {SQLITE_APPLICATION_ID, TEXT_INIT("o2rs\0\0\0\0"), &foreign_store},
    {0, TEXT_INIT("SQLite format 3\0"), &sqlite},
    {0, TEXT_INIT("\xD0\xCF\x11\xE0"), &old_office},
    {0, TEXT_INIT("\0\1\0\0Standard "), &access_database},
    {0, TEXT_INIT("fgb\3"), &flatgeobuf},
    {0, TEXT_INIT("PAR1\x15"), &parquet},
    {0, TEXT_INIT("%PDF-"), &pdf},
    {0, TEXT_INIT("\x89PNG"), &image},
    {0, TEXT_INIT("\xFF\xD8\xFF"), &image},
    {0, TEXT_INIT("II*\0"), &image},
    {0, TEXT_INIT("MM\0*"), &image},
    {0, TEXT_INIT("7z\xBC\xAF"), &other_archive},
    {0, TEXT_INIT("Rar!\x1A"), &other_archive},
    {0, TEXT_INIT("\xFD\x37zXZ"), &other_archive},
    {0, TEXT_INIT("\x28\xB5\x2F\xFD"), &other_archive},
    {4, TEXT_INIT("1AY&SY"), &other_archive},
    {257, TEXT_INIT("ustar\0"), &other_archive},
    {257, TEXT_INIT("ustar  \0"), &other_archive},
    {4, TEXT_INIT("\n\tOSMHeader"), &osm},
};

typedef struct Named {
    const char *name;
    const ForeignFormat *format;
} Named;

static const Named xml_roots[] = {
    {"Workbook", &excel},
    {"kml", &kml},
    {"gpx", &gpx},
    {"osm", &osm},
    {"qgis", &qgis_project},
    {"GMLFeatureClassList", &gdal_sidecar},
    {"PAMDataset", &gdal_sidecar},
};

static const Named extensions[] = {
    {"dbf", &dbase},
    {"prj", &shapefile_part},
    {"cpg", &shapefile_part},
    {"dxf", &dxf},
    {"dwg", &dwg},
    {"gdbtable", &geodatabase},
    {"gdbtablx", &geodatabase},
    {"mif", &mapinfo},
    {"tab", &mapinfo},
    {"itf", &interlis_1},
    {"csv", &table},
    {"tsv", &table},
};

static bool has_at(Text head, size_t offset, Text bytes)
{
    return head.length >= offset + bytes.length && memcmp(head.data + offset, bytes.data, bytes.length) == 0;
}

/* Office files are zip archives of XML, which must not be taken for archives of data. */
static const ForeignFormat *office_format_of(Text head)
{
    static const char *const first_entries[] = {"[Content_Types].xml", "_rels/", "docProps/", "xl/", "word/"};
    if (!text_starts_with(head, "PK\3\4"))
        return NULL;
    if (has_at(head, FIRST_ENTRY, TEXT("mimetypeapplication/vnd.oasis.opendocument.spreadsheet")))
        return &open_spreadsheet;
    if (has_at(head, FIRST_ENTRY, TEXT("mimetypeapplication/vnd.oasis.opendocument")))
        return &office_document;
    for (size_t i = 0; i < COUNT_OF(first_entries); i++)
        if (has_at(head, FIRST_ENTRY, text_of(first_entries[i])))
            return text_contains(head, "xl/w") || text_contains(head, "xl/_rels") ? &excel : &office_document;
    return NULL;
}

const ForeignFormat *foreign_binary_format_of(Text head)
{
    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        const Signature *signature = &signatures[i];
        if (!has_at(head, signature->offset, signature->bytes))
            continue;
        if (signature->format == &sqlite && has_at(head, SQLITE_APPLICATION_ID, TEXT("GP")))
            return &geopackage;
        if (signature->format == &sqlite && has_at(head, SQLITE_APPLICATION_ID, TEXT("o2rs")))
            return &foreign_store;
        return signature->format;
    }
    return office_format_of(head);
}

static const ForeignFormat *xml_format_of(Text head, const char *root)
{
    if (string_is(root, "document") && text_contains(head, "vnd.oasis.opendocument.spreadsheet"))
        return &open_spreadsheet;
    for (size_t i = 0; i < COUNT_OF(xml_roots); i++)
        if (string_is(root, xml_roots[i].name))
            return xml_roots[i].format;
    return NULL;
}

static const ForeignFormat *json_format_of(Text head)
{
    if (text_contains(head, "\"CityJSON\""))
        return &cityjson;
    if (text_contains(head, "\"FeatureCollection\"") || text_contains(head, "\"coordinates\""))
        return &geojson;
    return text_contains(head, "\"@context\"") || text_contains(head, "\"@id\"") ? &json_ld : NULL;
}

bool foreign_is_named_like_store(const char *path)
{
    return text_contains(text_of(path), ".") &&
           text_is_in_any_case(text_after_last(path_without_gz(text_of(path)), "."), "o2r");
}

const ForeignFormat *foreign_format_of(const char *path, Text head, const char *xml_root)
{
    if (xml_root)
        return xml_format_of(head, xml_root);
    const ForeignFormat *binary = foreign_binary_format_of(head);
    if (binary == &sqlite && foreign_is_named_like_store(path))
        return &damaged_store;
    if (binary)
        return binary;
    if (text_starts_with(text_trim(head), "{") || text_starts_with(text_trim(head), "["))
        return json_format_of(head);
    const Text name = path_without_gz(text_of(path));
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (text_is_in_any_case(text_after_last(name, "."), extensions[i].name))
            return extensions[i].format;
    /* A long comment can hide the root of XML. */
    return foreign_is_named_like_store(path) && !text_starts_with(text_trim(head), "<") ? &damaged_store
                                                                                        : NULL;
}

const char *foreign_refusal(Arena *arena, const ForeignFormat *format)
{
    return arena_printf(arena, "it is %s, which is not read; %s", format->name, format->way_out);
}
