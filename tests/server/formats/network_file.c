#include "server/formats/network_file.h"

#include "server/base/embedded.h"
#include "server/formats/network_json.h"
#include "tests/unit/unit.h"

static cairn_network *read_sound(span text) {
    problem error;
    cairn_network *network = network_read_bytes(text, "n", &error);
    ASSERT_THAT(network, "%s", error.detail);
    return network;
}

static span example(void) {
    return embedded_text(embedded_find(embedded_documents, "rover-health.bif"));
}

#define BIF_HEAD                                                                                   \
    "variable a { type discrete [2] {x, y}; }\n"                                                   \
    "variable b { type discrete [2] {<5, >=5}; }\n"                                                \
    "variable c { type discrete [2] {on, off}; }\n"                                                \
    "probability (a) { table 1, 1; } probability (b) { table 1, 3; }\n"

#define XML_VARIABLE(name, tag, first, second)                                                     \
    "<VARIABLE><NAME>" name "</NAME><" tag ">" first "</" tag "><" tag ">" second "</" tag         \
    "></VARIABLE>"
#define XMLBIF_HEAD(state, table)                                                                  \
    "<BIF><NETWORK>" XML_VARIABLE("a", state, "x", "y") XML_VARIABLE("b", state, "&lt;5", ">=5")   \
        XML_VARIABLE("c", state, "on", "off") "<" table "><FOR>a</FOR><TABLE>1 1</TABLE></" table  \
                                              "><" table "><FOR>b</FOR><TABLE>1 3</TABLE></" table \
                                              "><" table                                           \
                                              "><FOR>c</FOR><GIVEN>a</GIVEN><GIVEN>b</GIVEN>"

#define XBN_VARIABLE(name)                                                                         \
    "<VAR NAME='" name "'><STATENAME>0</STATENAME><STATENAME>1</STATENAME></VAR>"
#define XBN_ROOT(name) "<DIST><PRIVATE NAME='" name "'/><DPIS><DPI>1 1</DPI></DPIS></DIST>"
#define XBN_HEAD                                                                                       \
    "<!DOCTYPE ANALYSISNOTEBOOK SYSTEM 'xbn.dtd'><ANALYSISNOTEBOOK><BNMODEL><VARIABLES>" XBN_VARIABLE( \
        "a") XBN_VARIABLE("b") XBN_VARIABLE("c") "</VARIABLES><DISTRIBUTIONS>" XBN_ROOT("a")           \
        XBN_ROOT("b")
#define XBN_TAIL "</DIST></DISTRIBUTIONS></BNMODEL></ANALYSISNOTEBOOK>"

/* In each, c's first state has 0.1, 0.2, 0.3 and 0.4, as b's state and then a's changes. */
static const char *const dialects[] = {
    (BIF_HEAD "probability (c | a, b) { (y, >=5) 4, 6; (x, <5) .1, .9; (y, <5) 3e-1 7e-1;"
              " (x, >=5) 0.2, 0.8; }"),
    (BIF_HEAD "probability (c | a, b) { default 2 8; (y, >=5) 4 6; (x, <5) 1 9; (y, <5) 3 7; }"),
    ("\xef\xbb\xbf// a note\r\nnetwork \"n\" { property a \"b;\"; }" BIF_HEAD
     "probability (\"c\" \"a\" \"b\"/* glued */) { table 1 2 3 4// glued\n 9 8 7 6 ; }"),
    (XMLBIF_HEAD("OUTCOME", "DEFINITION") "<!- half a comment -><TABLE>1 9 2 8 <!-- y --> 3 7 4 6"
                                          "</TABLE></DEFINITION></NETWORK></BIF>"),
    ("\n<?XML VERSION=\"1.0\"?>" XMLBIF_HEAD(
        "VALUE", "PROBABILITY") "<TABLE>1 2 3 4 9 8 7 6</TABLE></PROBABILITY></NETWORK></BIF>"),
    (XBN_HEAD "<DIST><PRIVATE NAME='c'/><DPIS><DPI INDEXES='1 0'>3 7</DPI><DPI INDEXES='0 0'>1 9"
              "</DPI><DPI INDEXES=' 1 1 '>4 6</DPI><DPI INDEXES='0 1'>2 8</DPI></DPIS>"
              "<CONDSET><CONDELEM NAME='a'/><CONDELEM NAME='b'/></CONDSET>" XBN_TAIL),
    ("{\"nodes\": [{\"name\": \"a\", \"states\": [\"x\", \"y\"], \"table\": [1, 1]},"
     "{\"name\": \"b\", \"states\": [\"x\", \"y\"], \"table\": [1, 1]}, {\"name\": \"c\","
     "\"states\": [\"x\", \"y\"], \"parents\": [\"a\", \"b\"], \"table\": [1,9,2,8,3,7,4,6]}]}"),
};

