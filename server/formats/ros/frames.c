#include "server/formats/ros/frames.h"

enum { FRAME_LIMIT = 1024, DEPTH_LIMIT = 64 };

typedef struct {
    char child[ROS_NAME_SIZE], parent[ROS_NAME_SIZE];
    ros_placement placement;
} frame_link;

static const ros_placement unmoved = {.rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

static frame_link *link_of(const buffer *frames, span child) {
    for (size_t i = 0; i < BUFFER_COUNT(frame_link, frames); i++)
        if (span_is(child, BUFFER_ITEMS(frame_link, frames)[i].child))
            return &BUFFER_ITEMS(frame_link, frames)[i];
    return NULL;
}

static bool read_placement(const double *number, ros_placement *out) {
    const double x = number[ROS_QX], y = number[ROS_QY], z = number[ROS_QZ], w = number[ROS_QW];
    const double norm = x * x + y * y + z * z + w * w, s = 2 / norm;
    *out = (ros_placement){{{1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w)},
                            {s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w)},
                            {s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y)}},
                           {number[ROS_X], number[ROS_Y], number[ROS_Z]}};
    return isnormal(norm) && isfinite(number[ROS_X] + number[ROS_Y] + number[ROS_Z]);
}

void ros_frames_add(buffer *frames, const ros_message *transform) {
    frame_link fresh;
    if (!span_copy(ros_bare_name(transform->child_frame), fresh.child, sizeof fresh.child) ||
        !span_copy(ros_bare_name(transform->frame), fresh.parent, sizeof fresh.parent) ||
        !read_placement(transform->number, &fresh.placement))
        return;
    frame_link *known = link_of(frames, span_of(fresh.child));
    if (known)
        *known = fresh;
    else if (BUFFER_COUNT(frame_link, frames) < FRAME_LIMIT)
        buffer_append(frames, &fresh, sizeof fresh);
}

static ros_placement composed(const ros_placement *outer, const ros_placement *inner) {
    ros_placement result = {0};
    for (int row = 0; row < 3; row++) {
        result.offset[row] = outer->offset[row];
        for (int k = 0; k < 3; k++) {
            result.offset[row] += outer->rotation[row][k] * inner->offset[k];
            for (int column = 0; column < 3; column++)
                result.rotation[row][column] +=
                    outer->rotation[row][k] * inner->rotation[k][column];
        }
    }
    return result;
}

static ros_placement inverted(const ros_placement *self) {
    ros_placement result = {0};
    for (int row = 0; row < 3; row++)
        for (int k = 0; k < 3; k++) {
            result.rotation[row][k] = self->rotation[k][row];
            result.offset[row] -= self->rotation[k][row] * self->offset[k];
        }
    return result;
}

/* Returns the root. The limit ends a tree that loops. */
static span place_in_root(const buffer *frames, span frame, ros_placement *placement) {
    *placement = unmoved;
    const frame_link *link;
    for (int depth = 0; depth < DEPTH_LIMIT && (link = link_of(frames, frame)) != NULL; depth++) {
        *placement = composed(&link->placement, placement);
        frame = span_of(link->parent);
    }
    return frame;
}

/* Moves a placement from `root` to `base`, if that is in its tree. */
static bool rebase(const buffer *frames, span root, const char *base, ros_placement *placement) {
    ros_placement of_base;
    const span other = place_in_root(frames, span_of(base), &of_base);
    if (!*base || other.length != root.length || memcmp(other.start, root.start, root.length) != 0)
        return false;
    of_base = inverted(&of_base);
    *placement = composed(&of_base, placement);
    return true;
}

static bool rebase_by_name(const buffer *frames, span root, const char *last,
                           ros_placement *placement) {
    for (size_t i = 0; i < BUFFER_COUNT(frame_link, frames); i++) {
        const frame_link *link = &BUFFER_ITEMS(frame_link, frames)[i];
        const char *name = ros_name_ends_in(link->child, last) ? link->child : link->parent;
        if (ros_name_ends_in(name, last) && rebase(frames, root, name, placement))
            return true;
    }
    return false;
}

bool ros_frames_place(const buffer *frames, span frame, const char *body, ros_placement *placement,
                      span *root) {
    *root = place_in_root(frames, ros_bare_name(frame), placement);
    return rebase(frames, *root, body, placement) ||
           rebase_by_name(frames, *root, "base_link", placement) ||
           rebase_by_name(frames, *root, "base_footprint", placement);
}
