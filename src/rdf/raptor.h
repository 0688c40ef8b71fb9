/* What the users of raptor2 share. */
#ifndef RDF_RAPTOR_H
#define RDF_RAPTOR_H

#include "rdf/term.h"

#include <raptor2.h>

/* A world that leaves libxml2's handlers alone and has no network. The caller frees it. */
raptor_world *raptor_open(raptor_log_handler handler, void *user);
/* The caller frees the result. */
raptor_term *raptor_term_of(raptor_world *world, const Term *term);

#endif
