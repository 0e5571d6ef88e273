/* The handlers, by the file of their resource. */
#ifndef SERVER_API_HANDLERS_H
#define SERVER_API_HANDLERS_H

#include "server/api/api.h"
#include "server/mission/id_page.h"
#include "server/store/alerts.h"

/* Sessions and rovers alike. */
handler descriptions_list, descriptions_get, descriptions_put, descriptions_delete;
handler descriptions_copy, descriptions_timeline;

handler plots_list, plots_get;

#define UPLINK_LIMIT (32 * MIB) /* Before inflating, and after. */
handler telemetry_post, telemetry_get;

handler tasks_get, tasks_put, tasks_get_navigation, tasks_get_tracking, tasks_get_route;

handler tracks_get, uploads_post, uploads_get, uploads_post_import, uploads_delete, archive_get;

handler maps_get, tiles_post, fields_get, fields_get_history;

handler prior_get, prior_put, prior_delete;

handler alerts_list, alerts_get, alerts_get_history, alerts_post_acknowledgement,
    alerts_delete_acknowledgement, alerts_post_shelving, alerts_delete_shelving,
    alerts_post_clearing, alerts_delete_clearing;
json_t *alert_json(const alert *shown);

handler webhook_get, webhook_put, webhook_delete, webhook_post_test;

handler marks_list, marks_post, marks_delete, calibration_get, calibration_post;

handler commands_list, commands_get, commands_post, commands_patch, commands_delete;

handler rescues_list, rescues_get, rescues_approve, rescues_cancel, rescues_release;

handler hazards_list, hazards_post, hazards_delete;

handler networks_list, networks_get, networks_put, networks_delete, networks_export, networks_query;

handler taught_routes_list, taught_routes_get, taught_routes_put, taught_routes_delete,
    taught_routes_export;

handler live_get;

handler tokens_get, tokens_post, tokens_delete;

handler login_get, login_post, login_delete;

handler station_health, station_metrics, station_openapi;

handler console_get;

/* In call.c, for lists that run from the newest to the oldest. The second takes over the items. */
bool call_query_page(const call *self, id_page *page, problem *error);
bool call_respond_page(const call *self, json_t *items, const id_page *page, problem *error);

#endif
