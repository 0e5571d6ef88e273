libcairn_a_SOURCES += \
	core/base/array.c core/base/array.h \
	core/base/geodesy.c core/base/geodesy.h \
	core/base/geometry.c core/base/geometry.h \
	core/base/hash.h \
	core/base/lanes.h \
	core/base/random.c core/base/random.h \
	core/base/raster.c core/base/raster.h \
	core/base/status.h \
	core/base/tiles.c core/base/tiles.h \
	core/base/time.h
