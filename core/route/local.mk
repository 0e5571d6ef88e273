libcairn_a_SOURCES += \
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
	core/route/tracker.c core/route/tracker.h
