#include "server/report/page.h"

#include <time.h>

#include "server/report/html.h"

#define LOGO                                                                                       \
    "<svg viewBox='0 0 32 32' aria-hidden='true'>"                                                 \
    "<rect x='3' y='22' width='26' height='8' rx='4' fill='#6b7a8c'/>"                             \
    "<rect x='8' y='12.5' width='18' height='8' rx='4' fill='#93a1b1'/>"                           \
    "<rect x='10.5' y='3' width='11' height='8' rx='4' fill='#e0803a'/></svg>"

static const char *title_of(const findings *found) {
    const char *title = member_text(found->session, "title");
    return *title ? title : found->asked->log_name;
}

static void write_head(buffer *out, const findings *found) {
    buffer_print(out,
                 "<!doctype html>\n<html lang='en'>\n<meta charset='utf-8'>\n"
                 "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; "
                 "img-src data:; style-src 'unsafe-inline'\">\n"
                 "<meta name='viewport' content='width=device-width, initial-scale=1'>\n<title>");
    html_text(out, title_of(found));
    buffer_print(out, " · Cairn</title>\n");
    page_write_style(out);
    buffer_print(out, "<main>\n");
}

/* A rover's clock may have any epoch, so only a time that looks like a date is shown as one. */
static void write_start_time(buffer *out, cairn_time t) {
    const time_t seconds = (time_t)(t / CAIRN_SECOND);
    struct tm parts;
    char date[64];
    if (gmtime_r(&seconds, &parts) && parts.tm_year >= 90 && parts.tm_year < 200 &&
        strftime(date, sizeof date, "%d %B %Y, %H:%M:%S UTC", &parts))
        buffer_printf(out, "Starts %s", date);
    else
        buffer_printf(out, "Starts at t = %.1f s", (double)t / CAIRN_SECOND);
}

static void write_header(buffer *out, const findings *found) {
    buffer_print(out, "<header><p class='brand'>" LOGO "Cairn analysis</p><h1>");
    html_text(out, title_of(found));
    buffer_print(out, "</h1><p class='note'>");
    if (title_of(found) != found->asked->log_name) {
        html_text(out, found->asked->log_name);
        buffer_print(out, " · ");
    }
    write_start_time(out, found->log.first_t);
    char origin[64] = "";
    if (found->placing.placed)
        map_frame_describe(&found->placing, origin, sizeof origin);
    buffer_printf(out, " · %s%s</p></header>\n", *origin ? "Origin " : "Local frame", origin);
}

static void write_figures(buffer *out, const findings *found) {
    const track_sketch *track = &found->tracks[TRACK_TRAJECTORY];
    buffer_print(out, "<dl class='figures'><div><dt>Duration<dd>");
    html_duration(out, (double)(found->log.last_t - found->log.first_t) / CAIRN_SECOND);
    buffer_print(out, "</div><div><dt>Records<dd>");
    html_count(out, (size_t)found->log.records);
    buffer_print(out, "</div><div><dt>Track length<dd>");
    if (track->count == 0)
        buffer_print(out, "None");
    else if (track->length < 1000)
        buffer_printf(out, "%.1f m", track->length);
    else
        buffer_printf(out, "%.2f km", track->length / 1000);
    buffer_print(out, "</div><div><dt>Alerts<dd>");
    html_count(out, json_array_size(found->alerts));
    buffer_print(out, "</div></dl>\n");
}

static void write_warnings(buffer *out, const json_t *warnings) {
    if (json_array_size(warnings) == 0)
        return;
    buffer_print(out, "<aside><h2>Warnings</h2><ul>");
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        buffer_print(out, "<li>");
        html_text(out, json_string_value(json_array_get(warnings, i)));
    }
    buffer_print(out, "</ul></aside>\n");
}

static void write_cards(buffer *out, const char *heading, const buffer *cards) {
    if (cards->size == 0)
        return;
    buffer_printf(out, "<h2>%s</h2><div class='cards'>\n", heading);
    buffer_append(out, cards->data, cards->size);
    buffer_print(out, "</div>\n");
}

static void write_alert(buffer *out, const json_t *shown, double first_t) {
    const double t = member_number(shown, "t"), cleared_t = member_number(shown, "cleared_t");
    const char *severity = member_text(shown, "severity");
    buffer_printf(out,
                  "<tr><td><b class='number %s'>%.0f</b><td class='word'>%s<td class='word'>%s<td>",
                  severity, member_number(shown, "id"), member_text(shown, "kind"), severity);
    html_duration(out, t - first_t);
    buffer_print(out, "<td>");
    if (isnan(cleared_t))
        buffer_print(out, "To the end");
    else
        html_duration(out, cleared_t - t);
    if (isnan(member_number(shown, "x")))
        buffer_print(out, "<td><td>\n");
    else
        buffer_printf(out, "<td>%.2f<td>%.2f\n", member_number(shown, "x"),
                      member_number(shown, "y"));
}

static void write_alerts(buffer *out, const findings *found) {
    const size_t count = json_array_size(found->alerts);
    buffer_print(out, "<h2>Alerts</h2>");
    if (count == 0) {
        buffer_printf(out, "<p class='note'>None were raised.%s</p>\n",
                      found->mobility.known
                          ? ""
                          : " Slip and entrapment could not be judged: that takes the wheels' "
                            "speed, and a measured speed or position fixes.");
        return;
    }
    buffer_print(
        out, "<div class='card'><table><tr><th>No.<th class='word'>Kind<th class='word'>Severity"
             "<th>From the start<th>Lasted<th>x (m)<th>y (m)\n");
    for (size_t i = 0; i < count && i < ALERTS_SHOWN; i++)
        write_alert(out, json_array_get(found->alerts, i),
                    (double)found->log.first_t / CAIRN_SECOND);
    buffer_print(out, "</table></div>\n");
    if (count > ALERTS_SHOWN)
        buffer_printf(out,
                      "<p class='note'>The report shows the first %d. alerts.csv has all.</p>\n",
                      ALERTS_SHOWN);
}

/* A row for each stem. The names are the analysis's own, and need no escaping. */
static void write_files(buffer *out, const buffer *written) {
    const result_entry *files = BUFFER_ITEMS(const result_entry, written);
    buffer_print(out, "<h2>Files</h2><ul class='card files'>");
    for (size_t i = 0; i < BUFFER_COUNT(result_entry, written); i++) {
        const char *name = files[i].name;
        const size_t stem = strcspn(name, ".");
        if (i == 0 || strncmp(name, files[i - 1].name, stem + 1) != 0)
            buffer_printf(out, "\n<li><span>%.*s</span>", (int)stem, name);
        buffer_printf(out, " <a href='%s'>%s</a>", name, name + stem + 1);
    }
    buffer_print(out, "</ul>\n");
}

void page_write(buffer *out, const findings *found) {
    write_head(out, found);
    write_header(out, found);
    write_figures(out, found);
    write_warnings(out, found->asked->warnings);
    write_cards(out, "Maps", &found->maps);
    write_cards(out, "Fields", &found->fields);
    if (found->maps.size + found->fields.size == 0 && found->tracks[TRACK_TRAJECTORY].count > 0) {
        buffer_print(out, "<h2>Track</h2>");
        page_write_map(out, found, NULL, MAP_WIDE);
    }
    if (found->mobility.known)
        page_write_mobility(out, found);
    write_alerts(out, found);
    write_files(out, &found->asked->folder->written);
    buffer_print(out, "<footer class='note'>Cairn " PACKAGE_VERSION "</footer>\n</main>\n");
}
