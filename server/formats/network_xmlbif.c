/* XMLBIF. Both versions are read, and 0.3 is written. */
#include "server/formats/network_draft.h"
#include "server/formats/network_wiring.h"
#include "server/formats/xml.h"

static void add_words(network_draft *self, draft_run *run, const xml_element *parent,
                      const char *name) {
    XML_EACH(word, parent, name) {
        draft_add_word(self, run, xml_text(word));
    }
}

static bool read_variable(network_draft *self, const xml_element *element, problem *error) {
    draft_variable variable = {.line = element->line};
    draft_add_word(self, &variable.name, xml_text(xml_child(element, "NAME")));
    add_words(self, &variable.states, element, "OUTCOME");
    add_words(self, &variable.states, element, "VALUE");
    XML_EACH(property, element, "PROPERTY") {
        draft_add_property(self, &variable, xml_text(property));
    }
    buffer_append(&self->variables, &variable, sizeof variable);
    const span type = xml_attribute(element, "TYPE");
    if (!span_is_in_any_case(type, "decision") && !span_is_in_any_case(type, "utility"))
        return true;
    problem_set(error, PROBLEM_INVALID, "a %.*s belongs to an influence diagram, which is not read",
                SPAN_SHOWN(type));
    return draft_blame(error, element->line, draft_word(self, variable.name, 0));
}

static bool read_part(network_draft *self, draft_table *table, const xml_element *element,
                      part_kind kind, problem *error) {
    draft_part part = {.line = element->line, .kind = kind};
    const xml_element *numbers = xml_is(element, "TABLE") ? element : xml_child(element, "TABLE");
    add_words(self, &part.labels, element, "VALUE");
    if (!draft_read_numbers(self, &part.numbers, xml_text(numbers), error))
        return draft_blame(error, element->line, draft_word(self, table->child, 0));
    draft_add_part(self, table, &part);
    return true;
}

static bool read_table(network_draft *self, const xml_element *element, part_kind order,
                       problem *error) {
    draft_table table = {.line = element->line};
    draft_add_word(self, &table.child, xml_text(xml_child(element, "FOR")));
    add_words(self, &table.parents, element, "GIVEN");
    bool read = true;
    for (const xml_element *part = element->first_child; read && part; part = part->next) {
        if (xml_is(part, "TABLE"))
            read = read_part(self, &table, part, order, error);
        else if (xml_is(part, "ENTRY"))
            read = read_part(self, &table, part, PART_ROW_BY_NAMES, error);
        else if (xml_is(part, "DEFAULT"))
            read = read_part(self, &table, part, PART_DEFAULT_ROW, error);
    }
    buffer_append(&self->tables, &table, sizeof table);
    return read;
}

/* The versions order a table differently. Its tag tells them apart, as 0.2 names no version. */
bool draft_from_xmlbif(network_draft *self, const xml_element *root, problem *error) {
    const xml_element *network = xml_child(root, "NETWORK");
    if (!network || xml_next(network))
        return problem_set(error, PROBLEM_INVALID, "the file must hold one <NETWORK>");
    draft_add_word(self, &self->name, xml_text(xml_child(network, "NAME")));
    bool read = true;
    for (const xml_element *next = network->first_child; read && next; next = next->next) {
        if (xml_is(next, "VARIABLE"))
            read = read_variable(self, next, error);
        else if (xml_is(next, "DEFINITION"))
            read = read_table(self, next, PART_CHILD_FASTEST, error);
        else if (xml_is(next, "PROBABILITY"))
            read = read_table(self, next, PART_CHILD_SLOWEST, error);
    }
    return read;
}

static void write_variable(buffer *out, const cairn_node *node) {
    xml_write(out, "<VARIABLE TYPE=\"nature\">\n  <NAME>", node->name, "</NAME>\n");
    for (size_t i = 0; i < node->state_count; i++)
        xml_write(out, "  <OUTCOME>", node->states[i], "</OUTCOME>\n");
    for (size_t i = 0; i < node->property_count; i++) {
        if (!wiring_is_written(&node->properties[i]))
            continue;
        xml_write(out, "  <PROPERTY>", node->properties[i].key, " = ");
        xml_write(out, "", node->properties[i].value, "</PROPERTY>\n");
    }
    buffer_print(out, "</VARIABLE>\n");
}

static void write_definition(buffer *out, const cairn_network *network, const cairn_node *node) {
    xml_write(out, "<DEFINITION>\n  <FOR>", node->name, "</FOR>\n");
    for (size_t i = 0; i < node->parent_count; i++)
        xml_write(out, "  <GIVEN>", network->nodes[node->parents[i]].name, "</GIVEN>\n");
    buffer_print(out, "  <TABLE>");
    for (size_t row = 0; row < node->row_count; row++) {
        buffer_print(out, "\n    ");
        network_write_row(out, node, row, " ");
    }
    buffer_print(out, "\n  </TABLE>\n</DEFINITION>\n");
}

void network_write_xmlbif(buffer *out, const cairn_network *network) {
    xml_write(out, XML_DECLARATION "<BIF VERSION=\"0.3\">\n<NETWORK>\n<NAME>", network->name,
              "</NAME>\n");
    for (size_t i = 0; i < network->node_count; i++)
        write_variable(out, &network->nodes[i]);
    for (size_t i = 0; i < network->node_count; i++)
        write_definition(out, network, &network->nodes[i]);
    buffer_print(out, "</NETWORK>\n</BIF>\n");
}
