/* Prints what each function of a filter gives. LOW and HIGH bound its input. */
#include <stdio.h>
#include "f.h"
int main(void) {
    enum { N = F_WINDOW + 6 };
    f_in_t in[N]; f_out_t out[N]; f_state s;
    for (int k = 0; k < N; k++) in[k] = (f_in_t)(LOW + (k * k * 7919L + k * 104729L) % (HIGH - LOW + 1));
    printf("%d %d %d %.17g", (int)sizeof(f_in_t), (int)sizeof(f_out_t), f_block(in, out, N), (double)f_at(in));
    f_init(&s, in[1]);
    for (int k = 0; k < N; k++) printf(" %.17g %.17g", (double)f_push(&s, in[k]), (double)out[k]);
    return f_selftest();
}
