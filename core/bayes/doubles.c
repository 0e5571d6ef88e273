#include "core/bayes/doubles.h"

#include <fenv.h>
#include <math.h>
#include <string.h>

/* Two entries in one vector register, which every 64-bit processor has. Loops take two pairs at a
 * time, so that one sum need not wait for the last. */
typedef double pair __attribute__((vector_size(2 * sizeof(double))));
enum { LANES = 4, ROWS_AT_ONCE = 16 };

static inline pair load(const double *from) {
    pair value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void store(double *to, pair value) {
    memcpy(to, &value, sizeof value);
}

static void fill(void *table, size_t count, bool one) {
    double *entries = table;
    if (!one)
        memset(entries, 0, count * sizeof *entries);
    for (size_t i = 0; one && i < count; i++)
        entries[i] = 1;
}

static inline void multiply_lanes(double *entries, pair low, pair high) {
    store(entries, load(entries) * low);
    store(entries + 2, load(entries + 2) * high);
}

static inline void add_lanes(double *sums, pair low, pair high) {
    store(sums, load(sums) + low);
    store(sums + 2, load(sums + 2) + high);
}

static inline double total_of(const double *entries, size_t count) {
    pair low = {0}, high = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        low += load(entries + i);
        high += load(entries + i + 2);
    }
    double total = (low + high)[0] + (low + high)[1];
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
        const pair low = load(by + k), high = load(by + k + 2);
        if (e - a == LANES - 1) {
            for (size_t d = 0; d < plan->dropped_count; d++)
                multiply_lanes(block + plan->dropped[d] + a, low, high);
            continue;
        }
        for (size_t d = 0; d < plan->dropped_count; d++) {
            double *entries = block + plan->dropped[d];
            entries[a] *= low[0];
            entries[b] *= low[1];
            entries[c] *= high[0];
            entries[e] *= high[1];
        }
    }
    for (; k < plan->kept_count; k++)
        for (size_t d = 0; by[k] != 1 && d < plan->dropped_count; d++)
            block[plan->kept[k] + plan->dropped[d]] *= by[k];
}

static inline double total_at(const double *entries, const uint32_t *places, size_t count) {
    pair low = {0}, high = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        low += (pair){entries[places[i]], entries[places[i + 1]]};
        high += (pair){entries[places[i + 2]], entries[places[i + 3]]};
    }
    double total = (low + high)[0] + (low + high)[1];
    for (; i < count; i++)
        total += entries[places[i]];
    return total;
}

static inline void add_block(const double *restrict block, double *restrict sums,
                             const cairn_plan *plan) {
    size_t k = 0;
    for (; k + LANES <= plan->kept_count; k += LANES) {
        const size_t a = plan->kept[k], b = plan->kept[k + 1];
        const size_t c = plan->kept[k + 2], e = plan->kept[k + 3];
        pair low = {0}, high = {0};
        for (size_t d = 0; d < plan->dropped_count; d++) {
            const double *entries = block + plan->dropped[d];
            low += (pair){entries[a], entries[b]};
            high += (pair){entries[c], entries[e]};
        }
        add_lanes(sums + k, low, high);
    }
    for (; k < plan->kept_count; k++)
        sums[k] += total_at(block + plan->kept[k], plan->dropped, plan->dropped_count);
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
    const double *by = factor;
    for (double *row = clique; row < (double *)clique + size; row += count) {
        size_t i = 0;
        for (; i + LANES <= count; i += LANES)
            multiply_lanes(row + i, load(by + i), load(by + i + 2));
        for (; i < count; i++)
            row[i] *= by[i];
    }
}

/* Down the columns, so that the sums stay in registers. */
static inline void add_rows(const double *entries, size_t size, double *sums, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        pair low = {0}, high = {0};
        for (size_t at = i; at < size; at += count) {
            low += load(entries + at);
            high += load(entries + at + 2);
        }
        add_lanes(sums + i, low, high);
    }
    for (; i < count; i++) {
        double sum = 0;
        for (size_t at = i; at < size; at += count)
            sum += entries[at];
        sums[i] += sum;
    }
}

static void fold_rows(const void *clique, size_t size, void *folded, size_t count, bool maximise) {
    const double *entries = clique;
    const size_t batch = ROWS_AT_ONCE * count;
    double *out = memcpy(folded, entries, count * sizeof *entries);
    for (size_t row = count; !maximise && row < size; row += batch)
        add_rows(entries + row, size - row < batch ? size - row : batch, out, count);
    for (size_t row = count; maximise && row < size; row += count)
        for (size_t i = 0; i < count; i++)
            out[i] = out[i] > entries[row + i] ? out[i] : entries[row + i];
}

/* Where a divisor is 0 so is the entry, and dividing it by 1 needs no branch. */
static inline double nonzero(double divisor) {
    return divisor + (divisor == 0 ? 1.0 : 0.0);
}

static void divide(void *table, const void *divisors, size_t count) {
    double *entries = table;
    const double *by = divisors;
    size_t i = 0;
    for (; i + 2 <= count; i += 2)
        store(entries + i, load(entries + i) / (pair){nonzero(by[i]), nonzero(by[i + 1])});
    if (i < count)
        entries[i] /= nonzero(by[i]);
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
