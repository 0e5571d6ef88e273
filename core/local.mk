# libcairn: the mathematics. It is built without the server's flags, so it sees only standard C.
lib_LIBRARIES = libcairn.a
libcairn_a_CFLAGS = $(AM_CFLAGS) -Wconversion
libcairn_a_SOURCES =
include core/base/local.mk
include core/bayes/local.mk
include core/field/local.mk
include core/guidance/local.mk
include core/mobility/local.mk
include core/occupancy/local.mk
include core/pose/local.mk
include core/route/local.mk
include core/sonar/local.mk
