# libcairn: the mathematics. It is built without the server's flags, so it sees only standard C.
noinst_LIBRARIES += libcairn.a
libcairn_a_CFLAGS = $(AM_CFLAGS) -Wconversion
libcairn_a_SOURCES = \
	core/base/geodesy.c core/base/geodesy.h \
	core/base/geometry.c core/base/geometry.h \
	core/base/random.c core/base/random.h \
	core/base/raster.c core/base/raster.h \
	core/base/status.h \
	core/base/tiles.c core/base/tiles.h \
	core/base/time.h \
	core/mobility/belief.h \
	core/mobility/mobility.c core/mobility/mobility.h \
	core/mobility/published.c core/mobility/published.h \
	core/mobility/robust.c core/mobility/robust.h \
	core/occupancy/cells.h \
	core/occupancy/mosaic.c core/occupancy/mosaic.h \
	core/occupancy/scan_grid.c core/occupancy/scan_grid.h \
	core/occupancy/scan_insert.c \
	core/pose/belief.c core/pose/belief.h \
	core/pose/filter.c core/pose/filter.h \
	core/pose/kalman.c core/pose/kalman.h \
	core/pose/reckoning.c core/pose/reckoning.h
