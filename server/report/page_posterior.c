/* A field's hyperparameter posterior in the report. */
#include <stdlib.h>

#include "core/field/model.h"
#include "server/report/html.h"
#include "server/report/page.h"

enum { CANDIDATES_SHOWN = 8 };

typedef struct {
    double probability, length, sigma, noise;
} candidate;

static int likeliest_first(const void *left, const void *right) {
    const candidate *a = left, *b = right;
    return (a->probability < b->probability) - (a->probability > b->probability);
}

void page_write_posterior(buffer *out, const json_t *posterior) {
    const json_t *given = json_object_get(posterior, "candidates");
    candidate all[CAIRN_CANDIDATE_LIMIT];
    size_t count = 0;
    for (; count < json_array_size(given) && count < COUNT_OF(all); count++) {
        const json_t *next = json_array_get(given, count);
        all[count] = (candidate){member_number(next, "probability"), member_number(next, "length"),
                                 member_number(next, "sigma"), member_number(next, "noise")};
    }
    qsort(all, count, sizeof *all, likeliest_first);
    size_t shown = 0;
    while (shown < count && shown < CANDIDATES_SHOWN && all[shown].probability >= 0.0005)
        shown++;
    buffer_print(out, "<figure class='card wide'><figcaption><h3>Posterior of ");
    html_text(out, member_text(posterior, "name"));
    buffer_printf(out,
                  "</h3><span class='note'>Mean %.4g · the likeliest %zu of %zu models</span>"
                  "</figcaption>\n<table><tr><th>Length (m)<th>Deviation<th>Noise<th>Probability"
                  "<th class='share'>\n",
                  member_number(posterior, "mean"), shown, count);
    for (const candidate *next = all; next < all + shown; next++)
        buffer_printf(out,
                      "<tr><td>%.4g<td>%.4g<td>%.4g<td>%.1f%%<td class='share'><div>"
                      "<div style='width:%.1f%%'></div></div>\n",
                      next->length, next->sigma, next->noise, 100 * next->probability,
                      100 * next->probability);
    buffer_print(out, "</table></figure>\n");
}
