/* Writes a mapping set as SSSOM or as RDF. */
#ifndef ALIGN_SSSOM_WRITE_H
#define ALIGN_SSSOM_WRITE_H

#include "sssom/sssom.h"

/* Does not commit the output. */
void sssom_write(Output *output, MappingSet *set);
/* One triple for each row that is not rejected, and the set's title, description, comment and licence. Ends
 * with sink_leave. */
void sssom_write_rdf(Sink *sink, MappingSet *set);

#endif
