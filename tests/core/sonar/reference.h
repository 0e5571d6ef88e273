/* Plain scalar belief propagation, an edge at a time: what the vectorised code is held to. */
#ifndef TESTS_CORE_SONAR_REFERENCE_H
#define TESTS_CORE_SONAR_REFERENCE_H

#include "core/sonar/propagation.h"

cairn_status propagate_plainly(cairn_sonar_network *network);

#endif
