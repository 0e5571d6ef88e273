/* Prints the route table, a method and a pattern a line, for the test of openapi.json. */
#include <stdio.h>

#include "server/api/api.h"

int main(void) {
    for (const route *next = api_routes; next->method; next++)
        printf("%s %s\n", next->method, next->pattern);
    return 0;
}
