#include "flx-diagnoses.h"

#include "charts/flx-chart-job.h"

struct _FlxDiagnoses {
    GObject parent_instance;
    FlxSelection *selection; /* its owner */
    FlxDisk *disk;           /* that the list or the job is for */
    GPtrArray *list;
    FlxJob *job;
};

G_DEFINE_FINAL_TYPE(FlxDiagnoses, flx_diagnoses, G_TYPE_OBJECT)

static guint changed_signal;

static void forget(FlxDiagnoses *self)
{
    flx_chart_job_cancel(&self->job);
    g_clear_pointer(&self->list, g_ptr_array_unref);
    g_clear_pointer(&self->disk, flx_disk_unref);
}

static void forget_other_disk(FlxDiagnoses *self)
{
    if (self->disk != flx_selection_get_disk(self->selection))
        forget(self);
}

static void *diagnose(const FlxChartSubject *subject, GCancellable *cancellable G_GNUC_UNUSED,
                      GError **error G_GNUC_UNUSED)
{
    return flx_diagnose(subject->disk);
}

static void take(void *owner, void *list, const GError *error G_GNUC_UNUSED)
{
    FlxDiagnoses *self = owner;
    self->list = list;
    if (list)
        g_signal_emit(self, changed_signal, 0);
}

GPtrArray *flx_diagnoses_get(FlxDiagnoses *self)
{
    static const FlxChartJobFuncs funcs = {diagnose, take, (GDestroyNotify)g_ptr_array_unref};
    const FlxDisk *disk = flx_selection_get_disk(self->selection);
    forget_other_disk(self);
    if (disk && !self->disk) {
        self->disk = flx_disk_ref(disk);
        flx_chart_job_start(&self->job, &funcs, (FlxChartSubject){.disk = disk}, self);
    }
    return self->list;
}

static void flx_diagnoses_finalize(GObject *object)
{
    forget(FLX_DIAGNOSES(object));
    G_OBJECT_CLASS(flx_diagnoses_parent_class)->finalize(object);
}

static void flx_diagnoses_class_init(FlxDiagnosesClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_diagnoses_finalize;
    changed_signal = g_signal_new("changed", FLX_TYPE_DIAGNOSES, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void flx_diagnoses_init(FlxDiagnoses *self G_GNUC_UNUSED)
{
}

FlxDiagnoses *flx_diagnoses_of(FlxSelection *selection)
{
    const char *key = g_type_name(FLX_TYPE_DIAGNOSES);
    FlxDiagnoses *self = g_object_get_data(G_OBJECT(selection), key);
    if (!self) {
        self = g_object_new(FLX_TYPE_DIAGNOSES, NULL);
        self->selection = selection;
        g_object_set_data_full(G_OBJECT(selection), key, self, g_object_unref);
        g_signal_connect_swapped(selection, "changed", G_CALLBACK(forget_other_disk), self);
    }
    return self;
}
