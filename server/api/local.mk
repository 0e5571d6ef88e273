libserver_a_SOURCES += \
	server/api/access.c server/api/access.h \
	server/api/alerts.c \
	server/api/api.c server/api/api.h \
	server/api/archives.c \
	server/api/calibration.c \
	server/api/call.c \
	server/api/commands.c \
	server/api/console.c \
	server/api/descriptions.c \
	server/api/fields.c \
	server/api/handlers.h \
	server/api/hazards.c \
	server/api/live.c \
	server/api/login.c \
	server/api/maps.c \
	server/api/networks.c \
	server/api/plots.c \
	server/api/prior.c \
	server/api/rescues.c \
	server/api/routes.c \
	server/api/station.c \
	server/api/tasks.c \
	server/api/taught_routes.c \
	server/api/telemetry.c \
	server/api/throttle.c server/api/throttle.h \
	server/api/tiles.c \
	server/api/tokens.c \
	server/api/tracks.c \
	server/api/uploads.c \
	server/api/webhook.c

openapi_parts = \
	server/api/openapi/alerts.json \
	server/api/openapi/commands.json \
	server/api/openapi/common.json \
	server/api/openapi/fields.json \
	server/api/openapi/files.json \
	server/api/openapi/history.json \
	server/api/openapi/live.json \
	server/api/openapi/maps.json \
	server/api/openapi/mobility.json \
	server/api/openapi/networks.json \
	server/api/openapi/rescues.json \
	server/api/openapi/routes.json \
	server/api/openapi/sessions.json \
	server/api/openapi/station.json \
	server/api/openapi/tasks.json \
	server/api/openapi/telemetry.json \
	server/api/openapi/tiles.json \
	server/api/openapi/tracks.json \
	server/api/openapi/webhook.json
