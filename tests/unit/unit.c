/* The main function of both test programs. CK_RUN_SUITE=tests/core/base/tiles.c runs one file. */
#include "tests/unit/unit.h"

#include <stdlib.h>

cairn_random dice;

static SRunner *runner;

double uniform(double low, double high) {
    return cairn_random_uniform(&dice, low, high);
}

double noise(double sigma) {
    return cairn_random_normal(&dice, 0, sigma);
}

size_t pick(size_t count) {
    return (size_t)(cairn_random_bits(&dice) % count);
}

void unit_assert_near(double actual, double expected, double tolerance, const char *what,
                      const char *file, int line) {
    if (!(fabs(actual - expected) <= tolerance))
        _ck_assert_failed(file, line, what, "%s is %.12g, not within %g of %.12g", what, actual,
                          tolerance, expected);
}

static void seed_dice(void) {
    dice = cairn_random_seeded(1);
}

/* The same whether the build is in the source folder or apart from it. */
static const char *suite_name(const char *file) {
    for (const char *at = strstr(file, "tests/"); at; at = strstr(at + 1, "tests/"))
        file = at;
    return file;
}

void unit_register(const TTest *test, int rounds) {
    static const char *file = "";
    static TCase *tests;
    if (!runner)
        runner = srunner_create(NULL);
    if (strcmp(file, test->file) != 0) {
        file = test->file;
        Suite *suite = suite_create(suite_name(file));
        tests = tcase_create("all");
        tcase_set_timeout(tests, 600); /* Only to end a deadlock. */
        tcase_add_checked_fixture(tests, seed_dice, NULL);
        suite_add_tcase(suite, tests);
        srunner_add_suite(runner, suite);
    }
    tcase_add_loop_test(tests, test, 0, rounds);
}

int main(void) {
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
