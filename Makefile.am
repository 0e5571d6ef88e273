AM_CPPFLAGS = -I$(srcdir) $(CORE_CFLAGS)
AM_CFLAGS = $(CAIRN_CFLAGS)
ARFLAGS = cr

noinst_LIBRARIES =
CLEANFILES =
# A folder is named whole only if the build has none of that name, which would be packed with it.
EXTRA_DIST = README.md run .ci .clang-format .clang-tidy docs fixtures tools \
	$(wildcard $(srcdir)/integrations)

include web/local.mk
include core/local.mk
include server/local.mk
include core/bayes/export.mk
include packaging/local.mk
include tests/local.mk
include tests/core/bayes/local.mk
include tests/bench/programs.mk
include tests/firmware/local.mk
include tests/fuzz/local.mk
