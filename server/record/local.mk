libserver_a_SOURCES += \
	server/record/batch.c server/record/batch.h \
	server/record/channel.c server/record/channel.h \
	server/record/packed.c server/record/packed.h \
	server/record/record.c server/record/record.h
