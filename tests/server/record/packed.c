#include "server/formats/record_writer.h"
#include "tests/server/reading.h"

/* Returns whether every frame was sound. */
static bool unpack(span frames, buffer *json) {
    record out = {0};
    problem error;
    bool sound = true;
    for (frame next; sound && packed_next(&frames, &next);) {
        sound = packed_read(&next, &out, &error);
        if (sound)
            record_write_json(json, &out);
    }
    record_release(&out);
    return sound && frames.length == 0;
}

/* Stored logs hold these bytes: if this fails, mend the code. */
TEST(equal_values_pack_to_the_same_lasting_bytes) {
    static const char golden[] = "\x21\0\0\0\x40\x42\x0f\0\0\0\0\0"
                                 "\x80\x10\x51"
                                 "\x30\1s\5\x08\0\x0f\x17\x1f"
                                 "\x49\1m\2ok"
                                 "\x4b\1z";
    static const char *const spellings[] = {
        "{\"t\":1,\"wheel\":{\"v\":0.5},\"scans\":{\"s\":{\"start\":-1,\"step\":0,\"ranges\":[null,\"inf\",\"-inf\"]}},\"values\":{\"m\":\"ok\",\"z\":true}}",
        "{\"values\":{\"z\":true,\"m\":\"\\u006fk\"},\"scans\":{\"s\":{\"ranges\":[NaN,Infinity,-Infinity],\"step\":-0.0,\"start\":-1.0}},\"wheel\":{\"v\":5e-1},\"t\":1.00}"};
    for (int i = 0; i < LENGTH(spellings); i++) {
        const buffer *packed = &read_log(span_of(spellings[i]))->records.packed;
        ck_assert_uint_eq(packed->size, sizeof golden - 1);
        ck_assert_mem_eq(packed->data, golden, packed->size);
    }
}

TEST(records_unpack_as_they_were_and_damage_gives_no_invalid_one) {
    const span text = sample("drive.ndjson");
    buffer frames = {0}, json = {0};
    const buffer *packed = &read_log(text)->records.packed;
    buffer_append(&frames, packed->data, packed->size);
    ASSERT(unpack(buffer_span(&frames), &json) && span_is(text, buffer_text(&json)));
    for (size_t bit = 0; bit < 8 * frames.size; bit++) {
        unsigned char *byte = (unsigned char *)frames.data + bit / 8;
        *byte ^= 1U << bit % 8;
        json.size = 0;
        unpack(buffer_span(&frames), &json);
        const reading *back = read_log(buffer_span(&json));
        ASSERT_THAT(back->end == READ_END, "%s", back->error.detail);
        *byte ^= 1U << bit % 8;
    }
    buffer_release(&frames);
    buffer_release(&json);
}

TEST(a_scan_stored_as_text_is_damage) {
    buffer json = {0};
    ASSERT(!unpack((span){"\x12\0\0\0\0\0\0\0\0\0\0\0\0\x31\1s\1x", 18}, &json));
    buffer_release(&json);
}

TEST(an_entry_that_could_not_have_been_sent_is_damage) {
    buffer json = {0};
    ASSERT(unpack((span){"\x12\0\0\0\0\0\0\0\0\0\0\0\0\x40\1f\1\x0f", 18}, &json));
    ASSERT(!unpack((span){"\x11\0\0\0\0\0\0\0\0\0\0\0\0\x40\1f\0", 17}, &json));
    ASSERT(!unpack((span){"\x12\0\0\0\0\0\0\0\0\0\0\0\0\x48\1v\1\x17", 18}, &json));
    buffer_release(&json);
}

static bool is_same(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static double number_in(const record *source, const record_entry *entry) {
    if (entry->type == ENTRY_NUMBERS)
        return entry->count == 1 ? *record_entry_numbers(source, entry) : NAN;
    return entry->type == ENTRY_TEXT ? NAN : (double)(entry->type == ENTRY_TRUE);
}

static void assert_peeks_agree(const frame *source, const record *whole) {
    double value;
    for (record_slot slot = 0; slot < SLOT_COUNT; slot++)
        ASSERT(packed_peek_slot(source, slot, &value) &&
               is_same(value, record_has_slot(whole, slot) ? whole->number[slot] : NAN));
    for (size_t i = 0; i < record_entry_count(whole); i++) {
        const record_entry *entry = record_entry_at(whole, i);
        ASSERT(packed_peek_entry(source, entry->member, span_of(entry->name), &value) &&
               is_same(value, number_in(whole, entry)));
    }
    ASSERT(packed_peek_entry(source, MEMBER_VALUES, span_of("absent"), &value) && isnan(value));
}

TEST(a_peek_gives_what_reading_the_whole_record_does_and_notices_a_cut) {
    const buffer *packed =
        &read_log(
             span_of("{\"t\":1,\"pose\":{\"x\":0.123456789,\"y\":-2},\"wheel\":{\"v\":0.5},"
                     "\"ranges\":{\"a\":3,\"b\":\"inf\"},\"fields\":{\"a\":1e-9},"
                     "\"scans\":{\"s\":{\"start\":-1,\"step\":0.0174532925,\"ranges\":[null,7]}},"
                     "\"values\":{\"a\":false,\"ab\":true,\"m\":\"ok\",\"z\":1e300}}"))
             ->records.packed;
    span rest = buffer_span(packed);
    frame next;
    record whole = {0};
    problem error;
    ASSERT(packed_next(&rest, &next) && packed_read(&next, &whole, &error));
    ASSERT(record_entry_count(&whole) == 8);
    assert_peeks_agree(&next, &whole);
    record_release(&whole);
    double value;
    next.bytes.length--;
    ASSERT(!packed_peek_entry(&next, MEMBER_VALUES, span_of("z"), &value));
    next.bytes.length = 16;
    ASSERT(!packed_peek_slot(&next, POSE_Y, &value));
}
