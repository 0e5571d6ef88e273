#include "server/formats/ros/choice.h"

#define FIELD_NAME "magnetic"
#define NO_TOPIC "none"

#define PLACES (MEMBER_BIT(MEMBER_POSE) | MEMBER_BIT(MEMBER_ODOMETRY))
#define VELOCITIES (MEMBER_BIT(MEMBER_WHEEL) | MEMBER_BIT(MEMBER_MEASURED))

enum { LIST_LIMIT = 320 }; /* Bytes of topics in a message, which leaves room for its advice. */

/* What a kind gives unasked, and what else it gives when named. A twist is never taken unasked,
 * since most are commands. */
static const struct {
    unsigned usual, other;
} offers[ROS_KIND_COUNT] = {
    [ROS_ODOMETRY] = {MEMBER_BIT(MEMBER_ODOMETRY), PLACES | VELOCITIES},
    [ROS_POSE] = {MEMBER_BIT(MEMBER_POSE), PLACES},
    [ROS_POSE_WITH_COVARIANCE] = {MEMBER_BIT(MEMBER_POSE), PLACES},
    [ROS_FIX] = {MEMBER_BIT(MEMBER_GNSS), 0},
    [ROS_SCAN] = {MEMBER_BIT(MEMBER_SCANS), 0},
    [ROS_RANGE] = {MEMBER_BIT(MEMBER_RANGES), 0},
    [ROS_MAGNETIC] = {MEMBER_BIT(MEMBER_FIELDS), 0},
    [ROS_TWIST] = {0, VELOCITIES},
    [ROS_TWIST_STAMPED] = {0, VELOCITIES},
    [ROS_TWIST_WITH_COVARIANCE] = {0, VELOCITIES},
};

typedef bool topic_test(const ros_topic *topic, unsigned members);

static bool could_give(const ros_topic *topic, unsigned members) {
    return topic->messages > 0 && (offers[topic->kind].usual | offers[topic->kind].other) & members;
}

static bool could_not_give(const ros_topic *topic, unsigned members) {
    return !could_give(topic, members);
}

/* One that the user has put to another use does not compete. */
static bool is_candidate(const ros_topic *topic, unsigned members) {
    return topic->messages > 0 && offers[topic->kind].usual & members &&
           !(topic->gives & ~MEMBER_BIT(MEMBER_WHEEL));
}

/* Returns how many pass the test, of which the list may hold only the first. */
static size_t list_topics(const buffer *topics, topic_test *test, unsigned members, buffer *list) {
    size_t count = 0;
    for (size_t i = 0; i < ros_topic_count(topics); i++) {
        ros_topic *topic = ros_topic_at(topics, i);
        if (!test(topic, members))
            continue;
        count++;
        if (list->size + strlen(topic->name) <= LIST_LIMIT)
            buffer_list_add(list, topic->name);
        else if (!strstr(buffer_text(list), "..."))
            buffer_list_add(list, "...");
    }
    return count;
}

static void usual_entry(const ros_topic *topic, char entry[NAME_SIZE]) {
    const span name =
        ros_bare_name(span_of(topic->kind == ROS_MAGNETIC ? FIELD_NAME : topic->name));
    text_format(entry, NAME_SIZE, "%s", name.length > 0 ? name.start : "sensor");
    for (char *at = entry; *at; at++)
        if (!text_is_name((span){at, 1}))
            *at = '_';
}

static bool entry_is_taken(const buffer *topics, const char *entry) {
    for (size_t i = 0; i < ros_topic_count(topics); i++) {
        ros_topic *topic = ros_topic_at(topics, i);
        if (topic->kind != ROS_MAGNETIC && strcmp(topic->entry, entry) == 0)
            return true;
    }
    return false;
}

/* `entry` is empty for the usual one, which gets a number if another sensor has it. */
static void assign(const buffer *topics, ros_topic *topic, record_member member, span entry) {
    topic->gives |= MEMBER_BIT(member);
    if (member_is_group(member))
        return;
    char name[NAME_SIZE];
    usual_entry(topic, name);
    if (entry.length > 0)
        span_copy(entry, topic->entry, NAME_SIZE);
    else if (member == MEMBER_FIELDS || !entry_is_taken(topics, name))
        text_format(topic->entry, NAME_SIZE, "%s", name);
    else
        text_format(topic->entry, NAME_SIZE, "%.58s_%td", name,
                    topic - ros_topic_at(topics, 0) + 1);
}

static bool read_member(const char *path, record_member *member, span *entry, problem *error) {
    *entry = span_of(path);
    const span name = span_split(entry, '.');
    for (*member = 0; *member < MEMBER_COUNT; ++*member) {
        const bool given_by_ros = *member != MEMBER_LANDMARKS && *member != MEMBER_VALUES;
        if (given_by_ros && span_is_in_any_case(name, record_members[*member].name) &&
            (entry->length == 0 || (!member_is_group(*member) && text_is_name(*entry))))
            return true;
    }
    return problem_set(error, PROBLEM_INVALID,
                       "a topic can give odometry, wheel, measured, pose, gnss, scans.NAME, "
                       "ranges.NAME or fields.NAME, but not \"%.*s\"",
                       SPAN_SHOWN(span_of(path)));
}

