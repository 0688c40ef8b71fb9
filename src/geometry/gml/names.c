/* Gives each element and attribute name its GmlTag, from one table for each namespace. */
#include "geometry/gml/names.h"

#include "base/memory.h"

/* The names that have one tag, each with a space before and after it. */
typedef struct TagNames {
    GmlTag tag;
    const char *names;
} TagNames;

static const TagNames in_gml[] = {
    {TAG_ID, " id "},
    {TAG_NULL, " Null null "},
    {TAG_BOUNDED_BY, " boundedBy "},
    {TAG_NAME, " name "},
    {TAG_DESCRIPTION, " description "},
    {TAG_IDENTIFIER, " identifier "},
    {TAG_METADATA, " metaDataProperty "},
    {TAG_POS, " pos lowerCorner upperCorner "},
    {TAG_POS_LIST, " posList "},
    {TAG_COORDINATES, " coordinates "},
    {TAG_COORD, " coord "},
    {TAG_POINT_PROPERTY, " pointProperty pointRep "},
    {TAG_REALISATION, " curveProperty surfaceProperty solidProperty "},
    {TAG_EXTERIOR, " exterior outerBoundaryIs "},
    {TAG_INTERIOR, " interior innerBoundaryIs "},
    {TAG_PARTS, " segments patches polygonPatches trianglePatches baseCurve baseSurface pointMember "
                "pointMembers curveMember curveMembers lineStringMember surfaceMember surfaceMembers "
                "polygonMember solidMember solidMembers geometryMember geometryMembers element "
                "directedNode directedEdge directedFace directedTopoSolid "},
    {TAG_ABSTRACT, " AbstractGeometry AbstractGeometricPrimitive AbstractGeometricAggregate AbstractCurve "
                   "AbstractSurface AbstractSolid AbstractRing AbstractCurveSegment AbstractSurfacePatch "},
    {TAG_POINT, " Point "},
    {TAG_LINE, " LineString LineStringSegment LinearRing "},
    {TAG_GEODESIC, " GeodesicString Geodesic "},
    {TAG_ARC, " Arc ArcString SimpleArc SimpleArcString "},
    {TAG_CIRCLE, " Circle SimpleCircle "},
    {TAG_CENTER_ARC, " ArcByCenterPoint SimpleArcByCenterPoint "},
    {TAG_CENTER_CIRCLE, " CircleByCenterPoint SimpleCircleByCenterPoint "},
    {TAG_BULGE_ARC, " ArcByBulge ArcStringByBulge SimpleArcByBulge SimpleArcStringByBulge "},
    {TAG_SPLINE, " CubicSpline "},
    {TAG_SIMPLE_POLYGON, " SimplePolygon SimpleRectangle SimpleTriangle SimpleTrianglePatch "},
    {TAG_SIMPLE_MULTI_POINT, " SimpleMultiPoint "},
    {TAG_CHAIN, " Curve CompositeCurve Ring TopoCurve "},
    {TAG_ORIENTABLE, " OrientableCurve OrientableSurface TopoPoint "},
    {TAG_POLYGON, " Polygon PolygonPatch Triangle Rectangle "},
    {TAG_PATCHES, " Surface "},
    {TAG_TIN, " Tin TIN "},
    {TAG_MULTI_POINT, " MultiPoint "},
    {TAG_MULTI_CURVE, " MultiCurve MultiLineString "},
    {TAG_MULTI_SURFACE, " MultiSurface MultiPolygon CompositeSurface PolyhedralSurface TriangulatedSurface "
                        "Shell Solid CompositeSolid MultiSolid TopoSurface TopoVolume "},
    {TAG_MULTI_GEOMETRY, " MultiGeometry GeometricComplex "},
    {TAG_ENVELOPE, " Envelope Box "},
    {TAG_NODE, " Node "},
    {TAG_EDGE, " Edge "},
    {TAG_FACE, " Face "},
    {TAG_TOPO_SOLID, " TopoSolid "},
    {TAG_UNSUPPORTED, " Grid RectifiedGrid BSpline Bezier Clothoid OffsetCurve Cone Cylinder Sphere "
                      "TopoComplex EnvelopeWithTimePeriod "},
};

