/* What all of the program's outgoing requests have in common. */
#ifndef SERVER_CLIENT_TRANSFER_H
#define SERVER_CLIENT_TRANSFER_H

#include <curl/curl.h>

/* A handle for HTTP and HTTPS alone, which follows no redirect. NULL when out of memory. */
CURL *transfer_create(void);

#endif
