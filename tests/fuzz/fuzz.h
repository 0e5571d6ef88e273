/* The fuzz targets, and what they share. They are one program, in which FUZZ_TARGET picks one.
 *
 * A target gives its input to a parser, and aborts if a promise of that parser is broken. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <jansson.h>

#include "server/record/record.h"

typedef void fuzz_target(span given);

fuzz_target fuzz_uplink, fuzz_log, fuzz_db3, fuzz_network, fuzz_document, fuzz_map, fuzz_archive,
    fuzz_packed, fuzz_number;

#define REQUIRE(condition, detail)                                                                 \
    ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition, (detail)))

_Noreturn void fuzz_fail(const char *file, int line, const char *condition, const char *detail);

/* Returns `accepted`. A refusal must be in words, and must blame the input and not the station. */
bool fuzz_outcome(bool accepted, const problem *error);

/* What is to be sent to a client must be whole, and must read back. Releases it. */
void fuzz_check_reply(json_t *reply);

/* A record that was accepted must survive being packed, and being written as JSON. */
void fuzz_check_record(const record *accepted);

/* Removes and returns the next part of an input that has several. */
span fuzz_take_part(span *rest);

/* A name in TMPDIR, which holds until the next call; and such a file, with `content` in it. */
const char *fuzz_path(const char *name);
const char *fuzz_file(span content);

static inline bool spans_equal(span a, span b) {
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

#endif
