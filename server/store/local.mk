libserver_a_SOURCES += \
	server/store/alert_handling.c server/store/alert_handling.h \
	server/store/alert_history.c server/store/alert_history.h \
	server/store/alert_summary.c \
	server/store/alert_timeline.c server/store/alert_timeline.h \
	server/store/alerts.c server/store/alerts.h \
	server/store/backup.c server/store/backup.h \
	server/store/bag_database.c server/store/bag_database.h \
	server/store/catalog.c server/store/catalog.h \
	server/store/checkpoints.c server/store/checkpoints.h \
	server/store/chunk.c server/store/chunk.h \
	server/store/commands.c server/store/commands.h \
	server/store/evidence.c server/store/evidence.h \
	server/store/facts.c server/store/facts.h \
	server/store/hazards.c server/store/hazards.h \
	server/store/log.h \
	server/store/log_append.c \
	server/store/log_read.c \
	server/store/marks.c server/store/marks.h \
	server/store/migrate.c server/store/migrate.h \
	server/store/networks.c server/store/networks.h \
	server/store/prior_maps.c server/store/prior_maps.h \
	server/store/rescues.c server/store/rescues.h \
	server/store/routes.c server/store/routes.h \
	server/store/sql.c server/store/sql.h \
	server/store/store.c server/store/store.h \
	server/store/tasks.c server/store/tasks.h \
	server/store/tokens.c server/store/tokens.h \
	server/store/webhook.c server/store/webhook.h
