/* Reads the geometric form of an IFC 4.3 alignment. Each IfcCurveSegment cuts a piece from a parent curve,
 * and moves it so that it starts at the segment's placement and in its direction. */
#include "readers/step/ifc/ifc.h"

/* In metres. A spiral is taken as a Bloss curve if their difference cannot move its end further. */
#define MAX_BLOSS_DEVIATION 1e-3

/* The positions of attributes in their records, from 0. */
enum {
    CURVE_SEGMENTS = 0,
    CURVE_BASE = 2,
    RC2_CURVE_BASE = 0,
    RC2_CURVE_SEGMENTS = 1,

    SEGMENT_PLACEMENT = 1,
    SEGMENT_START = 2,
    SEGMENT_LENGTH = 3,
    RC2_SEGMENT_LENGTH = 2,
    RC2_SEGMENT_ARGUMENTS = 4,
    COMPOSITE_SEGMENT_SAME_SENSE = 1,

    LINE_VECTOR = 1,
    VECTOR_MAGNITUDE = 1,
    CIRCLE_RADIUS = 1,
    CLOTHOID_CONSTANT = 1,
    SPIRAL_CUBIC_TERM = 1,
    POLYNOMIAL_X = 1,
    POLYNOMIAL_Y = 2
};

enum {
    SPIRAL_DEGREE = 3,
    PARABOLA_DEGREE = 2
};

/* An IfcCurveSegment. */
typedef struct Piece {
    uint32_t line;
    const Parameter *parent;
    Vector start;
    double direction;
    double from;       /* along the parent */
    double length;     /* negative if it runs against the parent */
    bool by_parameter; /* the length was given as an IfcParameterValue */
} Piece;

static bool rests_on_another(const Parameter *curve)
{
    return parameter_is_keyword(curve, "IFCGRADIENTCURVE") ||
           parameter_is_keyword(curve, "IFCSEGMENTEDREFERENCECURVE");
}

static bool has_base_first(const Parameter *curve)
{
    return rests_on_another(curve) && parameter_item(curve, RC2_CURVE_BASE)->kind == PARAMETER_REFERENCE;
}

InstanceId ifc_base_curve(CteReader *reader, const Parameter *curve)
{
    if (!rests_on_another(curve))
        return 0;
    return cte_target(reader, parameter_item(curve, has_base_first(curve) ? RC2_CURVE_BASE : CURVE_BASE));
}

/* The length for one unit of a curve's parameter. Programs give that of a spiral as a length. */
static double parameter_unit(CteReader *reader, const Parameter *parent)
{
    if (parameter_is_keyword(parent, "IFCCIRCLE"))
        return fabs(ifc_number(parent, CIRCLE_RADIUS, NAN)) * ifc_file(reader)->frame.radians;
    if (parameter_is_keyword(parent, "IFCLINE"))
        return ifc_number(ifc_follow(reader, parent, LINE_VECTOR), VECTOR_MAGNITUDE, 1);
    if (parameter_is_keyword(parent, "IFCPOLYNOMIALCURVE"))
        return ifc_number(parameter_item(parent, POLYNOMIAL_X), 1, NAN);
    return 1;
}

static Piece read_piece(IfcCourse *course, CteReader *reader, IfcRecord record)
{
    const Parameter *arguments = record.arguments;
    const bool is_rc2 = arguments->count == RC2_SEGMENT_ARGUMENTS;
    const size_t length_index = is_rc2 ? RC2_SEGMENT_LENGTH : SEGMENT_LENGTH;
    AlignmentRounding *rounding = &course->alignment.rounding;
    const Parameter *axes = ifc_follow(reader, arguments, SEGMENT_PLACEMENT);
    const Vector heading = ifc_vector(ifc_axes_direction(reader, axes), (Vector){1, 0, 0});
    Piece piece = {.line = record.line,
                   .parent = ifc_load_target(reader, ifc_last_argument(arguments)).arguments,
                   .direction = atan2(heading.y, heading.x),
                   .from = is_rc2 ? 0 : ifc_number(arguments, SEGMENT_START, NAN),
                   .by_parameter =
                       parameter_is_keyword(parameter_item(arguments, length_index), "IFCPARAMETERVALUE")};
    piece.start = ifc_measured_vector(&rounding->length, ifc_follow(reader, axes, AXES_LOCATION));
    piece.length = ifc_measure(&rounding->length, arguments, length_index, 1);
    if (piece.by_parameter)
        piece.length *= parameter_unit(reader, piece.parent);
    return piece;
}

