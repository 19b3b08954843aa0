/* What running a program costs. */
#pragma once

typedef struct {
    double seconds; /* by the clock */
    double processor_seconds;
    double peak_mb;
} Cost;

/* Throws its output away. Fails the benchmark if it exits with more than `worst_status`. */
Cost cost_of_running(const char *const *arguments, int worst_status);
