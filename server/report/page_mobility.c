/* Mobility in the report: a strip for each status along the log, under the alerts. */
#include "server/formats/ticks.h"
#include "server/report/html.h"
#include "server/report/page.h"

enum {
    LEFT = 84,
    RIGHT = 14,
    WIDTH = 860,
    PINS = 30,
    STRIP = 40,
    PITCH = 52,
    BOTTOM = 34
}; /* pixels */

static double seconds_of(const mobility_sketch *sketch) {
    return fmax((double)(sketch->to - sketch->from) / CAIRN_SECOND, 1e-3);
}

static void write_strip(buffer *out, const mobility_sketch *sketch, int state) {
    static const char *const names[MOBILITY_STATES] = {"Entrapped", "Slipping", "Moving",
                                                       "Stopped"};
    const int top = state * PITCH;
    buffer_printf(out,
                  "<rect class='ground bare' y='%d' width='%d' height='%d'/>"
                  "<text class='start name' x='%d' y='%d'>%s</text>"
                  "<text class='start' x='%d' y='%d'>",
                  top, WIDTH, STRIP, -LEFT, top + 17, names[state], -LEFT, top + 33);
    html_duration(out, sketch->seconds[state]);
    buffer_printf(out, "</text><path class='%s' d='M0 %d", names[state], top + STRIP);
    for (int bin = 0; bin < MOBILITY_BINS; bin++)
        buffer_printf(out, "V%.1fH%.1f", top + STRIP * (1 - sketch->peaks[state][bin]),
                      (bin + 1.0) * WIDTH / MOBILITY_BINS);
    buffer_printf(out, "V%dz'/>\n", top + STRIP);
}

static void write_time_axis(buffer *out, double seconds) {
    const int unit = seconds > 5 * 3600 ? 3600 : seconds > 300 ? 60 : 1;
    const int bottom = (MOBILITY_STATES - 1) * PITCH + STRIP;
    const ticks along = ticks_between(0, seconds / unit, 12);
    for (int i = 0; i < along.count; i++) {
        char label[TICK_LABEL_SIZE];
        const double x = ticks_label(along, i, label) * unit / seconds * WIDTH;
        buffer_printf(out, "<path class='grid' d='M%.1f 0v%d'/><text x='%.1f' y='%d'>%s</text>", x,
                      bottom, x, bottom + 17, label);
    }
    buffer_printf(out, "<text x='%d' y='%d'>%s from the start</text>\n", WIDTH / 2, bottom + 38,
                  unit == 1    ? "Seconds"
                  : unit == 60 ? "Minutes"
                               : "Hours");
}

typedef struct {
    size_t count;
    double x[ALERTS_SHOWN];
} pin_heads;

static bool find_room(pin_heads *taken, double x) {
    for (size_t i = 0; i < taken->count; i++)
        if (fabs(taken->x[i] - x) < 18)
            return false;
    taken->x[taken->count++] = x;
    return true;
}

/* One that would hide another gets only its stem. */
static void write_pins(buffer *out, const findings *found, bool grave, pin_heads *taken) {
    for (size_t i = 0; i < json_array_size(found->alerts) && i < ALERTS_SHOWN; i++) {
        if (findings_alert_is_grave(found, i) != grave)
            continue;
        const cairn_time t = BUFFER_ITEMS(const cairn_time, &found->alert_times)[i];
        const double x = (double)(t - found->mobility.from) / CAIRN_SECOND /
                         seconds_of(&found->mobility) * WIDTH;
        buffer_printf(out, "<g class='pin %s' transform='translate(%.1f %d)'><path d='M0 10v8'/>",
                      member_text(json_array_get(found->alerts, i), "severity"), x, 10 - PINS);
        if (find_room(taken, x))
            buffer_printf(out, "<circle r='9'/><text y='3.6'>%zu</text>", i + 1);
        buffer_print(out, "</g>\n");
    }
}

void page_write_mobility(buffer *out, const findings *found) {
    const int top = json_array_size(found->alerts) > 0 ? PINS : 0;
    buffer_printf(out,
                  "<h2>Mobility</h2><figure class='card wide'><figcaption><h3>Status over time</h3>"
                  "<span class='note'>Peak probability, from 0 to 1</span></figcaption>\n"
                  "<svg class='plot' role='img' aria-label='mobility' viewBox='%d %d %d %d'>",
                  -LEFT, -top, LEFT + WIDTH + RIGHT, top + MOBILITY_STATES * PITCH + BOTTOM);
    for (int state = 0; state < MOBILITY_STATES; state++)
        write_strip(out, &found->mobility, state);
    write_time_axis(out, seconds_of(&found->mobility));
    pin_heads taken = {0};
    write_pins(out, found, true, &taken);
    write_pins(out, found, false, &taken);
    buffer_print(out, "</svg></figure>\n");
}
