#include "core/route/confidence.h"

#include <math.h>

#include "core/route/likelihood.h"

#define MATCH 9.0 /* Squared standard deviations. */

/* The bar lies this share of the way from chance to all. A search fits far better than chance. */
#define BAR 0.5
/* Log-odds for a view length: at a margin of 1, at one of -1, and with nothing seen. */
#define TRUST_GAIN 3.8
#define DOUBT_GAIN 7.5
#define BLIND_LOSS 0.5
#define LONGEST_STEP 0.1 /* The most of a view length that one view may stand for. */
#define SUREST 0.99

/* The paper gives none of its rates. */
#define DOUBTING_GAIN 0.1
#define TRUSTING_GAIN 0.01
#define SWITCHING_RATE 0.01

cairn_fit cairn_fit_of(const cairn_view *view, cairn_pose pose, const cairn_landmark *landmarks,
                       size_t count) {
    cairn_fit fit = {0};
    double log_q = 0;
    for (size_t i = 0; i < view->count; i++) {
        const cairn_sighting seen = cairn_sighting_placed(&view->seen[i], pose);
        double least = INFINITY, sum = 0;
        for (size_t k = 0; k < count; k++) {
            const double miss =
                cairn_sighting_miss(&seen, (cairn_point){landmarks[k].x, landmarks[k].y});
            least = miss < least ? miss : least;
            sum += miss < 50 ? exp(-miss / 2) / (double)count : 0;
        }
        fit.matches |= (uint32_t)(least < MATCH) << i;
        fit.matched += least < MATCH;
        /* The share of the field of view that lies in a gate, if half the landmarks are in it. */
        fit.chance -= expm1(-(double)count / 2 * MATCH / 2 / cairn_peak_ratio(&seen));
        log_q += log(0.8 * cairn_peak_ratio(&seen) * sum + 0.2);
    }
    const double seen_count = (double)view->count;
    return (cairn_fit){fit.matches, fit.matched / seen_count, fit.chance / seen_count,
                       exp(log_q / seen_count)};
}

double cairn_fit_margin(cairn_fit fit) {
    return fit.matched - (fit.chance + (1 - fit.chance) * BAR);
}

static double with_log_odds(double confidence, double change) {
    const double odds = confidence / (1 - confidence) * exp(change);
    return cairn_clamp(odds / (1 + odds), 1 - SUREST, SUREST);
}

/* Equation 6. */
static double switched(double confidence, double doubting, double trusting) {
    return confidence * (1 - fmin(doubting, 1)) + (1 - confidence) * fmin(trusting, 1);
}

double cairn_confidence_update(cairn_confidence_model model, double confidence,
                               cairn_evidence evidence) {
    const double q2 = evidence.route.q;
    if (model == CAIRN_CONFIDENCE_COMPARISON)
        return with_log_odds(switched(confidence, SWITCHING_RATE, SWITCHING_RATE), log(q2));
    /* As printed, equation 8 would also trust a view that fits worse than chance. */
    if (model == CAIRN_CONFIDENCE_INNOVATION)
        return cairn_clamp(switched(confidence, DOUBTING_GAIN * fmax(1 - q2, 0),
                                    TRUSTING_GAIN * fmax(q2 - fmax(evidence.q1, 1), 0)),
                           1 - SUREST, SUREST);
    if (evidence.views == 0)
        return confidence;
    const double margin = cairn_fit_margin(evidence.route);
    return with_log_odds(confidence, (margin > 0 ? TRUST_GAIN * evidence.nearness : DOUBT_GAIN) *
                                         margin * fmin(evidence.views, LONGEST_STEP));
}

double cairn_confidence_fade(double confidence, double views) {
    return with_log_odds(confidence, -BLIND_LOSS * views);
}
