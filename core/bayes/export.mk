# The writer of networks as C, which carries the source of the engine's onboard part.
libserver_a_SOURCES += server/formats/network_c.c server/formats/network_c.h
nodist_libserver_a_SOURCES += generated/onboard.c
CLEANFILES += generated/onboard.c

generated/onboard.c: $(onboard_sources)
	$(AM_V_GEN)$(embed)
