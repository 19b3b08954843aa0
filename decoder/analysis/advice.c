#include "model/build.h"

#include <fluxlens/advice.h>
#include <math.h>

enum {
    FRUITLESS_READS = 10, /* revolutions without a gain after which the next is a poor bet */
    AGREEING_READS = 4,   /* that all show the same fault: it is then on the disk */
    WIPED_READS = 2,      /* one empty read may be a head that had not settled */
    NAMED_FILES = 3,
};

const char *flx_advice_kind_name(FlxAdviceKind kind)
{
    static const char *const names[] = {"read", "optional", "exhausted"};
    g_return_val_if_fail(kind < G_N_ELEMENTS(names), NULL);
    return names[kind];
}

/* Revolutions in the track's passes from `first` on. */
static uint32_t count_reads(const FlxTrack *track, guint first)
{
    uint32_t reads = 0;
    for (guint i = first; i < track->passes->len; i++) {
        const FlxPass *pass = track->passes->pdata[i];
        if (pass->transitions)
            reads += (uint32_t)CLAMP(round(pass->revolutions), 1, UINT16_MAX);
    }
    return reads;
}

/* How many of the track's passes it took to get a sound record. A combined reading drew on all. */
static guint passes_needed(const FlxRecord *record)
{
    const GPtrArray *passes = record->track->passes;
    for (guint i = 0; i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        if (!flx_reading_is_confirmed(reading))
            continue;
        for (guint pass = 0; !(reading->method & FLX_METHOD_COMBINED) && pass < passes->len;
             pass++) {
            if (((const FlxPass *)passes->pdata[pass])->capture == reading->capture)
                return pass + 1;
        }
    }
    return 0;
}

static uint32_t fruitless_reads(const FlxTrack *track)
{
    guint needed = 0;
    for (guint i = 0; i < track->records->len; i++)
        needed = MAX(needed, passes_needed(track->records->pdata[i]));
    return count_reads(track, needed);
}

static bool fails_alike(const FlxRecord *record)
{
    uint32_t agreeing = 0;
    for (guint i = 0; record->status == FLX_STATUS_BAD && i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        if (!flx_reading_same_payload(reading, record->best))
            return false;
        agreeing += !(reading->method & FLX_METHOD_COMBINED);
    }
    return agreeing >= AGREEING_READS;
}

/* What a track lacks. */
typedef struct {
    GPtrArray *owners; /* names of the files and roles that its unsound records belong to */
    uint32_t in_use;   /* those records */
    bool all_fail_alike;
} Loss;

static void survey(const FlxDisk *disk, FlxAdvice *advice, Loss *loss)
{
    for (guint i = 0; i < advice->track->records->len; i++) {
        const FlxRecord *record = advice->track->records->pdata[i];
        if (flx_status_is_sound(record->status))
            continue;
        advice->record = advice->unsound++ ? advice->record : record;
        loss->all_fail_alike &= fails_alike(record);
        const char *directory = disk->medium->directory_word;
        const char *owner =
            record->file && !record->file->remnant ? record->file->name
            : record->role && directory && !g_ascii_strcasecmp(record->role, directory) ? directory
                                                                                        : NULL;
        loss->in_use += owner != NULL;
        if (owner && !g_ptr_array_find(loss->owners, owner, NULL))
            g_ptr_array_add(loss->owners, (void *)owner);
    }
}

