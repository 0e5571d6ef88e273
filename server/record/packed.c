#include "server/record/packed.h"

#include <endian.h>
#include <math.h>

#include "server/base/decimal.h"

enum { LENGTH_SIZE = 4, TIME_SIZE = 8, HEAD_SIZE = LENGTH_SIZE + TIME_SIZE };

/* A number is a varint whose low three bits count its decimal places, and whose others are its
 * digits. Seven places instead marks one of the special forms. */
enum { PLACES_BITS = 3, SPECIAL = 7 };
enum { FORM_DOUBLE, FORM_NAN, FORM_INFINITY, FORM_MINUS_INFINITY };

static void write_varint(buffer *out, uint64_t value) {
    char *at = buffer_reserve(out, 10);
    if (!at)
        return;
    for (; value >= 0x80; value >>= 7)
        *at++ = (char)(value | 0x80);
    *at++ = (char)value;
    out->size = (size_t)(at - out->data);
}

static void write_word(buffer *out, const void *eight_bytes) {
    uint64_t word;
    memcpy(&word, eight_bytes, sizeof word);
    word = htole64(word);
    buffer_append(out, &word, sizeof word);
}

static void write_number(buffer *out, double value) {
    int64_t digits;
    if (decimal_as_millionths(value, &digits)) {
        uint64_t places = 6;
        for (; places > 0 && digits % 10 == 0; places--)
            digits /= 10;
        const uint64_t folded = digits < 0 ? 2 * (uint64_t)-digits - 1 : 2 * (uint64_t)digits;
        write_varint(out, folded << PLACES_BITS | places);
        return;
    }
    const uint64_t form = isfinite(value) ? FORM_DOUBLE
                          : isnan(value)  ? FORM_NAN
                          : value > 0     ? FORM_INFINITY
                                          : FORM_MINUS_INFINITY;
    write_varint(out, form << PLACES_BITS | SPECIAL);
    if (form == FORM_DOUBLE)
        write_word(out, &value);
}

static void write_text(buffer *out, span text) {
    write_varint(out, text.length);
    buffer_append(out, text.start, text.length);
}

static void write_entry(buffer *out, const record *source, const record_entry *entry) {
    write_varint(out, (uint64_t)entry->member << 3 | entry->type);
    write_text(out, span_of(entry->name));
    if (entry->type == ENTRY_TEXT)
        write_text(out, record_entry_text(source, entry));
    if (entry->type != ENTRY_NUMBERS)
        return;
    const double *numbers = record_entry_numbers(source, entry);
    write_varint(out, entry->count);
    for (size_t i = 0; i < entry->count; i++)
        write_number(out, numbers[i]);
}

void packed_write(buffer *out, const record *source) {
    const size_t start = out->size;
    uint32_t length = 0;
    buffer_append(out, &length, LENGTH_SIZE);
    write_word(out, &source->t);
    write_varint(out, source->slots);
    for (record_slot slot = 0; slot < SLOT_COUNT; slot++)
        if (record_has_slot(source, slot))
            write_number(out, source->number[slot]);
    for (size_t i = 0; i < record_entry_count(source); i++)
        write_entry(out, source, record_entry_at(source, i));
    if (out->failed)
        return;
    length = htole32((uint32_t)(out->size - start));
    memcpy(out->data + start, &length, LENGTH_SIZE);
}

static void read_word(const char *from, void *eight_bytes) {
    uint64_t word;
    memcpy(&word, from, sizeof word);
    word = le64toh(word);
    memcpy(eight_bytes, &word, sizeof word);
}

bool packed_next(span *rest, frame *next) {
    uint32_t length;
    if (rest->length < HEAD_SIZE)
        return false;
    memcpy(&length, rest->start, LENGTH_SIZE);
    length = le32toh(length);
    read_word(rest->start + LENGTH_SIZE, &next->t);
    if (length <= HEAD_SIZE || length > rest->length || next->t <= CAIRN_DAWN ||
        next->t >= CAIRN_NEVER)
        return false;
    next->bytes = (span){rest->start, length};
    *rest = (span){rest->start + length, rest->length - length};
    return true;
}

bool packed_refuse_damage(problem *error) {
    return problem_set(error, PROBLEM_INTERNAL, "a stored chunk of the log is damaged");
}

int packed_compare(const void *first, const void *second) {
    const frame *a = first, *b = second;
    if (a->t != b->t)
        return a->t < b->t ? -1 : 1;
    if (a->bytes.length != b->bytes.length)
        return a->bytes.length < b->bytes.length ? -1 : 1;
    return memcmp(a->bytes.start, b->bytes.start, a->bytes.length);
}

/* Reading past the end sets `damaged` and gives zeros, so that it is checked once. */
typedef struct {
    const char *at, *end;
    bool damaged;
} unpacker;

static unpacker start_unpacking(const frame *source) {
    return (unpacker){source->bytes.start + HEAD_SIZE, source->bytes.start + source->bytes.length,
                      false};
}

