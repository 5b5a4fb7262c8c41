/* sgsym firmware 25 2 --input int16 --taps exact --method recursive --mode mirror --target c99 --name smooth
 *
 * A complete filter, with no heap, no libm and no global state. Savitzky-Golay smoothing, window 25, degrees 2 and
 * 3, at the centre.
 *
 * Each output is the estimate, computed exactly and rounded to nearest, ties away from zero. It is never more than
 * 0.5 from the true value, and lies in [-43507, 43506].
 * No input can make anything overflow. Counted from the newest sample, a slow signal is delayed by 12 samples.
 */
#ifndef SMOOTH_H
#define SMOOTH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SMOOTH_WINDOW 25
#define SMOOTH_LENGTH 25u /* of a sum: the same, but unsigned */
#define SMOOTH_FRAC_BITS 0

typedef int16_t smooth_in_t;
typedef int32_t smooth_out_t;

typedef struct {
    uint32_t sum0;
    uint32_t sum1;
    uint32_t sum2;
} smooth_sums;

typedef struct {
    smooth_sums sums;
    smooth_in_t samples[SMOOTH_LENGTH];
    uint8_t next;
} smooth_state;

extern const int16_t smooth_taps[SMOOTH_WINDOW];

/* Returns the estimate from SMOOTH_WINDOW samples, oldest first. */
smooth_out_t smooth_at(const smooth_in_t *window);

/* Starts a stream, as if `first` had always been the input.
 * The running sums never drift, but nor do they forget: if the state is ever corrupted, only this clears it. */
void smooth_init(smooth_state *s, smooth_in_t first);

/* Takes the next sample, and returns what smooth_at would for the latest window. */
smooth_out_t smooth_push(smooth_state *s, smooth_in_t sample);

/* Equals n calls of smooth_push, on in[0], in[stride] and so on. */
void smooth_push_block(smooth_state *s, const smooth_in_t *in, size_t stride, smooth_out_t *out, size_t n);

/* Filters a whole record of n samples into n outputs. It keeps at most one window on the stack.
 * out[k] is the estimate from the window that starts at in[k - 12].
 * Past each end, the samples are mirrored about the end one.
 * Returns 0. Without writing anything, it returns 1 if n < SMOOTH_WINDOW, and 2 if the arrays overlap. */
int smooth_block(const smooth_in_t *in, smooth_out_t *out, size_t n);

/* In smooth_test.c: returns 0 if this build gives the right answers. */
int smooth_selftest(void);

#ifdef __cplusplus
}
#endif

#endif