TEST_EACH(every_dialect_gives_the_same_table, LENGTH(dialects)) {
    cairn_network *network = read_sound(span_of(dialects[turn]));
    const cairn_node *c = &network->nodes[2];
    ASSERT(network->node_count == 3 && c->row_count == 4 && c->parents[1] == 1);
    for (int row = 0; row < 4; row++) {
        ASSERT_NEAR(c->table[2 * row], 0.1 * (row + 1), 1e-15);
        ASSERT_NEAR(c->table[2 * row + 1], 1 - 0.1 * (row + 1), 1e-15);
    }
    cairn_network_destroy(network);
}

#define WITH_PROPERTY(text) "variable a { type discrete [2] {x, y};\n property \"" text "\"; }"

static const struct {
    const char *text;
    size_t line;
    const char *words;
} faults[] = {
    {BIF_HEAD "probability (c | a) {\n table 1 2 3; }", 6, "\"c\": its table has 3 numbers"},
    {BIF_HEAD "probability (c | a) { (x) 1 1; }", 5, "\"c\": its row for (y) is missing"},
    {BIF_HEAD "probability (c | a) { (x) 1 1;\n (y) 0 0; }", 6, "(y) is all zero"},
    {BIF_HEAD "probability (c | a) { (x) 1 1; (x) 1 1; }", 5, "(x) is given twice"},
    {BIF_HEAD "probability (c | a) { (z) 1 1; }", 5, "\"a\" has no state \"z\""},
    {BIF_HEAD "probability (c) { table 2 -1; }", 5, "negative"},
    {BIF_HEAD "probability (c) { table 1 nan; }", 5, "\"nan\" is not a number"},
    {BIF_HEAD "probability (c | d) { }", 5, "parent \"d\" is not declared"},
    {BIF_HEAD "probability (c | a, a) { }", 5, "listed twice"},
    {BIF_HEAD "probability (c | c) { default 1 1; }", 5, "\"c\": it is its own ancestor"},
    {BIF_HEAD "probability (a) { table 1 1; }", 5, "\"a\": it has a second table"},
    {BIF_HEAD "probability (c) { property function max; }", 5, "noisy-MAX"},
    {BIF_HEAD "probability (c) { table 1", 5, "\"c\": the file ends"},
    {BIF_HEAD "variable a { type discrete [1] {x}; }", 5, "\"a\" is declared twice"},
    {BIF_HEAD, 3, "\"c\": it has no table"},
    {"variable a { type discrete [2] {x, x}; }", 1, "state \"x\" is declared twice"},
    {"variable a { type discrete [3] {x, y}; }", 1, "declares 3 states"},
    {WITH_PROPERTY("cairn_kind = wheel"), 1, "kind must be"},
    {WITH_PROPERTY("cairn_sorce = wheel.v"), 1, "no property \"cairn_sorce\""},
    {WITH_PROPERTY("cairn_source = wheel.v"), 1, "\"binding.bins\" must"},
    {XBN_HEAD "\n<DIST TYPE='ci'><PRIVATE NAME='c'/>" XBN_TAIL, 2, "\"c\": noisy-MAX"},
    {"<!DOCTYPE BIF [\n<!ENTITY a 'aa'>]><BIF>&a;</BIF>", 2, "declares an entity"},
    {"<!DOCTYPE BIF [<!ENTITY a SYSTEM 'a.txt'>]><BIF>&a;</BIF>", 1, "declares an entity"},
    {"<!DOCTYPE BIF SYSTEM 'a.dtd'><BIF>&a;</BIF>", 1, "from outside"},
    {"<html/>", 0, "neither"},
    {"", 0, "no variables"},
};

TEST_EACH(a_fault_is_refused_with_its_place, LENGTH(faults)) {
    problem error;
    ASSERT(!network_read_bytes(span_of(faults[turn].text), NULL, &error));
    ASSERT_CONTAINS(error.detail, faults[turn].words);
    ASSERT_THAT(error.kind == PROBLEM_INVALID && error.line == faults[turn].line, "%s",
                error.detail);
}

