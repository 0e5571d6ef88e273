#include "server/store/checkpoints.h"
#include "tests/server/store/scratch.h"

TEST(the_latest_matching_checkpoint_is_found_until_dropped) {
    checkpoints *cache = checkpoints_open(scratch_store(), "test");
    checkpoints_save(cache, &(checkpoint_key){1, 7, 1, 10}, span_of("early"));
    checkpoints_save(cache, &(checkpoint_key){1, 7, 2, 20}, span_of("late"));
    buffer state = {0};
    checkpoint_key key = {1, 7, 0, 25};
    ASSERT(!checkpoints_find(cache, &(checkpoint_key){1, 8, 0, 25}, &state));
    ASSERT(checkpoints_find(cache, &key, &state) && span_is(buffer_span(&state), "late"));
    checkpoints_keep_only(cache, &(checkpoint_key){1, 7, 2, 19});
    ASSERT(checkpoints_find(cache, &key, &state) && key.t == 10 && key.revision == 1);
    buffer_release(&state);
    checkpoints_close(cache);
}
