/* Prints what each function of a filter with --derivs 0,1,2 gives. LOW and HIGH bound its input. */
#include <stdio.h>
#include "f.h"
int main(void) {
    enum { N = F_WINDOW + 6 };
    f_in_t in[N]; f_results now; f_state s;
    for (int k = 0; k < N; k++) in[k] = (f_in_t)(LOW + (k * k * 7919L + k * 104729L) % (HIGH - LOW + 1));
    printf("%d %d %d", (int)sizeof(f_d0_out_t), (int)sizeof(f_d1_out_t), (int)sizeof(f_d2_out_t));
    printf(" %.17g %.17g %.17g", (double)f_d0_at(in), (double)f_d1_at(in), (double)f_d2_at(in));
    f_init(&s, in[1]);
    for (int k = 0; k < N; k++) {
        f_push_all(&s, in[k], &now);
        printf(" %.17g %.17g %.17g", (double)now.d0, (double)now.d1, (double)now.d2);
    }
    return f_selftest();
}
