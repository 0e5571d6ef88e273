libcairn_a_SOURCES += \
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
	core/field/track.h
