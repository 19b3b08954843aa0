/* The diagnoses' remedies, track by track: a list for whoever has the disk in the drive. */
#include "diagnosis/names.h"
#include "diagnosis/outlook.h"

#include <fluxlens/advice.h>

const char *flx_advice_kind_name(FlxAdviceKind kind)
{
    static const char *const names[] = {"read", "optional", "exhausted"};
    g_return_val_if_fail(kind < G_N_ELEMENTS(names), NULL);
    return names[kind];
}

static void append_outlook(GString *text, const FlxTrack *track, FlxOutlook outlook, bool curable)
{
    if (track->state == FLX_TRACK_WIPED && outlook.hopeful)
        g_string_append(text, "It has flux but no address marks, so it was probably wiped. A "
                              "second read would rule out a failed one.");
    else if (track->state == FLX_TRACK_WIPED)
        g_string_append_printf(text, "None of %u reads shows an address mark: it was wiped.",
                               outlook.reads);
    else if (outlook.fails_alike)
        g_string_append(text, "Every read gives the same bytes, so the fault is on the disk and "
                              "calls for a repair.");
    else if (!outlook.hopeful)
        g_string_append_printf(text,
                               "The last %u of %u reads gained nothing. Try cleaning or another "
                               "drive, or repair it.",
                               outlook.fruitless, outlook.reads);
    else if (!curable)
        g_string_append(text, "The fault is on the disk, and calls for a repair.");
    else if (outlook.reads == 1)
        g_string_append(text, "It has had 1 read; more can be combined with it.");
    else
        g_string_append_printf(text, "It has had %u reads; more can be combined with them.",
                               outlook.reads);
}

/* Whether any diagnosis of the track calls for reading it, in whatever way. */
static bool is_curable(const GPtrArray *diagnoses, const FlxTrack *track)
{
    for (guint i = 0; i < diagnoses->len; i++) {
        const FlxDiagnosis *diagnosis = diagnoses->pdata[i];
        if (diagnosis->remedy != FLX_REMEDY_NONE && diagnosis->remedy != FLX_REMEDY_REPAIR &&
            g_ptr_array_find(diagnosis->tracks, track, NULL))
            return true;
    }
    return false;
}

static FlxAdvice *advise_track(const FlxDisk *disk, const GPtrArray *diagnoses,
                               const FlxTrack *track)
{
    g_auto(FlxLoss) loss = flx_loss_of(disk, track->records);
    if (!loss.unsound && track->state != FLX_TRACK_UNCAPTURED &&
        (track->state == FLX_TRACK_FORMATTED || !flx_track_precedes_formatted(disk, track)))
        return NULL;

    const FlxOutlook outlook = flx_track_outlook(track);
    const bool curable = track->state != FLX_TRACK_FORMATTED || is_curable(diagnoses, track);
    g_autoptr(GString) text = g_string_new(NULL);
    if (outlook.reads) {
        flx_append_loss(text, disk, &loss);
        g_string_append(text, loss.unsound ? " " : "");
        append_outlook(text, track, outlook, curable);
    } else {
        g_string_append(text, "It has not been captured");
        g_string_append(text, loss.in_use ? ", and is needed for " : "");
        flx_append_owners(text, &loss);
        g_string_append_c(text, '.');
    }

    /* The first track usually holds the directory, which would have named the others' owners. */
    const bool needed = loss.in_use || (track == disk->tracks->pdata[0] && !outlook.reads);
    const FlxAdvice advice = {
        .kind = outlook.reads && !(outlook.hopeful && curable) ? FLX_ADVICE_EXHAUSTED
                : needed                                       ? FLX_ADVICE_READ
                                                               : FLX_ADVICE_OPTIONAL,
        .track = track,
        .record = loss.first,
        .unsound = loss.unsound,
        .reads = outlook.reads,
        .reason = flx_printable(text->str),
    };
    return g_memdup2(&advice, sizeof advice);
}

