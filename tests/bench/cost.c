#include "bench/cost.h"

#include "support/support.h"

#include <sys/resource.h>
#include <sys/wait.h>

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

Cost cost_of_running(const char *const *arguments, int worst_status)
{
    const GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                              G_SPAWN_LEAVE_DESCRIPTORS_OPEN | G_SPAWN_STDOUT_TO_DEV_NULL;
    const gint64 start = g_get_monotonic_time();
    GPid child = 0;
    assert_true(g_spawn_async(NULL, (char **)arguments, NULL, flags, NULL, NULL, &child, NULL));
    int status = 0;
    struct rusage usage;
    assert_int_equal(wait4(child, &status, 0, &usage), child);
    assert_true(WIFEXITED(status) && WEXITSTATUS(status) <= worst_status);
    return (Cost){(double)(g_get_monotonic_time() - start) / 1e6,
                  seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
                  (double)usage.ru_maxrss * 1024 / 1e6};
}
