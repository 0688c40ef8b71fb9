/* okstra2rdf: road data to Linked Data. This header includes the whole public API but for redland.h.
 *
 * Conventions: out-parameters come first; every *_free takes NULL; strings are UTF-8 and are copied where
 * they must outlive a call. One thread uses a context at a time, any number of contexts may be in use at
 * once, and a model may be shared between threads. o2r_context_set_memory_limit makes a call that needs too
 * much memory fail. If the system itself runs out of memory, the process ends with status 1. */
#ifndef OKSTRA2RDF_OKSTRA2RDF_H
#define OKSTRA2RDF_OKSTRA2RDF_H

#include <okstra2rdf/align.h>
#include <okstra2rdf/catalogue.h>
#include <okstra2rdf/context.h>
#include <okstra2rdf/convert.h>
#include <okstra2rdf/link.h>
#include <okstra2rdf/load.h>
#include <okstra2rdf/model.h>
#include <okstra2rdf/ontology.h>
#include <okstra2rdf/options.h>
#include <okstra2rdf/profile.h>
#include <okstra2rdf/query.h>
#include <okstra2rdf/serve.h>
#include <okstra2rdf/service.h>
#include <okstra2rdf/shapes.h>
#include <okstra2rdf/sink.h>
#include <okstra2rdf/store.h>
#include <okstra2rdf/stream.h>
#include <okstra2rdf/validate.h>
#include <okstra2rdf/version.h>

#endif
