/* A small XML document as a tree, and text for writing one.
 *
 * Nothing outside the document is ever opened, and one that declares an entity is refused. Two
 * mistakes of real writers are forgiven: "<?XML" for "<?xml", and "<!- ->" for a comment. */
#ifndef SERVER_FORMATS_XML_H
#define SERVER_FORMATS_XML_H

#include "server/base/buffer.h"

typedef struct xml_element {
    struct xml_element *parent, *first_child, *last_child, *next;
    size_t line;
    char *text;  /* NULL if it has none, or has children. */
    char name[]; /* Then its attributes' names and values in turn, and an empty name. */
} xml_element;

/* As input_as_utf8, but by the encoding that an XML declaration names, if there is one. */
span xml_as_utf8(span text, buffer *scratch);

/* `text` is UTF-8, whatever it declares. Returns the root. */
xml_element *xml_read(span text, problem *error);
void xml_destroy(xml_element *root);

/* Names match in any case. All but xml_is take NULL for an element, and find nothing in it. */
bool xml_is(const xml_element *self, const char *name);
const xml_element *xml_child(const xml_element *parent, const char *name);
const xml_element *xml_next(const xml_element *self); /* Of the same name. */

/* Trimmed; empty if there is none. */
span xml_text(const xml_element *self);
span xml_attribute(const xml_element *self, const char *name);

#define XML_EACH(child, parent, name)                                                              \
    for (const xml_element *(child) = xml_child(parent, name); (child); (child) = xml_next(child))

#define XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

/* Escapes `text`, and writes it between two pieces of markup. */
void xml_write(buffer *out, const char *before, const char *text, const char *after);

#endif
