#include "core/route/smoothing.h"

#include <stdlib.h>
#include <string.h>

#include "core/route/scales.h"

enum { ROUNDS = 20 };

/* The squared standard deviations at which a sighting counts for half. */
#define OUTLYING 9.0
/* In reaches. Views from nearer together share their errors, and so share one weight. */
#define FRESH_VIEW 0.1

typedef struct {
    double at[3][3];
} matrix;

/* One stop's part of the normal equations, which are block tridiagonal. */
typedef struct {
    matrix own, next; /* `next` ties it to the stop after. */
    double pull[3];
} equation;

/* The same for a mark. */
typedef struct {
    double xx, xy, yy, x, y;
} mark_equation;

/* One direction of one sighting: `miss` is axis · (mark − sighting). */
typedef struct {
    cairn_point axis;
    double miss;
} residual;

static void residuals_of(const cairn_sighting *seen, cairn_point mark, double power,
                         residual out[2]) {
    const double weight = sqrt(power / (1 + cairn_sighting_miss(seen, mark) / OUTLYING));
    const double along = weight / seen->along, across = weight / seen->across;
    out[0].axis = (cairn_point){seen->ray_x * along, seen->ray_y * along};
    out[1].axis = (cairn_point){-seen->ray_y * across, seen->ray_x * across};
    for (int k = 0; k < 2; k++)
        out[k].miss = out[k].axis.x * (mark.x - seen->x) + out[k].axis.y * (mark.y - seen->y);
}

static void add_outer(matrix *sum, const double a[3], const double b[3]) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            sum->at[i][j] += a[i] * b[j];
}

static void add_row(equation *self, const double slope[3], double miss) {
    add_outer(&self->own, slope, slope);
    for (int i = 0; i < 3; i++)
        self->pull[i] += slope[i] * miss;
}

/* Adds a stop's sightings to its own equation, or else to the marks'. */
static void add_sightings(const cairn_lesson *lesson, const cairn_association *found,
                          const cairn_lesson_stop *stop, equation *own, mark_equation *sums) {
    const cairn_mark *marks = found->marks.items;
    const double travel = travel_of(stop->step, lesson->reach);
    const double power = travel > 0 ? fmin(1, travel / (FRESH_VIEW * lesson->reach)) : 1;
    for (size_t i = stop->first_sighting; i < stop->first_sighting + stop->sighting_count; i++) {
        const uint32_t mark = found->mark_of[i];
        if (mark == CAIRN_NO_MARK || marks[mark].sightings < 2)
            continue;
        const cairn_sighting seen =
            cairn_sighting_placed((const cairn_sighting *)lesson->sightings.items + i, stop->pose);
        const cairn_point arm = {seen.x - stop->pose.x, seen.y - stop->pose.y};
        residual both[2];
        residuals_of(&seen, marks[mark].place, power, both);
        for (const residual *r = both; r < both + 2; r++) {
            const double x = r->axis.x, y = r->axis.y;
            if (own)
                add_row(own, (double[]){x, y, y * arm.x - x * arm.y}, r->miss);
            else
                sums[mark] = (mark_equation){sums[mark].xx + x * x, sums[mark].xy + x * y,
                                             sums[mark].yy + y * y, sums[mark].x + x * r->miss,
                                             sums[mark].y + y * r->miss};
        }
    }
}

static void fit_marks(const cairn_lesson *lesson, cairn_association *found, mark_equation *sums) {
    const cairn_lesson_stop *stops = lesson->stops.items;
    memset(sums, 0, found->marks.count * sizeof *sums);
    for (size_t i = 0; i < lesson->stops.count; i++)
        add_sightings(lesson, found, &stops[i], NULL, sums);
    for (size_t i = 0; i < found->marks.count; i++) {
        const mark_equation e = sums[i];
        const double determinant = e.xx * e.yy - e.xy * e.xy;
        cairn_point *place = &((cairn_mark *)found->marks.items)[i].place;
        if (determinant > 0) {
            place->x -= (e.yy * e.x - e.xy * e.y) / determinant;
            place->y -= (e.xx * e.y - e.xy * e.x) / determinant;
        }
    }
}

