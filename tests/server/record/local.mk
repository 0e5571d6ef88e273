server_tests_SOURCES += \
	tests/server/record/packed.c
