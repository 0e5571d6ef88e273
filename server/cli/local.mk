libserver_a_SOURCES += \
	server/cli/analyze.c \
	server/cli/backup.c \
	server/cli/command.c server/cli/command.h \
	server/cli/convert.c \
	server/cli/demo.c \
	server/cli/feature.c \
	server/cli/import.c \
	server/cli/import_archive.c server/cli/import_archive.h \
	server/cli/inspect.c \
	server/cli/log_file.c server/cli/log_file.h \
	server/cli/manual.c server/cli/manual.h \
	server/cli/net.c \
	server/cli/progress.c server/cli/progress.h \
	server/cli/scratch.c server/cli/scratch.h \
	server/cli/serve.c \
	server/cli/simulate.c \
	server/cli/station.c server/cli/station.h
