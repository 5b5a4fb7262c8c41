/* Prints a checksum of the bits that _push_block gives for noise: on this machine, or on QEMU's Cortex-M4. */
#include "f.h"

#define SAMPLES 203

static void checksum(char *text)
{
    f_state state;
    union { float value[SAMPLES]; uint32_t bits[SAMPLES]; } samples;
    uint32_t r = 1, sum = 0;
    for (int k = 0; k < SAMPLES; k++) samples.value[k] = (float)((r = r * 1664525u + 1013904223u) >> 12) / 7.0f;
    f_init(&state, 0.0f);
    f_push_block(&state, samples.value, 1, samples.value, SAMPLES);
    for (int k = 0; k < SAMPLES; k++) sum = sum * 31u + samples.bits[k];
    for (int k = 0; k < 8; k++) text[k] = (char)('a' + (sum >> 4 * k & 15u));
    text[8] = 0;
}

#ifdef HOSTED
#include <stdio.h>

int main(void)
{
    char text[9];
    checksum(text);
    return printf("%s", text) < 0;
}
#else
static void semihost(int operation, const void *argument)
{
    register int r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static __attribute__((noinline)) void report(void)
{
    char text[9];
    checksum(text);
    semihost(0x04, text);
    semihost(0x18, (const void *)0x20026);
}

void reset(void)
{
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20; /* turns the floating-point unit on */
    __asm__ volatile("dsb; isb");
    report();
}

__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {(void (*)(void))0x20004000, reset};
#endif
