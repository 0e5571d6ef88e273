/* Cuts BIF into tokens. Comments, commas and '|' only separate, and writers differ in using them.
 */
#ifndef SERVER_FORMATS_NETWORK_BIF_TOKENS_H
#define SERVER_FORMATS_NETWORK_BIF_TOKENS_H

#include "server/base/buffer.h"

typedef enum { BIF_END, BIF_MARK, BIF_WORD, BIF_QUOTED, BIF_UNCLOSED } bif_token_kind;

/* Start from {0} with the first three members set, and release `unescaped` at the end. */
typedef struct {
    span rest;
    char line_end;
    size_t line;
    bif_token_kind kind;
    span token; /* Holds until the next step. */
    buffer unescaped;
} bif_tokens;

void bif_step(bif_tokens *self);

/* Makes one token of the text up to the next ';', without the quotes if it is all quoted. */
void bif_step_over_text(bif_tokens *self);

#endif
