/* The two methods that Berler and Shimony compare with (section 1). Both update each cell by itself
 * and believe every reading, so a dropout wears away the wall that it missed. */
#ifndef CAIRN_SONAR_BASELINES_H
#define CAIRN_SONAR_BASELINES_H

#include "core/sonar/solver.h"

/* The value of a cell about which Dempster-Shafer has no belief. */
#define CAIRN_EVIDENTIAL_PRIOR 0.5

/* As cairn_sonar_solve, but the map's values are not read and there are no verdicts. A
 * Dempster-Shafer cell is the belief that it is occupied, plus half of what is uncommitted. */
cairn_status cairn_sonar_baseline(cairn_sonar_method method, cairn_sonar_batch batch,
                                  cairn_raster *map);

#endif
