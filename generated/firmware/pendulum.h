/* sgsym firmware 33 4 --step 1/200 --scale pi/720 --derivs 0,1,2 --input uint16 --wrap 65536 --taps exact --frac-bits 8,8,8 --method recursive --target c99 --name pendulum
 *
 * A complete filter, with no heap, no libm and no global state. Savitzky-Golay derivatives 0, 1 and 2, window 33,
 * degree 4, at the centre, step 1/200, scaled by pi/720.
 *
 * d0 is the estimate modulo 65536, then scaled, times 2^8, computed exactly and rounded to nearest, ties away from
 * zero. It is never more than 0.5 from the true value, and lies in [0, 73204].
 * d1 is the estimate times 2^8, computed exactly and rounded to nearest, ties away from zero. It is never more than
 * 0.5 from the true value, and lies in [-9129688, 9129465].
 * d2 is the estimate times 2^8, computed with a fraction for the scale and rounded to nearest, ties away from zero.
 * It is never more than 0.501 from the true value, and lies in [-371850711, 371850711].
 * The input counts modulo 65536, and each step is taken the short way round, within [-32768, 32767]. No input can
 * make anything overflow. Counted from the newest sample, a slow signal is delayed by 16 samples.
 */
#ifndef PENDULUM_H
#define PENDULUM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PENDULUM_WINDOW 33
#define PENDULUM_LENGTH 32u /* of a sum: the steps between those samples */
#define PENDULUM_D0_FRAC_BITS 8
#define PENDULUM_D1_FRAC_BITS 8
#define PENDULUM_D2_FRAC_BITS 8

typedef uint16_t pendulum_in_t;
typedef uint16_t pendulum_count_t;
typedef int16_t pendulum_step_t;
typedef uint32_t pendulum_d0_out_t;
typedef int32_t pendulum_d1_out_t;
typedef int32_t pendulum_d2_out_t;

typedef struct {
    pendulum_d0_out_t d0;
    pendulum_d1_out_t d1;
    pendulum_d2_out_t d2;
} pendulum_results;

typedef struct {
    uint32_t sum3;
    uint32_t sum4;
    uint64_t sum0;
    uint64_t sum1;
    uint64_t sum2;
    uint64_t sum6;
    uint64_t sum7;
    uint64_t sum8;
    uint64_t sum11;
    uint64_t sum12;
    uint64_t sum13;
    uint64_t sum14;
    uint64_t sum15;
    uint64_t sum16;
    uint32_t sum5;
    uint32_t sum9;
    uint32_t sum10;
} pendulum_sums;

typedef struct {
    pendulum_sums sums;
    pendulum_step_t steps[PENDULUM_LENGTH];
    pendulum_count_t newest;
    uint8_t next;
} pendulum_state;

extern const int32_t pendulum_d0_taps[PENDULUM_WINDOW];
extern const int32_t pendulum_d0_tails[PENDULUM_LENGTH];
extern const int16_t pendulum_d1_taps[PENDULUM_WINDOW];
extern const int32_t pendulum_d1_tails[PENDULUM_LENGTH];
extern const int32_t pendulum_d2_taps[PENDULUM_WINDOW];
extern const int32_t pendulum_d2_tails[PENDULUM_LENGTH];

/* Returns the estimate from PENDULUM_WINDOW samples, oldest first. */
pendulum_d0_out_t pendulum_d0_at(const pendulum_in_t *window);
pendulum_d1_out_t pendulum_d1_at(const pendulum_in_t *window);
pendulum_d2_out_t pendulum_d2_at(const pendulum_in_t *window);

/* Starts a stream, as if `first` had always been the input.
 * The running sums never drift, but nor do they forget: if the state is ever corrupted, only this clears it. */
void pendulum_init(pendulum_state *s, pendulum_in_t first);

/* Takes the next sample, and gives each estimate for the latest window. */
void pendulum_push_all(pendulum_state *s, pendulum_in_t sample, pendulum_results *results);

/* Equals n calls of pendulum_push_all, on in[0], in[stride] and so on. */
void pendulum_push_block(pendulum_state *s, const pendulum_in_t *in, size_t stride, pendulum_results *out, size_t n);

/* In pendulum_test.c: returns 0 if this build gives the right answers. */
int pendulum_selftest(void);

#ifdef __cplusplus
}
#endif

#endif
