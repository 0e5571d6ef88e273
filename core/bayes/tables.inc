/* The table operations of traversal.h, an entry at a time. Freestanding.
 *
 * To be included after defining the type cairn_number, whose zero is all zeros, and the functions
 * cairn_number_one, _plus, _times, _over and _larger. It defines cairn_number_tables. */

static void cairn_tables_fill(void *table, size_t count, bool one) {
    cairn_number *entries = table;
    for (size_t i = 0; i < count; i++)
        entries[i] = one ? cairn_number_one() : (cairn_number){0, 0};
}

static void cairn_tables_multiply(void *clique, const void *factor, const uint32_t *words) {
    const cairn_plan plan = cairn_plan_read(words);
    cairn_number *block = clique;
    for (size_t b = 0; b < plan.block_count; b++, block += plan.kept_count * plan.dropped_count)
        for (size_t k = 0; k < plan.kept_count; k++) {
            const cairn_number by = ((const cairn_number *)factor)[plan.starts[b] + k];
            for (size_t d = 0; d < plan.dropped_count; d++) {
                cairn_number *entry = &block[plan.kept[k] + plan.dropped[d]];
                *entry = cairn_number_times(*entry, by);
            }
        }
}

static void cairn_tables_add_onto(const void *clique, void *sums, const uint32_t *words) {
    const cairn_plan plan = cairn_plan_read(words);
    const cairn_number *block = clique;
    for (size_t b = 0; b < plan.block_count; b++, block += plan.kept_count * plan.dropped_count)
        for (size_t k = 0; k < plan.kept_count; k++) {
            /* A subtotal for each block loses less to rounding than one long sum. */
            cairn_number part = {0, 0}, *sum = (cairn_number *)sums + plan.starts[b] + k;
            for (size_t d = 0; d < plan.dropped_count; d++)
                part = cairn_number_plus(part, block[plan.kept[k] + plan.dropped[d]]);
            *sum = cairn_number_plus(*sum, part);
        }
}

static void cairn_tables_multiply_rows(void *clique, size_t size, const void *factor,
                                       size_t count) {
    cairn_number *entries = clique;
    const cairn_number *by = factor;
    for (size_t row = 0; row < size; row += count)
        for (size_t i = 0; i < count; i++)
            entries[row + i] = cairn_number_times(entries[row + i], by[i]);
}

static void cairn_tables_fold_rows(const void *clique, size_t size, void *folded, size_t count,
                                   bool maximise) {
    const cairn_number *entries = clique;
    cairn_number *out = folded;
    cairn_tables_fill(out, count, false);
    for (size_t row = 0; row < size; row += count)
        for (size_t i = 0; i < count; i++)
            out[i] = maximise ? cairn_number_larger(out[i], entries[row + i])
                              : cairn_number_plus(out[i], entries[row + i]);
}

static void cairn_tables_divide(void *table, const void *divisors, size_t count) {
    cairn_number *entries = table;
    for (size_t i = 0; i < count; i++)
        entries[i] = cairn_number_over(entries[i], ((const cairn_number *)divisors)[i]);
}

static const cairn_arithmetic cairn_number_tables = {
    .width = sizeof(cairn_number),
    .fill = cairn_tables_fill,
    .multiply = cairn_tables_multiply,
    .add_onto = cairn_tables_add_onto,
    .multiply_rows = cairn_tables_multiply_rows,
    .fold_rows = cairn_tables_fold_rows,
    .divide = cairn_tables_divide,
};
