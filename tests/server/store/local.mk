server_tests_SOURCES += \
	tests/server/store/alerts.c \
	tests/server/store/checkpoints.c \
	tests/server/store/log.c \
	tests/server/store/migrate.c \
	tests/server/store/routes.c \
	tests/server/store/scratch.c \
	tests/server/store/scratch.h \
	tests/server/store/store.c \
	tests/server/store/tokens.c \
	tests/server/store/upgrade.c
