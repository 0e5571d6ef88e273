libcairn_a_SOURCES += \
	core/pose/belief.c core/pose/belief.h \
	core/pose/filter.c core/pose/filter.h \
	core/pose/kalman.c core/pose/kalman.h \
	core/pose/reckoning.c core/pose/reckoning.h
