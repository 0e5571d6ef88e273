#include "server/formats/ticks.h"

#include <math.h>

#include "server/base/text.h"

#define SLACK 1e-9 /* For rounding errors. */

double rounded_up(double least) {
    const double decade = pow(10, floor(log10(least))), digit = least / decade - SLACK;
    return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

ticks ticks_between(double low, double high, double most) {
    const double step = rounded_up((high - low) / most);
    const double first = ceil(low / step - SLACK), count = floor(high / step + SLACK) - first + 1;
    return (ticks){first, step, count > 0 && count <= most + 2 ? (int)count : 0};
}

double ticks_label(ticks self, int index, char label[TICK_LABEL_SIZE]) {
    const double value = (self.first + index) * self.step;
    const int decimals = (int)fmax(0, -floor(log10(self.step) + SLACK));
    if (decimals > 6 || fabs(value) >= 1e9)
        text_format(label, TICK_LABEL_SIZE, "%.9g", value);
    else
        text_format(label, TICK_LABEL_SIZE, "%.*f", decimals, value);
    return value;
}
