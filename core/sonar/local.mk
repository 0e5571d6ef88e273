libcairn_a_SOURCES += \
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
