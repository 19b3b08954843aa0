/* A diagnosis's texts. */
#include "diagnosis/examination.h"
#include "diagnosis/names.h"

enum { MOST_RUNS = 4 };

const char *flx_cause_name(FlxCause cause)
{
    static const char *const names[] = {
        "other",           "unexplained",    "scratch",     "patch",
        "pinholes",        "splice",         "miswritten",  "crosstalk",
        "older-recording", "off-track",      "weak-signal", "magnetised-head",
        "uneven-speed",    "dropped-buffer", "wiped",       "uncaptured",
    };
    g_return_val_if_fail(cause < G_N_ELEMENTS(names), NULL);
    return names[cause];
}

const char *flx_origin_name(FlxOrigin origin)
{
    static const char *const names[] = {"unknown", "disk", "capture"};
    g_return_val_if_fail(origin < G_N_ELEMENTS(names), NULL);
    return names[origin];
}

const char *flx_remedy_name(FlxRemedy remedy)
{
    static const char *const names[] = {"none", "read", "clean", "other-drive", "repair"};
    g_return_val_if_fail(remedy < G_N_ELEMENTS(names), NULL);
    return names[remedy];
}

static void start_sentence(GString *text)
{
    if (text->len)
        g_string_append_c(text, ' ');
}

static char *name_place(const FlxDisk *disk, const FlxDiagnosis *diagnosis)
{
    const bool has_tracks = disk->medium->shape == FLX_SHAPE_TRACKS;
    const GPtrArray *tracks = diagnosis->tracks;
    const GPtrArray *records = diagnosis->records;
    if (!records->len && (!tracks->len || (tracks->len == 1 && diagnosis->findings->len == 1)))
        return flx_place_describe(disk, diagnosis->place);
    if (!records->len && !has_tracks)
        return flx_place_describe(disk, flx_place_of_disk());

    const FlxTrack *first = tracks->pdata[0];
    const bool names_records = tracks->len == 1 && records->len &&
                               first->state == FLX_TRACK_FORMATTED &&
                               (!has_tracks || diagnosis->sites->len == records->len);
    g_autofree char *of_tracks = has_tracks ? flx_name_tracks(disk, tracks, MOST_RUNS) : NULL;
    g_autofree char *of_records = names_records ? flx_name_records(disk, records, MOST_RUNS) : NULL;
    char *text = of_tracks    ? g_strjoin(", ", of_tracks, of_records, NULL)
                 : of_records ? g_strdup(of_records)
                              : flx_place_describe(disk, flx_place_of_disk());
    text[0] = g_ascii_toupper(text[0]);
    return text;
}

/* The first with that code speaks for the rest. */
static void quote_findings(const GPtrArray *findings, const FlxFinding *first, GString *text)
{
    guint more = 0;
    for (guint i = 0; i < findings->len; i++) {
        const FlxFinding *finding = findings->pdata[i];
        more += g_str_equal(finding->code, first->code) &&
                !g_str_equal(finding->message, first->message);
    }
    g_string_append(text, first->message);
    if (more)
        g_string_append_printf(text, " %u more %s like it.", more,
                               more == 1 ? "finding is" : "findings are");
}

static void append_origin(const FlxDisk *disk, const FlxDiagnosis *diagnosis, GString *text)
{
    const char *medium = disk->medium->shape == FLX_SHAPE_LOOP ? "tape" : "disk";
    if (diagnosis->origin == FLX_ORIGIN_UNKNOWN || diagnosis->cause == FLX_CAUSE_UNCAPTURED)
        return;
    start_sentence(text);
    if (diagnosis->origin == FLX_ORIGIN_DISK)
        g_string_append_printf(text, "The fault is the %s’s.", medium);
    else
        g_string_append_printf(text, "The fault is the capture’s, not the %s’s.", medium);
}

static char *describe_effect(const FlxDisk *disk, const FlxDiagnosis *diagnosis)
{
    g_auto(FlxLoss) loss = flx_loss_of(disk, diagnosis->records);
    g_autoptr(GString) text = g_string_new(NULL);
    const char *word = disk->medium->record_word;
    const guint won = diagnosis->records->len - loss.unsound;
    if (diagnosis->cause == FLX_CAUSE_UNCAPTURED && loss.in_use) {
        g_string_printf(text, "%s needed for ", diagnosis->tracks->len == 1 ? "It is" : "They are");
        flx_append_owners(text, &loss);
        g_string_append_c(text, '.');
    } else if (diagnosis->cause == FLX_CAUSE_UNCAPTURED) {
        g_string_assign(text, "No file is known to lie there.");
    } else {
        flx_append_loss(text, disk, &loss);
    }
    if (won && loss.unsound)
        g_string_append_printf(text, " %u more %s recovered.", won, won == 1 ? "was" : "were");
    else if (won == 1)
        g_string_append_printf(text, "The %s was hard to read, but is sound.", word);
    else if (won)
        g_string_append_printf(text, "%u %ss were hard to read, but are sound.", won, word);
    return flx_printable(text->str);
}

void flx_word_diagnosis(const FlxExam *exam, const GPtrArray *symptoms, FlxDiagnosis *diagnosis)
{
    const FlxDisk *disk = exam->disk;
    const FlxFinding *first = symptoms->len ? ((const FlxSymptom *)symptoms->pdata[0])->stated
                              : diagnosis->findings->len ? diagnosis->findings->pdata[0]
                                                         : NULL;
    const FlxStatedCause *stated = first ? flx_finding_stated_cause(first) : NULL;
    g_autoptr(GString) evidence = g_string_new(NULL);
    const char *title = stated ? stated->title : "";
    if (first && (stated || diagnosis->cause == FLX_CAUSE_OTHER)) {
        diagnosis->origin = stated ? stated->origin : FLX_ORIGIN_UNKNOWN;
        quote_findings(diagnosis->findings, first, evidence);
    } else {
        title = flx_give_evidence(exam, symptoms, diagnosis, evidence);
    }
    append_origin(disk, diagnosis, evidence);

    diagnosis->title = g_strdup(title);
    diagnosis->where = name_place(disk, diagnosis);
    diagnosis->evidence = flx_printable(evidence->str);
    diagnosis->effect =
        stated && !diagnosis->records->len ? g_strdup("") : describe_effect(disk, diagnosis);
    diagnosis->advice = g_strdup(flx_choose_remedy(disk, diagnosis, stated));
}

char *flx_diagnosis_heading(const FlxDiagnosis *diagnosis)
{
    g_return_val_if_fail(diagnosis != NULL, NULL);
    return g_strconcat(diagnosis->title, *diagnosis->title ? " · " : "", diagnosis->where, NULL);
}

char *flx_diagnosis_describe(const FlxDiagnosis *diagnosis)
{
    g_return_val_if_fail(diagnosis != NULL, NULL);

    const char *const parts[] = {diagnosis->evidence, diagnosis->effect, diagnosis->advice};
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (*parts[i])
            start_sentence(text);
        g_string_append(text, parts[i]);
    }
    return g_string_free(text, FALSE);
}
