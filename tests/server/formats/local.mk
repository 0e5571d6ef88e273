server_tests_SOURCES += \
	tests/server/formats/image.c \
	tests/server/formats/input.c \
	tests/server/formats/log_reader.c \
	tests/server/formats/map_writer.c \
	tests/server/formats/network_file.c \
	tests/server/formats/range_writing.c \
	tests/server/formats/record_writer.c \
	tests/server/formats/ros_inflation.c \
	tests/server/formats/ros_map.c \
	tests/server/formats/text_logs.c
