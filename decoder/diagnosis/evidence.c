/* What was seen, cause by cause, and whose fault that makes it. */
#include "diagnosis/examination.h"
#include "model/median.h"
#include "model/plural.h"

/* A diagnosis's symptoms taken together. */
typedef struct {
    const FlxExam *exam;
    FlxDiagnosis *diagnosis;
    GString *text;
    const FlxSymptom *only; /* when there is just one */
    guint located;
    guint silent;
    guint sought;   /* in a second read, */
    guint seen;     /* and found there */
    double typical; /* bytes */
    double longest;
} Summary;

static void summarise(const GPtrArray *symptoms, Summary *summary)
{
    g_autoptr(GArray) lengths = flx_values_new();
    for (guint i = 0; i < symptoms->len; i++) {
        const FlxSymptom *symptom = symptoms->pdata[i];
        if (!symptom->located)
            continue;
        summary->located++;
        summary->silent += symptom->silent;
        summary->sought += symptom->reads > 1;
        summary->seen += symptom->sightings > 1;
        flx_values_add(lengths, ceil(symptom->bytes));
    }
    summary->only = symptoms->len == 1 ? symptoms->pdata[0] : NULL;
    summary->typical = flx_median(lengths);
    summary->longest = flx_quantile(lengths, 1);
}

static const char *record_word(const Summary *summary)
{
    return summary->exam->disk->medium->record_word;
}

static const char *how_it_fails(const Summary *summary)
{
    return 2 * summary->silent > summary->located ? "is lost" : "breaks up";
}

static double degrees(double position)
{
    return fmod(round(360 * (position - floor(position))), 360);
}

/* " for 12 bytes from byte 92", " in 40 places, for up to 90 bytes". */
static void append_extent(const Summary *summary)
{
    GString *text = summary->text;
    if (summary->located > 1) {
        g_string_append_printf(text, " in %u %ss, for up to %.0f byte%s", summary->located,
                               record_word(summary), summary->longest,
                               flx_plural((size_t)summary->longest));
    } else if (summary->only && summary->only->first_byte != FLX_NONE) {
        if (summary->longest > 1)
            g_string_append_printf(text, " for %.0f bytes from", summary->longest);
        g_string_append_printf(text, "%s byte %d", summary->longest > 1 ? "" : " at",
                               summary->only->first_byte);
    } else if (summary->located) {
        g_string_append_printf(text, " for %.0f byte%s", summary->longest,
                               flx_plural((size_t)summary->longest));
    }
}

/* A flaw that stays in place from read to read is on the disk. */
static void weigh_reads(const Summary *summary, FlxOrigin otherwise)
{
    FlxOrigin *origin = &summary->diagnosis->origin;
    *origin = otherwise;
    if (!summary->sought)
        return;
    if (2 * summary->seen > summary->sought) {
        *origin = FLX_ORIGIN_DISK;
        g_string_append(summary->text, " A second read shows the same.");
    } else if (summary->sought >= 3 && 4 * summary->seen <= summary->sought) {
        *origin = FLX_ORIGIN_CAPTURE;
        g_string_append(summary->text, " It moves from read to read, as loose dust does.");
    }
}

static const char *tell_of_scratch(const Summary *summary)
{
    const GArray *sites = summary->diagnosis->sites;
    g_string_append_printf(summary->text,
                           "The signal %s for about %.0f byte%s on track after track, in a line "
                           "that starts %.0f° past the index.",
                           how_it_fails(summary), summary->typical,
                           flx_plural((size_t)summary->typical),
                           degrees(flx_site_middle(&g_array_index(sites, FlxSite, 0))));
    summary->diagnosis->origin = FLX_ORIGIN_DISK;
    return "Scratch";
}

static bool is_one_place(const Summary *summary)
{
    const GArray *sites = summary->diagnosis->sites;
    bool near = true;
    for (guint i = 1; i < sites->len; i++)
        near &= flx_site_gap(&g_array_index(sites, FlxSite, 0), &g_array_index(sites, FlxSite, i)) <
                0.08;
    return near;
}