TEST(a_default_row_cannot_ask_for_a_vast_table) {
    buffer text = {0};
    for (int i = 0; i < 25; i++)
        buffer_printf(&text, "variable v%d { type discrete [2] {x, y}; }", i);
    buffer_print(&text, "probability (");
    for (int i = 0; i < 25; i++)
        buffer_printf(&text, " v%d", i);
    buffer_print(&text, ") { default 1 1; }");
    problem error;
    ASSERT(!network_read_bytes(buffer_span(&text), NULL, &error));
    ASSERT_CONTAINS(error.detail, "\"v0\": its table of 33554432 entries");
    buffer_release(&text);
}

TEST(the_gaussian_form_gives_the_normal_distributions_shares) {
    cairn_network *network = read_sound(
        span_of("{\"nodes\": [{\"name\": \"a\", \"states\": [\"low\", \"mid\", \"high\"],"
                "\"gaussian\": {\"edges\": [3, 7], \"means\": [5], \"sigmas\": [2]}}]}"));
    ASSERT_NEAR(network->nodes[0].table[0], 0.158655254, 1e-9);
    ASSERT_NEAR(network->nodes[0].table[1], 0.682689492, 1e-9);
    cairn_network_destroy(network);
}

TEST(xml_is_decoded_as_it_declares) {
    cairn_network *network =
        read_sound(span_of("<?xml version='1.0' encoding='ISO-8859-2'?><BIF><NETWORK>" XML_VARIABLE(
            "a", "OUTCOME", "\xb3", "y") "<DEFINITION><FOR>a</FOR><TABLE>1 1</TABLE></DEFINITION>"
                                         "</NETWORK></BIF>"));
    ck_assert_str_eq(network->nodes[0].states[0], "ł");
    cairn_network_destroy(network);
}

static void assert_survives(const cairn_network *network, const network_format *format) {
    buffer file = {0};
    format->write(&file, network);
    cairn_network *copy = read_sound(buffer_span(&file));
    json_t *before = network_json(network, false), *after = network_json(copy, false);
    ASSERT_THAT(json_equal(before, after), "%.2000s", buffer_text(&file));
    for (size_t n = 0; n < network->node_count; n++)
        for (size_t i = 0; i < network->nodes[n].row_count * network->nodes[n].state_count; i++)
            ASSERT_NEAR(copy->nodes[n].table[i], network->nodes[n].table[i], 1e-15);
    json_decref(before);
    json_decref(after);
    cairn_network_destroy(copy);
    buffer_release(&file);
}

TEST_EACH(kinds_bindings_and_awkward_names_survive_every_format, 4) {
    static const char awkward[] =
        "{\"nodes\": [{\"name\": \"a \\\"b\\\" <&> // ;\", \"states\": [\"\\\\\", \"火 (1, 2]\"],"
        "\"table\": [1, 2], \"alert\": {\"state\": \"\\\\\", \"above\": 0.5},"
        "\"properties\": {\"note\": \"x = \\\"y\\\"; }\"}}, {\"name\": \"table\", \"states\":"
        "[\"<!-\"], \"parents\": [\"a \\\"b\\\" <&> // ;\"], \"table\": [1, 1]}]}";
    cairn_network *networks[] = {read_sound(example()), read_sound(span_of(awkward))};
    ASSERT(networks[0]->nodes[0].kind == CAIRN_NODE_BUS);
    for (int i = 0; i < 2; i++) {
        assert_survives(networks[i], &network_formats[turn]);
        cairn_network_destroy(networks[i]);
    }
}

static void mutate(buffer *file) {
    static const char likely[] = "{}()[];,|\"\\/*<>!-&=01 \n";
    const size_t at = pick(file->size), cut = pick(file->size - at) % 40;
    if (pick(3) == 0) {
        memmove(file->data + at, file->data + at + cut, file->size - at - cut);
        file->size -= cut;
    } else if (pick(20) == 0) {
        file->size = at + 1;
    } else {
        file->data[at] = (char)(pick(8) ? likely[pick(sizeof likely - 1)] : (int)pick(256));
    }
}

TEST_EACH(a_damaged_file_is_refused_or_else_is_sound, 4) {
    cairn_network *original = read_sound(example());
    int refused = 0;
    for (int round = 0; round < 600; round++) {
        buffer file = {0};
        network_formats[turn].write(&file, original);
        for (size_t i = pick(3); i < 3; i++)
            mutate(&file);
        problem error = {0};
        cairn_network *network = network_read_bytes(buffer_span(&file), "n", &error);
        ASSERT(network || error.kind == PROBLEM_INVALID || error.kind == PROBLEM_MALFORMED);
        if (network)
            assert_survives(network, &network_formats[pick(4)]);
        refused += !network;
        cairn_network_destroy(network);
        buffer_release(&file);
    }
    ASSERT(refused > 300 && refused < 600);
    cairn_network_destroy(original);
}
