/* cairn feature */
#include "core/field/feature.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "server/base/decimal.h"
#include "server/cli/command.h"
#include "server/cli/log_file.h"
#include "server/formats/image.h"

#define FILE_LIMIT (256 * MIB)
#define READ_SIZE (64 * KIB)

typedef struct {
    const char *field;
    double start, period;
    bool panorama;
    cairn_doughnut ring; /* NaN where each image decides. */
} request;

static bool read_centre(const char *text, cairn_point *centre, problem *error) {
    if (!text)
        return true;
    span rest = span_of(text);
    decimal x, y;
    if (!decimal_parse(span_split(&rest, ','), &x) || !decimal_parse(rest, &y))
        return problem_set(error, PROBLEM_INVALID, "--centre must be two numbers, as in 320,240");
    *centre = (cairn_point){x.value, y.value};
    return true;
}

static bool read_ring(const arguments *given, request *self, problem *error) {
    cairn_doughnut *ring = &self->ring;
    *ring = (cairn_doughnut){{NAN, NAN}, NAN, NAN};
    if (!read_centre(argument(given, "centre", NULL), &ring->centre, error) ||
        !argument_number(given, "inner", 0, IMAGE_SIDE_LIMIT, &ring->inner, error) ||
        !argument_number(given, "outer", 1, IMAGE_SIDE_LIMIT, &ring->outer, error))
        return false;
    if (self->panorama && !(isnan(ring->centre.x) && isnan(ring->inner) && isnan(ring->outer)))
        return problem_set(error, PROBLEM_INVALID,
                           "a panorama has no --centre, --inner or --outer");
    return !(ring->inner >= ring->outer) ||
           problem_set(error, PROBLEM_INVALID, "--inner must be less than --outer");
}

static bool read_request(const arguments *given, request *self, problem *error) {
    *self = (request){.field = argument(given, "field", "image"),
                      .period = 1,
                      .panorama = argument_flag(given, "panorama")};
    const size_t later = BUFFER_COUNT(const char *, &given->operands) - 1;
    return (!argument_flag(given, "field") || argument_is_name(given, "field", error)) &&
           argument_number(given, "start", -TIME_LIMIT, TIME_LIMIT, &self->start, error) &&
           argument_number(given, "period", 1e-6, TIME_LIMIT, &self->period, error) &&
           (self->start + (double)later * self->period <= TIME_LIMIT ||
            problem_set(error, PROBLEM_INVALID, "the last image's time would pass %g",
                        TIME_LIMIT)) &&
           read_ring(given, self, error);
}

static bool read_bytes(FILE *file, buffer *bytes, problem *error) {
    while (!feof(file)) {
        char *end = buffer_reserve(bytes, READ_SIZE);
        if (!end)
            return problem_out_of_memory(error);
        bytes->size += fread(end, 1, READ_SIZE, file);
        if (ferror(file))
            return problem_set(error, PROBLEM_INTERNAL, "%s", strerror(errno));
        if (bytes->size > FILE_LIMIT)
            return problem_set(error, PROBLEM_TOO_LARGE, "it is larger than %zu MiB",
                               FILE_LIMIT / MIB);
    }
    return true;
}

static void paint_grey(const void *context, image_shade shade, void *pixel) {
    (void)context;
    *(float *)pixel = (float)shade.grey;
}

static bool measure(const request *self, const image_canvas *canvas, cairn_feature *feature,
                    problem *error) {
    const cairn_image image = {canvas->width, canvas->height, canvas->pixels};
    cairn_doughnut ring = self->ring;
    if (!self->panorama && !cairn_doughnut_fit(&ring, &image))
        return problem_set(error, PROBLEM_INVALID,
                           "its %zu by %zu pixels hold no ring from radius %g to %g round %g,%g",
                           image.width, image.height, ring.inner, ring.outer, ring.centre.x,
                           ring.centre.y);
    /* Whoever measures an image counts its rows from the top. */
    ring.centre.y = (double)image.height - ring.centre.y;
    if (cairn_feature_of(&image, self->panorama ? NULL : &ring, feature) != CAIRN_OK)
        return problem_out_of_memory(error);
    return feature->found || problem_set(error, PROBLEM_INVALID,
                                         "it has no feature: it is flat all round, or too small");
}

static bool measure_file(const request *self, const char *path, cairn_feature *feature,
                         problem *error) {
    FILE *file = log_file_open(path, error);
    if (!file)
        return false;
    buffer bytes = {0};
    image_canvas canvas = {.pixel_size = sizeof(float), .paint = paint_grey};
    const bool measured = read_bytes(file, &bytes, error) &&
                          image_read(buffer_span(&bytes), &canvas, error) &&
                          measure(self, &canvas, feature, error);
    free(canvas.pixels);
    buffer_release(&bytes);
    if (file != stdin)
        fclose(file);
    return measured || problem_prefix(error, "%s", path);
}

static bool print_record(const request *self, size_t index, double slope, problem *error) {
    buffer text = {0};
    buffer_print(&text, "{\"t\":");
    time_write(&text, cairn_time_from_seconds(self->start + (double)index * self->period));
    buffer_printf(&text, ",\"fields\":{\"%s\":%.9g}}\n", self->field, slope);
    const bool printed = command_print(&text, error);
    buffer_release(&text);
    return printed;
}

static int run(const arguments *given) {
    problem error;
    request wanted;
    if (!read_request(given, &wanted, &error))
        return command_misused(given->of, &error);
    const char *const *paths = BUFFER_ITEMS(const char *, &given->operands);
    for (size_t i = 0; i < BUFFER_COUNT(const char *, &given->operands); i++) {
        cairn_feature feature = {0};
        if (!measure_file(&wanted, paths[i], &feature, &error) ||
            !print_record(&wanted, i, feature.slope, &error))
            return command_failed(&error);
    }
    return EXIT_SUCCESS;
}

const command feature_command = {
    .name = "feature",
    .operand = "IMAGE...",
    .summary = "Print all-round images as samples of a field",
    .details = "Each IMAGE is PNG, JPEG or PGM, and gives one NDJSON record; - is standard input.\n"
               "The sample does not depend on the camera's heading. It needs no station.",
    .options = {{"field", "NAME", "the field (default image)", false},
                {"start", "SECONDS", "the first image's time (default 0)", false},
                {"period", "SECONDS", "from one image to the next (default 1)", false},
                {"panorama", NULL, "the images are unwrapped already, and not rings", false},
                {"centre", "X,Y", "the ring's, in pixels from the top left (default the middle)",
                 false},
                {"inner", "PIXELS", "its inner radius (default a quarter of the outer)", false},
                {"outer", "PIXELS", "its outer radius (default the largest that fits)", false}},
    .run = run};