static inline uint64_t read_varint(unpacker *self) {
    if (self->at < self->end && (unsigned char)*self->at < 0x80)
        return (unsigned char)*self->at++;
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && self->at < self->end; shift += 7) {
        const unsigned char byte = (unsigned char)*self->at++;
        value |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return value;
    }
    self->damaged = true;
    return 0;
}

static span read_bytes(unpacker *self, uint64_t count) {
    if (count > (uint64_t)(self->end - self->at)) {
        self->damaged = true;
        count = 0;
    }
    self->at += count;
    return (span){self->at - count, count};
}

static inline double read_number(unpacker *self) {
    static const double scales[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    const uint64_t code = read_varint(self), folded = code >> PLACES_BITS;
    if ((code & SPECIAL) != SPECIAL) {
        const int64_t half = (int64_t)(folded / 2);
        return (double)(folded & 1 ? -half - 1 : half) / scales[code & SPECIAL];
    }
    if (folded != FORM_DOUBLE)
        return folded == FORM_NAN ? NAN : folded == FORM_INFINITY ? INFINITY : -INFINITY;
    double value = 0;
    const span bytes = read_bytes(self, sizeof value);
    if (bytes.length == sizeof value)
        read_word(bytes.start, &value);
    return value;
}

static bool read_entry(unpacker *self, record *out, problem *error) {
    const uint64_t code = read_varint(self), member = code >> 3, type = code & 7;
    const span name = read_bytes(self, read_varint(self));
    if (member >= MEMBER_COUNT || member_is_group((record_member)member) || type > ENTRY_TRUE ||
        !record_add_entry(out, (record_member)member, name, error))
        return false;
    if (type == ENTRY_TEXT)
        record_set_entry_text(out, read_bytes(self, read_varint(self)));
    else if (type != ENTRY_NUMBERS)
        record_set_entry_flag(out, type == ENTRY_TRUE);
    else
        for (uint64_t left = read_varint(self); left > 0 && !self->damaged; left--)
            record_add_number(out, read_number(self));
    return true;
}

bool packed_read(const frame *source, record *out, problem *error) {
    unpacker in = start_unpacking(source);
    record_clear(out);
    out->t = source->t;
    const uint64_t slots = read_varint(&in);
    for (record_slot slot = 0; slot < SLOT_COUNT; slot++)
        if (slots & SLOT_BIT(slot))
            record_set(out, slot, read_number(&in));
    while (in.at < in.end && !in.damaged)
        in.damaged |= !read_entry(&in, out, error);
    /* Checked as on arrival, so that no estimator meets a value that could not have been sent. */
    if (!buffer_ok(&out->entries, error) || !buffer_ok(&out->numbers, error))
        return false;
    if (in.damaged || fabs(cairn_seconds(out->t)) > TIME_LIMIT || !record_finish(out, error))
        return problem_set(error, PROBLEM_INTERNAL, "the stored record at t = %.6f is damaged",
                           cairn_seconds(source->t));
    return true;
}

static inline void skip_numbers(unpacker *self, uint64_t count) {
    for (; count > 0 && !self->damaged; count--)
        if (read_varint(self) == (FORM_DOUBLE << PLACES_BITS | SPECIAL))
            read_bytes(self, sizeof(double));
}

/* Moves past the numbers of the slots before `slot`. Returns whether the record has that one. */
static inline bool skip_to_slot(unpacker *self, record_slot slot) {
    const uint64_t slots = read_varint(self);
    for (uint64_t earlier = slots & (SLOT_BIT(slot) - 1); earlier; earlier &= earlier - 1)
        skip_numbers(self, 1);
    return slots & SLOT_BIT(slot);
}

bool packed_peek_slot(const frame *source, record_slot slot, double *value) {
    unpacker in = start_unpacking(source);
    *value = skip_to_slot(&in, slot) ? read_number(&in) : NAN;
    return !in.damaged;
}

bool packed_peek_entry(const frame *source, record_member member, span name, double *value) {
    unpacker in = start_unpacking(source);
    skip_to_slot(&in, SLOT_COUNT);
    *value = NAN;
    for (bool found = false; !found && in.at < in.end && !in.damaged;) {
        const uint64_t code = read_varint(&in), type = code & 7;
        const span met = read_bytes(&in, read_varint(&in));
        const uint64_t count = type == ENTRY_NUMBERS || type == ENTRY_TEXT ? read_varint(&in) : 0;
        found = code >> 3 == member && met.length == name.length &&
                memcmp(met.start, name.start, name.length) == 0;
        if (type == ENTRY_TEXT)
            read_bytes(&in, count);
        else if (found && type != ENTRY_NUMBERS)
            *value = type == ENTRY_TRUE;
        else if (found && count == 1)
            *value = read_number(&in);
        else
            skip_numbers(&in, count);
        in.damaged |= type > ENTRY_TRUE;
    }
    return !in.damaged;
}
