libcairn_a_SOURCES += \
	core/occupancy/atlas.c core/occupancy/atlas.h \
	core/occupancy/blocks.c core/occupancy/blocks.h \
	core/occupancy/cells.h \
	core/occupancy/evidence_grid.c core/occupancy/evidence_grid.h \
	core/occupancy/fan.c core/occupancy/fan.h \
	core/occupancy/infrared.c core/occupancy/infrared.h \
	core/occupancy/mosaic.c core/occupancy/mosaic.h \
	core/occupancy/prior_map.c core/occupancy/prior_map.h \
	core/occupancy/scan.c core/occupancy/scan.h
