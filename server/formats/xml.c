#include "server/formats/xml.h"

#include <expat.h>
#include <iconv.h>
#include <stdlib.h>

#include "server/formats/input.h"

enum { ELEMENT_LIMIT = 1000000, DEPTH_LIMIT = 32, RULE_LIMIT = 200 };

typedef struct {
    XML_Parser parser;
    xml_element *root, *open;
    size_t count, depth, rule_count;
    buffer text; /* Since the last tag. */
    const char *refusal;
} reading;

static span from(span text, size_t offset) {
    return (span){text.start + offset, text.length - offset};
}

/* Up to the end of the first `closer`, or all of it. */
static size_t length_through(span text, const char *closer) {
    const char *found = memmem(text.start, text.length, closer, strlen(closer));
    return found ? (size_t)(found - text.start) + strlen(closer) : text.length;
}

static bool starts_declaration(span text) {
    return text.length > 5 && span_is_in_any_case((span){text.start, 5}, "<?xml");
}

static bool declared_encoding(span text, char *name, size_t size) {
    if (!starts_declaration(text))
        return false;
    text.length = length_through(text, "?>");
    text = from(text, length_through(text, "encoding="));
    if (text.length == 0)
        return false;
    span quoted = from(text, 1);
    const span given = span_split(&quoted, text.start[0]);
    return text_is_name(given) && span_copy(given, name, size);
}

span xml_as_utf8(span text, buffer *scratch) {
    char encoding[NAME_SIZE];
    if (text_is_utf8(text) || !declared_encoding(span_trimmed(text), encoding, sizeof encoding))
        return input_as_utf8(text, scratch);
    iconv_t decoder = iconv_open("UTF-8", encoding);
    if ((intptr_t)decoder == -1)
        return text;
    size_t left = text.length, room = 4 * left;
    scratch->size = 0;
    char *source = (char *)text.start, *to = buffer_reserve(scratch, room);
    const bool decoded = to && iconv(decoder, &source, &left, &to, &room) != (size_t)-1;
    iconv_close(decoder);
    return decoded ? (span){scratch->data, (size_t)(to - scratch->data)}
                   : input_as_utf8(text, scratch);
}

/* Blanks what expat would stumble over, and keeps the lines where they are. */
static void mend(char *text, size_t size) {
    for (char *at = text, *end = text + size; (at = memchr(at, '<', (size_t)(end - at))) != NULL;) {
        const span rest = {at, (size_t)(end - at)};
        size_t blank = 0;
        if (span_starts_with(rest, "<!--"))
            at += length_through(rest, "-->");
        else if (span_starts_with(rest, "<![CDATA["))
            at += length_through(rest, "]]>");
        else if (span_starts_with(rest, "<!-"))
            blank = length_through(rest, "->");
        else if (starts_declaration(rest))
            blank = length_through(rest, "?>");
        else
            at++;
        for (; blank > 0; blank--, at++)
            if (*at != '\n' && *at != '\r')
                *at = ' ';
    }
}

static void refuse(reading *self, const char *why) {
    self->refusal = why;
    XML_StopParser(self->parser, XML_FALSE);
}

/* Attributes that only a DTD supplies are left out: one long default could fill every element. */
static xml_element *new_element(const char *name, const char **attributes, int count) {
    size_t size = strlen(name) + 2;
    for (int i = 0; i < count; i++)
        size += strlen(attributes[i]) + 1;
    xml_element *fresh = calloc(1, sizeof *fresh + size);
    char *end = fresh ? stpcpy(fresh->name, name) : NULL;
    for (int i = 0; end && i < count; i++)
        end = stpcpy(end + 1, attributes[i]);
    return fresh;
}

static void on_start(void *context, const char *name, const char **attributes) {
    reading *self = context;
    if (++self->count > ELEMENT_LIMIT || ++self->depth > DEPTH_LIMIT) {
        refuse(self, self->depth > DEPTH_LIMIT ? "it nests elements more than 32 deep"
                                               : "it has more than 1000000 elements");
        return;
    }
    xml_element *parent = self->open;
    xml_element *fresh =
        new_element(name, attributes, XML_GetSpecifiedAttributeCount(self->parser));
    if (!fresh) {
        refuse(self, "out of memory");
        return;
    }
    fresh->line = XML_GetCurrentLineNumber(self->parser);
    fresh->parent = parent;
    if (parent) {
        *(parent->last_child ? &parent->last_child->next : &parent->first_child) = fresh;
        parent->last_child = fresh;
    } else {
        self->root = fresh;
    }
    self->open = fresh;
    self->text.size = 0;
}

