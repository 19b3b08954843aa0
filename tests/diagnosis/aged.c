#include "diagnosis/aged.h"

#include "containers/write.h"
#include "formats/catalog.h"
#include "formats/ibm/ibm-encode.h"
#include "formats/q1/q1-encoder.h"
#include "model/input.h"
#include "pipeline/decode.h"

enum { IBM_SECTORS = 9, IBM_SIZE = 512 };

/* Half of it is like machine code, and half like a padded line. */
static void fill(uint8_t *bytes, size_t size, GRand *rand)
{
    const size_t used =
        g_rand_boolean(rand) ? size : (size_t)g_rand_int_range(rand, 1, (gint32)size);
    for (size_t i = 0; i < size; i++)
        bytes[i] = i < used ? (uint8_t)g_rand_int(rand) : ' ';
}

static FlxFlux *encode_q1(AgedMedium medium, int32_t number, GRand *rand)
{
    Q1Recording recording = medium == AGED_Q1_SHORT  ? q1_recording_lite
                            : medium == AGED_Q1_LONG ? q1_recording_slow
                                                     : q1_recording_fm;
    recording.n_tracks = 1;
    g_autoptr(Q1Plan) plan = q1_plan_new(&recording);
    if (!number)
        return q1_encode_track(plan, 0, 0);
    Q1TrackPlan *track =
        q1_plan_format_track(plan, number, 0, medium == AGED_Q1_LONG ? 255 : 79, 0);
    track->start = g_rand_double(rand);
    for (uint32_t i = 0; i < track->count; i++) {
        uint8_t payload[255];
        fill(payload, track->record_size, rand);
        q1_plan_write_record(track, i, payload);
    }
    return q1_encode_track(plan, number, 0);
}

static FlxFlux *encode_ibm(int32_t number, GRand *rand)
{
    uint8_t data[IBM_SECTORS][IBM_SIZE];
    g_autoptr(GPtrArray) tracks = ibm_tracks_new();
    IbmTrack *track = ibm_tracks_add(tracks, number, 0, FLX_CODE_MFM);
    for (int32_t i = 0; i < IBM_SECTORS; i++) {
        fill(data[i], IBM_SIZE, rand);
        ibm_track_add_sector(track, i + 1, data[i], IBM_SIZE);
    }
    return ibm_encode_flux(track, ibm_choose_density(tracks, 0));
}

/* Each `edition` of a disk has other content. */
static FlxFlux *encode(const AgedRecipe *recipe, int32_t number, uint32_t edition)
{
    const guint32 seeds[] = {recipe->ageing.seed, (guint32)number, edition, 0};
    g_autoptr(GRand) rand = g_rand_new_with_seed_array(seeds, G_N_ELEMENTS(seeds));
    return recipe->medium == AGED_IBM ? encode_ibm(number, rand)
                                      : encode_q1(recipe->medium, number, rand);
}

static void add_reads(const AgedRecipe *recipe, int32_t number, FlxInput *input, GArray *inflicted)
{
    FlxAgeing ageing = recipe->ageing;
    if (recipe->last_aged && (number < recipe->first_aged || number > recipe->last_aged))
        ageing.faults = 0;
    g_autoptr(FlxFlux) turn = encode(recipe, number, 0);
    g_autoptr(FlxFlux) other = ageing.faults & FLX_FAULT_OFF_TRACK ? encode(recipe, number + 1, 0)
                               : ageing.faults & FLX_FAULT_OLDER_RECORDING
                                   ? encode(recipe, number, 1)
                                   : NULL;
    for (uint32_t read = 0; read < recipe->reads; read++) {
        const FlxAgedRead how = {turn, other, number, read, 1.0001};
        g_autoptr(FlxFlux) flux = flx_faults_read(&ageing, &how, read ? NULL : inflicted);
        g_autoptr(GBytes) bytes = flx_kryoflux_write(flux);
        g_autofree char *name = g_strdup_printf("%03u/track%02d.0.raw", read, number);
        g_autoptr(GError) error = NULL;
        if (!flx_input_add_file(input, name, bytes, 0, &error))
            g_error("%s", error->message);
    }
}

