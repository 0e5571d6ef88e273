/* The scans that scans.ts gives both to Cairn and to MRPT, and the answer that it wants of each.
 * This is read as C and as C++. */
#ifndef TESTS_BENCH_SCAN_FILE_H
#define TESTS_BENCH_SCAN_FILE_H

#include "tests/bench/timing.h"

enum { MOST_BEAMS = 2048 };

/* The file is all doubles: this, then each scan's pose and ranges. The beams are spread evenly over
 * the aperture, and the map reaches from the origin to (width, height). */
typedef struct {
    double resolution, width, height, max, aperture, beams, scans;
} scan_file_head;

typedef struct {
    double x, y, theta, ranges[MOST_BEAMS];
} filed_scan;

static inline FILE *open_scan_file(const char *path, scan_file_head *head) {
    FILE *file = fopen(path, "rb");
    require(file && fread(head, sizeof *head, 1, file) == 1 && head->beams <= MOST_BEAMS,
            "that is no file of scans");
    return file;
}

static inline void read_scan(FILE *file, const scan_file_head *head, filed_scan *scan) {
    const size_t numbers = 3 + (size_t)head->beams;
    require(fread(scan, sizeof(double), numbers, file) == numbers, "the scans are cut short");
}

/* Prints JSON, with a character for each cell: # if likely occupied, . if likely free. */
static inline void print_map(const scan_file_head *head, double ms,
                             double (*occupancy)(const void *map, double x, double y),
                             const void *map) {
    const double side = head->resolution;
    printf("{\"ms\": %.3f, \"rows\": [", ms);
    for (int row = 0; (row + 0.5) * side < head->height; row++) {
        fputs(row > 0 ? ", \"" : "\"", stdout);
        for (int column = 0; (column + 0.5) * side < head->width; column++) {
            const double p = occupancy(map, (column + 0.5) * side, (row + 0.5) * side);
            putchar(p > 0.6 ? '#' : p < 0.4 ? '.' : ' ');
        }
        putchar('"');
    }
    puts("]}");
}

#endif
