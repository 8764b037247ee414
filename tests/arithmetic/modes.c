#include <fenv.h>

/* 0 restores the default, 1 to 3 direct the rounding, and 4 flushes subnormal results and operands. */
void set_mode(int mode) {
    const int directions[] = {FE_TONEAREST, FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO, FE_TONEAREST};
    fesetenv(FE_DFL_ENV);
    fesetround(directions[mode]);
    if (mode != 4) return;
#if defined(__x86_64__)
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#elif defined(__aarch64__)
    unsigned long control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control | 1ul << 24));
#else
#error "flushing is not written for this processor"
#endif
}
