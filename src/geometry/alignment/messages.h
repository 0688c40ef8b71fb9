/* The warnings and notes about alignments, which read the same whichever format they come from. */
#ifndef GEOMETRY_ALIGNMENT_MESSAGES_H
#define GEOMETRY_ALIGNMENT_MESSAGES_H

#include "geometry/alignment.h"

/* What a message is about. */
typedef struct AlignmentSubject {
    const char *name;
    Place place;
} AlignmentSubject;

/* These two warn of a fault of the 2D line or of a 3D line, at the fault's line if that is known. They do
 * nothing if it has no cause. */
void alignment_warn(Context *context, AlignmentSubject subject, AlignmentFault fault);
void alignment_warn_3d(Context *context, AlignmentSubject subject, AlignmentFault fault);

typedef enum AlignmentNoteKind {
    NOTE_PARTIAL_PROFILE,
    NOTE_PROFILE_STATIONS, /* they count otherwise than the format says */
    NOTE_ELEMENT_STATIONS, /* they do not follow from the lengths */
    NOTE_PROFILE_BESIDE_AXIS,
    NOTE_UNUSED_HEIGHTS,
    NOTE_LINE_WITHOUT_CANT,
    NOTE_POINT_WITHOUT_CANT,
    NOTE_POINT_WITHOUT_HEIGHT,
    NOTE_BAND_WITHOUT_GEOMETRY,
    NOTE_KINDS
} AlignmentNoteKind;

#define UNUSED_HEIGHTS_NOTE                                                                                  \
    "the alignment gets no 3D geometry: some of its points have heights, but it has no profile"
#define CANT_NOTE "the 3D geometry follows the profile, and the cant is not applied"
#define SEVERAL_PROFILES_NOTE "its cross-sections get points without heights, because it has several profiles"

typedef struct AlignmentNote {
    const char *text;
    Place place;
    uint64_t count;
} AlignmentNote;

/* Each kind is given once, for the first subject, with the number of the others. */
typedef struct AlignmentNotes {
    Arena *arena; /* must last until they are reported */
    AlignmentNote kinds[NOTE_KINDS];
} AlignmentNotes;

/* Does nothing if the text is NULL. */
void alignment_note(AlignmentNotes *notes, AlignmentNoteKind kind, AlignmentSubject subject,
                    const char *text);
void alignment_report_notes(Context *context, const AlignmentNotes *notes);

#endif
