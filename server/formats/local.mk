libserver_a_SOURCES += \
	server/formats/byte_source.c server/formats/byte_source.h \
	server/formats/canvas.c server/formats/canvas.h \
	server/formats/carmen_log.c server/formats/carmen_log.h \
	server/formats/carmen_message.c server/formats/carmen_message.h \
	server/formats/carmen_rig.c server/formats/carmen_rig.h \
	server/formats/csv.c server/formats/csv.h \
	server/formats/csv_columns.c server/formats/csv_columns.h \
	server/formats/csv_header.c server/formats/csv_header.h \
	server/formats/csv_log.c server/formats/csv_log.h \
	server/formats/csv_number.c server/formats/csv_number.h \
	server/formats/csv_record.c server/formats/csv_record.h \
	server/formats/csv_units.c server/formats/csv_units.h \
	server/formats/image.c server/formats/image.h \
	server/formats/image_jpeg.c \
	server/formats/image_parts.h \
	server/formats/image_pgm.c \
	server/formats/image_png.c \
	server/formats/input.c server/formats/input.h \
	server/formats/json_log.c server/formats/json_log.h \
	server/formats/json_record.c server/formats/json_record.h \
	server/formats/json_scanner.c server/formats/json_scanner.h \
	server/formats/lettering.c server/formats/lettering.h \
	server/formats/log_inspection.c server/formats/log_inspection.h \
	server/formats/log_reader.c server/formats/log_reader.h \
	server/formats/map_figure.c \
	server/formats/map_frame.h \
	server/formats/map_geotiff.c \
	server/formats/map_picture.c server/formats/map_picture.h \
	server/formats/map_tiles.c server/formats/map_tiles.h \
	server/formats/map_writer.c server/formats/map_writer.h \
	server/formats/network_bif.c \
	server/formats/network_bif_tokens.c server/formats/network_bif_tokens.h \
	server/formats/network_build.c \
	server/formats/network_c.c server/formats/network_c.h \
	server/formats/network_draft.c server/formats/network_draft.h \
	server/formats/network_file.c server/formats/network_file.h \
	server/formats/network_json.c server/formats/network_json.h \
	server/formats/network_json_reader.c \
	server/formats/network_table.c \
	server/formats/network_wiring.c server/formats/network_wiring.h \
	server/formats/network_xbn.c \
	server/formats/network_xmlbif.c \
	server/formats/record_writer.c server/formats/record_writer.h \
	server/formats/ros/bag.c \
	server/formats/ros/choice.c server/formats/ros/choice.h \
	server/formats/ros/container.c server/formats/ros/container.h \
	server/formats/ros/db3.c \
	server/formats/ros/file.c server/formats/ros/file.h \
	server/formats/ros/frames.c server/formats/ros/frames.h \
	server/formats/ros/inflation.c server/formats/ros/inflation.h \
	server/formats/ros/mapping.c server/formats/ros/mapping.h \
	server/formats/ros/mcap.c \
	server/formats/ros/payload.c server/formats/ros/payload.h \
	server/formats/ros/recording.c server/formats/ros/recording.h \
	server/formats/ros/ros_log.c server/formats/ros/ros_log.h \
	server/formats/ros/stream.c server/formats/ros/stream.h \
	server/formats/ros/table.c \
	server/formats/ros/table_header.c server/formats/ros/table_header.h \
	server/formats/ros/topics.c server/formats/ros/topics.h \
	server/formats/ros/wire.h \
	server/formats/ros_map.c server/formats/ros_map.h \
	server/formats/ros_map_yaml.c server/formats/ros_map_yaml.h \
	server/formats/table_writer.c server/formats/table_writer.h \
	server/formats/ticks.c server/formats/ticks.h \
	server/formats/track_writer.c server/formats/track_writer.h \
	server/formats/xml.c server/formats/xml.h \
	server/formats/zip.c server/formats/zip.h
