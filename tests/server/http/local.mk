server_tests_SOURCES += \
	tests/server/http/multipart.c
