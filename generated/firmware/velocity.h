/* sgsym firmware 15 2 -d 1 --pos last --step 1/100 --input uint12 --taps exact --frac-bits 8 --method recursive --mode mirror --target avr --name velocity
 *
 * A complete filter, with no heap, no libm and no global state. Savitzky-Golay first derivative, window 15, degree
 * 2, at the last sample, step 1/100.
 *
 * Each output is the estimate times 2^8, computed exactly and rounded to nearest, ties away from zero. It is never
 * more than 0.5 from the true value, and lies in [-38971482, 38971482].
 * A sample outside [0, 4095] is taken as the nearest one inside. No input can make anything overflow. Counted from
 * the newest sample, a slow signal is delayed by 0 samples.
 */
#ifndef VELOCITY_H
#define VELOCITY_H

#include <stddef.h>
#include <stdint.h>

/* The tables stay in flash on AVR. Elsewhere they are plain arrays, so that the filter can be tested on a PC. */
#ifdef __AVR__
#include <avr/pgmspace.h>
#define VELOCITY_FLASH PROGMEM
#define VELOCITY_READ_8(x) pgm_read_byte(&(x))
#define VELOCITY_READ_16(x) pgm_read_word(&(x))
#define VELOCITY_READ_32(x) pgm_read_dword(&(x))
#define VELOCITY_READ_64(x) ((uint64_t)pgm_read_dword((const char *)&(x) + 4) << 32 | pgm_read_dword(&(x)))
#define VELOCITY_READ_FLOAT(x) pgm_read_float(&(x))
#else
#define VELOCITY_FLASH
#define VELOCITY_READ_8(x) (x)
#define VELOCITY_READ_16(x) (x)
#define VELOCITY_READ_32(x) (x)
#define VELOCITY_READ_64(x) (x)
#define VELOCITY_READ_FLOAT(x) (x)
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define VELOCITY_WINDOW 15
#define VELOCITY_LENGTH 15u /* of a sum: the same, but unsigned */
#define VELOCITY_FRAC_BITS 8

typedef uint16_t velocity_in_t;
typedef int32_t velocity_out_t;

typedef struct {
    uint32_t sum0;
    uint32_t sum1;
    uint32_t sum2;
} velocity_sums;

typedef struct {
    velocity_sums sums;
    velocity_in_t samples[VELOCITY_LENGTH];
    uint8_t next;
} velocity_state;

extern const int16_t velocity_taps[VELOCITY_WINDOW] VELOCITY_FLASH;

/* Returns the estimate from VELOCITY_WINDOW samples, oldest first. */
velocity_out_t velocity_at(const velocity_in_t *window);

/* Starts a stream, as if `first` had always been the input.
 * The running sums never drift, but nor do they forget: if the state is ever corrupted, only this clears it. */
void velocity_init(velocity_state *s, velocity_in_t first);

/* Takes the next sample, and returns what velocity_at would for the latest window. */
velocity_out_t velocity_push(velocity_state *s, velocity_in_t sample);

/* Equals n calls of velocity_push, on in[0], in[stride] and so on. */
void velocity_push_block(velocity_state *s, const velocity_in_t *in, size_t stride, velocity_out_t *out, size_t n);

/* Filters a whole record of n samples into n outputs. It keeps at most one window on the stack.
 * out[k] is the estimate from the window that starts at in[k - 14].
 * Past each end, the samples are mirrored about the end one.
 * Returns 0. Without writing anything, it returns 1 if n < VELOCITY_WINDOW, and 2 if the arrays overlap. */
int velocity_block(const velocity_in_t *in, velocity_out_t *out, size_t n);

/* In velocity_test.c: returns 0 if this build gives the right answers. */
int velocity_selftest(void);

#ifdef __cplusplus
}
#endif

#endif
