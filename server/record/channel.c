#include "server/record/channel.h"

bool channels_find(const buffer *channels, record_member member, const char *name, size_t *index) {
    size_t low = 0, high = BUFFER_COUNT(channel, channels);
    while (low < high) {
        *index = (low + high) / 2;
        const channel *probe = &BUFFER_ITEMS(const channel, channels)[*index];
        const int order =
            probe->member != member ? (int)probe->member - (int)member : strcmp(probe->name, name);
        if (order == 0)
            return true;
        if (order < 0)
            low = *index + 1;
        else
            high = *index;
    }
    *index = low;
    return false;
}

bool channels_add(buffer *channels, record_member member, const char *name, problem *error) {
    size_t index;
    if (channels_find(channels, member, name, &index))
        return true;
    const size_t count = BUFFER_COUNT(channel, channels);
    if (count >= CHANNEL_LIMIT)
        return problem_in_member(error, record_members[member].name, name,
                                 "is past the limit of %d different names for one rover",
                                 CHANNEL_LIMIT);
    if (!buffer_reserve(channels, sizeof(channel)))
        return problem_out_of_memory(error);
    channel *place = &BUFFER_ITEMS(channel, channels)[index];
    memmove(place + 1, place, (count - index) * sizeof *place);
    *place = (channel){.member = member};
    text_format(place->name, sizeof place->name, "%s", name);
    channels->size += sizeof *place;
    return true;
}
