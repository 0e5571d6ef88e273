server_tests_SOURCES += \
	tests/server/base/decimal.c \
	tests/server/base/schema.c \
	tests/server/base/text.c \
	tests/server/base/turnstile.c \
	tests/server/base/workers.c
