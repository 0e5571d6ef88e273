libcairn_a_SOURCES += \
	core/mobility/belief.h \
	core/mobility/fit.c core/mobility/fit.h \
	core/mobility/freeze.c core/mobility/freeze.h \
	core/mobility/legs.c core/mobility/legs.h \
	core/mobility/mark.c core/mobility/mark.h \
	core/mobility/mobility.c core/mobility/mobility.h \
	core/mobility/published.c core/mobility/published.h \
	core/mobility/robust.c core/mobility/robust.h \
	core/mobility/rocking.c core/mobility/rocking.h \
	core/mobility/velocity.c core/mobility/velocity.h