static const char *tell_of_patch(const Summary *summary)
{
    g_string_append_printf(summary->text, "The signal %s", how_it_fails(summary));
    append_extent(summary);
    g_string_append(summary->text, ", as it does under mould, dirt or wear.");
    weigh_reads(summary, FLX_ORIGIN_DISK);
    if (summary->diagnosis->origin == FLX_ORIGIN_CAPTURE)
        return "Dust";
    return is_one_place(summary) ? "Patch of lost signal" : "Patches of lost signal";
}

static const char *tell_of_pinholes(const Summary *summary)
{
    g_string_append(summary->text, "The signal drops out");
    append_extent(summary);
    g_string_append(summary->text,
                    ", and is sound on either side, as where a speck of oxide is gone.");
    weigh_reads(summary, FLX_ORIGIN_DISK);
    return summary->only ? "Pinhole" : "Pinholes";
}

static const char *tell_of_splice(const Summary *summary)
{
    g_string_append(summary->text, "The clock jumps");
    if (summary->only && summary->only->first_byte != FLX_NONE)
        g_string_append_printf(summary->text, " at byte %d", summary->only->first_byte);
    g_string_append_printf(summary->text,
                           ", with sound signal on either side: a write began or ended in the "
                           "middle of %s %s.",
                           summary->only ? "the" : "each", record_word(summary));
    summary->diagnosis->origin = FLX_ORIGIN_DISK;
    return summary->only ? "Write splice" : "Write splices";
}

static const char *tell_of_crosstalk(const Summary *summary)
{
    const GArray *sites = summary->diagnosis->sites;
    const FlxSite *site = &g_array_index(sites, FlxSite, sites->len / 2);
    g_string_append_printf(summary->text,
                           "From about %.0f° to %.0f° past the index, a second recording ",
                           degrees(site->position), degrees(site->position + site->sweep));
    switch (summary->diagnosis->cause) {
    case FLX_CAUSE_OFF_TRACK:
        g_string_append(summary->text, "mixes in, and its IDs are those of another track.");
        summary->diagnosis->origin = FLX_ORIGIN_CAPTURE;
        return "Off-track read";
    case FLX_CAUSE_OLDER_RECORDING:
        g_string_append(summary->text, "takes over, and has no IDs of another track. A drive that "
                                       "was out of line probably wrote beside it.");
        summary->diagnosis->origin = FLX_ORIGIN_DISK;
        return "Older recording showing through";
    default:
        g_string_append(summary->text, "seems to mix in: the signal is strong, but garbled. It may "
                                       "be the next track’s, or an older one.");
        return "Crosstalk";
    }
}

/* Gives whether nearly every track that was looked at has it. */
static bool measure_all_round(const Summary *summary, double *noise_ns, double *asymmetry_ns)
{
    g_autoptr(GArray) noises = flx_values_new();
    g_autoptr(GArray) asymmetries = flx_values_new();
    guint surveyed = 0;
    for (guint i = 0; i < summary->exam->disk->tracks->len; i++) {
        const FlxTrackExam *track = &summary->exam->tracks[i];
        surveyed += track->surveyed;
        if (track->condition == summary->diagnosis->cause) {
            flx_values_add(noises, track->noise_ns);
            flx_values_add(asymmetries, track->asymmetry_ns);
        }
    }
    *noise_ns = 5 * round(flx_median(noises) / 5);
    *asymmetry_ns = 5 * round(flx_median(asymmetries) / 5);
    return surveyed >= 3 && 4 * noises->len >= 3 * surveyed;
}

static const char *tell_of_weak_signal(const Summary *summary)
{
    double noise_ns = 0;
    double asymmetry_ns = 0;
    const bool everywhere = measure_all_round(summary, &noise_ns, &asymmetry_ns);
    g_string_append_printf(summary->text,
                           "Transitions stray by about %.0f ns from start to end, not just in "
                           "places. %s",
                           noise_ns,
                           everywhere
                               ? "On so many tracks, a dirty or worn head is likelier than a "
                                 "faded disk."
                               : "The head may be dirty, or the recording may have faded.");
    summary->diagnosis->origin = everywhere ? FLX_ORIGIN_CAPTURE : FLX_ORIGIN_UNKNOWN;
    return everywhere ? "Weak head" : "Weak signal";
}

