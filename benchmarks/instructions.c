/* What an emulated Arm chip runs: SAMPLES of noise through _push, or _push_block if BLOCK is set, between two marks. */
#include "f.h"

__attribute__((noinline)) void mark(void) { __asm__ volatile("" ::: "memory"); }

void start(void)
{
    f_in_t in[SAMPLES];
    f_out_t out[SAMPLES];
    f_state state;
    uint32_t r = 1;
    for (int k = 0; k < SAMPLES; k++) in[k] = (f_in_t)(int16_t)((r = r * 1664525u + 1013904223u) >> 16);
    f_init(&state, 0);
    mark();
#ifdef BLOCK
    for (int k = 0; k < SAMPLES; k += BLOCK) f_push_block(&state, &in[k], 1, &out[k], BLOCK);
#else
    for (int k = 0; k < SAMPLES; k++) ((volatile f_out_t *)out)[k] = f_push(&state, in[k]);
#endif
    mark();
}
