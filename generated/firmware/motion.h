/* sgsym firmware 15 2 --pos last --step 1/100 --derivs 0,1,2 --input uint12 --taps exact --frac-bits 4,4,0 --method recursive --target avr --name motion
 *
 * A complete filter, with no heap, no libm and no global state. Savitzky-Golay derivatives 0, 1 and 2, window 15,
 * degree 2, at the last sample, step 1/100.
 *
 * d0 is the estimate times 2^4, computed exactly and rounded to nearest, ties away from zero. It is never more than
 * 0.5 from the true value, and lies in [-28328, 93848].
 * d1 is the estimate times 2^4, computed exactly and rounded to nearest, ties away from zero. It is never more than
 * 0.5 from the true value, and lies in [-2435718, 2435718].
 * d2 is the estimate, computed exactly and rounded to nearest, ties away from zero. It is never more than 0.5 from
 * the true value, and lies in [-2144118, 2144118].
 * A sample outside [0, 4095] is taken as the nearest one inside. No input can make anything overflow. Counted from
 * the newest sample, a slow signal is delayed by 0 samples in d0, 0 in d1, 7 in d2.
 */
#ifndef MOTION_H
#define MOTION_H

#include <stddef.h>
#include <stdint.h>

/* The tables stay in flash on AVR. Elsewhere they are plain arrays, so that the filter can be tested on a PC. */
#ifdef __AVR__
#include <avr/pgmspace.h>
#define MOTION_FLASH PROGMEM
#define MOTION_READ_8(x) pgm_read_byte(&(x))
#define MOTION_READ_16(x) pgm_read_word(&(x))
#define MOTION_READ_32(x) pgm_read_dword(&(x))
#define MOTION_READ_64(x) ((uint64_t)pgm_read_dword((const char *)&(x) + 4) << 32 | pgm_read_dword(&(x)))
#define MOTION_READ_FLOAT(x) pgm_read_float(&(x))
#else
#define MOTION_FLASH
#define MOTION_READ_8(x) (x)
#define MOTION_READ_16(x) (x)
#define MOTION_READ_32(x) (x)
#define MOTION_READ_64(x) (x)
#define MOTION_READ_FLOAT(x) (x)
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define MOTION_WINDOW 15
#define MOTION_LENGTH 15u /* of a sum: the same, but unsigned */
#define MOTION_D0_FRAC_BITS 4
#define MOTION_D1_FRAC_BITS 4
#define MOTION_D2_FRAC_BITS 0

typedef uint16_t motion_in_t;
typedef int32_t motion_d0_out_t;
typedef int32_t motion_d1_out_t;
typedef int32_t motion_d2_out_t;

typedef struct {
    motion_d0_out_t d0;
    motion_d1_out_t d1;
    motion_d2_out_t d2;
} motion_results;

typedef struct {
    uint32_t sum0;
    uint32_t sum1;
    uint32_t sum2;
} motion_sums;

typedef struct {
    motion_sums sums;
    motion_in_t samples[MOTION_LENGTH];
    uint8_t next;
} motion_state;

extern const int16_t motion_d0_taps[MOTION_WINDOW] MOTION_FLASH;
extern const int16_t motion_d1_taps[MOTION_WINDOW] MOTION_FLASH;
extern const int8_t motion_d2_taps[MOTION_WINDOW] MOTION_FLASH;

/* Returns the estimate from MOTION_WINDOW samples, oldest first. */
motion_d0_out_t motion_d0_at(const motion_in_t *window);
motion_d1_out_t motion_d1_at(const motion_in_t *window);
motion_d2_out_t motion_d2_at(const motion_in_t *window);

/* Starts a stream, as if `first` had always been the input.
 * The running sums never drift, but nor do they forget: if the state is ever corrupted, only this clears it. */
void motion_init(motion_state *s, motion_in_t first);

/* Takes the next sample, and gives each estimate for the latest window. */
void motion_push_all(motion_state *s, motion_in_t sample, motion_results *results);

/* Equals n calls of motion_push_all, on in[0], in[stride] and so on. */
void motion_push_block(motion_state *s, const motion_in_t *in, size_t stride, motion_results *out, size_t n);

/* In motion_test.c: returns 0 if this build gives the right answers. */
int motion_selftest(void);

#ifdef __cplusplus
}
#endif

#endif
