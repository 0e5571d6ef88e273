#include "core/base/geodesy.h"
#include "tests/unit/unit.h"

#define DEGREE (CAIRN_PI / 180)

TEST(spheres_match_the_haversine_and_the_initial_bearing) {
    for (int i = 0; i < 1000; i++) {
        const cairn_origin from = {i % 2 ? CAIRN_MOON : CAIRN_MARS, uniform(-89, 89),
                                   uniform(-180, 180)};
        const double lat = uniform(-89, 89), lon = uniform(-180, 360);
        const double a = from.lat * DEGREE, b = lat * DEGREE, apart = (lon - from.lon) * DEGREE;
        const double h = pow(sin((b - a) / 2), 2) + cos(a) * cos(b) * pow(sin(apart / 2), 2);
        const double distance = 2 * (i % 2 ? 1737400 : 3396190) * asin(sqrt(h));
        const double bearing =
            atan2(sin(apart) * cos(b), cos(a) * sin(b) - sin(a) * cos(b) * cos(apart));
        const cairn_point at = cairn_geodesy_project(from, lat, lon);
        ASSERT_NEAR(at.x, distance * sin(bearing), 1e-3);
        ASSERT_NEAR(at.y, distance * cos(bearing), 1e-3);
    }
}

TEST(a_degree_on_earth_has_its_known_length) {
    static const struct {
        double lat, north, east;
    } degrees[] = {{0, 110574, 111319.5}, {45, 111132, 78847}, {-60, 111412, 55800}};
    for (int i = 0; i < LENGTH(degrees); i++) {
        const cairn_origin from = {CAIRN_EARTH, degrees[i].lat, 20};
        ASSERT_NEAR(1000 * cairn_geodesy_project(from, from.lat + 1e-3, 20).y, degrees[i].north, 1);
        ASSERT_NEAR(1000 * cairn_geodesy_project(from, from.lat, 20.001).x, degrees[i].east, 1);
    }
}

TEST(locating_undoes_projecting) {
    for (int i = 0; i < 3000; i++) {
        const cairn_origin from = {(cairn_body)(i % 3), i < 6 ? 90 : uniform(-90, 90),
                                   uniform(-180, 180)};
        const double reach = pow(10, uniform(0, 6));
        const cairn_point point = {uniform(-reach, reach), uniform(-reach, reach)};
        const cairn_location place = cairn_geodesy_locate(from, point);
        ASSERT(fabs(place.lat) <= 90 && fabs(place.lon - from.lon) <= 180);
        ASSERT_NEAR(cairn_distance(cairn_geodesy_project(from, place.lat, place.lon), point), 0,
                    1e-5);
    }
}

TEST(the_date_line_is_no_border) {
    const cairn_origin from = {CAIRN_EARTH, 0, 179.9995};
    ASSERT_NEAR(cairn_geodesy_project(from, 0, -179.9995).x, 111.3195, 1e-3);
    ASSERT_NEAR(cairn_geodesy_project(from, 0, 180.0005).x, 111.3195, 1e-3);
}

TEST(a_pole_may_be_the_origin) {
    const cairn_origin pole = {CAIRN_MOON, -90, 0};
    const cairn_point here = cairn_geodesy_project(pole, -90, 123);
    ASSERT_NEAR(hypot(here.x, here.y), 0, 1e-6);
    ASSERT_NEAR(cairn_geodesy_project(pole, -89, 0).y, 1737400 * DEGREE, 1e-6);
}
