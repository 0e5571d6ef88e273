/* Tests on the Check library that register themselves, so that none can be left out of a list.
 * Each source file is a suite, and each test runs in a process of its own. */
#ifndef TESTS_UNIT_UNIT_H
#define TESTS_UNIT_UNIT_H

#include <check.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "core/base/random.h"

#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

void unit_register(const TTest *test, int rounds);

/* Runs the body that follows `rounds` times, with `turn` counting from 0. */
#define TEST_EACH(name, rounds)                                                                    \
    static void name(int turn);                                                                    \
    __attribute__((constructor)) static void register_##name(void) {                               \
        static const TTest test = {#name, name, __FILE__, __LINE__};                               \
        unit_register(&test, rounds);                                                              \
    }                                                                                              \
    static void name(__attribute__((unused)) int turn)

#define TEST(name) TEST_EACH(name, 1)

/* Check writes every assertion that passes to a file. These do not, so they suit long loops. */
#define ASSERT_THAT(condition, ...)                                                                \
    ((condition) ? (void)0 : _ck_assert_failed(__FILE__, __LINE__, #condition, __VA_ARGS__))
#define ASSERT(condition) ASSERT_THAT(condition, "%s is false", #condition)
#define ASSERT_NEAR(actual, expected, tolerance)                                                   \
    unit_assert_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
#define ASSERT_CONTAINS(text, part)                                                                \
    ASSERT_THAT(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)

void unit_assert_near(double actual, double expected, double tolerance, const char *what,
                      const char *file, int line);

/* Seeded alike at the start of every test. */
extern cairn_random dice;

double uniform(double low, double high);
double noise(double sigma);
/* From 0 to count - 1. */
size_t pick(size_t count);

#endif
