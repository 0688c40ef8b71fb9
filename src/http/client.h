/* Declares the state that the files of the HTTP client share. */
#ifndef HTTP_CLIENT_H
#define HTTP_CLIENT_H

#include "http/http.h"

/* Where a client may find credentials, besides its URL. */
typedef enum CredentialSources {
    CREDENTIALS_ALL,
    CREDENTIALS_NETRC,
    CREDENTIALS_NONE
} CredentialSources;

struct HttpClient {
    Context *context;
    CURL *curl;
    Arena arena;
    const char *server;
    const char *user, *password, *token; /* each may be NULL */
    Strings secrets;                     /* what else no message may show */
    unsigned long schemes;               /* of authentication; one, once the server has asked for it */
    CredentialSources sources;
    bool has_answered;

    /* The request under way. */
    const HttpRequest *request;
    Arena scratch;
    Buffer body;
    CURLcode result;
    bool delivered;
    char detail[CURL_ERROR_SIZE];
};

/* Where the last answer redirects to, or NULL. */
const char *http_redirect_target(HttpClient *client);
/* Of the request under way, for messages. */
Place http_request_place(HttpClient *client);

#endif
