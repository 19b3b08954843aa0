/* Vector instructions for the loops that touch every transition. */
#pragma once

#include <stdint.h>

/* The compiler builds the function twice, and the loader picks AVX2 where the processor has it.
 * Elsewhere it is plain C. Fused multiply-add stays off, so results are the same either way. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define FLX_HOT_LOOP __attribute__((target_clones("avx2", "default")))
#else
#define FLX_HOT_LOOP
#endif