static const char *tell_of_magnetised_head(const Summary *summary)
{
    double noise_ns = 0;
    double asymmetry_ns = 0;
    measure_all_round(summary, &noise_ns, &asymmetry_ns);
    g_string_append_printf(summary->text,
                           "Alternate transitions come about %.0f ns early and late, from start to "
                           "end.",
                           asymmetry_ns);
    summary->diagnosis->origin = FLX_ORIGIN_CAPTURE;
    return "Magnetised head";
}

static const char *tell_what_was_seen(const Summary *summary)
{
    const FlxDiagnosis *diagnosis = summary->diagnosis;
    if (summary->located) {
        g_string_append(summary->text, "Transitions are out of place");
        append_extent(summary);
        g_string_append(summary->text, ". The flux does not show why.");
        weigh_reads(summary, FLX_ORIGIN_UNKNOWN);
        return "Distorted signal";
    }
    for (guint i = 0; diagnosis->findings->len <= 2 && i < diagnosis->findings->len; i++) {
        const FlxFinding *finding = diagnosis->findings->pdata[i];
        g_string_append_printf(summary->text, "%s ", finding->message);
    }
    const FlxTrack *track = diagnosis->tracks->pdata[0];
    g_string_append(summary->text, track->passes->len ? "The flux does not show why."
                                                      : "There is no flux to show why.");
    guint missing = 0;
    guint unsound = 0;
    for (guint i = 0; i < diagnosis->records->len; i++) {
        const FlxStatus status = ((const FlxRecord *)diagnosis->records->pdata[i])->status;
        missing += status == FLX_STATUS_MISSING;
        unsound += !flx_status_is_sound(status);
    }
    return !unsound ? "Marginal signal" : missing == unsound ? "Not found" : "Unsound data";
}

static const char *tell(const Summary *summary, FlxOrigin origin, const char *title,
                        const char *evidence)
{
    summary->diagnosis->origin = origin;
    g_string_append(summary->text, evidence);
    return title;
}

const char *flx_give_evidence(const FlxExam *exam, const GPtrArray *symptoms,
                              FlxDiagnosis *diagnosis, GString *text)
{
    Summary summary = {.exam = exam, .diagnosis = diagnosis, .text = text};
    summarise(symptoms, &summary);
    switch (diagnosis->cause) {
    case FLX_CAUSE_SCRATCH:
        return tell_of_scratch(&summary);
    case FLX_CAUSE_PATCH:
        return tell_of_patch(&summary);
    case FLX_CAUSE_PINHOLES:
        return tell_of_pinholes(&summary);
    case FLX_CAUSE_SPLICE:
        return tell_of_splice(&summary);
    case FLX_CAUSE_MISWRITTEN:
        return tell(&summary, FLX_ORIGIN_DISK, "Written wrongly",
                    "The signal is clean and of the right length, yet its bytes fail their check.");
    case FLX_CAUSE_CROSSTALK:
    case FLX_CAUSE_OLDER_RECORDING:
    case FLX_CAUSE_OFF_TRACK:
        return tell_of_crosstalk(&summary);
    case FLX_CAUSE_WEAK_SIGNAL:
        return tell_of_weak_signal(&summary);
    case FLX_CAUSE_MAGNETISED_HEAD:
        return tell_of_magnetised_head(&summary);
    case FLX_CAUSE_UNEVEN_SPEED:
        return tell(&summary, FLX_ORIGIN_UNKNOWN, "Uneven speed",
                    "The signal is sound, but its speed changes abruptly, as when a disk sticks in "
                    "its jacket or a belt slips.");
    case FLX_CAUSE_DROPPED_BUFFER:
        return tell(&summary, FLX_ORIGIN_CAPTURE, "Dropped samples",
                    "IDs follow each other too soon, with sound signal between them: the capture "
                    "device lost some of its buffers.");
    case FLX_CAUSE_WIPED:
        return tell(&summary, FLX_ORIGIN_UNKNOWN, "No address marks",
                    diagnosis->tracks->len == 1 ? "It is wiped, or was never formatted."
                                                : "They are wiped, or were never formatted.");
    case FLX_CAUSE_UNCAPTURED:
        return tell(&summary, FLX_ORIGIN_CAPTURE, "Not captured", "");
    default:
        return tell_what_was_seen(&summary);
    }
}
