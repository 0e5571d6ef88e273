# The console. A release tarball carries it built, so only a checkout needs Node.
console_names = index.html console.js console.css icon.svg
console_files = $(addprefix $(srcdir)/web/dist/,$(console_names))

node_modules = $(srcdir)/node_modules/.package-lock.json

$(node_modules): $(srcdir)/package-lock.json
	cd $(srcdir) && npm ci --ignore-scripts && touch node_modules/.package-lock.json

# Folders are listed too, so that removing a source counts as a change.
console_inputs = $(shell find $(srcdir)/web/src) $(srcdir)/web/build.js $(srcdir)/tsconfig.json \
	$(node_modules)

# A tarball has this marker, and then its console is used whatever the files' times say.
# Remove web/dist to build it from the sources there.
console_marker = web/dist/prebuilt
console_prerequisites = $(if $(wildcard $(srcdir)/$(console_marker)),,$(console_inputs))

# A pattern rule makes all of its targets in one run, under make -j too.
console_patterns = $(addprefix $(srcdir)/%/dist/,$(console_names))
$(console_patterns): $(console_prerequisites)
	$(AM_V_GEN)node $(srcdir)/web/build.js

EXTRA_DIST += $(filter-out %/dist,$(wildcard $(srcdir)/web/*)) \
	package.json package-lock.json tsconfig.json eslint.config.js \
	.npmrc .prettierignore .prettierrc.json

dist-hook: dist-console

dist-console: $(console_files)
	$(MKDIR_P) $(distdir)/web/dist
	cp $(console_files) $(distdir)/web/dist
	touch $(distdir)/$(console_marker)

.PHONY: dist-console
