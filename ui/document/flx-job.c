#include "flx-job.h"

struct _FlxJob {
    GObject parent_instance;
    const FlxJobFuncs *funcs;
    void *data;
    char *title;
    GCancellable *cancellable;

    GMutex lock; /* guards the rest */
    char *activity;
    double fraction;
};

G_DEFINE_FINAL_TYPE(FlxJob, flx_job, G_TYPE_OBJECT)

static void flx_job_finalize(GObject *object)
{
    FlxJob *self = FLX_JOB(object);
    g_free(self->title);
    g_free(self->activity);
    g_object_unref(self->cancellable);
    g_mutex_clear(&self->lock);
    G_OBJECT_CLASS(flx_job_parent_class)->finalize(object);
}

static void flx_job_class_init(FlxJobClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_job_finalize;
}

static void flx_job_init(FlxJob *self)
{
    self->cancellable = g_cancellable_new();
    g_mutex_init(&self->lock);
}

static void run(GTask *task, void *source, void *task_data G_GNUC_UNUSED,
                GCancellable *cancellable G_GNUC_UNUSED)
{
    FlxJob *self = source;
    GError *error = NULL;
    if (self->funcs->run(self, self->data, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_finished(GObject *source, GAsyncResult *result, void *user_data G_GNUC_UNUSED)
{
    FlxJob *self = FLX_JOB(source);
    g_autoptr(GError) error = NULL;
    g_task_propagate_boolean(G_TASK(result), &error);
    self->funcs->done(self, self->data, error);
    self->funcs->free_data(g_steal_pointer(&self->data));
}

FlxJob *flx_job_start(const char *title, const FlxJobFuncs *funcs, void *data)
{
    FlxJob *self = g_object_new(FLX_TYPE_JOB, NULL);
    self->title = g_strdup(title);
    self->funcs = funcs;
    self->data = data;

    /* The task is not given the cancellable: work that got done must not be called cancelled. */
    g_autoptr(GTask) task = g_task_new(self, NULL, on_finished, NULL);
    g_task_run_in_thread(task, run);
    return self;
}

void flx_job_report(double fraction, const char *activity, void *job)
{
    FlxJob *self = job;
    g_mutex_lock(&self->lock);
    self->fraction = CLAMP(fraction, 0, 1);
    g_free(self->activity);
    self->activity = activity ? flx_printable(activity) : NULL;
    g_mutex_unlock(&self->lock);
}

char *flx_job_describe(FlxJob *self, double *fraction)
{
    g_mutex_lock(&self->lock);
    *fraction = self->fraction;
    char *line = g_strjoin(" · ", self->title, self->activity, NULL);
    g_mutex_unlock(&self->lock);
    return line;
}

GCancellable *flx_job_get_cancellable(FlxJob *self)
{
    return self->cancellable;
}

void flx_job_cancel(FlxJob *self)
{
    g_cancellable_cancel(self->cancellable);
}
