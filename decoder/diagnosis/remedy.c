/* What is worth doing: it follows from the cause, and from what more reads have gained so far. */
#include "diagnosis/examination.h"
#include "diagnosis/outlook.h"

typedef struct {
    FlxRemedy remedy;
    const char *advice;
} Course;

static const Course read_again = {FLX_REMEDY_READ, "Read it again: reads are combined."};
static const Course repair = {FLX_REMEDY_REPAIR,
                              "More reads will not help. Repair it, or take it from another copy."};
static const Course nothing = {FLX_REMEDY_NONE, "Nothing needs doing."};

static Course while_reads_help(FlxCause cause, uint32_t reads)
{
    switch (cause) {
    case FLX_CAUSE_PATCH:
        return (Course){FLX_REMEDY_CLEAN, "Clean the disk there, and the head, and read it again."};
    case FLX_CAUSE_SCRATCH:
        return (Course){FLX_REMEDY_READ, "Check the head and the jacket for grit before reading "
                                         "again. More reads may win back the edges."};
    case FLX_CAUSE_PINHOLES:
        return (Course){FLX_REMEDY_READ, "Cleaning will not help, but combined reads may."};
    case FLX_CAUSE_SPLICE:
    case FLX_CAUSE_MISWRITTEN:
        return reads > 1 ? repair
                         : (Course){FLX_REMEDY_READ, "One more read would confirm it. After that, "
                                                     "only a repair will help."};
    case FLX_CAUSE_CROSSTALK:
    case FLX_CAUSE_OFF_TRACK:
        return (Course){FLX_REMEDY_OTHER_DRIVE, "Put the disk in afresh, so that the hub centres "
                                                "it, and read it again; or try another drive."};
    case FLX_CAUSE_OLDER_RECORDING:
        return (Course){FLX_REMEDY_OTHER_DRIVE,
                        "Try another drive, whose head may lie closer to the later recording."};
    case FLX_CAUSE_WEAK_SIGNAL:
        return (Course){FLX_REMEDY_CLEAN, "Clean the head and read it again. If nothing changes, "
                                          "try another drive."};
    case FLX_CAUSE_MAGNETISED_HEAD:
        return (Course){FLX_REMEDY_OTHER_DRIVE,
                        "Use another drive, or demagnetise the head with no disk near it."};
    case FLX_CAUSE_UNEVEN_SPEED:
        return (Course){FLX_REMEDY_READ, "See that the disk turns freely in its jacket and that "
                                         "the drive's belt grips, and read it again."};
    case FLX_CAUSE_DROPPED_BUFFER:
        return (Course){FLX_REMEDY_READ, "Read it again, with the computer otherwise idle."};
    default:
        return read_again;
    }
}

static Course for_stated(FlxRemedy remedy)
{
    static const char *const advice[] = {
        [FLX_REMEDY_NONE] = "",
        [FLX_REMEDY_READ] = "Read it again.",
        [FLX_REMEDY_CLEAN] = "Clean the head and read it again.",
        [FLX_REMEDY_OTHER_DRIVE] = "Try another drive.",
        [FLX_REMEDY_REPAIR] = "Repair it, or take it from another copy.",
    };
    return (Course){remedy, advice[remedy]};
}

/* Of the tracks that still lack something. */
static FlxOutlook best_outlook(const FlxDiagnosis *diagnosis, bool *lacks)
{
    FlxOutlook best = {0};
    const FlxTrack *last = NULL;
    for (guint i = 0; i < diagnosis->records->len && !best.hopeful; i++) {
        const FlxRecord *record = diagnosis->records->pdata[i];
        if (!flx_status_is_sound(record->status) && record->track != last) {
            last = record->track;
            best = flx_track_outlook(last);
        }
    }
    *lacks = last != NULL;
    return best;
}

static Course for_empty_tracks(const FlxDisk *disk, const FlxDiagnosis *diagnosis)
{
    const FlxTrack *first = diagnosis->tracks->pdata[0];
    if (diagnosis->cause == FLX_CAUSE_UNCAPTURED)
        return (Course){FLX_REMEDY_READ, diagnosis->tracks->len == 1 ? "Read it." : "Read them."};
    if (!flx_disk_has_flux(disk) ||
        (!diagnosis->records->len && !flx_track_precedes_formatted(disk, first)))
        return (Course){FLX_REMEDY_NONE, ""};
    for (guint i = 0; i < diagnosis->tracks->len; i++) {
        if (flx_track_outlook(diagnosis->tracks->pdata[i]).hopeful)
            return (Course){FLX_REMEDY_READ, "A second read would rule out a failed one."};
    }
    return (Course){FLX_REMEDY_NONE, "More reads will not help."};
}

static Course choose(const FlxDisk *disk, const FlxDiagnosis *diagnosis,
                     const FlxStatedCause *stated)
{
    const FlxCause cause = diagnosis->cause;
    if (cause == FLX_CAUSE_OTHER)
        return (Course){FLX_REMEDY_NONE, ""};
    if (!stated && (cause == FLX_CAUSE_WIPED || cause == FLX_CAUSE_UNCAPTURED))
        return for_empty_tracks(disk, diagnosis);

    bool lacks = false;
    const FlxOutlook outlook = best_outlook(diagnosis, &lacks);
    if (stated)
        return for_stated(lacks || !diagnosis->records->len ? stated->remedy : FLX_REMEDY_NONE);
    if (!lacks && cause == FLX_CAUSE_MAGNETISED_HEAD)
        return (Course){FLX_REMEDY_NONE, "Demagnetise the head before it meets another disk."};
    if (!lacks && cause == FLX_CAUSE_WEAK_SIGNAL)
        return (Course){FLX_REMEDY_NONE, "Clean the head before it meets another disk."};
    if (!lacks)
        return nothing;
    if (!outlook.reads && diagnosis->severity < FLX_SEVERITY_ERROR)
        return nothing;
    if (!outlook.reads)
        return (Course){FLX_REMEDY_REPAIR, "Read the original again, or repair it."};
    if (outlook.hopeful)
        return while_reads_help(cause, outlook.reads);
    if (diagnosis->origin == FLX_ORIGIN_DISK || outlook.fails_alike)
        return repair;
    return (Course){FLX_REMEDY_OTHER_DRIVE,
                    "More reads have stopped helping. Try another drive, or repair it."};
}

const char *flx_choose_remedy(const FlxDisk *disk, FlxDiagnosis *diagnosis,
                              const FlxStatedCause *stated)
{
    const Course course = choose(disk, diagnosis, stated);
    diagnosis->remedy = course.remedy;
    return course.advice;
}
