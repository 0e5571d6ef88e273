/* Small things that every part of the program uses. */
#ifndef SERVER_BASE_COMMON_H
#define SERVER_BASE_COMMON_H

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define PRINTF_LIKE(format_at, values_at) __attribute__((format(printf, format_at, values_at)))

/* Metres from the origin, for any coordinate that a user gives. */
#define COORDINATE_LIMIT 1e7

#define KIB ((size_t)1024)
#define MIB (KIB * KIB)

#endif
