/* The socket calls that the server needs. */
#include "io/socket.h"

#include "base/memory.h"
#include "io/file.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <sys/eventfd.h>

Listener socket_listen(Arena *arena, Context *context, const char *host, uint16_t port)
{
    Listener listener = {.descriptor = -1};
    struct addrinfo *found = NULL;
    char service[NI_MAXSERV], name[NI_MAXHOST];
    snprintf(service, sizeof service, "%u", port);
    if (getaddrinfo(host, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found) != 0) {
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "\"%s\" is no address to listen at", host);
        return listener;
    }
    const int descriptor = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (descriptor < 0 || setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(descriptor, found->ai_addr, found->ai_addrlen) != 0 || listen(descriptor, SOMAXCONN) != 0 ||
        getsockname(descriptor, found->ai_addr, &found->ai_addrlen) != 0 ||
        getnameinfo(found->ai_addr, found->ai_addrlen, name, sizeof name, service, sizeof service,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
        report_errno(context, NULL, arena_printf(arena, "listen at %s, port %u", host, port));
        file_close(descriptor);
    } else {
        listener = (Listener){descriptor, arena_string(arena, name), arena_string(arena, service)};
    }
    freeaddrinfo(found);
    return listener;
}

bool socket_is_loopback_address(const char *text)
{
    struct in_addr address;
    return inet_pton(AF_INET, text, &address) == 1 && ntohl(address.s_addr) >> 24 == 127;
}

void socket_watch(Watch *watches, size_t count, int milliseconds)
{
    struct pollfd *waits = memory_zeroed(count, sizeof *waits);
    for (size_t i = 0; i < count; i++)
        waits[i] =
            (struct pollfd){watches[i].descriptor, watches[i].kind == WATCH_READABLE ? POLLIN : POLLRDHUP, 0};
    const bool any = poll(waits, count, milliseconds) > 0;
    for (size_t i = 0; i < count; i++)
        watches[i].has_happened = any && waits[i].revents;
    memory_free(waits);
}

int wakeup_new(Context *context)
{
    const int wakeup = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (wakeup < 0)
        report_errno(context, NULL, "make a descriptor for events");
    return wakeup;
}

void wakeup_send(int wakeup)
{
    eventfd_write(wakeup, 1);
}

void wakeup_clear(int wakeup)
{
    eventfd_t count = 0;
    eventfd_read(wakeup, &count);
}
