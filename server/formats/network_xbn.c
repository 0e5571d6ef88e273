/* Microsoft's XML Belief Network format. */
#include "server/formats/network_draft.h"
#include "server/formats/network_wiring.h"
#include "server/formats/xml.h"

static void read_variable(network_draft *self, const xml_element *element) {
    draft_variable variable = {.line = element->line};
    draft_add_word(self, &variable.name, xml_attribute(element, "NAME"));
    XML_EACH(state, element, "STATENAME") {
        draft_add_word(self, &variable.states, xml_text(state));
    }
    XML_EACH(property, element, "PROPERTY") {
        draft_add_word(self, &variable.properties, xml_attribute(property, "NAME"));
        draft_add_word(self, &variable.properties, xml_text(xml_child(property, "PROPVALUE")));
    }
    buffer_append(&self->variables, &variable, sizeof variable);
}

/* A row without indexes is a root's only one, or else stands for all that are left out. */
static bool read_row(network_draft *self, draft_table *table, const xml_element *element,
                     problem *error) {
    draft_part part = {.line = element->line};
    span indexes = xml_attribute(element, "INDEXES");
    for (span index = draft_next_item(&indexes); index.length > 0;
         index = draft_next_item(&indexes))
        draft_add_word(self, &part.labels, index);
    part.kind = part.labels.count > 0 ? PART_ROW_BY_INDEXES : PART_DEFAULT_ROW;
    if (!draft_read_numbers(self, &part.numbers, xml_text(element), error))
        return draft_blame(error, element->line, draft_word(self, table->child, 0));
    draft_add_part(self, table, &part);
    return true;
}

static bool read_table(network_draft *self, const xml_element *element, problem *error) {
    draft_table table = {.line = element->line};
    draft_add_word(self, &table.child, xml_attribute(xml_child(element, "PRIVATE"), "NAME"));
    if (span_is_in_any_case(xml_attribute(element, "TYPE"), "ci")) {
        problem_set(error, PROBLEM_INVALID,
                    "noisy-MAX tables (TYPE=\"ci\") are not read; save it with full tables");
        return draft_blame(error, element->line, draft_word(self, table.child, 0));
    }
    XML_EACH(parent, xml_child(element, "CONDSET"), "CONDELEM") {
        draft_add_word(self, &table.parents, xml_attribute(parent, "NAME"));
    }
    XML_EACH(row, xml_child(element, "DPIS"), "DPI") {
        if (!read_row(self, &table, row, error))
            return false;
    }
    buffer_append(&self->tables, &table, sizeof table);
    return true;
}

/* <STRUCTURE> is passed over: the tables name their parents themselves. */
bool draft_from_xbn(network_draft *self, const xml_element *root, problem *error) {
    const xml_element *model = xml_child(root, "BNMODEL");
    if (!model || xml_next(model))
        return problem_set(error, PROBLEM_INVALID, "the file must hold one <BNMODEL>");
    draft_add_word(self, &self->name, xml_attribute(model, "NAME"));
    XML_EACH(variable, xml_child(model, "VARIABLES"), "VAR") {
        read_variable(self, variable);
    }
    XML_EACH(table, xml_child(model, "DISTRIBUTIONS"), "DIST") {
        if (!read_table(self, table, error))
            return false;
    }
    return true;
}

/* The format wants every property declared, once. */
static void write_property_types(buffer *out, const cairn_network *network) {
    json_t *declared = json_object();
    buffer_print(out, "<DYNAMICPROPERTIES>\n");
    for (size_t n = 0; n < network->node_count; n++)
        for (size_t i = 0; i < network->nodes[n].property_count; i++) {
            const cairn_property *property = &network->nodes[n].properties[i];
            if (!wiring_is_written(property) || json_object_get(declared, property->key))
                continue;
            out->failed |= json_object_set_new(declared, property->key, json_true()) != 0;
            xml_write(out, "  <PROPERTYTYPE NAME=\"", property->key, "\" TYPE=\"string\"/>\n");
        }
    buffer_print(out, "</DYNAMICPROPERTIES>\n");
    json_decref(declared);
}

