/* Listening for connections, and waiting for several descriptors at once. */
#ifndef IO_SOCKET_H
#define IO_SOCKET_H

#include "base/context.h"

typedef struct Listener {
    int descriptor;      /* -1 after an error, which is reported */
    const char *address; /* in digits, like the port */
    const char *port;
} Listener;

/* Port 0 is any free one. The socket does not block. */
Listener socket_listen(Arena *arena, Context *context, const char *host, uint16_t port);
/* Whether the text is an IPv4 address in 127.0.0.0/8. */
bool socket_is_loopback_address(const char *text);

typedef enum WatchKind {
    WATCH_READABLE,
    WATCH_HANG_UP
} WatchKind;

typedef struct Watch {
    int descriptor; /* -1 is not watched */
    WatchKind kind;
    bool has_happened;
} Watch;

/* Returns when one of them has happened, a signal has come, or the time is up. */
void socket_watch(Watch *watches, size_t count, int milliseconds);

/* Lets another thread end a socket_watch: the descriptor is readable from wakeup_send to wakeup_clear. It is
 * -1 after an error, which is reported. Close it with file_close. */
int wakeup_new(Context *context);
void wakeup_send(int wakeup);
void wakeup_clear(int wakeup);

#endif
