#include "core/field/support.h"

#define REACH_SIGMAS 3.5
/* Standard deviations in cells: below the first the nearest site will do, below the second a
 * Gaussian falls between the places, and above the third it is nowhere. */
#define SHARP_SIGMA 0.25
#define NARROWEST_SIGMA 0.5
#define LOST_SIGMA 1e6

/* `index` is a whole number of cells along a side of `size`. */
static size_t index_within(double index, size_t size, bool wrap) {
    if (!wrap)
        return index >= 0 && index < (double)size ? (size_t)index : CAIRN_NO_CELL;
    const double rest = fmod(index, (double)size);
    return (size_t)(rest < 0 ? rest + (double)size : rest);
}

static size_t site_at(const cairn_lattice *lattice, double column, double row) {
    const size_t x = index_within(column, lattice->width, lattice->wrap);
    const size_t y = index_within(row, lattice->height, lattice->wrap);
    return x == CAIRN_NO_CELL || y == CAIRN_NO_CELL ? CAIRN_NO_CELL : y * lattice->width + x;
}

static size_t common_divisor(size_t a, size_t b) {
    return b == 0 ? a : common_divisor(b, a % b);
}

/* Cells from one place to the next. Round a torus, they must not keep landing on the same sites. */
static size_t stride_for(const cairn_lattice *lattice, double sigma) {
    size_t stride = (size_t)ceil(REACH_SIGMAS * sigma / CAIRN_SUPPORT_REACH);
    while (lattice->wrap && common_divisor(stride, lattice->width * lattice->height) > 1)
        stride++;
    return stride;
}

static void find_axes(cairn_support *self, const cairn_track_point *where) {
    const double area = cairn_square(self->resolution);
    const double middle = (where->xx + where->yy) / 2, excess = (where->xx - where->yy) / 2;
    const double radius = hypot(excess, where->xy);
    self->angle = atan2(where->xy, excess) / 2;
    self->spread = (cairn_point){(middle + radius) / area, fmax(middle - radius, 0) / area};
}

/* `mean` is in cells from the lattice's origin. */
static void add_places(cairn_support *self, const cairn_lattice *lattice, cairn_point mean,
                       double stride) {
    const cairn_point cell = {floor(mean.x), floor(mean.y)};
    const cairn_pose axes = {mean.x - cell.x - 0.5, mean.y - cell.y - 0.5, self->angle};
    double total = 0;
    for (int row = -CAIRN_SUPPORT_REACH; row <= CAIRN_SUPPORT_REACH; row++)
        for (int column = -CAIRN_SUPPORT_REACH; column <= CAIRN_SUPPORT_REACH; column++) {
            const cairn_point step = {column * stride, row * stride};
            const cairn_point offset = cairn_point_from(axes, step);
            const double squared =
                cairn_square(offset.x) / self->widened.x + cairn_square(offset.y) / self->widened.y;
            if (squared > cairn_square(REACH_SIGMAS))
                continue;
            const size_t site = site_at(lattice, cell.x + step.x, cell.y + step.y);
            const double density = exp(-squared / 2);
            self->places[self->count++] = (cairn_place){site, offset, density};
            total += density;
        }
    for (size_t i = 0; i < self->count; i++)
        self->places[i].prior /= total;
}

void cairn_support_build(cairn_support *self, const cairn_lattice *lattice,
                         const cairn_track_point *where) {
    const cairn_point mean = {(where->position.x - lattice->origin.x) / lattice->resolution,
                              (where->position.y - lattice->origin.y) / lattice->resolution};
    self->count = 0;
    self->resolution = lattice->resolution;
    find_axes(self, where);
    self->sharp = self->spread.x < cairn_square(SHARP_SIGMA);
    if (!(isfinite(mean.x) && isfinite(mean.y) && self->spread.x < cairn_square(LOST_SIGMA)))
        return;
    if (self->sharp) {
        const size_t site = site_at(lattice, floor(mean.x), floor(mean.y));
        self->places[self->count++] = (cairn_place){.site = site, .prior = 1};
        return;
    }
    const size_t stride = stride_for(lattice, sqrt(self->spread.x));
    /* A place would then stand for more ground than the whole lattice has. */
    if (!lattice->wrap && stride > lattice->width && stride > lattice->height)
        return;
    const double least = cairn_square(NARROWEST_SIGMA * (double)stride);
    self->widened = (cairn_point){fmax(self->spread.x, least), fmax(self->spread.y, least)};
    add_places(self, lattice, mean, (double)stride);
}

/* In cells, along the axes. */
static cairn_track_point moments_of(const cairn_support *self, const double *posterior) {
    cairn_track_point moments = {0};
    for (size_t i = 0; i < self->count; i++) {
        moments.position.x += posterior[i] * self->places[i].offset.x;
        moments.position.y += posterior[i] * self->places[i].offset.y;
    }
    for (size_t i = 0; i < self->count; i++) {
        const double x = self->places[i].offset.x - moments.position.x;
        const double y = self->places[i].offset.y - moments.position.y;
        moments.xx += posterior[i] * x * x;
        moments.xy += posterior[i] * x * y;
        moments.yy += posterior[i] * y * y;
    }
    return moments;
}

void cairn_support_locate(const cairn_support *self, const double *posterior,
                          cairn_track_point *where) {
    if (self->sharp)
        return;
    /* Along an axis that was widened, a place is a noisy view of the position, which follows it
     * only in part. Along any other the gain is 1. */
    const cairn_point gain = {self->spread.x / self->widened.x, self->spread.y / self->widened.y};
    const cairn_track_point found = moments_of(self, posterior);
    const double cell = self->resolution, area = cairn_square(cell);
    const double major = area * (self->spread.x * (1 - gain.x) + gain.x * gain.x * found.xx);
    const double minor = area * (self->spread.y * (1 - gain.y) + gain.y * gain.y * found.yy);
    const double shared = area * gain.x * gain.y * found.xy;
    const double c = cos(self->angle), s = sin(self->angle);
    where->position = cairn_point_in(
        (cairn_pose){where->position.x, where->position.y, self->angle},
        (cairn_point){cell * gain.x * found.position.x, cell * gain.y * found.position.y});
    where->xx = fmax(c * c * major - 2 * c * s * shared + s * s * minor, 0);
    where->xy = c * s * (major - minor) + (c * c - s * s) * shared;
    where->yy = fmax(s * s * major + 2 * c * s * shared + c * c * minor, 0);
}
