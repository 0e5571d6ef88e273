#include "server/formats/lettering.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/geometry.h"

/* In the alphabet's units, with y up from the baseline. Small letters are 10 high. */
enum { CAPITAL = 14, DESCENT = 4, ARC_STEPS = 20, SEGMENT_LIMIT = 128 };
#define GAP 3.4
#define STROKE 1.6

/* In a path, `m x y` moves and `l x y` draws a line. `o x y rx ry from to` draws an arc of an
 * ellipse, between two angles in degrees, and `a` the same, joined to what came before. */
typedef struct {
    char character;
    double width;
    const char *path;
} glyph;

static const glyph alphabet[] = {
    {' ', 2.5, ""},
    {'a', 7.4,
     "o3.8 7.2 3.6 2.8 155 0 l7.4 0 m7.4 5.6 l3.4 5.6 a3.4 2.8 3.4 2.8 90 270 a3.4 3.6 4 3.6 270 360"},
    {'b', 8, "m0 14 l0 0 o4 5 4 5 0 360"},
    {'c', 7.2, "o4.2 5 4.2 5 42 318"},
    {'d', 8, "m8 14 l8 0 o4 5 4 5 0 360"},
    {'e', 8, "m0 5.2 l8 5.2 a4 5 4 5 2 322"},
    {'f', 4.6, "m1.8 0 l1.8 11.5 a4.3 11.5 2.5 2.5 180 75 m0 10 l4.8 10"},
    {'g', 8, "o4 5 4 5 0 360 m8 10 l8 -0.5 a4 -0.5 4 3.5 0 -145"},
    {'h', 7.5, "m0 14 l0 0 o3.75 6.3 3.75 3.7 180 0 l7.5 0"},
    {'i', 0.6, "m0.3 10 l0.3 0 o0.3 13.6 0.2 0.2 0 360"},
    {'j', 1.6, "m1.3 10 l1.3 -2 a-0.7 -2 2 2 0 -90 o1.3 13.6 0.2 0.2 0 360"},
    {'k', 6.6, "m0 14 l0 0 m6.4 10 l0 3.6 m2.4 6 l7 0"},
    {'l', 0.6, "m0.3 14 l0.3 0"},
    {'m', 12.4, "m0 10 l0 0 o3.1 6.8 3.1 3.2 180 0 l6.2 0 o9.3 6.8 3.1 3.2 180 0 l12.4 0"},
    {'n', 7.5, "m0 10 l0 0 o3.75 6.3 3.75 3.7 180 0 l7.5 0"},
    {'o', 8.4, "o4.2 5 4.2 5 0 360"},
    {'p', 8, "m0 10 l0 -4 o4 5 4 5 0 360"},
    {'q', 8, "m8 10 l8 -4 o4 5 4 5 0 360"},
    {'r', 4.2, "m0 10 l0 0 o4 6 4 4 180 80"},
    {'s', 6.8, "o3.4 7.5 3.2 2.5 25 250 a3.4 2.6 3.4 2.6 70 -158"},
    {'t', 4.8, "m1.7 13 l1.7 2.2 a3.9 2.2 2.2 2.2 180 295 m0 10 l4.8 10"},
    {'u', 7.5, "m7.5 10 l7.5 0 o3.75 3.7 3.75 3.7 0 -180 l0 10"},
    {'v', 7.4, "m-0.3 10 l3.7 0 l7.7 10"},
    {'w', 12, "m-0.2 10 l2.8 0 l6 10 l9.2 0 l12.2 10"},
    {'x', 7, "m0 10 l7 0 m0 0 l7 10"},
    {'y', 7.4, "m-0.3 10 l3.7 0 m7.7 10 l2.7 -2.6 a0.9 -2 1.9 2 -20 -100"},
    {'z', 7, "m0.2 10 l7 10 l0 0 l7 0"},
    {'A', 10.4, "m-0.3 0 l5.2 14 l10.7 0 m1.5 4.4 l8.9 4.4"},
    {'B', 9, "m0 7.4 l5 7.4 a5 10.7 3.4 3.3 -90 90 l0 14 l0 0 l5.2 0 a5.2 3.7 3.8 3.7 -90 90"},
    {'C', 10.4, "o6 7 6 7 42 318"},
    {'D', 10.4, "m4 14 l0 14 l0 0 l4 0 a4 7 6.4 7 -90 90"},
    {'E', 8, "m8 14 l0 14 l0 0 l8 0 m0 7.2 l7.2 7.2"},
    {'F', 7.4, "m8 14 l0 14 l0 0 m0 7 l7 7"},
    {'G', 11.6, "o5.8 7 5.8 7 42 355 l7 6.4"},
    {'H', 10, "m0 14 l0 0 m10 14 l10 0 m0 7.2 l10 7.2"},
    {'I', 0.6, "m0.3 14 l0.3 0"},
    {'J', 6.6, "m6.6 14 l6.6 3.4 a3.3 3.4 3.3 3.4 0 -170"},
    {'K', 9, "m0 14 l0 0 m8.8 14 l0 4.6 m3.4 8.2 l9.4 0"},
    {'L', 7.2, "m0 14 l0 0 l7.8 0"},
    {'M', 13, "m0 0 l0 14 l6.5 1 l13 14 l13 0"},
    {'N', 10, "m0 0 l0 14 l10 0 l10 14"},
    {'O', 12, "o6 7 6 7 0 360"},
    {'P', 8.6, "m0 0 l0 14 l4.8 14 a4.8 10 4 4 90 -90 l0 6"},
    {'Q', 12, "o6 7 6 7 0 360 m7.4 3.4 l12 -1.4"},
    {'R', 9, "m0 0 l0 14 l4.8 14 a4.8 10.2 3.9 3.8 90 -90 l0 6.4 m4.8 6.4 l9 0"},
    {'S', 9, "o4.5 10.5 4.2 3.5 22 252 a4.5 3.65 4.5 3.65 72 -162"},
    {'T', 9, "m-0.5 14 l9.5 14 m4.5 14 l4.5 0"},
    {'U', 10, "m0 14 l0 5 a5 5 5 5 180 360 l10 14"},
    {'V', 10, "m-0.3 14 l5 0 l10.3 14"},
    {'W', 15.6, "m0 14 l3.8 0 l7.8 14 l11.8 0 l15.6 14"},
    {'X', 9.6, "m0 14 l9.6 0 m0 0 l9.6 14"},
    {'Y', 9.6, "m-0.2 14 l4.8 6 l9.8 14 m4.8 6 l4.8 0"},
    {'Z', 9.4, "m0.3 14 l9.4 14 l0 0 l9.4 0"},
    {'0', 8, "o4 8.5 4 5.5 0 180 a4 5.5 4 5.5 180 360 l8 8.5"},
    {'1', 6, "m0.4 11.2 l4.4 14 l4.4 0"},
    {'2', 8, "o4 10.2 3.8 3.8 170 -40 l0 0 l8 0"},
    {'3', 8, "o3.9 10.7 3.6 3.3 160 -95 a4 3.75 4 3.75 95 -162"},
    {'4', 8.4, "m6.4 0 l6.4 14 l-0.2 3.8 l8.8 3.8"},
    {'5', 8, "m7.4 14 l1.4 14 l0.7 7.3 a3.8 4.5 4.2 4.5 135 -152"},
    {'6', 8, "o4 4.4 4 4.4 0 360 m0 4.4 a4.6 7 4.6 7 180 55"},
    {'7', 7.6, "m0 14 l8 14 l2.4 0"},
    {'8', 8, "o4 10.8 3.5 3.2 0 360 o4 3.8 4 3.8 0 360"},
    {'9', 8, "o4 9.6 4 4.4 0 360 m8 9.6 a3.4 7 4.6 7 0 -125"},
    {'-', 5.4, "m0 6 l5.4 6"},
    {'+', 8, "m0 6 l8 6 m4 2 l4 10"},
    {'_', 8, "m0 -2.5 l8 -2.5"},
    {'.', 1, "o0.5 0.3 0.3 0.3 0 360"},
    {',', 1, "m0.8 0.7 l-0.3 -2.4"},
    {'\'', 0.6, "m0.3 14 l0.3 11"},
    {'(', 3, "o7 5.5 7 11 125 235"},
    {')', 3, "o-4 5.5 7 11 55 -55"},
};

