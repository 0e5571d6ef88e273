#include "core/mobility/legs.h"

/* A leg is at least this many standard deviations of the difference between its two fixes. */
#define LEG_SIGMAS 6.0
#define SHORTEST_LEG CAIRN_SECOND

/* This many variances of a squared move are put down to noise, so that standing still gives 0. */
#define NOISE_ALLOWANCE 3.0

/* In metres and in radians. Even exact fixes are rounded, and a little late. */
#define LEAST_SIGMA 0.02

/* The wheels' turns are too rough to say where a way leads whose ends are nearer than this share.
 */
#define LEAST_STRAIGHTNESS 0.7

/* Two headings cannot tell a longer turn (rad) from one the other way round. */
#define LONGEST_TURN 2.5

#define SHORTEST_TOW 0.5 /* m */

void cairn_legs_drive(cairn_legs *self, cairn_twist wheel, double seconds) {
    const cairn_pose step = cairn_twist_integrate(wheel, seconds);
    const cairn_pose from = {self->place.x, self->place.y, self->turn};
    self->place = cairn_point_in(from, cairn_position(step));
    self->turn += wheel.w * seconds;
    self->path += hypot(wheel.v, wheel.vy) * seconds;
}

bool cairn_legs_are_missing(const cairn_legs *self, cairn_time now) {
    const cairn_time interval = self->fixes > 1 ? self->recent[0].t - self->recent[1].t : 0;
    const cairn_time patience = 3 * cairn_time_earlier(interval, 20 * CAIRN_SECOND);
    return self->fixes == 0 ||
           now - self->recent[0].t > cairn_time_later(patience, 5 * CAIRN_SECOND);
}

static double apart(const cairn_milestone *a, const cairn_milestone *b) {
    return cairn_distance(cairn_position(a->fix.pose), cairn_position(b->fix.pose));
}

/* The one of the last three that lies between the others, which a lone wild fix never does. */
static const cairn_milestone *middle_of(const cairn_milestone recent[3]) {
    const double facing[] = {apart(&recent[1], &recent[2]), apart(&recent[0], &recent[2]),
                             apart(&recent[0], &recent[1])};
    int middle = 0;
    for (int i = 1; i < 3; i++)
        if (facing[i] > facing[middle])
            middle = i;
    return &recent[middle];
}

static cairn_leg_result driven(double shown, double sigma, double claimed) {
    const double beyond_noise = sqrt(fmax(shown * shown - NOISE_ALLOWANCE * sigma * sigma, 0));
    return (cairn_leg_result){.kind = CAIRN_LEG_DRIVEN, .ratio = beyond_noise / fabs(claimed)};
}

static cairn_leg_result follow_drive(cairn_milestone *start, const cairn_milestone *end,
                                     bool idle) {
    cairn_leg_result leg = {0};
    if (end->t - start->t < SHORTEST_LEG)
        return leg;
    const double sigma = hypot(start->fix.sigma, end->fix.sigma), length = LEG_SIGMAS * sigma;
    const double shown = apart(start, end), claimed = cairn_distance(start->place, end->place);
    const double path = end->path - start->path;
    const bool straight = claimed >= LEAST_STRAIGHTNESS * path;
    if (idle && shown - path >= fmax(length, SHORTEST_TOW))
        leg = (cairn_leg_result){.kind = CAIRN_LEG_TOWED,
                                 .speed = shown / cairn_seconds(end->t - start->t)};
    else if (straight && claimed >= length)
        leg = driven(shown, sigma, claimed);
    else if (straight || path < length)
        return leg;
    *start = *end;
    return leg;
}

/* Only turns on the spot count: a rover that drives on but will not turn is not stuck. */
static cairn_leg_result follow_turn(cairn_milestone *start, const cairn_milestone *end) {
    cairn_leg_result leg = {0};
    if (end->t - start->t < SHORTEST_LEG)
        return leg;
    const double sigma = hypot(start->fix.sigma_theta, end->fix.sigma_theta);
    const double claimed = end->turn - start->turn;
    if (start->fix.has_heading && end->fix.has_heading && fabs(claimed) <= LONGEST_TURN &&
        CAIRN_MOBILITY_TURN_WEIGHT * fabs(claimed) > end->path - start->path) {
        if (fabs(claimed) < LEG_SIGMAS * sigma)
            return leg;
        leg = driven(cairn_angle_wrap(end->fix.pose.theta - start->fix.pose.theta), sigma, claimed);
    }
    *start = *end;
    return leg;
}

/* Two sources need not agree on where the rover is, so only the finer is followed. */
static bool admit(cairn_legs *self, cairn_time t, cairn_fix fix) {
    fix.sigma_theta = fmax(fix.sigma == 0 ? 0 : fix.sigma_theta, LEAST_SIGMA);
    fix.sigma = fmax(fix.sigma, LEAST_SIGMA);
    const double usual = self->recent[0].fix.sigma;
    if (fix.sigma > 2 * usual && !cairn_legs_are_missing(self, t))
        return false;
    if (fix.sigma < usual / 2)
        self->fixes = 0;
    self->recent[2] = self->recent[1];
    self->recent[1] = self->recent[0];
    self->recent[0] = (cairn_milestone){t, fix, self->place, self->turn, self->path};
    return true;
}

cairn_leg_result cairn_legs_fix(cairn_legs *self, cairn_time t, cairn_fix fix, bool idle) {
    if (!admit(self, t, fix))
        return (cairn_leg_result){0};
    if (self->fixes < 3) {
        if (++self->fixes == 3)
            self->drive_start = self->turn_start = *middle_of(self->recent);
        return (cairn_leg_result){0};
    }
    const cairn_milestone *end = middle_of(self->recent);
    const cairn_leg_result drive = follow_drive(&self->drive_start, end, idle);
    const cairn_leg_result turn = follow_turn(&self->turn_start, end);
    return turn.kind == CAIRN_LEG_UNFINISHED || drive.kind == CAIRN_LEG_TOWED ? drive : turn;
}
