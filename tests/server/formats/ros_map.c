#include "server/formats/ros_map.h"

#include <png.h>

#include "tests/unit/unit.h"

#define BYTES(literal)                                                                             \
    { literal, sizeof(literal) - 1 }
#define PLACE "image: m.pgm\nresolution: 0.05\norigin: [1, -2, 0.5]\n"
#define THRESHOLDS "occupied_thresh: 0.65\nfree_thresh: 0.25\n"
#define USUAL PLACE THRESHOLDS "negate: 0\n"
#define ONE_PIXEL "P2 1 1 255 0"

static ros_map map;
static problem failure;

/* The pixels from the lowest row up, or else the complaint. It holds until the next call. */
static const char *drawn(span yaml, span image) {
    static char text[256];
    const bool read = ros_map_read((ros_map_files){yaml, image}, &map, &failure);
    memset(text, 0, sizeof text);
    for (size_t i = 0; read && i < map.picture.width * map.picture.height; i++)
        text[i] = "?.#"[map.picture.pixels[i]];
    ros_map_release(&map);
    return read ? text : failure.detail;
}

static const span spellings[] = {
    BYTES(USUAL),
    BYTES("# \xb5\xd8\xcd\xbc\n" USUAL),
    BYTES(
        "\xef\xbb\xbf# Saved\r\n---\r\n\"image\": 'm.pgm' # here\r\nresolution: 5e-2\r\norigin:\r\n"
        "- +1.\r\n- -2\r\n- .5\r\nnegate: False\r\nmode: Trinary\r\nextra: {image: [x]}\r\n"
        "occupied_thresh: \"0.65\"\r\nfree_thresh: 0.25"),
    BYTES("{at: &at [1, -2, 0.5], image: m.pgm, resolution: 0.05, origin: *at, negate: no,\n"
          "occupied_thresh: 0.65, free_thresh: 0.25}"),
};

TEST_EACH(the_yaml_is_read_however_it_is_written, LENGTH(spellings)) {
    ck_assert_str_eq(drawn(spellings[turn], span_of(ONE_PIXEL)), "#");
    ck_assert_str_eq(map.image, "m.pgm");
    const cairn_pose origin = map.picture.origin;
    ASSERT(origin.x == 1 && origin.y == -2 && origin.theta == 0.5);
    ASSERT(map.picture.resolution == 0.05 && map.occupied_above == 0.65 && map.free_below == 0.25);
}

TEST(the_yaml_may_be_utf16) {
    char wide[2 * sizeof USUAL] = "\xff\xfe";
    for (size_t i = 0; i < strlen(USUAL); i++)
        wide[2 + 2 * i] = USUAL[i];
    ck_assert_str_eq(drawn((span){wide, sizeof wide}, span_of(ONE_PIXEL)), "#");
}

static const struct {
    const char *yaml;
    span image;
    const char *pixels;
} readings[] = {
    {USUAL, BYTES("P5\n# by\n2 # hand\n2\n255\n\0\xfe\xcd\x80"), "??#."},
    {USUAL, BYTES("P5 2 1 255\n\n\xfe"), "#."},
    {USUAL, BYTES("P5\r\n2 1\r\n255\r\n\xfe\0"), ".#"},
    {USUAL, BYTES("P5 3 1 65535\n\0\xff\xff\0\xcd\xcd\n"), "#.?"},
    {USUAL, BYTES("P2\r\n3 1 15\r\n0 # wall\r\n8 15\r\n"), "#?."},
    {USUAL, BYTES("P2 3 1 255 204 205 206"), ".?."},
    {USUAL "mode: scale", BYTES("P2 4 1 255 0 128 205 255"), "#?.."},
    {USUAL "mode: raw", BYTES("P2 5 1 255 0 50 100 101 255"), ".?#??"},
    {PLACE THRESHOLDS "negate: 1", BYTES("P2 4 1 255 0 128 205 255"), ".??#"},
};

TEST_EACH(greys_mean_what_the_yaml_says, LENGTH(readings)) {
    ck_assert_str_eq(drawn(span_of(readings[turn].yaml), readings[turn].image),
                     readings[turn].pixels);
}

