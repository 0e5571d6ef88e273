/* What libFuzzer calls, and what the linker puts in front of the readers' one source of bytes. */
#include <sanitizer/asan_interface.h>
#include <stdlib.h>

#include "server/formats/byte_source.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A log's format is told by its content, so several differ only in their seeds. */
static const struct {
    const char *name;
    fuzz_target *run;
} targets[] = {
    {"json", fuzz_uplink},     {"csv", fuzz_log},           {"carmen", fuzz_uplink},
    {"bag", fuzz_log},         {"mcap", fuzz_log},          {"db3", fuzz_db3},
    {"network", fuzz_network}, {"document", fuzz_document}, {"map", fuzz_map},
    {"archive", fuzz_archive}, {"packed", fuzz_packed},     {"number", fuzz_number},
};

static fuzz_target *choose(const char *name) {
    for (size_t i = 0; name && i < COUNT_OF(targets); i++)
        if (strcmp(targets[i].name, name) == 0)
            return targets[i].run;
    fputs("FUZZ_TARGET must name a target\n", stderr);
    exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static fuzz_target *run;
    if (!run)
        run = choose(getenv("FUZZ_TARGET"));
    run((span){(const char *)data, size});
    return 0;
}

typedef bool source_reader(byte_source *self, size_t wanted, buffer *out, problem *error);

source_reader real_read __asm__("__real_byte_source_read");
source_reader fenced_read __asm__("__wrap_byte_source_read");

/* A window has room to spare, in which ASan would otherwise miss a read past the data. */
bool fenced_read(byte_source *self, size_t wanted, buffer *out, problem *error) {
    ASAN_UNPOISON_MEMORY_REGION(out->data, out->capacity);
    const bool read = real_read(self, wanted, out, error);
    ASAN_POISON_MEMORY_REGION(buffer_span(out).start + out->size, out->capacity - out->size);
    return read;
}
