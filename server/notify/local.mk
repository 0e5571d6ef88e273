libserver_a_SOURCES += \
	server/notify/notice.c server/notify/notice.h \
	server/notify/notifier.c server/notify/notifier.h \
	server/notify/sender.c server/notify/sender.h
