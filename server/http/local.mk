libserver_a_SOURCES += \
	server/http/exchange.c server/http/exchange.h \
	server/http/http.h \
	server/http/listener.c server/http/listener.h \
	server/http/multipart.c server/http/multipart.h \
	server/http/pattern.c server/http/pattern.h \
	server/http/request.c \
	server/http/response.c \
	server/http/server.c server/http/server.h \
	server/http/websocket.c server/http/websocket.h