/* Ties a stop to the next, whose equation follows its own. */
static void add_odometry(const cairn_lesson *lesson, const cairn_lesson_stop *from, equation *own) {
    const cairn_pose to = from[1].pose, reckoned = cairn_pose_compose(from->pose, from[1].step);
    const step_doubt doubt = doubt_of(from[1].step, lesson->noise, lesson->reach);
    const double position = 1 / sqrt(doubt.position), heading = 1 / sqrt(doubt.heading);
    const double weights[3] = {position, position, heading};
    const double misses[3] = {reckoned.x - to.x, reckoned.y - to.y,
                              cairn_angle_wrap(reckoned.theta - to.theta)};
    const double levers[3] = {reckoned.y - from->pose.y, from->pose.x - reckoned.x, 0};
    for (int k = 0; k < 3; k++) {
        double before[3] = {0, 0, levers[k] * weights[k]}, after[3] = {0};
        before[k] = -weights[k];
        after[k] = weights[k];
        add_row(own, before, misses[k] * weights[k]);
        add_row(own + 1, after, misses[k] * weights[k]);
        add_outer(&own->next, before, after);
    }
}

/* Replaces `next` and `pull` with `own` divided into them. It is positive definite. */
static void divide_through(equation *self) {
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < 3; i++) {
            const double pivot = self->own.at[k][k];
            const double share = i == k ? 1 - 1 / pivot : self->own.at[i][k] / pivot;
            for (int j = 0; j < 3; j++) {
                self->own.at[i][j] -= share * self->own.at[k][j];
                self->next.at[i][j] -= share * self->next.at[k][j];
            }
            self->pull[i] -= share * self->pull[k];
        }
}

/* Leaves each stop's correction in its `pull`. */
static void solve_chain(equation *equations, size_t count) {
    for (size_t n = 0; n < count; n++) {
        equation *self = &equations[n];
        const matrix tie = self->next;
        divide_through(self);
        for (int i = 0; n + 1 < count && i < 3; i++)
            for (int k = 0; k < 3; k++) {
                for (int j = 0; j < 3; j++)
                    self[1].own.at[i][j] -= tie.at[k][i] * self->next.at[k][j];
                self[1].pull[i] -= tie.at[k][i] * self->pull[k];
            }
    }
    for (size_t n = count - 1; n-- > 0;)
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                equations[n].pull[i] -= equations[n].next.at[i][j] * equations[n + 1].pull[j];
}

static void fit_poses(cairn_lesson *lesson, const cairn_association *found, equation *equations) {
    cairn_lesson_stop *stops = lesson->stops.items;
    const size_t count = lesson->stops.count;
    memset(equations, 0, count * sizeof *equations);
    for (size_t i = 0; i < count; i++) {
        add_sightings(lesson, found, &stops[i], &equations[i], NULL);
        if (i + 1 < count)
            add_odometry(lesson, &stops[i], &equations[i]);
    }
    solve_chain(equations + 1, count - 1);
    for (size_t i = 1; i < count; i++) {
        const double *change = equations[i].pull;
        const cairn_pose was = stops[i].pose;
        stops[i].pose = (cairn_pose){was.x + change[0], was.y + change[1],
                                     cairn_angle_wrap(was.theta + change[2])};
    }
}

cairn_status cairn_smooth_lesson(cairn_lesson *lesson, cairn_association *found) {
    equation *equations = calloc(lesson->stops.count + 1, sizeof *equations);
    mark_equation *sums = calloc(found->marks.count + 1, sizeof *sums);
    const bool ready = equations && sums;
    for (int round = 0; ready && lesson->stops.count > 1 && round < ROUNDS; round++) {
        fit_poses(lesson, found, equations);
        fit_marks(lesson, found, sums);
    }
    free(equations);
    free(sums);
    return ready ? CAIRN_OK : CAIRN_NO_MEMORY;
}