/* Editors need a place for each node, so they are set out on a grid. */
static void write_variable(buffer *out, const cairn_node *node, size_t index) {
    xml_write(out, "  <VAR NAME=\"", node->name, "\" TYPE=\"discrete\"");
    buffer_printf(out, " XPOS=\"%zu\" YPOS=\"%zu\">\n", 2000 * (index % 8), 1500 * (index / 8));
    xml_write(out, "    <DESCRIPTION>", node->name, "</DESCRIPTION>\n");
    for (size_t i = 0; i < node->state_count; i++)
        xml_write(out, "    <STATENAME>", node->states[i], "</STATENAME>\n");
    for (size_t i = 0; i < node->property_count; i++) {
        if (!wiring_is_written(&node->properties[i]))
            continue;
        xml_write(out, "    <PROPERTY NAME=\"", node->properties[i].key, "\">");
        xml_write(out, "<PROPVALUE>", node->properties[i].value, "</PROPVALUE></PROPERTY>\n");
    }
    buffer_print(out, "  </VAR>\n");
}

static void write_arcs(buffer *out, const cairn_network *network, const cairn_node *node) {
    for (size_t i = 0; i < node->parent_count; i++) {
        xml_write(out, "  <ARC PARENT=\"", network->nodes[node->parents[i]].name, "\"");
        xml_write(out, " CHILD=\"", node->name, "\"/>\n");
    }
}

static void write_table(buffer *out, const cairn_network *network, const cairn_node *node) {
    const bool is_root = node->parent_count == 0;
    buffer_print(out, "  <DIST TYPE=\"discrete\">\n");
    buffer_print(out, is_root ? "" : "    <CONDSET>\n");
    for (size_t i = 0; i < node->parent_count; i++)
        xml_write(out, "      <CONDELEM NAME=\"", network->nodes[node->parents[i]].name, "\"/>\n");
    buffer_print(out, is_root ? "" : "    </CONDSET>\n");
    xml_write(out, "    <PRIVATE NAME=\"", node->name, "\"/>\n    <DPIS>\n");
    for (size_t row = 0; row < node->row_count && out->size <= NETWORK_OUTPUT_LIMIT; row++) {
        buffer_print(out, is_root ? "      <DPI" : "      <DPI INDEXES=\"");
        for (size_t i = 0; i < node->parent_count; i++)
            buffer_printf(out, " %zu", network_parent_state(network, node, row, i));
        buffer_print(out, is_root ? ">" : " \">");
        network_write_row(out, node, row, " ");
        buffer_print(out, "</DPI>\n");
    }
    buffer_print(out, "    </DPIS>\n  </DIST>\n");
}

void network_write_xbn(buffer *out, const cairn_network *network) {
    xml_write(out, XML_DECLARATION "<ANALYSISNOTEBOOK NAME=\"", network->name, "\"");
    xml_write(out, " ROOT=\"", network->name, "\">\n");
    xml_write(out, "<BNMODEL NAME=\"", network->name, "\">\n");
    buffer_print(out, "<STATICPROPERTIES>\n  <FORMAT VALUE=\"MSR DTAS XML\"/>\n"
                      "  <VERSION VALUE=\"0.2\"/>\n  <CREATOR VALUE=\"Cairn\"/>\n"
                      "</STATICPROPERTIES>\n");
    write_property_types(out, network);
    buffer_print(out, "<VARIABLES>\n");
    for (size_t i = 0; i < network->node_count; i++)
        write_variable(out, &network->nodes[i], i);
    buffer_print(out, "</VARIABLES>\n<STRUCTURE>\n");
    for (size_t i = 0; i < network->node_count; i++)
        write_arcs(out, network, &network->nodes[i]);
    buffer_print(out, "</STRUCTURE>\n<DISTRIBUTIONS>\n");
    for (size_t i = 0; i < network->node_count; i++)
        write_table(out, network, &network->nodes[i]);
    buffer_print(out, "</DISTRIBUTIONS>\n</BNMODEL>\n</ANALYSISNOTEBOOK>\n");
}
