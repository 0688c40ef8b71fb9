/* Exchanges the calling thread's libxml2 error handlers. */
#include "xml/errors.h"

#include <pthread.h>

void xml_ignore_error(void *user, XmlError *error)
{
    (void)user, (void)error;
}

static void ignore_message(void *user, const char *format, ...)
{
    (void)user, (void)format;
}

static XmlErrorHandlers exchange(XmlErrorHandlers handlers)
{
    const XmlErrorHandlers earlier = {xmlStructuredError, xmlStructuredErrorContext, xmlGenericError,
                                      xmlGenericErrorContext};
    xmlSetStructuredErrorFunc(handlers.structured_user, handlers.structured);
    xmlSetGenericErrorFunc(handlers.generic_user, handlers.generic);
    return earlier;
}

XmlErrorHandlers xml_errors_redirect(XmlErrorHandlers handlers)
{
    /* Older versions of libxml2 must not be started by two threads at once. */
    static pthread_once_t started = PTHREAD_ONCE_INIT;
    pthread_once(&started, xmlInitParser);
    if (!handlers.structured)
        handlers.structured = xml_ignore_error;
    if (!handlers.generic)
        handlers.generic = ignore_message;
    return exchange(handlers);
}

XmlErrorHandlers xml_errors_restore(XmlErrorHandlers earlier)
{
    return exchange(earlier);
}
