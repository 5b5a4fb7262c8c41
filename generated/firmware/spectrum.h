/* sgsym firmware 21 4 --input int14 --taps q15 --method direct --mode interp --target cmsis --name spectrum
 *
 * A complete filter, with no heap, no libm and no global state. Savitzky-Golay smoothing, window 21, degrees 4 and
 * 5, at the centre.
 *
 * Each output is the estimate, computed with q15 taps and rounded to nearest, ties away from zero. It is never more
 * than 1.99 from the true value, and lies in [-17013, 17012].
 * A sample outside [-8192, 8191] is taken as the nearest one inside. No input can make anything overflow. Counted
 * from the newest sample, a slow signal is delayed by 10 samples.
 */
#ifndef SPECTRUM_H
#define SPECTRUM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SPECTRUM_WINDOW 21
#define SPECTRUM_LENGTH 21u /* of a sum: the same, but unsigned */
#define SPECTRUM_FRAC_BITS 0

typedef int16_t spectrum_in_t;
typedef int16_t spectrum_out_t;

typedef struct {
    spectrum_in_t samples[2u * SPECTRUM_LENGTH]; /* each is kept twice, so a window is always in one piece */
    uint8_t next;
} spectrum_state;

extern const int16_t spectrum_taps_q15[24];
extern const int16_t spectrum_edge_taps_q15[20][SPECTRUM_WINDOW];

/* Returns the estimate from SPECTRUM_WINDOW samples, oldest first. */
spectrum_out_t spectrum_at(const spectrum_in_t *window);

/* Starts a stream, as if `first` had always been the input. */
void spectrum_init(spectrum_state *s, spectrum_in_t first);

/* Takes the next sample, and returns what spectrum_at would for the latest window. */
spectrum_out_t spectrum_push(spectrum_state *s, spectrum_in_t sample);

/* Equals n calls of spectrum_push, on in[0], in[stride] and so on. `out` may be `in`, unless the stride is 0. */
void spectrum_push_block(spectrum_state *s, const spectrum_in_t *in, size_t stride, spectrum_out_t *out, size_t n);

/* Filters a whole record of n samples into n outputs. It keeps at most one window on the stack.
 * out[k] is the estimate from the window that starts at in[k - 10].
 * Near each end, the polynomial of the first or last whole window is evaluated instead.
 * Returns 0. Without writing anything, it returns 1 if n < SPECTRUM_WINDOW, and 2 if the arrays overlap. */
int spectrum_block(const spectrum_in_t *in, spectrum_out_t *out, size_t n);

/* In spectrum_test.c: returns 0 if this build gives the right answers. */
int spectrum_selftest(void);

#ifdef __cplusplus
}
#endif

#endif
