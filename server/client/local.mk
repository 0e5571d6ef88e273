libserver_a_SOURCES += \
	server/client/client.c server/client/client.h \
	server/client/transfer.c server/client/transfer.h
