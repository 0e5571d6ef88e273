# libcairn: the mathematics. It is built without the server's flags, so it sees only standard C.
lib_LIBRARIES = libcairn.a
libcairn_a_CFLAGS = $(AM_CFLAGS) -Wconversion
libcairn_a_SOURCES = \
	core/base/array.c core/base/array.h \
	core/base/geodesy.c core/base/geodesy.h \
	core/base/geometry.c core/base/geometry.h \
	core/base/hash.h \
	core/base/lanes.h \
	core/base/random.c core/base/random.h \
	core/base/raster.c core/base/raster.h \
	core/base/status.h \
	core/base/tiles.c core/base/tiles.h \
	core/base/time.h \
	core/field/drift.c core/field/drift.h \
	core/field/evidence.c core/field/evidence.h \
	core/field/feature.c core/field/feature.h \
	core/field/fit.c core/field/fit.h \
	core/field/map.c core/field/map.h \
	core/field/model.h \
	core/field/prediction.c core/field/prediction.h \
	core/field/regression.c core/field/regression.h \
	core/field/samples.c core/field/samples.h \
	core/field/sequential.c core/field/sequential.h \
	core/field/smoother.c core/field/smoother.h \
	core/field/squares.c core/field/squares.h \
	core/field/support.c core/field/support.h \
	core/field/torus.c core/field/torus.h \
	core/field/track.h \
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
	core/guidance/vehicle.h \
	core/mobility/belief.h \
	core/mobility/fit.c core/mobility/fit.h \
	core/mobility/freeze.c core/mobility/freeze.h \
	core/mobility/legs.c core/mobility/legs.h \
	core/mobility/mark.c core/mobility/mark.h \
	core/mobility/mobility.c core/mobility/mobility.h \
	core/mobility/published.c core/mobility/published.h \
	core/mobility/robust.c core/mobility/robust.h \
	core/mobility/rocking.c core/mobility/rocking.h \
	core/mobility/velocity.c core/mobility/velocity.h \
	core/occupancy/atlas.c core/occupancy/atlas.h \
	core/occupancy/blocks.c core/occupancy/blocks.h \
	core/occupancy/cells.h \
	core/occupancy/evidence_grid.c core/occupancy/evidence_grid.h \
	core/occupancy/infrared.c core/occupancy/infrared.h \
	core/occupancy/mosaic.c core/occupancy/mosaic.h \
	core/occupancy/prior_map.c core/occupancy/prior_map.h \
	core/occupancy/scan.c core/occupancy/scan.h \
	core/pose/belief.c core/pose/belief.h \
	core/pose/filter.c core/pose/filter.h \
	core/pose/kalman.c core/pose/kalman.h \
	core/pose/reckoning.c core/pose/reckoning.h \
	core/route/association.c core/route/association.h \
	core/route/cloud.c core/route/cloud.h \
	core/route/confidence.c core/route/confidence.h \
	core/route/lesson.c core/route/lesson.h \
	core/route/likelihood.c core/route/likelihood.h \
	core/route/recall.c core/route/recall.h \
	core/route/route.c core/route/route.h \
	core/route/scales.h \
	core/route/search.c core/route/search.h \
	core/route/sighting.c core/route/sighting.h \
	core/route/smoothing.c core/route/smoothing.h \
	core/route/teaching.c \
	core/route/tracker.c core/route/tracker.h \
	core/sonar/baselines.c core/sonar/baselines.h \
	core/sonar/cone.c core/sonar/cone.h \
	core/sonar/exact.c core/sonar/exact.h \
	core/sonar/ground.c core/sonar/ground.h \
	core/sonar/model.h \
	core/sonar/network.c core/sonar/network.h \
	core/sonar/patch.c core/sonar/patch.h \
	core/sonar/propagation.c core/sonar/propagation.h \
	core/sonar/rates.c core/sonar/rates.h \
	core/sonar/reading.h \
	core/sonar/regions.c core/sonar/regions.h \
	core/sonar/solver.c core/sonar/solver.h \
	core/sonar/soundings.c core/sonar/soundings.h \
	core/sonar/survey.c core/sonar/survey.h \
	core/sonar/thinning.c core/sonar/thinning.h
