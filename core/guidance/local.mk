libcairn_a_SOURCES += \
	core/guidance/approach.c core/guidance/approach.h \
	core/guidance/arcs.c core/guidance/arcs.h \
	core/guidance/explorer.c core/guidance/explorer.h \
	core/guidance/flood.c core/guidance/flood.h \
	core/guidance/follower.c core/guidance/follower.h \
	core/guidance/hazard.c core/guidance/hazard.h \
	core/guidance/navigation.c core/guidance/navigation.h \
	core/guidance/obstacles.c core/guidance/obstacles.h \
	core/guidance/pace.h \
	core/guidance/path.h \
	core/guidance/pilot.c core/guidance/pilot.h \
	core/guidance/plan.c core/guidance/plan.h \
	core/guidance/prospector.c core/guidance/prospector.h \
	core/guidance/queue.c core/guidance/queue.h \
	core/guidance/steering.c core/guidance/steering.h \
	core/guidance/surveyor.c core/guidance/surveyor.h \
	core/guidance/terrain.c core/guidance/terrain.h \
	core/guidance/vehicle.h
