/* Times the insertion of a file of scans into an empty grid, and prints the map. */
#include "core/occupancy/mosaic.h"
#include "core/occupancy/scan.h"
#include "tests/bench/scan_file.h"

static double occupancy(const void *map, double x, double y) {
    return cairn_raster_at(map, (cairn_point){x, y});
}

static double time_insertion(cairn_evidence_grid *grid, const scan_file_head *head,
                             const filed_scan *filed) {
    const cairn_scan scan = {.sensor = {filed->x, filed->y, filed->theta},
                             .start = -head->aperture / 2,
                             .step = head->aperture / (head->beams - 1),
                             .max = head->max,
                             .ranges = filed->ranges,
                             .count = (size_t)head->beams};
    const double began = cpu_ms();
    require(cairn_scan_insert(grid, &scan) == CAIRN_OK, "a scan was left off");
    return cpu_ms() - began;
}

int main(int argc, char **argv) {
    require(argc == 2, "usage: time_scans FILE");
    scan_file_head head;
    FILE *file = open_scan_file(argv[1], &head);
    cairn_evidence_grid *grid = cairn_evidence_grid_create(head.resolution);
    require(grid != NULL, "no memory");
    double ms = 0;
    for (int i = 0; i < head.scans; i++) {
        filed_scan filed;
        read_scan(file, &head, &filed);
        ms += time_insertion(grid, &head, &filed);
    }
    fclose(file);

    cairn_raster map;
    const cairn_box whole = {0, 0, head.width, head.height};
    require(cairn_raster_cover(&map, whole, head.resolution) == CAIRN_OK, "no memory");
    cairn_mosaic_fill(&(const cairn_evidence_grid *){grid}, 1, CAIRN_MOSAIC_SUM, CAIRN_SCAN_PRIOR,
                      &map);
    print_map(&head, ms, occupancy, &map);
    cairn_raster_release(&map);
    cairn_evidence_grid_destroy(grid);
    return 0;
}
