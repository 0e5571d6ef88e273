/* Times a step of Algorithm 1 beside the rank updates within it (`steps`), or runs the paper's
 * simulation for its Table I (`table`), and prints the figures as JSON. */
#include <cblas.h>
#include <string.h>

#include "core/base/random.h"
#include "core/field/drift.h"
#include "core/field/sequential.h"
#include "tests/bench/timing.h"

enum { SIDE = 31, SITES = SIDE * SIDE, STEPS = 100, RUNS = 16, TIMED_STEPS = 9, FIX_REACH = 10 };
enum { TRUE_POSITIONS = 1, FIXES_AS_TRUE, UNCERTAIN_POSITIONS };

#define KAPPA 50.0
#define ALPHA 0.1
#define NOISE 0.1
/* On each axis, in cells: the slip over a cell of travel, and a fix's error once it is cut off. */
#define SLIP 0.63
#define FIX_SIGMA 4.8

static double blas_ms;

/* The linker sends the filter's calls here. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
__typeof__(cblas_dsyrk) __real_cblas_dsyrk, __wrap_cblas_dsyrk;

void __wrap_cblas_dsyrk(enum CBLAS_ORDER order, enum CBLAS_UPLO half, enum CBLAS_TRANSPOSE turned,
                        blasint n, blasint k, double alpha, const double *a, blasint lda,
                        double beta, double *c, blasint ldc) {
    const double began = cpu_ms();
    __real_cblas_dsyrk(order, half, turned, n, k, alpha, a, lda, beta, c, ldc);
    blas_ms += cpu_ms() - began;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static cairn_candidate candidate_of(double kappa, double alpha) {
    return (cairn_candidate){sqrt(2 / alpha), 1 / sqrt(4 * CAIRN_PI * alpha * kappa), NOISE};
}

/* With the paper's five candidates, the true one first. */
static cairn_sequential *filter_of(size_t width, size_t height) {
    const cairn_field_model model = {
        .lattice = {{-0.5, -0.5}, 1, width, height, true},
        .candidate_count = 5,
        .candidates = {candidate_of(KAPPA, ALPHA), candidate_of(KAPPA / 10, ALPHA),
                       candidate_of(KAPPA * 10, ALPHA), candidate_of(KAPPA, ALPHA / 10),
                       candidate_of(KAPPA, ALPHA * 10)}};
    cairn_sequential *filter;
    require(cairn_sequential_create(&model, &filter) == CAIRN_OK, "no memory");
    return filter;
}

/* The spread gives about the 317 sites of the paper's support. */
static void time_steps(size_t width, size_t height) {
    cairn_sequential *filter = filter_of(width, height);
    cairn_random dice = cairn_random_seeded(1);
    const double variance = cairn_square(FIX_REACH / 3.5);
    for (int step = 0; step < TIMED_STEPS; step++) {
        cairn_track_point where = {{2.3 * step, 5.1 * step}, 0, variance, 0, variance};
        blas_ms = 0;
        const double began = cpu_ms();
        cairn_sequential_update(filter, &where, cairn_random_normal(&dice, 0, 0.16));
        printf("{\"lattice\": \"%zu × %zu\", \"ms\": %.2f, \"blasMs\": %.2f}\n", width, height,
               cpu_ms() - began, blas_ms);
    }
    cairn_sequential_destroy(filter);
}

typedef struct {
    double field[SITES], values[STEPS];
    cairn_point truth[STEPS];
    cairn_track_mark marks[STEPS];
} study;

static int site_at(int x, int y) {
    return (y % SIDE + SIDE) % SIDE * SIDE + (x % SIDE + SIDE) % SIDE;
}

/* White noise through the inverse of the precision's root, by relaxation. */
static void draw_field(double *field, cairn_random *dice) {
    double white[SITES];
    for (int i = 0; i < SITES; i++) {
        white[i] = cairn_random_normal(dice, 0, 1 / sqrt(KAPPA));
        field[i] = 0;
    }
    for (int sweep = 0; sweep < 500; sweep++)
        for (int i = 0; i < SITES; i++) {
            const int x = i % SIDE, y = i / SIDE;
            field[i] = (white[i] + field[site_at(x - 1, y)] + field[site_at(x + 1, y)] +
                        field[site_at(x, y - 1)] + field[site_at(x, y + 1)]) /
                       (4 + ALPHA);
        }
}

