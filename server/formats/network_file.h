/* Bayesian networks as files: BIF, XMLBIF, XBN and JSON. See docs/methods/networks.md. */
#ifndef SERVER_FORMATS_NETWORK_FILE_H
#define SERVER_FORMATS_NETWORK_FILE_H

#include <jansson.h>

#include "core/bayes/network.h"
#include "server/formats/input.h"

#define NETWORK_FILE_LIMIT (16 * MIB) /* Before inflating, and after. */

enum {
    NETWORK_NODE_LIMIT = 5000,
    NETWORK_STATE_LIMIT = 100000, /* Of all nodes together. */
    /* In all tables. Far below the engine's limit: a few default rows can ask for any number. */
    NETWORK_ENTRY_LIMIT = 2000000,
    NETWORK_WORD_LIMIT = 200, /* Bytes in the name of a node or state. */
};

/* Tells the format by content. The result is acyclic, and its rows sum to 1. `name` replaces the
 * one in the file, unless it is NULL. */
cairn_network *network_read(input *in, const char *name, problem *error);
cairn_network *network_read_bytes(span file, const char *name, problem *error);

/* Labelled rows repeat their parents' states, so a small network can make a vast file. A writer may
 * give up once `out` is longer than this, and its caller must then discard the result. */
#define NETWORK_OUTPUT_LIMIT (64 * MIB)

typedef void network_writer(buffer *out, const cairn_network *network);

network_writer network_write_bif, network_write_xmlbif, network_write_xbn, network_write_json;

typedef struct {
    const char *extension, *media_type;
    network_writer *write;
} network_format;

/* Ends with a NULL extension. */
extern const network_format network_formats[];

/* For the writers. */

/* The state of the parent at `position` in a row of the node's table. */
size_t network_parent_state(const cairn_network *network, const cairn_node *node, size_t row,
                            size_t position);

void network_write_row(buffer *out, const cairn_node *node, size_t row, const char *separator);

#endif