/* What a term of a spiral adds to its curvature. The term is a length, which gives its sign to the whole. */
static double spiral_term(double term, double along, size_t degree)
{
    return term == 0 ? 0 : pow(along / fabs(term), (double)degree) / term;
}

/* As the piece is travelled, at a share of its length. NAN for a parent that we do not know. */
static double curvature_at(const Piece *piece, double share)
{
    const Parameter *parent = piece->parent;
    const double along = piece->from + share * piece->length, sense = piece->length < 0 ? -1 : 1;
    if (parameter_is_keyword(parent, "IFCLINE"))
        return 0;
    if (parameter_is_keyword(parent, "IFCCIRCLE"))
        return sense / ifc_number(parent, CIRCLE_RADIUS, 0);
    if (parameter_is_keyword(parent, "IFCCLOTHOID"))
        return sense * spiral_term(ifc_number(parent, CLOTHOID_CONSTANT, NAN), along, 1);
    if (!parameter_is_keyword(parent, "IFCTHIRDORDERPOLYNOMIALSPIRAL"))
        return NAN;
    double curvature = 0;
    for (size_t i = 0; i <= SPIRAL_DEGREE; i++)
        curvature += spiral_term(ifc_number(parent, SPIRAL_CUBIC_TERM + i, 0), along, SPIRAL_DEGREE - i);
    return sense * curvature;
}

/* IFC writes a Bloss curve as a spiral of the third order. Four points settle whether a cubic is one. */
static bool is_bloss(const Piece *piece, double metres)
{
    static const double shares[] = {0.25, 0.75};
    const double first = curvature_at(piece, 0), last = curvature_at(piece, 1);
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        const double t = shares[i];
        const double difference = curvature_at(piece, t) - (first + (last - first) * t * t * (3 - 2 * t));
        if (!(fabs(difference) * piece->length * piece->length * metres <= MAX_BLOSS_DEVIATION))
            return false;
    }
    return true;
}

static void add_horizontal_piece(IfcCourse *course, const Piece *piece)
{
    AlignmentSegment segment = {.start = piece->start,
                                .direction = piece->direction,
                                .length = fabs(piece->length),
                                .line = piece->line};
    if (segment.length > 0) {
        segment.start_curvature = curvature_at(piece, 0);
        segment.end_curvature = curvature_at(piece, 1);
        if (parameter_is_keyword(piece->parent, "IFCTHIRDORDERPOLYNOMIALSPIRAL"))
            segment.transition = TRANSITION_BLOSS;
    }
    if (isnan(segment.start_curvature) ||
        (segment.transition == TRANSITION_BLOSS && !is_bloss(piece, course->alignment.metres)))
        course->fault = alignment_unknown_type(course->arena, course->alignment.segments.count + 1,
                                               ifc_keyword(piece->parent), piece->line);
    else
        alignment_append(course->arena, &course->alignment, segment);
}

/* The older IfcCompositeCurveSegment takes the whole of its parent, where that is. */
static void add_horizontal_segment(IfcCourse *course, CteReader *reader, IfcRecord record)
{
    if (parameter_is_keyword(record.arguments, "IFCCURVESEGMENT")) {
        const Piece piece = read_piece(course, reader, record);
        add_horizontal_piece(course, &piece);
        return;
    }
    const IfcRecord parent = ifc_load_target(reader, ifc_last_argument(record.arguments));
    const bool backwards =
        parameter_is_keyword(parameter_item(record.arguments, COMPOSITE_SEGMENT_SAME_SENSE), "F");
    if (parameter_is_keyword(parent.arguments, "IFCPOLYLINE"))
        ifc_add_polyline(course, reader, parent, backwards);
    else
        ifc_add_design_segment(course, reader, parent, ifc_file(reader)->convention);
}

