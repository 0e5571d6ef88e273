/* Every route that the station answers. The first whose method and pattern match is taken. */
#include "server/api/handlers.h"
#include "server/formats/network_file.h"

#define SESSION API_ROOT "/sessions/{session}"
#define ROVER SESSION "/rovers/{rover}"
#define ALERT SESSION "/alerts/{id}"
#define COMMAND ROVER "/commands/{id}"
#define RESCUE SESSION "/rescues/{id}"
#define NETWORK API_ROOT "/networks/{name}"
#define TAUGHT_ROUTE API_ROOT "/routes/{name}"

const route api_routes[] = {
    {"POST", ROVER "/telemetry", telemetry_post, .needs = NEEDS_OPERATOR, .open_to_own_rover = true,
     .settles_itself = true, .body_limit = UPLINK_LIMIT},
    {"GET", ROVER "/telemetry.{format}", telemetry_get, .needs = NEEDS_VIEWER, .looks_back = true},
    {"GET", ROVER "/series/{series}.{format}", telemetry_get, .needs = NEEDS_VIEWER,
     .looks_back = true},

    {"GET", ROVER "/tracks/{series}.{format}", tracks_get, .needs = NEEDS_VIEWER,
     .looks_back = true},

    {"GET", API_ROOT "/sessions", descriptions_list, .needs = NEEDS_VIEWER},
    {"GET", SESSION, descriptions_get, .needs = NEEDS_VIEWER},
    {"PUT", SESSION, descriptions_put, .needs = NEEDS_OPERATOR, .settles_itself = true},
    {"DELETE", SESSION, descriptions_delete, .needs = NEEDS_ADMIN},
    {"GET", SESSION "/rovers", descriptions_list, .needs = NEEDS_VIEWER, .looks_back = true},
    {"GET", ROVER, descriptions_get, .needs = NEEDS_VIEWER, .looks_back = true,
     .open_to_own_rover = true},
    {"PUT", ROVER, descriptions_put, .needs = NEEDS_OPERATOR, .settles_itself = true},
    {"DELETE", ROVER, descriptions_delete, .needs = NEEDS_ADMIN},

    {"GET", ROVER "/task", tasks_get, .needs = NEEDS_VIEWER, .open_to_own_rover = true},
    {"PUT", ROVER "/task", tasks_put, .needs = NEEDS_OPERATOR, .settles_itself = true},
    {"GET", ROVER "/navigation", tasks_get_navigation, .needs = NEEDS_VIEWER},
    {"GET", ROVER "/tracking", tasks_get_tracking, .needs = NEEDS_VIEWER, .looks_back = true},
    {"GET", ROVER "/route", tasks_get_route, .needs = NEEDS_VIEWER, .looks_back = true},

    {"GET", ROVER "/marks", marks_list, .needs = NEEDS_VIEWER},
    {"POST", ROVER "/marks", marks_post, .needs = NEEDS_OPERATOR},
    {"DELETE", ROVER "/marks/{id}", marks_delete, .needs = NEEDS_OPERATOR},
    {"GET", ROVER "/calibration", calibration_get, .needs = NEEDS_VIEWER},
    {"POST", ROVER "/calibration", calibration_post, .needs = NEEDS_OPERATOR,
     .settles_itself = true},

    {"GET", SESSION "/prior", prior_get, .needs = NEEDS_VIEWER},
    {"PUT", SESSION "/prior", prior_put, .needs = NEEDS_OPERATOR,
     .body_limit = ROS_MAP_FILES_LIMIT},
    {"DELETE", SESSION "/prior", prior_delete, .needs = NEEDS_OPERATOR},

    {"GET", SESSION "/commands", commands_list, .needs = NEEDS_VIEWER},
    {"POST", SESSION "/commands", commands_post, .needs = NEEDS_OPERATOR, .settles_itself = true},
    {"GET", ROVER "/commands", commands_list, .needs = NEEDS_VIEWER},
    {"POST", ROVER "/commands", commands_post, .needs = NEEDS_OPERATOR, .settles_itself = true},
    {"GET", COMMAND, commands_get, .needs = NEEDS_VIEWER, .open_to_own_rover = true},
    {"PATCH", COMMAND, commands_patch, .needs = NEEDS_OPERATOR, .open_to_own_rover = true,
     .settles_itself = true},
    {"DELETE", COMMAND, commands_delete, .needs = NEEDS_OPERATOR, .settles_itself = true},

    {"GET", SESSION "/rescues", rescues_list, .needs = NEEDS_VIEWER},
    {"GET", RESCUE, rescues_get, .needs = NEEDS_VIEWER},
    {"POST", RESCUE "/approve", rescues_approve, .needs = NEEDS_OPERATOR},
    {"POST", RESCUE "/cancel", rescues_cancel, .needs = NEEDS_OPERATOR},
    {"POST", RESCUE "/release", rescues_release, .needs = NEEDS_OPERATOR},

    {"GET", SESSION "/hazards", hazards_list, .needs = NEEDS_VIEWER, .looks_back = true},
    {"POST", SESSION "/hazards", hazards_post, .needs = NEEDS_OPERATOR},
    {"DELETE", SESSION "/hazards/{id}", hazards_delete, .needs = NEEDS_OPERATOR},

    {"GET", SESSION "/maps/{layer}.{format}", maps_get, .needs = NEEDS_VIEWER, .looks_back = true},
    {"GET", SESSION "/fields/{name}", fields_get, .needs = NEEDS_VIEWER, .looks_back = true},
    {"GET", SESSION "/fields/{name}/history.{format}", fields_get_history, .needs = NEEDS_VIEWER,
     .looks_back = true},
    {"POST", SESSION "/maps/{layer}/tiles", tiles_post, .needs = NEEDS_VIEWER, .looks_back = true},
    {"GET", SESSION "/live", live_get, .needs = NEEDS_VIEWER},

    {"GET", SESSION "/alerts", alerts_list, .needs = NEEDS_VIEWER, .looks_back = true},
    {"GET", ALERT, alerts_get, .needs = NEEDS_VIEWER},
    {"POST", ALERT "/acknowledge", alerts_post_acknowledgement, .needs = NEEDS_OPERATOR},
    {"DELETE", ALERT "/acknowledge", alerts_delete_acknowledgement, .needs = NEEDS_OPERATOR},
    {"POST", ALERT "/shelve", alerts_post_shelving, .needs = NEEDS_OPERATOR},
    {"DELETE", ALERT "/shelve", alerts_delete_shelving, .needs = NEEDS_OPERATOR},
    {"POST", ALERT "/clear", alerts_post_clearing, .needs = NEEDS_OPERATOR},
    {"DELETE", ALERT "/clear", alerts_delete_clearing, .needs = NEEDS_OPERATOR},
    {"GET", ALERT "/history", alerts_get_history, .needs = NEEDS_VIEWER},

    {"GET", API_ROOT "/webhook", webhook_get, .needs = NEEDS_ADMIN},
    {"PUT", API_ROOT "/webhook", webhook_put, .needs = NEEDS_ADMIN},
    {"DELETE", API_ROOT "/webhook", webhook_delete, .needs = NEEDS_ADMIN},
    {"POST", API_ROOT "/webhook/test", webhook_post_test, .needs = NEEDS_ADMIN},

    {"GET", SESSION "/timeline", descriptions_timeline, .needs = NEEDS_VIEWER},
    {"GET", ROVER "/plots", plots_list, .needs = NEEDS_VIEWER},
    {"GET", ROVER "/plots/values", plots_get, .needs = NEEDS_VIEWER, .looks_back = true},

    {"POST", SESSION "/copies", descriptions_copy, .needs = NEEDS_OPERATOR},
    {"GET", SESSION "/archive.zip", archive_get, .needs = NEEDS_VIEWER},
    {"POST", API_ROOT "/uploads", uploads_post, .needs = NEEDS_OPERATOR, .takes_file = true,
     .body_limit = UPLOAD_LIMIT},
    {"GET", API_ROOT "/uploads/{id}", uploads_get, .needs = NEEDS_OPERATOR},
    {"DELETE", API_ROOT "/uploads/{id}", uploads_delete, .needs = NEEDS_OPERATOR},
    {"POST", API_ROOT "/uploads/{id}/import", uploads_post_import, .needs = NEEDS_OPERATOR},

    {"GET", API_ROOT "/networks", networks_list, .needs = NEEDS_VIEWER},
    {"GET", NETWORK ".{format}", networks_export, .needs = NEEDS_VIEWER},
    {"GET", NETWORK, networks_get, .needs = NEEDS_VIEWER},
    {"PUT", NETWORK, networks_put, .needs = NEEDS_OPERATOR, .body_limit = NETWORK_FILE_LIMIT},
    {"DELETE", NETWORK, networks_delete, .needs = NEEDS_ADMIN},
    {"POST", NETWORK "/query", networks_query, .needs = NEEDS_VIEWER},

    {"GET", API_ROOT "/routes", taught_routes_list, .needs = NEEDS_VIEWER},
    {"GET", TAUGHT_ROUTE ".{format}", taught_routes_export, .needs = NEEDS_VIEWER},
    {"GET", TAUGHT_ROUTE, taught_routes_get, .needs = NEEDS_VIEWER},
    {"PUT", TAUGHT_ROUTE, taught_routes_put, .needs = NEEDS_OPERATOR},
    {"DELETE", TAUGHT_ROUTE, taught_routes_delete, .needs = NEEDS_ADMIN},

    {"GET", API_ROOT "/tokens", tokens_get, .needs = NEEDS_ADMIN},
    {"POST", API_ROOT "/tokens", tokens_post, .needs = NEEDS_ADMIN},
    {"DELETE", API_ROOT "/tokens/{id}", tokens_delete, .needs = NEEDS_ADMIN},

    {"POST", API_ROOT "/login", login_post, .needs = NEEDS_NOTHING},
    {"GET", API_ROOT "/login", login_get, .needs = NEEDS_TOKEN},
    {"DELETE", API_ROOT "/login", login_delete, .needs = NEEDS_TOKEN},

    {"GET", API_ROOT "/openapi.json", station_openapi, .needs = NEEDS_TOKEN},
    {"GET", "/healthz", station_health, .needs = NEEDS_NOTHING},
    {"GET", "/metrics", station_metrics, .needs = NEEDS_VIEWER},
    {"GET", "/", console_get, .needs = NEEDS_NOTHING},
    {"GET", "/{file}.{extension}", console_get, .needs = NEEDS_NOTHING},
    {0},
};