/* The paper's fixes fall on sites, and never more than one standard deviation out. */
static cairn_point fix_near(cairn_point truth, cairn_random *dice) {
    for (;;) {
        const double x = round(cairn_random_normal(dice, 0, FIX_REACH));
        const double y = round(cairn_random_normal(dice, 0, FIX_REACH));
        if (hypot(x, y) <= FIX_REACH)
            return (cairn_point){truth.x + x, truth.y + y};
    }
}

/* The rover wanders from site to site, 2.5 cells a step on average, and knows its heading. */
static void simulate(study *self, cairn_random dice) {
    draw_field(self->field, &dice);
    cairn_point at = {0, 0};
    double heading = cairn_random_uniform(&dice, -CAIRN_PI, CAIRN_PI);
    for (int t = 0; t < STEPS; t++) {
        cairn_track_mark *mark = &self->marks[t];
        *mark = (cairn_track_mark){.fix_weight = 1 / cairn_square(FIX_SIGMA),
                                   .skew_weight = CAIRN_EXACT_WEIGHT};
        if (t > 0) {
            const double left = cairn_random_uniform(&dice, 0, 1),
                         right = cairn_random_uniform(&dice, 0, 1);
            heading += right - left;
            mark->length = 2.5 * (left + right);
            mark->step = cairn_point_along((cairn_point){0, 0}, heading, mark->length);
            const double slip = SLIP * sqrt(mark->length);
            mark->position_doubt = cairn_square(slip) + 1.0 / 12; /* With that of the rounding. */
            at.x = round(cairn_random_normal(&dice, at.x + mark->step.x, slip));
            at.y = round(cairn_random_normal(&dice, at.y + mark->step.y, slip));
        }
        self->truth[t] = at;
        mark->fix = fix_near(at, &dice);
        self->values[t] =
            cairn_random_normal(&dice, self->field[site_at((int)at.x, (int)at.y)], NOISE);
    }
}

static void run_case(const study *self, int which) {
    cairn_sequential *filter = filter_of(SIDE, SIDE);
    cairn_drift drift = cairn_drift_start(0);
    double position_squares = 0, field_squares = 0;
    for (int t = 0; t < STEPS; t++) {
        cairn_track_point where = {.position = which == TRUE_POSITIONS ? self->truth[t]
                                                                       : self->marks[t].fix};
        if (which == UNCERTAIN_POSITIONS) {
            cairn_drift_advance(&drift, &self->marks[t]);
            where = cairn_drift_point(&drift);
        }
        cairn_sequential_update(filter, &where, self->values[t]);
        cairn_drift_absorb(&drift, where);
        position_squares += cairn_square(cairn_distance(where.position, self->truth[t]));
    }
    float mean[SITES], variance[SITES];
    cairn_sequential_draw(filter, mean, variance);
    for (int i = 0; i < SITES; i++)
        field_squares += cairn_square(mean[i] - self->field[i]);
    printf("{\"case\": %d, \"field\": %.5f, \"position\": %.4f}\n", which,
           sqrt(field_squares / SITES), sqrt(position_squares / STEPS));
    cairn_sequential_destroy(filter);
}

static void run_table(void) {
    static study trial;
    for (uint64_t seed = 1; seed <= RUNS; seed++) {
        simulate(&trial, cairn_random_seeded(seed));
        for (int which = TRUE_POSITIONS; which <= UNCERTAIN_POSITIONS; which++)
            run_case(&trial, which);
    }
}

int main(int count, char **words) {
    require(count == 2, "usage: time_sequential steps|table");
    openblas_set_num_threads(1);
    if (strcmp(words[1], "table") == 0) {
        run_table();
        return 0;
    }
    time_steps(SIDE, SIDE);
    time_steps(41, 61);
    return 0;
}