FlxDisk *aged_disk(const AgedRecipe *recipe, GArray *inflicted)
{
    g_autoptr(FlxInput) input = flx_input_new("aged");
    for (int32_t number = 0; number < recipe->tracks; number++)
        add_reads(recipe, number, input, number == recipe->first_aged ? inflicted : NULL);
    g_autoptr(GError) error = NULL;
    const FlxOptions options = {.format = recipe->medium == AGED_IBM ? "ibm" : "q1"};
    FlxDisk *disk = flx_decode(input, &options, &error);
    if (!disk)
        g_error("%s", error->message);
    return disk;
}

const FlxDiagnosis *aged_leading(const GPtrArray *diagnoses)
{
    const FlxDiagnosis *leading = NULL;
    for (guint i = 0; i < diagnoses->len; i++) {
        const FlxDiagnosis *diagnosis = diagnoses->pdata[i];
        if (diagnosis->cause != FLX_CAUSE_OTHER && diagnosis->cause != FLX_CAUSE_UNCAPTURED &&
            (!leading || diagnosis->records->len > leading->records->len))
            leading = diagnosis;
    }
    return leading;
}

/* In the order of the faults' bits. A disk can stick by its own fault or by the drive's. */
static const struct {
    FlxCause cause;
    FlxCause wider; /* is true of it too */
    FlxOrigin origin;
} truths[FLX_FAULT_COUNT] = {
    {FLX_CAUSE_PATCH, FLX_CAUSE_UNEXPLAINED, FLX_ORIGIN_DISK},
    {FLX_CAUSE_PINHOLES, FLX_CAUSE_UNEXPLAINED, FLX_ORIGIN_DISK},
    {FLX_CAUSE_SCRATCH, FLX_CAUSE_UNEXPLAINED, FLX_ORIGIN_DISK},
    {FLX_CAUSE_SPLICE, FLX_CAUSE_UNEXPLAINED, FLX_ORIGIN_DISK},
    {FLX_CAUSE_OLDER_RECORDING, FLX_CAUSE_CROSSTALK, FLX_ORIGIN_DISK},
    {FLX_CAUSE_WEAK_SIGNAL, FLX_CAUSE_UNEXPLAINED, FLX_ORIGIN_CAPTURE},
    {FLX_CAUSE_MAGNETISED_HEAD, FLX_CAUSE_UNEXPLAINED, FLX_ORIGIN_CAPTURE},
    {FLX_CAUSE_OFF_TRACK, FLX_CAUSE_CROSSTALK, FLX_ORIGIN_CAPTURE},
    {FLX_CAUSE_UNEVEN_SPEED, FLX_CAUSE_UNEXPLAINED, FLX_ORIGIN_UNKNOWN},
    {FLX_CAUSE_DROPPED_BUFFER, FLX_CAUSE_UNEXPLAINED, FLX_ORIGIN_CAPTURE},
};

AgedVerdict aged_judge_cause(FlxFault fault, const FlxDiagnosis *diagnosis)
{
    const int bit = g_bit_nth_lsf(fault, -1);
    if (diagnosis->cause == truths[bit].cause)
        return AGED_RIGHT;
    return diagnosis->cause == truths[bit].wider || diagnosis->cause == FLX_CAUSE_UNEXPLAINED
               ? AGED_VAGUE
               : AGED_WRONG;
}

AgedVerdict aged_judge_origin(FlxFault fault, const FlxDiagnosis *diagnosis)
{
    if (diagnosis->origin == FLX_ORIGIN_UNKNOWN)
        return AGED_VAGUE;
    return diagnosis->origin == truths[g_bit_nth_lsf(fault, -1)].origin ? AGED_RIGHT : AGED_WRONG;
}