void ifc_read_composite(IfcCourse *course, CteReader *reader, IfcRecord curve)
{
    if (parameter_is_keyword(curve.arguments, "IFCCURVESEGMENT")) {
        add_horizontal_segment(course, reader, curve);
        return;
    }
    const Parameter *items = parameter_item(curve.arguments, CURVE_SEGMENTS);
    FOR_EACH(item, items) {
        if (!ifc_course_is_open(course, reader))
            return;
        add_horizontal_segment(course, reader, ifc_load_target(reader, item));
    }
}

static bool has_degree(const Parameter *coefficients, size_t degree)
{
    for (size_t i = degree + 1; i < coefficients->count; i++)
        if (ifc_number(coefficients, i, NAN) != 0)
            return false;
    return true;
}

/* How fast the grade changes on a line or a parabola. NAN for any other parent. */
static double grade_change(const Parameter *parent)
{
    if (parameter_is_keyword(parent, "IFCLINE"))
        return 0;
    const Parameter *x = parameter_item(parent, POLYNOMIAL_X), *y = parameter_item(parent, POLYNOMIAL_Y);
    if (!parameter_is_keyword(parent, "IFCPOLYNOMIALCURVE") || !has_degree(x, 1) ||
        !has_degree(y, PARABOLA_DEGREE))
        return NAN;
    return 2 * ifc_number(y, PARABOLA_DEGREE, 0) / pow(ifc_number(x, 1, NAN), 2);
}

/* A length should be measured along the slope, but some programs measure it level. The start of the next
 * piece, which is NAN for the last, tells which it is. */
static void shorten_to_level(ProfileSegment *segment, const Piece *piece, double next)
{
    const double level = segment->distance + segment->length;
    const double sloped = profile_walk(&(Profile){segment, 1, 1}, segment->distance, segment->length);
    const bool is_level = piece->by_parameter && parameter_is_keyword(piece->parent, "IFCPOLYNOMIALCURVE");
    if (isnan(next) ? is_level : fabs(level - next) < fabs(sloped - next))
        return;
    segment->end_grade = profile_segment_grade(segment, sloped);
    segment->length = sloped - segment->distance;
}

/* False for a parent that we do not know. */
static bool shape_vertical_piece(ProfileSegment *segment, const Piece *piece, double next)
{
    const double length = fabs(piece->length), slope = piece->direction;
    *segment =
        (ProfileSegment){piece->start.x, length, piece->start.y, tan(slope), tan(slope), .line = piece->line};
    if (length == 0)
        return true;
    if (parameter_is_keyword(piece->parent, "IFCCIRCLE")) {
        const double curvature = curvature_at(piece, 0), end_slope = slope + curvature * length;
        segment->shape = PROFILE_ARC;
        segment->length = (sin(end_slope) - sin(slope)) / curvature;
        segment->end_grade = tan(end_slope);
        return true;
    }
    const double change = grade_change(piece->parent);
    segment->end_grade += change * length;
    shorten_to_level(segment, piece, next);
    return !isnan(change);
}

void ifc_read_gradient(IfcCourse *course, CteReader *reader, IfcRecord curve)
{
    const Parameter *items = parameter_item(
        curve.arguments, has_base_first(curve.arguments) ? RC2_CURVE_SEGMENTS : CURVE_SEGMENTS);
    ARRAY(Piece) pieces = {0};
    FOR_EACH(item, items) {
        const IfcRecord record = ifc_load_target(reader, item);
        if (context_failed(reader->set->context))
            return;
        const bool is_piece = parameter_is_keyword(record.arguments, "IFCCURVESEGMENT");
        ARRAY_PUSH(&reader->set->arena, pieces,
                   is_piece ? read_piece(course, reader, record)
                            : (Piece){.line = record.line, .parent = record.arguments, .length = NAN});
    }
    IfcProfile profile = {0};
    for (size_t i = 0; i < pieces.count && !profile.fault.is_fatal; i++) {
        const Piece *piece = &pieces.items[i];
        ProfileSegment segment;
        if (shape_vertical_piece(&segment, piece, i + 1 < pieces.count ? piece[1].start.x : NAN))
            ARRAY_PUSH(course->arena, profile.segments, segment);
        else
            profile.fault =
                alignment_unknown_profile_type(course->arena, i + 1, ifc_keyword(piece->parent), piece->line);
    }
    ARRAY_PUSH(course->arena, course->profiles, profile);
}
