#include "core/guidance/navigation.h"
#include "core/base/geometry.h"
#include "tests/unit/unit.h"

static const char *const sensors[] = {"left", "front"};

static cairn_navigation_input open_ground(double bearing) {
    const cairn_echo nothing = {.state = CAIRN_ECHO_NONE, .reliability = 0.8};
    return (cairn_navigation_input){.bearing = bearing,
                                    .distance = 1,
                                    .radius = 0.2,
                                    .interest = 1,
                                    .echoes = {nothing, nothing}};
}

TEST(the_network_is_built_from_the_sensors_and_the_task) {
    cairn_navigation *navigation = cairn_navigation_create(sensors, 2, true);
    const cairn_network *network = cairn_navigation_network(navigation);
    const cairn_node *fusion = &network->nodes[cairn_network_find(network, "fusion")];
    ASSERT(fusion->parent_count == 2);
    ck_assert_str_eq(network->nodes[fusion->parents[1]].name, "front model");
    ASSERT(network->nodes[cairn_network_find(network, "left sensor")].kind == CAIRN_NODE_BUS);
    ASSERT(network->nodes[cairn_network_find(network, "entropy map")].kind == CAIRN_NODE_DATA);
    cairn_navigation_destroy(navigation);
}

TEST(open_ground_is_crossed_along_the_path) {
    cairn_navigation *navigation = cairn_navigation_create(sensors, 2, false);
    const cairn_navigation_input input = open_ground(0.37);
    ASSERT_NEAR(cairn_navigation_decide(navigation, &input), 0.37, 1e-12);
    cairn_navigation_destroy(navigation);
}

TEST(an_echo_that_the_map_lacks_turns_the_rover_away) {
    cairn_navigation *navigation = cairn_navigation_create(sensors, 2, false);
    cairn_navigation_input input = open_ground(0);
    input.echoes[1] = (cairn_echo){CAIRN_ECHO_HEARD, 0.5, 0.1, 0.9};
    ASSERT(cairn_navigation_decide(navigation, &input) < -0.25);
    input.echoes[1].range = 1.5; /* Beyond where it is going. */
    ASSERT_NEAR(cairn_navigation_decide(navigation, &input), 0, 1e-12);
    cairn_navigation_destroy(navigation);
}

TEST(the_heading_is_the_nearest_to_the_path_that_the_map_leaves_free) {
    cairn_navigation *navigation = cairn_navigation_create(NULL, 0, false);
    for (int round = 0; round < 50; round++) {
        cairn_navigation_input input = open_ground(uniform(-1, 1));
        /* Blocked from one direction to another, round the path but not evenly. */
        const int middle = CAIRN_DIRECTIONS / 2, near = 1 + (int)pick(3), side = pick(2) ? 1 : -1;
        for (int i = -near - 2; i < near; i++)
            input.risk[middle + side * i] = uniform(0.3, 0.6);
        const double detour = cairn_navigation_decide(navigation, &input) - input.bearing;
        ASSERT(side * detour > cairn_direction_angle(middle + near) - 1e-9);
        ASSERT(side * detour < cairn_direction_angle(middle + near + 1) + 1e-9);
    }
    cairn_navigation_destroy(navigation);
}