static void append_owners(GString *text, const Loss *loss)
{
    for (guint i = 0; i < MIN(loss->owners->len, NAMED_FILES); i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", (char *)loss->owners->pdata[i]);
    if (loss->owners->len > NAMED_FILES)
        g_string_append_printf(text, " and %u more", loss->owners->len - NAMED_FILES);
}

static void append_uncaptured(GString *text, const Loss *loss)
{
    g_string_append(text, "It has not been captured");
    g_string_append(text, loss->in_use ? ", and is needed for " : "");
    append_owners(text, loss);
    g_string_append_c(text, '.');
}

static void append_loss(GString *text, const FlxDisk *disk, const FlxAdvice *advice,
                        const Loss *loss)
{
    g_string_append_printf(text, "%u %s%s not sound, ", advice->unsound, disk->medium->record_word,
                           advice->unsound == 1 ? " is" : "s are");
    if (loss->in_use && loss->in_use < advice->unsound)
        g_string_append_printf(text, "%u of them ", loss->in_use);
    g_string_append(text, loss->in_use ? "in " : "outside any file");
    append_owners(text, loss);
    g_string_append(text, ". ");
}

/* Each appends the outlook, and says whether another read is likely to help. */

static bool weigh_wiped(GString *text, const FlxAdvice *advice)
{
    if (advice->reads < WIPED_READS) {
        g_string_append(text, "It has flux but no address marks, so it was probably wiped. A "
                              "second read would rule out a failed one.");
        return true;
    }
    g_string_append_printf(text, "None of %u reads shows an address mark: it was wiped.",
                           advice->reads);
    return false;
}

static bool weigh_formatted(GString *text, const FlxAdvice *advice, const Loss *loss)
{
    const uint32_t fruitless = fruitless_reads(advice->track);
    if (loss->all_fail_alike) {
        g_string_append(text, "Every read gives the same bytes, so the fault is on the disk and "
                              "calls for a repair.");
        return false;
    }
    if (fruitless >= FRUITLESS_READS) {
        g_string_append_printf(text,
                               "The last %u of %u reads gained nothing. Try cleaning or another "
                               "drive, or repair it.",
                               fruitless, advice->reads);
        return false;
    }
    if (advice->reads == 1)
        g_string_append(text, "It has had 1 read; more can be combined with it.");
    else
        g_string_append_printf(text, "It has had %u reads; more can be combined with them.",
                               advice->reads);
    return true;
}

/* Empty tracks past the last formatted one are where the disk ends. */
static bool precedes_formatted(const FlxDisk *disk, guint index)
{
    const int32_t side = ((const FlxTrack *)disk->tracks->pdata[index])->side;
    for (guint i = index + 1; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->side == side && track->state == FLX_TRACK_FORMATTED)
            return true;
    }
    return false;
}

static FlxAdvice *advise_track(const FlxDisk *disk, guint index)
{
    const FlxTrack *track = disk->tracks->pdata[index];
    g_autoptr(GPtrArray) owners = g_ptr_array_new();
    Loss loss = {.owners = owners, .all_fail_alike = true};
    FlxAdvice advice = {.track = track, .reads = count_reads(track, 0)};
    survey(disk, &advice, &loss);
    if (!advice.unsound && track->state != FLX_TRACK_UNCAPTURED &&
        (track->state == FLX_TRACK_FORMATTED || !precedes_formatted(disk, index)))
        return NULL;

    g_autoptr(GString) text = g_string_new(NULL);
    bool hopeful = true;
    if (advice.unsound && advice.reads)
        append_loss(text, disk, &advice, &loss);
    if (!advice.reads)
        append_uncaptured(text, &loss);
    else if (track->state == FLX_TRACK_WIPED)
        hopeful = weigh_wiped(text, &advice);
    else
        hopeful = weigh_formatted(text, &advice, &loss);

    /* The first track usually holds the directory, which would have named the others' owners. */
    const bool needed = loss.in_use || (index == 0 && !advice.reads);
    advice.kind = !hopeful ? FLX_ADVICE_EXHAUSTED : needed ? FLX_ADVICE_READ : FLX_ADVICE_OPTIONAL;
    advice.reason = flx_printable(text->str);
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

GPtrArray *flx_advise(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);

    GPtrArray *list = g_ptr_array_new_with_free_func(free_advice);
    const bool readable = flx_disk_has_flux(disk) && flx_disk_check_recognised(disk, NULL);
    for (guint i = 0; readable && i < disk->tracks->len; i++) {
        FlxAdvice *advice = advise_track(disk, i);
        if (advice)
            g_ptr_array_add(list, advice);
    }
    g_ptr_array_sort(list, compare_kinds); /* stable */
    return list;
}

static const FlxTrack *track_at(const GPtrArray *advice, guint index)
{
    return ((const FlxAdvice *)advice->pdata[index])->track;
}

/* "tracks 3, 7 and 19–76". */
static char *name_tracks(const FlxDisk *disk, const GPtrArray *advice)
{
    const guint count = advice->len;
    if (disk->medium->shape != FLX_SHAPE_TRACKS)
        return g_strdup("it");
    GString *text = g_string_new(count == 1 ? "track " : "tracks ");
    for (guint first = 0, last = 0; first < count; first = ++last) {
        while (last + 1 < count &&
               track_at(advice, last + 1)->number <= track_at(advice, last)->number + 1)
            last++;
        const int32_t low = track_at(advice, first)->number;
        const int32_t high = track_at(advice, last)->number;
        g_string_append_printf(text, "%s%d", !first ? "" : last + 1 == count ? " and " : ", ", low);
        if (high != low)
            g_string_append_printf(text, "–%d", high);
    }
    return g_string_free(text, FALSE);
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
