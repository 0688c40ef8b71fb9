/* Words the warnings about alignments, and counts the notes that may recur. */
#include "geometry/alignment/messages.h"

#include <inttypes.h>

static Place place_of(AlignmentSubject subject, AlignmentFault fault)
{
    return (Place){subject.place.file, fault.line ? fault.line : subject.place.line};
}

void alignment_warn(Context *context, AlignmentSubject subject, AlignmentFault fault)
{
    if (fault.is_fatal)
        report_warning(context, place_of(subject, fault), "%s: the alignment gets no WKT: %s", subject.name,
                       fault.cause);
    else if (fault.cause)
        report_warning(context, place_of(subject, fault), "%s: the alignment is drawn, but %s", subject.name,
                       fault.cause);
}

void alignment_warn_3d(Context *context, AlignmentSubject subject, AlignmentFault fault)
{
    if (fault.is_fatal)
        report_warning(context, place_of(subject, fault), "%s: the alignment gets no 3D geometry: %s",
                       subject.name, fault.cause);
    else
        alignment_warn(context, subject, fault);
}

void alignment_note(AlignmentNotes *notes, AlignmentNoteKind kind, AlignmentSubject subject, const char *text)
{
    AlignmentNote *note = &notes->kinds[kind];
    if (!text)
        return;
    if (note->count == 0)
        *note = (AlignmentNote){arena_printf(notes->arena, "%s: %s", subject.name, text), subject.place, 0};
    note->count++;
}

void alignment_report_notes(Context *context, const AlignmentNotes *notes)
{
    for (size_t i = 0; i < NOTE_KINDS && !context_failed(context); i++) {
        const AlignmentNote *note = &notes->kinds[i];
        if (note->count == 1)
            report(context, O2R_NOTE, note->place, "%s", note->text);
        else if (note->count > 1)
            report(context, O2R_NOTE, note->place, "%s (and %" PRIu64 " more like it)", note->text,
                   note->count - 1);
    }
}
