libserver_a_SOURCES += \
	server/report/alert_files.c \
	server/report/analysis.c server/report/analysis.h \
	server/report/findings.h \
	server/report/folder.c server/report/folder.h \
	server/report/html.c server/report/html.h \
	server/report/map_files.c \
	server/report/page.c server/report/page.h \
	server/report/page_map.c \
	server/report/page_mobility.c \
	server/report/page_posterior.c \
	server/report/page_style.c \
	server/report/series_files.c \
	server/report/sketch.c server/report/sketch.h
