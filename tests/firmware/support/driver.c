/* Filters the samples on standard input, and prints what _push and _block give for each. */
#include <stdio.h>
#include <string.h>
#include "f.h"

/* In pieces of every length, from one of three channels, and then in place if the types agree. */
static int blocks_differ(const f_in_t *in, const f_out_t *pushed, size_t n)
{
    static f_in_t channels[3 * 20000];
    static f_out_t out[20000];
    static f_state state;
    for (size_t k = 0; k < n; k++) {
        channels[3 * k] = in[k];
    }
    f_init(&state, in[0]);
    for (size_t done = 0, piece = 0; done < n; done += piece++) {
        f_push_block(&state, &channels[3 * done], 3, &out[done], piece < n - done ? piece : n - done);
    }
    if (memcmp(out, pushed, n * sizeof *out)) {
        return 1;
    }
    if (!__builtin_types_compatible_p(f_in_t, f_out_t)) {
        return 0;
    }
    memcpy(channels, in, n * sizeof *in);
    f_init(&state, in[0]);
    f_push_block(&state, channels, 1, (void *)channels, n);
    return memcmp(channels, pushed, n * sizeof *in) || f_block(channels, (void *)channels, n) != 2;
}

int main(void)
{
    static f_in_t in[20000];
    static f_out_t out[20000], all[20000];
    static f_state state;
    size_t n = 0;
    double value;
    while (n < 20000 && scanf("%lf", &value) == 1) {
        in[n++] = (f_in_t)value;
    }
    if (f_block(in, out, n) || f_selftest()) {
        return 1;
    }
    f_init(&state, in[0]);
    printf("%zu\n", sizeof state);
    for (size_t k = 0; k < n; k++) {
        const f_out_t pushed = all[k] = f_push(&state, in[k]);
        if (k + 1 >= F_WINDOW && pushed != f_at(&in[k + 1 - F_WINDOW])) {
            return 2;
        }
#ifdef F_FRAC_BITS
        printf("%lld %lld\n", (long long)pushed, (long long)out[k]);
#else
        printf("%.17g %.17g\n", (double)pushed, (double)out[k]);
#endif
    }
    return blocks_differ(in, all, n) ? 3 : 0;
}
