/* Reading an input on a thread of its own. All that this producer has to say, its reports and its progress
 * too, reaches the caller's thread in order, so nothing depends on whether there really is a second thread.
 */
#ifndef IO_RELAY_H
#define IO_RELAY_H

#include "io/input.h"

typedef struct Relay Relay;

typedef struct RelayEnds {
    void *user;
    /* The context is its own and the input's. It fails soon after the consumer's does. */
    void (*produce)(void *user, Relay *relay, Context *context);
    /* The content is aligned for pointers, and valid during the call. */
    void (*consume)(void *user, unsigned kind, const void *content, size_t size);
} RelayEnds;

/* Returns when the producer has ended. */
bool relay_run(Context *context, Input *input, const RelayEnds *ends);
/* For the producer. The kind is a small number of its choice. */
void relay_add(Relay *relay, unsigned kind, const void *content, size_t size);

#endif