static void free_advice(void *data)
{
    FlxAdvice *advice = data;
    g_free(advice->reason);
    g_free(advice);
}

static int compare_kinds(const void *a, const void *b)
{
    return (int)(*(const FlxAdvice *const *)a)->kind - (int)(*(const FlxAdvice *const *)b)->kind;
}

GPtrArray *flx_advise_on(const FlxDisk *disk, const GPtrArray *diagnoses)
{
    g_return_val_if_fail(disk != NULL && diagnoses != NULL, NULL);

    GPtrArray *list = g_ptr_array_new_with_free_func(free_advice);
    const bool readable = flx_disk_has_flux(disk) && flx_disk_check_recognised(disk, NULL);
    for (guint i = 0; readable && i < disk->tracks->len; i++) {
        FlxAdvice *advice = advise_track(disk, diagnoses, disk->tracks->pdata[i]);
        if (advice)
            g_ptr_array_add(list, advice);
    }
    g_ptr_array_sort(list, compare_kinds); /* stable */
    return list;
}

GPtrArray *flx_advise(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);

    g_autoptr(GPtrArray) diagnoses = flx_diagnose(disk);
    return flx_advise_on(disk, diagnoses);
}

static char *name_tracks(const FlxDisk *disk, const GPtrArray *advice)
{
    if (disk->medium->shape != FLX_SHAPE_TRACKS)
        return g_strdup("it");
    g_autoptr(GPtrArray) tracks = g_ptr_array_new();
    for (guint i = 0; i < advice->len; i++)
        g_ptr_array_add(tracks, (void *)((const FlxAdvice *)advice->pdata[i])->track);
    return flx_name_tracks(disk, tracks, G_MAXUINT);
}

static char *ask_for_reads(const FlxDisk *disk, const GPtrArray *advice)
{
    g_autoptr(GPtrArray) captured = g_ptr_array_new();
    g_autoptr(GPtrArray) uncaptured = g_ptr_array_new();
    for (guint i = 0; i < advice->len; i++) {
        FlxAdvice *item = advice->pdata[i];
        g_ptr_array_add(item->reads ? captured : uncaptured, item);
    }
    g_autofree char *again = name_tracks(disk, captured);
    g_autofree char *afresh = name_tracks(disk, uncaptured);
    if (!captured->len)
        return g_strdup_printf("Read %s, which the capture lacks.", afresh);
    if (!uncaptured->len)
        return g_strdup_printf("Read %s again.", again);
    return g_strdup_printf("Read %s again, and %s, which the capture lacks.", again, afresh);
}

char *flx_advice_summary(const FlxDisk *disk, const GPtrArray *advice)
{
    g_return_val_if_fail(disk != NULL && advice != NULL, NULL);

    if (!flx_disk_has_flux(disk))
        return g_strdup("This is an image without flux, so there are no reads to judge.");
    if (!flx_disk_check_recognised(disk, NULL))
        return g_strdup("The format is not recognised, so its reads cannot be judged.");
    if (!advice->len)
        return g_strdup("Nothing needs to be read again.");

    const FlxAdviceKind kind = ((const FlxAdvice *)advice->pdata[0])->kind;
    g_autoptr(GPtrArray) foremost = g_ptr_array_new();
    for (guint i = 0; i < advice->len && ((const FlxAdvice *)advice->pdata[i])->kind == kind; i++)
        g_ptr_array_add(foremost, advice->pdata[i]);
    if (kind == FLX_ADVICE_READ)
        return ask_for_reads(disk, foremost);
    g_autofree char *tracks = name_tracks(disk, foremost);
    if (kind == FLX_ADVICE_OPTIONAL)
        return g_strdup_printf("No file is likely to gain, but reading %s may add to the rest.",
                               tracks);
    return g_strdup_printf("More reads of %s have stopped helping.", tracks);
}
