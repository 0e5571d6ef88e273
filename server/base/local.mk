libserver_a_SOURCES += \
	server/base/buffer.c server/base/buffer.h \
	server/base/calendar.c server/base/calendar.h \
	server/base/clock.c server/base/clock.h \
	server/base/common.h \
	server/base/decimal.c server/base/decimal.h \
	server/base/embedded.c server/base/embedded.h \
	server/base/folder.c server/base/folder.h \
	server/base/json.c server/base/json.h \
	server/base/message.c server/base/message.h \
	server/base/problem.c server/base/problem.h \
	server/base/schema.c server/base/schema.h \
	server/base/spool.c server/base/spool.h \
	server/base/text.c server/base/text.h \
	server/base/turnstile.c server/base/turnstile.h \
	server/base/workers.c server/base/workers.h