static const glyph *glyph_of(char character) {
    for (size_t i = 0; i < COUNT_OF(alphabet); i++)
        if (alphabet[i].character == character)
            return &alphabet[i];
    return &alphabet[0];
}

typedef struct {
    cairn_point pen;
    size_t count;
    struct {
        cairn_point from, to;
    } segments[SEGMENT_LIMIT];
} strokes;

static void move_pen(strokes *self, cairn_point to, bool drawing) {
    if (drawing && self->count < SEGMENT_LIMIT) {
        self->segments[self->count].from = self->pen;
        self->segments[self->count++].to = to;
    }
    self->pen = to;
}

static void trace(const char *path, strokes *out) {
    while (*path) {
        const char command = *path++;
        const bool is_arc = command == 'o' || command == 'a';
        double n[6] = {0};
        for (int i = 0; i < (is_arc ? 6 : 2); i++) {
            char *end;
            n[i] = strtod(path, &end);
            path = end + (*end == ' ');
        }
        for (int step = 0; step <= (is_arc ? ARC_STEPS : 0); step++) {
            const double angle = (n[4] + (n[5] - n[4]) * step / ARC_STEPS) * CAIRN_PI / 180;
            move_pen(out, (cairn_point){n[0] + n[2] * cos(angle), n[1] + n[3] * sin(angle)},
                     step > 0 || command == 'l' || command == 'a');
        }
    }
}

