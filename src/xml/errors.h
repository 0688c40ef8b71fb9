/* libxml2's global state, which we share with the host program. We start libxml2 once and never clean it up.
 * Its error handlers are per thread; whoever sets them puts the earlier ones back. */
#ifndef XML_ERRORS_H
#define XML_ERRORS_H

#include <libxml/parser.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError XmlError;
#else
typedef xmlError XmlError;
#endif

/* These get the errors that belong to no parser, such as those of decoding. */
typedef struct XmlErrorHandlers {
    xmlStructuredErrorFunc structured;
    void *structured_user;
    xmlGenericErrorFunc generic; /* gets the few messages that bypass the structured handler */
    void *generic_user;
} XmlErrorHandlers;

/* Starts libxml2 if need be, and sets the calling thread's handlers. A handler that is NULL discards its
 * messages. Returns the earlier handlers, for xml_errors_restore. */
XmlErrorHandlers xml_errors_redirect(XmlErrorHandlers handlers);
/* Returns the handlers that were set until now. */
XmlErrorHandlers xml_errors_restore(XmlErrorHandlers earlier);

/* A structured handler that does nothing. */
void xml_ignore_error(void *user, XmlError *error);

#endif
