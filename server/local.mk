# The program. All but main() is a library, so that tests can link it.
bin_PROGRAMS = cairn
cairn_SOURCES = server/cli/main.c
cairn_CPPFLAGS = $(server_cppflags)
cairn_LDADD = $(server_libraries)

server_cppflags = $(AM_CPPFLAGS) -D_GNU_SOURCE $(SERVER_CFLAGS)
server_libraries = libserver.a libcairn.a $(SERVER_LIBS) $(CORE_LIBS)

noinst_LIBRARIES += libserver.a
libserver_a_CPPFLAGS = $(server_cppflags)
libserver_a_CFLAGS = $(AM_CFLAGS) -Wconversion
nodist_libserver_a_SOURCES = $(generated_sources)
libserver_a_SOURCES =
include server/api/local.mk
include server/base/local.mk
include server/cli/local.mk
include server/client/local.mk
include server/formats/local.mk
include server/http/local.mk
include server/mission/local.mk
include server/notify/local.mk
include server/record/local.mk
include server/report/local.mk
include server/simulator/local.mk
include server/store/local.mk

# What is compiled in. Migrations apply in this order.
migrations = migrations/0001_station.sql migrations/0002_networks.sql migrations/0003_tasks.sql \
	migrations/0004_prior_maps.sql migrations/0005_routes.sql migrations/0006_rescues.sql \
	migrations/0007_alert_handling.sql migrations/0008_marks.sql migrations/0009_checksums.sql
EXTRA_DIST += $(migrations) $(openapi_parts) $(demo_documents)

generated_sources = generated/migrations.c generated/openapi.c generated/documents.c \
	generated/console.c generated/stamp.c
CLEANFILES += $(generated_sources)

# The lists depend on this file too: one that joins them may be older than what was last generated.
embed = $(MKDIR_P) generated && \
	$(srcdir)/tools/embed embedded_$(basename $(@F)) $(filter-out %.mk,$^) >$@.tmp && mv $@.tmp $@

generated/migrations.c: $(migrations) server/local.mk
	$(AM_V_GEN)$(embed)

generated/openapi.c: $(openapi_parts) server/api/local.mk
	$(AM_V_GEN)$(embed)

generated/documents.c: $(demo_documents) server/simulator/local.mk
	$(AM_V_GEN)$(embed)

generated/console.c: $(console_files)
	$(AM_V_GEN)$(embed)

# Checkpoints are raw memory, so they hold only for the code and the compiler that wrote them.
generated/stamp.c: $(libcairn_a_SOURCES) $(filter server/mission/% server/record/% server/formats/network_%,$(libserver_a_SOURCES))
	$(AM_V_GEN)$(MKDIR_P) generated && \
	sum=$$({ $(CC) -dumpmachine; $(CC) --version; cat $^; } | sha256sum | cut -c1-32) && \
	echo "const char embedded_build_stamp[] = \"$$sum\";" >$@
