# What is installed beside the program.
EXTRA_DIST += packaging/cairn.1.in packaging/cairn.bash packaging/cairn.pc.in \
	packaging/cairn.service.in

fill_in = sed -e 's|@VERSION[@]|$(VERSION)|' -e 's|@prefix[@]|$(prefix)|' \
	-e 's|@bindir[@]|$(bindir)|' -e 's|@libdir[@]|$(libdir)|' \
	-e 's|@includedir[@]|$(includedir)|' -e 's|@docdir[@]|$(docdir)|'

# The program describes its own commands, so these cannot be made where it cannot run.
if !CROSS_COMPILING
man1_MANS = generated/cairn.1
bashcompletion_DATA = generated/completion/cairn
endif
CLEANFILES += generated/cairn.1 generated/completion/cairn

# $(call with_commands,FORM)
with_commands = $(MKDIR_P) $(@D) && ./cairn$(EXEEXT) --describe $(1) >$@.part && \
	$(fill_in) -e '/@COMMANDS[@]/{r $@.part' -e 'd;}' $< >$@.tmp && mv $@.tmp $@ && rm $@.part

generated/cairn.1: packaging/cairn.1.in cairn$(EXEEXT) Makefile
	$(AM_V_GEN)$(call with_commands,man)

generated/completion/cairn: packaging/cairn.bash cairn$(EXEEXT)
	$(AM_V_GEN)$(call with_commands,bash)

methodsdir = $(docdir)/methods
imagesdir = $(docdir)/images
examplesdir = $(docdir)/examples
doc_DATA = $(wildcard $(srcdir)/docs/*.md)
methods_DATA = $(wildcard $(srcdir)/docs/methods/*.md)
images_DATA = $(wildcard $(srcdir)/docs/images/*)
dist_examples_DATA = packaging/nginx.conf $(wildcard $(srcdir)/docs/examples/*.*)

# The library's interface: what is named here is a promise to its users. It needs only libm.
public_headers = base/geodesy.h bayes/junction.h mobility/mobility.h occupancy/infrared.h \
	occupancy/mosaic.h occupancy/scan.h pose/filter.h sonar/solver.h
# What those include.
public_headers += base/geometry.h base/raster.h base/status.h base/time.h bayes/network.h \
	mobility/belief.h mobility/freeze.h mobility/legs.h mobility/published.h mobility/robust.h \
	mobility/rocking.h mobility/velocity.h occupancy/evidence_grid.h pose/belief.h pose/kalman.h \
	pose/reckoning.h sonar/model.h sonar/reading.h

pkgconfigdir = $(libdir)/pkgconfig

# $(call install_output,COMMAND,PATH). What names a folder is written only now, since the prefix may
# be given as late as `make install`.
install_output = $(MKDIR_P) "$$(dirname "$(DESTDIR)$(2)")" && \
	$(1) >"$(DESTDIR)$(2)" && chmod 644 "$(DESTDIR)$(2)"

install-data-local:
	$(call install_output,$(fill_in) $(srcdir)/packaging/cairn.pc.in,$(pkgconfigdir)/cairn.pc)
	$(call install_output,$(fill_in) $(srcdir)/packaging/cairn.service.in,$(systemdunitdir)/cairn.service)
	for header in $(public_headers); do \
		$(call install_output,$(srcdir)/tools/public-header $(srcdir)/core/$$header,$(pkgincludedir)/$$header) || exit; \
	done

uninstall-local:
	rm -f "$(DESTDIR)$(pkgconfigdir)/cairn.pc" "$(DESTDIR)$(systemdunitdir)/cairn.service"
	for header in $(public_headers); do rm -f "$(DESTDIR)$(pkgincludedir)/$$header"; done

uninstall-hook:
	for folder in "$(DESTDIR)$(pkgincludedir)" "$(DESTDIR)$(docdir)"; do \
		test ! -d "$$folder" || find "$$folder" -type d -empty -delete; \
	done

installcheck-local:
	CC="$(CC)" PKG_CONFIG_PATH="$(pkgconfigdir)" $(srcdir)/tools/check-installed "$(bindir)/cairn" \
		"$(mandir)/man1/cairn.1" "$(bashcompletiondir)/cairn" "$(examplesdir)/inference.c"