static double distance_to(const strokes *self, cairn_point point) {
    double least = INFINITY;
    for (size_t i = 0; i < self->count; i++) {
        const cairn_point from = self->segments[i].from, to = self->segments[i].to;
        const double dx = to.x - from.x, dy = to.y - from.y;
        const double px = point.x - from.x, py = point.y - from.y;
        const double along = cairn_clamp((px * dx + py * dy) / (dx * dx + dy * dy + 1e-12), 0, 1);
        least = fmin(least, cairn_square(px - along * dx) + cairn_square(py - along * dy));
    }
    return sqrt(least);
}

/* `start` is in pixels along the baseline from (x, y). */
static void draw_glyph(canvas *on, lettering style, int x, int y, double start,
                       const glyph *shape) {
    const double unit = style.size / CAPITAL;
    strokes drawn = {0};
    trace(shape->path, &drawn);
    for (int up = (int)(-(DESCENT + 2) * unit); up <= (CAPITAL + 2) * unit; up++)
        for (int along = (int)(start - 3 * unit); along <= start + (shape->width + 3) * unit;
             along++) {
            const double away =
                distance_to(&drawn, (cairn_point){(along - start) / unit, up / unit});
            const double cover = (STROKE / 2 - away) * unit + 0.5;
            if (cover > 0)
                canvas_blend(on, style.upward ? x - up : x + along,
                             style.upward ? y - along : y - up, style.ink, cover);
        }
}

double lettering_width(double size, const char *text) {
    double width = -GAP;
    for (; *text; text++)
        width += glyph_of(*text)->width + GAP;
    return width * size / CAPITAL;
}

void lettering_draw(canvas *on, lettering style, double x, double y, const char *text) {
    double start = -style.anchor * lettering_width(style.size, text);
    for (; *text; text++) {
        const glyph *shape = glyph_of(*text);
        draw_glyph(on, style, (int)lrint(x), (int)lrint(y), start, shape);
        start += (shape->width + GAP) * style.size / CAPITAL;
    }
}
