# The fuzzer, which `./run fuzz` builds and runs. Only the parsers are built again, by clang and with
# the sanitizers; what they call besides comes from the ordinary libraries.
FUZZ_CC = clang

fuzz_targets = tests/fuzz/archives.c tests/fuzz/documents.c tests/fuzz/fuzz.c tests/fuzz/logs.c \
	tests/fuzz/main.c tests/fuzz/maps.c tests/fuzz/networks.c tests/fuzz/numbers.c tests/fuzz/packed.c
EXTRA_DIST += $(fuzz_targets) tests/fuzz/fuzz.h

fuzzed_parts = server/base/% server/record/% server/formats/% server/http/multipart.c \
	server/mission/archive/% %_description.c %/task.c %/inquiry.c %/learning.c %/instant.c \
	%/scenario.c %/scenery.c %/facts.c %/bag_database.c core/bayes/network.c
fuzzed_writers = server/formats/map_% %/canvas.c %/lettering.c %/network_c.c %/track_writer.c
fuzzed_sources = $(filter %.c,$(filter-out $(fuzzed_writers),\
	$(filter $(fuzzed_parts),$(libserver_a_SOURCES) $(libcairn_a_SOURCES))))
fuzz_objects = $(patsubst %.c,fuzz/%.o,$(fuzz_targets) $(fuzzed_sources))
fuzz_flags = -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

# With a small window, short inputs have records that straddle its end.
fuzz/%.o: %.c
	$(AM_V_CC)$(MKDIR_P) $(@D) && $(FUZZ_CC) $(DEFS) $(server_cppflags) -DINPUT_BLOCK_SIZE=512 \
		-std=c11 -O1 -gline-tables-only $(fuzz_flags) -MMD -MP -c -o $@ $<

fuzz/fuzzer: $(fuzz_objects) libserver.a libcairn.a
	$(AM_V_CCLD)$(FUZZ_CC) $(fuzz_flags) -Wl,--wrap=byte_source_read -o $@ $(fuzz_objects) \
		$(server_libraries)

-include $(wildcard $(fuzz_objects:.o=.d))

fuzz/seeded: tests/fuzz/seeds.ts $(node_modules) | cairn$(EXEEXT)
	$(AM_V_GEN)$(srcdir)/node_modules/.bin/esbuild $(srcdir)/tests/fuzz/seeds.ts --bundle \
		--platform=node --format=esm --outfile=fuzz/seeds.mjs --log-level=warning && \
	CAIRN=$(abs_builddir)/cairn$(EXEEXT) CAIRN_SOURCE=$(srcdir) node fuzz/seeds.mjs fuzz/corpus && touch $@

clean-local: clean-fuzz
clean-fuzz:
	rm -rf fuzz

.PHONY: clean-fuzz