static const TagNames unqualified[] = {
    {TAG_STUB, " #stub "},
    {TAG_TEXT, " #text "},
    {TAG_PLAIN_ID, " id fid "},
    {TAG_NIL_REASON, " nilReason "},
    {TAG_UNIT, " uom "},
    {TAG_CODE_SPACE, " codeSpace "},
    {TAG_OBJECT_CLASS, " Objektklasse "},
    {TAG_CODE, " Kennung "},
    {TAG_SRS_NAME, " srsName "},
    {TAG_SRS_DIMENSION, " srsDimension dimension "},
    {TAG_AXIS_LABELS, " axisLabels "},
    {TAG_UNIT_LABELS, " uomLabels "},
    {TAG_COUNT, " count "},
    {TAG_ARC_COUNT, " numArc "},
    {TAG_INTERPOLATION, " interpolation "},
    {TAG_ORIENTATION, " orientation "},
    {TAG_COORDINATE_SEPARATOR, " cs "},
    {TAG_TUPLE_SEPARATOR, " ts "},
    {TAG_DECIMAL, " decimal "},
};

static const TagNames in_any[] = {
    {TAG_COLLECTION,
     " FeatureCollection SimpleFeatureCollection OKSTRAObjektmenge CityModel XPlanAuszug SpatialDataSet "},
    {TAG_MEMBER,
     " featureMember featureMembers member okstraObjekt okstraKeyValue cityObjectMember appearanceMember "},
    {TAG_INSPIRE_ID, " inspireId inspireID "},
    {TAG_PROTOTYPE, " relativeGMLGeometry relativeGeometry "},
};

static const TagNames in_xlink[] = {{TAG_HREF, " href "}, {TAG_LINK_TYPE, " type "}, {TAG_TITLE, " title "}};
static const TagNames in_xsi[] = {{TAG_NIL, " nil "},
                                  {TAG_SCHEMA_TYPE, " type "},
                                  {TAG_SCHEMA_LOCATION, " schemaLocation noNamespaceSchemaLocation "}};
static const TagNames in_xml[] = {{TAG_LANGUAGE, " lang "}};
static const TagNames in_wfs[] = {{TAG_BOUNDED_BY, " boundedBy "}};

#define LOOK_UP(table, name) look_up(table, COUNT_OF(table), name)

static GmlTag look_up(const TagNames *table, size_t count, const QualifiedName *name)
{
    const size_t length = strlen(name->local);
    for (size_t i = 0; i < count; i++)
        for (const char *at = strstr(table[i].names + 1, name->local); at; at = strstr(at + 1, name->local))
            if (at[-1] == ' ' && at[length] == ' ')
                return table[i].tag;
    return TAG_OTHER;
}

static GmlTag look_up_in_namespace(const QualifiedName *name)
{
    switch (name->kind) {
    case NAMESPACE_GML:
        return LOOK_UP(in_gml, name);
    case NAMESPACE_WFS:
        return LOOK_UP(in_wfs, name);
    case NAMESPACE_XLINK:
        return LOOK_UP(in_xlink, name);
    case NAMESPACE_XSI:
        return LOOK_UP(in_xsi, name);
    case NAMESPACE_XML:
        return LOOK_UP(in_xml, name);
    default:
        return *name->uri ? TAG_OTHER : LOOK_UP(unqualified, name);
    }
}

int gml_classify(const QualifiedName *name)
{
    const GmlTag tag = look_up_in_namespace(name);
    return (int)(tag != TAG_OTHER ? tag : LOOK_UP(in_any, name));
}

GmlTag gml_tag_of(const char *local)
{
    return *local ? LOOK_UP(in_gml, &(QualifiedName){.local = local}) : TAG_OTHER;
}

GmlTag gml_tag_of_interpolation(Text interpolation)
{
    static const struct {
        GmlTag tag;
        const char *value;
    } segments[] = {
        {TAG_LINE, "linear"},
        {TAG_ARC, "circularArc3Points"},
        {TAG_GEODESIC, "geodesic"},
        {TAG_CENTER_ARC, "circularArcCenterPointWithRadius"},
        {TAG_BULGE_ARC, "circularArc2PointWithBulge"},
        {TAG_SPLINE, "cubicSpline"},
    };
    for (size_t i = 0; i < COUNT_OF(segments); i++)
        if (text_is(interpolation, segments[i].value))
            return segments[i].tag;
    return TAG_UNSUPPORTED;
}
