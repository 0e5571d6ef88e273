#include "core/bayes/doubles.h"

#include <fenv.h>
#include <math.h>
#include <string.h>

/* Loops go this many entries at a time, which the compiler turns into vector instructions or at
 * least into sums that do not wait for each other. */
enum { LANES = 4 };

static void fill(void *table, size_t count, bool one) {
    double *entries = table;
    if (!one)
        memset(entries, 0, count * sizeof *entries);
    for (size_t i = 0; one && i < count; i++)
        entries[i] = 1;
}

static inline void multiply_run(double *restrict entries, const double *restrict by, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            entries[i + lane] *= by[i + lane];
    for (; i < count; i++)
        entries[i] *= by[i];
}

static inline void add_run(double *restrict sums, const double *restrict entries, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sums[i + lane] += entries[i + lane];
    for (; i < count; i++)
        sums[i] += entries[i];
}

static inline double total_of(const double *entries, size_t count) {
    double sums[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] += entries[i + lane];
    double total = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    for (; i < count; i++)
        total += entries[i];
    return total;
}

static inline void multiply_block(double *restrict block, const double *restrict by,
                                  const cairn_plan *plan) {
    size_t k = 0;
    for (; k + LANES <= plan->kept_count; k += LANES) {
        const size_t a = plan->kept[k], b = plan->kept[k + 1];
        const size_t c = plan->kept[k + 2], e = plan->kept[k + 3];
        for (size_t d = 0; d < plan->dropped_count; d++) {
            double *entries = block + plan->dropped[d];
            entries[a] *= by[k];
            entries[b] *= by[k + 1];
            entries[c] *= by[k + 2];
            entries[e] *= by[k + 3];
        }
    }
    for (; k < plan->kept_count; k++)
        for (size_t d = 0; by[k] != 1 && d < plan->dropped_count; d++)
            block[plan->kept[k] + plan->dropped[d]] *= by[k];
}

static inline void add_block(const double *restrict block, double *restrict sums,
                             const cairn_plan *plan) {
    size_t k = 0;
    for (; k + LANES <= plan->kept_count; k += LANES) {
        const size_t a = plan->kept[k], b = plan->kept[k + 1];
        const size_t c = plan->kept[k + 2], e = plan->kept[k + 3];
        double parts[LANES] = {0};
        for (size_t d = 0; d < plan->dropped_count; d++) {
            const double *entries = block + plan->dropped[d];
            parts[0] += entries[a];
            parts[1] += entries[b];
            parts[2] += entries[c];
            parts[3] += entries[e];
        }
        add_run(sums + k, parts, LANES);
    }
    for (; k < plan->kept_count; k++) {
        double part = 0;
        for (size_t d = 0; d < plan->dropped_count; d++)
            part += block[plan->kept[k] + plan->dropped[d]];
        sums[k] += part;
    }
}

static void multiply(void *clique, const void *factor, const uint32_t *words) {
    const cairn_plan plan = cairn_plan_read(words);
    double *block = clique;
    for (size_t b = 0; b < plan.block_count; b++, block += plan.kept_count * plan.dropped_count)
        multiply_block(block, (const double *)factor + plan.starts[b], &plan);
}

static void add_onto(const void *clique, void *sums, const uint32_t *words) {
    const cairn_plan plan = cairn_plan_read(words);
    const double *block = clique;
    for (size_t b = 0; b < plan.block_count; b++, block += plan.kept_count * plan.dropped_count)
        add_block(block, (double *)sums + plan.starts[b], &plan);
}

static void multiply_rows(void *clique, size_t size, const void *factor, size_t count) {
    for (size_t row = 0; row < size; row += count)
        multiply_run((double *)clique + row, factor, count);
}

static void fold_rows(const void *clique, size_t size, void *folded, size_t count, bool maximise) {
    const double *entries = clique;
    double *out = memcpy(folded, entries, count * sizeof *entries);
    for (size_t row = count; !maximise && row < size; row += count)
        add_run(out, entries + row, count);
    for (size_t row = count; maximise && row < size; row += count)
        for (size_t i = 0; i < count; i++)
            out[i] = out[i] > entries[row + i] ? out[i] : entries[row + i];
}

static void divide(void *table, const void *divisors, size_t count) {
    double *restrict entries = table;
    const double *restrict by = divisors;
    size_t i = 0;
    /* Where a divisor is 0 so is the entry, and dividing it by 1 needs no branch. */
    for (; i + LANES <= count; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            entries[i + lane] /= by[i + lane] + (by[i + lane] == 0 ? 1.0 : 0.0);
    for (; i < count; i++)
        entries[i] /= by[i] + (by[i] == 0 ? 1.0 : 0.0);
}

static int rescale(void *table, size_t count) {
    double *entries = table;
    const double total = total_of(entries, count);
    if ((total > 0x1p-16 && total < 0x1p16) || !isnormal(total))
        return 0;
    const int power = ilogb(total);
    const double factor = ldexp(1, -power);
    for (size_t i = 0; i < count; i++)
        entries[i] *= factor;
    return power;
}

const cairn_arithmetic *cairn_doubles_arithmetic(void) {
    static const cairn_arithmetic arithmetic = {sizeof(double), fill,      multiply, add_onto,
                                                multiply_rows,  fold_rows, divide,   rescale};
    return &arithmetic;
}

bool cairn_doubles_left_range(void) {
    return fetestexcept(FE_UNDERFLOW | FE_OVERFLOW) != 0;
}

void cairn_doubles_watch(void) {
    if (cairn_doubles_left_range()) /* Clearing costs far more than testing. */
        feclearexcept(FE_UNDERFLOW | FE_OVERFLOW);
}

void cairn_doubles_shares(const double *numbers, size_t count, double *shares) {
    const double total = total_of(numbers, count);
    for (size_t i = 0; i < count; i++)
        shares[i] = total > 0 ? numbers[i] / total : 0;
}
