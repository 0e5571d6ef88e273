// What time_scans.c does, with MRPT's occupancy grid. Only scans.ts builds it.
#include <mrpt/maps/COccupancyGridMap2D.h>
#include <mrpt/obs/CObservation2DRangeScan.h>
#include <mrpt/poses/CPose3D.h>

#include "tests/bench/scan_file.h"

using grid = mrpt::maps::COccupancyGridMap2D;

// MRPT keeps the probability that a cell is free.
static double occupancy(const void *map, double x, double y) {
    return 1 - static_cast<const grid *>(map)->getPos(x, y);
}

static double time_insertion(grid &map, const scan_file_head &head, const filed_scan &filed) {
    mrpt::obs::CObservation2DRangeScan scan;
    scan.aperture = head.aperture;
    scan.maxRange = head.max;
    scan.resizeScan(head.beams);
    for (size_t beam = 0; beam < head.beams; beam++) {
        scan.setScanRange(beam, filed.ranges[beam]);
        scan.setScanRangeValidity(beam, true);
    }
    const mrpt::poses::CPose3D pose(filed.x, filed.y, 0, filed.theta, 0, 0);
    const double began = cpu_ms();
    require(map.insertObservation(scan, pose), "a scan was left off");
    return cpu_ms() - began;
}

int main(int argc, char **argv) {
    require(argc == 2, "usage: time_mrpt FILE");
    scan_file_head head;
    FILE *file = open_scan_file(argv[1], &head);
    // The grid grows whenever a scan comes near its edge, so it starts with room to spare.
    const double spare = 10;
    grid map(-spare, head.width + spare, -spare, head.height + spare, head.resolution);
    map.insertionOptions.maxDistanceInsertion = head.max;
    const size_t cells = map.getRawMap().size();
    double ms = 0;
    for (int i = 0; i < head.scans; i++) {
        filed_scan filed;
        read_scan(file, &head, &filed);
        ms += time_insertion(map, head, filed);
    }
    fclose(file);
    require(map.getRawMap().size() == cells, "the grid grew while it was timed");
    print_map(&head, ms, occupancy, &map);
    return 0;
}