static const struct {
    const char *yaml, *image;
    problem_kind kind;
    const char *words;
} refusals[] = {
    {"", ONE_PIXEL, PROBLEM_INVALID, "must hold keys"},
    {"image: [m\nnegate: 0", ONE_PIXEL, PROBLEM_MALFORMED, "the YAML: line 2"},
    {"a: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", ONE_PIXEL, PROBLEM_MALFORMED, "nested"},
    {PLACE THRESHOLDS, ONE_PIXEL, PROBLEM_INVALID, "\"negate\" is missing"},
    {USUAL "negate: 1", ONE_PIXEL, PROBLEM_INVALID, "line 7: \"negate\" is given twice"},
    {USUAL "mode: fancy", ONE_PIXEL, PROBLEM_INVALID, "trinary, scale or raw"},
    {"image: m\nresolution: 0,05", ONE_PIXEL, PROBLEM_INVALID, "not \"0,05\""},
    {"image: m\nresolution: 1\norigin: [0, 0]", ONE_PIXEL, PROBLEM_INVALID, "list of three"},
    {"image: m\nresolution: 1\norigin: [0, 0, -nan]", ONE_PIXEL, PROBLEM_INVALID, "origin.yaw"},
    {USUAL, "P6 1 1 255 abc", PROBLEM_INVALID, "not PGM"},
    {USUAL, "P5 2 2", PROBLEM_MALFORMED, "cut off"},
    {USUAL, "P5 2 2 255 abc", PROBLEM_MALFORMED, "cut off"},
    {USUAL, "P2 2 2 255 0 0 0", PROBLEM_MALFORMED, "cut off"},
    {USUAL, "P5 2 1 255 abc", PROBLEM_MALFORMED, "goes on"},
    {USUAL, "P2 1 1 15 16", PROBLEM_MALFORMED, "above the maxval"},
    {USUAL, "P2 1 1 0 0", PROBLEM_MALFORMED, "maxval"},
    {USUAL, "P2 -1 1 1 0", PROBLEM_MALFORMED, "the width"},
    {USUAL, "P2 0 1 1", PROBLEM_INVALID, "no pixels"},
    {USUAL, "P5 90000 90000 255 a", PROBLEM_TOO_LARGE, "limit"},
};

TEST_EACH(a_refusal_names_its_cause, LENGTH(refusals)) {
    const char *complaint = drawn(span_of(refusals[turn].yaml), span_of(refusals[turn].image));
    ASSERT_CONTAINS(complaint, refusals[turn].words);
    ASSERT(failure.kind == refusals[turn].kind);
}

typedef struct {
    int type, depth;
    const char *row, *yaml, *pixels;
} png_sample;

static void keep_bytes(png_structp png, png_bytep bytes, size_t count) {
    buffer_append(png_get_io_ptr(png), bytes, count);
}

/* Four pixels wide, with the same row three times. */
static buffer written(const png_sample *sample, int interlace) {
    static const png_color palette[] = {{0, 0, 0}, {255, 255, 255}, {205, 205, 205}, {0, 0, 0}};
    static const png_byte alphas[] = {255, 255, 255, 0};
    buffer file = {0};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &file, keep_bytes, NULL);
    png_set_IHDR(png, info, 4, 3, sample->depth, sample->type, interlace, 0, 0);
    png_set_gAMA(png, info, 1);
    if (sample->type == PNG_COLOR_TYPE_PALETTE) {
        png_set_PLTE(png, info, palette, LENGTH(palette));
        png_set_tRNS(png, info, alphas, LENGTH(alphas), NULL);
    }
    png_bytep row = (png_bytep)sample->row, rows[] = {row, row, row};
    png_set_rows(png, info, rows);
    png_write_png(png, info, PNG_TRANSFORM_IDENTITY, NULL);
    png_destroy_write_struct(&png, &info);
    return file;
}

static const png_sample pngs[] = {
    {PNG_COLOR_TYPE_GRAY, 1, "\x60", USUAL, "#..#"},
    {PNG_COLOR_TYPE_GRAY, 8, "\0\xfe\xcd\x50", USUAL, "#.?#"},
    {PNG_COLOR_TYPE_GRAY, 16, "\0\xff\xff\0\xcd\xcd\x80\0", USUAL, "#.??"},
    {PNG_COLOR_TYPE_RGB, 8, "\0\xff\0\xff\xff\xc0\xcd\xcd\xcd\xff\xff\0", USUAL, "#.??"},
    {PNG_COLOR_TYPE_PALETTE, 2, "\x1b", USUAL, "#.??"},
    {PNG_COLOR_TYPE_GA, 8, "\0\xff\xb4\xff\xcd\xff\xff\x80", USUAL, "#.?."},
    {PNG_COLOR_TYPE_GA, 8, "\0\xff\xb4\xff\xcd\xff\xff\x80", USUAL "mode: scale", "#?.?"},
    {PNG_COLOR_TYPE_RGBA, 8, "\0\0\0\xff\xff\xff\xff\xff\0\0\0\0\xcd\xcd\xcd\xff", USUAL, "#.??"},
};

TEST_EACH(every_kind_of_png_is_read_interlaced_or_not, 2 * LENGTH(pngs)) {
    const png_sample *sample = &pngs[turn / 2];
    buffer file = written(sample, turn % 2);
    char expected[16];
    text_format(expected, sizeof expected, "%s%s%s", sample->pixels, sample->pixels,
                sample->pixels);
    ck_assert_str_eq(drawn(span_of(sample->yaml), buffer_span(&file)), expected);
    buffer_release(&file);
}

TEST(a_png_that_is_cut_off_anywhere_is_refused) {
    buffer file = written(&pngs[1], PNG_INTERLACE_NONE);
    for (size_t length = 4; length < file.size; length++)
        ASSERT_CONTAINS(drawn(span_of(USUAL), (span){file.data, length}), "cut off");
    buffer_release(&file);
}