static void on_end(void *context, const char *name) {
    (void)name;
    reading *self = context;
    if (self->refusal)
        return;
    if (!self->open->first_child && self->text.size > 0) {
        self->open->text = strndup(self->text.data, self->text.size);
        self->text.failed |= !self->open->text;
    }
    self->open = self->open->parent;
    self->depth--;
}

static void on_text(void *context, const char *text, int length) {
    buffer_append(&((reading *)context)->text, text, (size_t)length);
}

static void on_entity(void *context, const char *name, int is_parameter, const char *value,
                      int length, const char *base, const char *system_id, const char *public_id,
                      const char *notation) {
    (void)name, (void)is_parameter, (void)value, (void)length;
    (void)base, (void)system_id, (void)public_id, (void)notation;
    refuse(context, "it declares an entity, which is not allowed");
}

static void on_unknown_entity(void *context, const char *name, int is_parameter) {
    (void)name, (void)is_parameter;
    refuse(context, "it uses an entity from outside the file");
}

/* Each default is walked for every element of its kind, so many of both would take hours. */
static void on_attribute_rule(void *context, const char *element, const char *name,
                              const char *type, const char *usual, int required) {
    (void)element, (void)name, (void)type, (void)usual, (void)required;
    reading *self = context;
    if (++self->rule_count > RULE_LIMIT)
        refuse(self, "its DTD declares too many attributes");
}

static bool parse(reading *self, buffer *text, problem *error) {
    mend(text->data, text->size);
    XML_SetUserData(self->parser, self);
    XML_SetElementHandler(self->parser, on_start, on_end);
    XML_SetCharacterDataHandler(self->parser, on_text);
    XML_SetEntityDeclHandler(self->parser, on_entity);
    XML_SetSkippedEntityHandler(self->parser, on_unknown_entity);
    XML_SetAttlistDeclHandler(self->parser, on_attribute_rule);
    if (XML_Parse(self->parser, text->data, (int)text->size, XML_TRUE) == XML_STATUS_OK)
        return buffer_ok(&self->text, error);
    if (!self->refusal && !text_is_utf8(buffer_span(text)))
        self->refusal = "it is not in the encoding that it declares; save the file as UTF-8";
    problem_set(error, PROBLEM_INVALID, "the XML cannot be read: %s",
                self->refusal ? self->refusal : XML_ErrorString(XML_GetErrorCode(self->parser)));
    return problem_at_line(error, XML_GetCurrentLineNumber(self->parser));
}

xml_element *xml_read(span text, problem *error) {
    reading work = {.parser = XML_ParserCreate("UTF-8")};
    buffer copy = {0};
    buffer_append(&copy, text.start, text.length);
    const bool read =
        work.parser && !copy.failed ? parse(&work, &copy, error) : problem_out_of_memory(error);
    XML_ParserFree(work.parser);
    buffer_release(&work.text);
    buffer_release(&copy);
    if (read)
        return work.root;
    xml_destroy(work.root);
    return NULL;
}

void xml_destroy(xml_element *root) {
    while (root) {
        xml_element *next = root->next;
        xml_destroy(root->first_child);
        free(root->text);
        free(root);
        root = next;
    }
}

bool xml_is(const xml_element *self, const char *name) {
    return strcasecmp(self->name, name) == 0;
}

static const xml_element *first_named(const xml_element *sibling, const char *name) {
    while (sibling && !xml_is(sibling, name))
        sibling = sibling->next;
    return sibling;
}

const xml_element *xml_child(const xml_element *parent, const char *name) {
    return parent ? first_named(parent->first_child, name) : NULL;
}

const xml_element *xml_next(const xml_element *self) {
    return self ? first_named(self->next, self->name) : NULL;
}

span xml_text(const xml_element *self) {
    return span_trimmed(span_of(self && self->text ? self->text : ""));
}

static const char *past(const char *text) {
    return text + strlen(text) + 1;
}

span xml_attribute(const xml_element *self, const char *name) {
    for (const char *key = self ? past(self->name) : ""; *key; key = past(past(key)))
        if (strcasecmp(key, name) == 0)
            return span_trimmed(span_of(past(key)));
    return span_of("");
}

void xml_write(buffer *out, const char *before, const char *text, const char *after) {
    static const char specials[] = "<>&\"";
    static const char *const escapes[] = {"&lt;", "&gt;", "&amp;", "&quot;"};
    buffer_print(out, before);
    for (; *text; text++) {
        const char *special = strchr(specials, *text);
        if (special)
            buffer_print(out, escapes[special - specials]);
        else
            buffer_put(out, *text);
    }
    buffer_print(out, after);
}
