#include "server/formats/network_file.h"

#include "server/base/decimal.h"
#include "server/base/json.h"
#include "server/formats/network_draft.h"
#include "server/formats/xml.h"

const network_format network_formats[] = {
    {"bif", "text/plain; charset=utf-8", network_write_bif},
    {"xmlbif", "application/xml", network_write_xmlbif},
    {"xbn", "application/xml", network_write_xbn},
    {"json", "application/json", network_write_json},
    {0},
};

static bool read_whole(input *in, buffer *out, problem *error) {
    for (;;) {
        const span window = input_window(in);
        if (out->size + window.length > NETWORK_FILE_LIMIT)
            return problem_set(error, PROBLEM_TOO_LARGE, "a network's file takes at most %zu MiB",
                               NETWORK_FILE_LIMIT / MIB);
        buffer_append(out, window.start, window.length);
        input_consume(in, window.length);
        if (input_ended(in))
            break;
        if (!input_more(in, error))
            return false;
    }
    return buffer_ok(out, error) &&
           (!input_cut_off(in) || problem_set(error, PROBLEM_INVALID, "the file is cut off"));
}

static bool draft_from_xml(network_draft *draft, span text, problem *error) {
    xml_element *root = xml_read(text, error);
    if (!root)
        return false;
    bool read;
    if (xml_is(root, "BIF"))
        read = draft_from_xmlbif(draft, root, error);
    else if (xml_is(root, "ANALYSISNOTEBOOK"))
        read = draft_from_xbn(draft, root, error);
    else
        read = problem_set(error, PROBLEM_INVALID,
                           "<%.70s> starts neither XMLBIF (<BIF>) nor XBN (<ANALYSISNOTEBOOK>)",
                           root->name);
    xml_destroy(root);
    return read;
}

static bool draft_from_text(network_draft *draft, span text, problem *error) {
    if (memchr(text.start, 0, text.length))
        return problem_set(error, PROBLEM_INVALID,
                           "this is not text; a network is BIF, XMLBIF, XBN or JSON");
    if (span_starts_with(span_trimmed(text), "<"))
        return draft_from_xml(draft, text, error);
    if (span_starts_with(json_after_comments(text), "{"))
        return draft_from_json(draft, text, error);
    return draft_from_bif(draft, text, error);
}

cairn_network *network_read(input *in, const char *name, problem *error) {
    buffer bytes = {0}, decoded = {0};
    network_draft draft = {0};
    const bool drafted =
        read_whole(in, &bytes, error) &&
        draft_from_text(&draft, xml_as_utf8(buffer_span(&bytes), &decoded), error) &&
        draft_ok(&draft, error);
    buffer_release(&bytes);
    buffer_release(&decoded);
    cairn_network *network = drafted ? draft_build(&draft, name, error) : NULL;
    draft_release(&draft);
    return network;
}

cairn_network *network_read_bytes(span file, const char *name, problem *error) {
    input *in = input_from_memory(file, NETWORK_FILE_LIMIT, error);
    cairn_network *network = in ? network_read(in, name, error) : NULL;
    input_close(in);
    return network;
}

size_t network_parent_state(const cairn_network *network, const cairn_node *node, size_t row,
                            size_t position) {
    for (size_t later = position + 1; later < node->parent_count; later++)
        row /= network->nodes[node->parents[later]].state_count;
    return row % network->nodes[node->parents[position]].state_count;
}

void network_write_row(buffer *out, const cairn_node *node, size_t row, const char *separator) {
    for (size_t i = 0; i < node->state_count; i++) {
        buffer_print(out, i ? separator : "");
        decimal_write(out, node->table[row * node->state_count + i]);
    }
}
