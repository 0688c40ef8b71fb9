/* All code that uses raptor2 gets its worlds and terms here. A world is the state of that library for one
 * thread. */
#ifndef RDF_RAPTOR_H
#define RDF_RAPTOR_H

#include "rdf/term.h"
#include "xml/errors.h"

#include <raptor2.h>

/* A world for the caller alone, which reports to the handler. Give it back with raptor_close, and never call
 * raptor_free_world. */
raptor_world *raptor_open(raptor_log_handler handler, void *user);
/* Free everything that was made with the world first. */
void raptor_close(raptor_world *world);
/* For xml_errors_redirect: handlers that turn libxml2's errors into messages of this world. */
XmlErrorHandlers raptor_xml_error_handlers(raptor_world *world);
/* The caller frees the result. */
raptor_term *raptor_term_of(raptor_world *world, const Term *term);

#endif