static bool refuse_named(const buffer *topics, const char *path, record_member member,
                         const char *name, problem *error) {
    buffer list = {0};
    const bool any = list_topics(topics, could_give, MEMBER_BIT(member), &list) > 0;
    problem_set(error, PROBLEM_INVALID, "no topic \"%.*s\" has messages that give %s; %s%s",
                SPAN_SHOWN(span_of(name)), path, any ? "these do: " : "nor has any other",
                buffer_text(&list));
    buffer_release(&list);
    return false;
}

/* Adds the member to `settled`, unless it has room for more topics than this one. */
static bool take_named(buffer *topics, const char *path, const char *name, unsigned *settled,
                       problem *error) {
    record_member member;
    span entry;
    if (!read_member(path, &member, &entry, error))
        return false;
    if (entry.length == 0 || (member == MEMBER_FIELDS && span_is(entry, FIELD_NAME))) {
        *settled |= MEMBER_BIT(member);
        if (strcmp(name, NO_TOPIC) == 0)
            return true;
    }
    for (size_t i = 0; i < ros_topic_count(topics); i++) {
        ros_topic *topic = ros_topic_at(topics, i);
        const bool answers = topic->unnamed || span_is(ros_bare_name(span_of(topic->name)),
                                                       ros_bare_name(span_of(name)).start);
        if (!answers || !could_give(topic, MEMBER_BIT(member)))
            continue;
        if (*topic->entry)
            return problem_set(error, PROBLEM_INVALID, "the topic %s is named twice", topic->name);
        assign(topics, topic, member, entry);
        return true;
    }
    return refuse_named(topics, path, member, name, error);
}

/* Adds to `rivalries` if several topics compete. */
static void take_usual(buffer *topics, record_member member, buffer *rivalries) {
    buffer list = {0};
    const size_t count = list_topics(topics, is_candidate, MEMBER_BIT(member), &list);
    if (count > 1 && member != MEMBER_SCANS && member != MEMBER_RANGES) {
        buffer_printf(rivalries, "%s%s%s (%s)", rivalries->size > 0 ? " and for " : "",
                      record_members[member].name, member == MEMBER_FIELDS ? "." FIELD_NAME : "",
                      buffer_text(&list));
    } else {
        for (size_t i = 0; i < ros_topic_count(topics); i++) {
            ros_topic *topic = ros_topic_at(topics, i);
            if (is_candidate(topic, MEMBER_BIT(member)))
                assign(topics, topic, member, span_of(""));
        }
    }
    buffer_release(&list);
}

static bool refuse_all(const buffer *topics, problem *error) {
    buffer list = {0};
    const bool could = list_topics(topics, could_give, ~0U, &list) > 0;
    list_topics(topics, could_not_give, ~0U, &list);
    if (list.size == 0)
        problem_set(error, PROBLEM_INVALID, "the log has no topics");
    else
        problem_set(error, PROBLEM_INVALID,
                    "no topic gives odometry, a pose, a fix, scans, ranges or a field%s. The log "
                    "has %s",
                    could ? " (a twist is used only when named, as in --topic measured=TOPIC)" : "",
                    buffer_text(&list));
    buffer_release(&list);
    return false;
}

bool ros_choose(buffer *topics, const json_t *named, problem *error) {
    unsigned settled = 0, given = 0;
    const char *path;
    json_t *name;
    json_object_foreach((json_t *)named, path, name) {
        if (!take_named(topics, path, json_is_string(name) ? json_string_value(name) : "", &settled,
                        error))
            return false;
    }
    buffer rivalries = {0};
    for (record_member member = 0; member < MEMBER_COUNT; member++)
        if (!(settled & MEMBER_BIT(member)))
            take_usual(topics, member, &rivalries);
    for (size_t i = 0; i < ros_topic_count(topics); i++) {
        ros_topic *topic = ros_topic_at(topics, i);
        if (topic->kind == ROS_ODOMETRY && topic->gives & MEMBER_BIT(MEMBER_ODOMETRY))
            topic->gives |= MEMBER_BIT(MEMBER_WHEEL) & ~settled;
        topic->wanted = topic->gives != 0;
        given |= topic->gives;
    }
    const bool agreed =
        rivalries.size == 0 ||
        problem_set(error, PROBLEM_INVALID,
                    "choose with --topic MEMBER=TOPIC: several topics compete for %s",
                    buffer_text(&rivalries));
    buffer_release(&rivalries);
    return agreed && (given != 0 || refuse_all(topics, error));
}

static json_t *members_json(const ros_topic *topic, unsigned members) {
    char usual[NAME_SIZE];
    usual_entry(topic, usual);
    json_t *paths = json_array();
    for (record_member member = 0; member < MEMBER_COUNT; member++) {
        const char *name = record_members[member].name;
        if (could_give(topic, members & MEMBER_BIT(member)))
            json_array_append_new(
                paths, member_is_group(member)
                           ? json_string(name)
                           : json_sprintf("%s.%s", name, *topic->entry ? topic->entry : usual));
    }
    return paths;
}

json_t *ros_topics_json(const buffer *topics) {
    json_t *list = json_array();
    for (size_t i = 0; i < ros_topic_count(topics); i++) {
        ros_topic *topic = ros_topic_at(topics, i);
        json_array_append_new(list,
                              json_pack("{s:s, s:s, s:I, s:o, s:o}", "name", topic->name, "type",
                                        topic->type, "messages", (json_int_t)topic->messages,
                                        "gives", members_json(topic, topic->gives), "could_give",
                                        members_json(topic, ~0U)));
    }
    return list;
}
