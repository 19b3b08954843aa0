#include "system/parallel.h"

#include "system/platform.h"

enum { MAX_THREADS = 64 };

typedef struct {
    const FlxJobs *jobs;
    const FlxOptions *options;
    gint next;
    GMutex lock; /* over `done` and the progress function */
    uint32_t done;
} Crew;

static void report(Crew *crew)
{
    const FlxJobs *jobs = crew->jobs;
    g_mutex_lock(&crew->lock);
    const double share = (double)++crew->done / jobs->count;
    crew->options->progress(jobs->progress_from + share * (jobs->progress_to - jobs->progress_from),
                            jobs->activity, crew->options->progress_data);
    g_mutex_unlock(&crew->lock);
}

/* Faulting small pages in can take a third of a short run. Where the allocator keeps what is freed,
 * this leaves the memory that the thread will be given next marked for huge pages. */
static void prepare_heap(void)
{
    enum { BLOCKS = 4, HUGE_PAGES = 6 };
    static _Thread_local bool is_prepared;
    if (is_prepared || !flx_platform.use_huge_pages)
        return;
    is_prepared = true;
    void *blocks[BLOCKS];
    for (size_t i = 0; i < BLOCKS; i++)
        blocks[i] = g_try_malloc(HUGE_PAGES * FLX_HUGE_PAGE);
    /* Only now: the allocator's note beside each block would have brought in a huge page. */
    for (size_t i = 0; i < BLOCKS; i++) {
        if (blocks[i])
            flx_platform.use_huge_pages(blocks[i], HUGE_PAGES * FLX_HUGE_PAGE);
    }
    for (size_t i = BLOCKS; i-- > 0;)
        g_free(blocks[i]);
}

static void *work(void *data)
{
    Crew *crew = data;
    prepare_heap();
    while (!g_cancellable_is_cancelled(crew->options->cancellable)) {
        const uint32_t index = (uint32_t)g_atomic_int_add(&crew->next, 1);
        if (index >= crew->jobs->count)
            break;
        crew->jobs->run(index, crew->jobs->user_data);
        if (crew->options->progress)
            report(crew);
    }
    return NULL;
}

bool flx_run_jobs(const FlxJobs *jobs, const FlxOptions *options, GError **error)
{
    const uint32_t wanted = options->threads ? options->threads : g_get_num_processors();
    const uint32_t count = MIN(MIN(wanted, jobs->count), MAX_THREADS);
    Crew crew = {.jobs = jobs, .options = options};
    g_mutex_init(&crew.lock);

    /* This thread works too, so the jobs get done even if no other can be started. */
    GThread *threads[MAX_THREADS] = {NULL};
    for (uint32_t i = 1; i < count; i++)
        threads[i] = g_thread_try_new("flx-decode", work, &crew, NULL);
    work(&crew);
    for (uint32_t i = 1; i < count; i++) {
        if (threads[i])
            g_thread_join(threads[i]);
    }
    g_mutex_clear(&crew.lock);
    return !g_cancellable_set_error_if_cancelled(options->cancellable, error);
}
