#include "recovery/rig.h"

#include <string.h>

Rig *rig_new(const Q1Recording *recording, Content content)
{
    Rig *rig = g_new0(Rig, 1);
    rig->rand = g_rand_new_with_seed(1);
    rig->plan = trial_plan(recording, RIG_SIZE, content, RIG_TRACK, rig->rand);
    rig->track = q1_plan_track(rig->plan, RIG_TRACK, 0);
    rig->track->start = 0.3;
    rig->input = flx_input_new("rig");
    return rig;
}

void rig_free(Rig *rig)
{
    flx_disk_unref(rig->disk);
    flx_input_unref(rig->input);
    q1_plan_free(rig->plan);
    g_rand_free(rig->rand);
    g_free(rig);
}

FlxFlux *rig_turn(const Rig *rig)
{
    return q1_encode_track(rig->plan, RIG_TRACK, 0);
}

void rig_erase(const Rig *rig, FlxFlux *turn, int32_t record, int32_t offset, double bytes)
{
    const FlxScratch scratch = {
        .position = q1_encoded_position(rig->plan, (FlxPlace){RIG_TRACK, 0, record}, offset),
        .sweep = bytes * 16 / q1_cells_per_track(&rig->plan->recording),
        .loss = 1,
    };
    flx_wear_scratch(turn, scratch, rig->rand);
}

void rig_read(Rig *rig, const FlxFlux *turn)
{
    g_autoptr(FlxFlux) flux = flx_wear_cut(turn, 4);
    flx_wear_jitter(flux, 30, rig->rand);
    trial_add_read(rig->input, flux, RIG_TRACK, rig->reads++, true);
}

const FlxDisk *rig_decode(Rig *rig, const FlxOptions *options)
{
    flx_disk_unref(rig->disk);
    rig->disk = trial_decode(flx_input_ref(rig->input), options);
    Score score = {0};
    trial_score(rig->plan, rig->disk, &score);
    assert_int_equal(score.wrong, 0);
    assert_int_equal(score.blank, 0);
    return rig->disk;
}

const FlxRecord *rig_record(const Rig *rig, int32_t number)
{
    const FlxRecord *record = flx_disk_find_record(rig->disk, (FlxPlace){RIG_TRACK, 0, number});
    assert_non_null(record);
    return record;
}

bool rig_is_right(const Rig *rig, int32_t number)
{
    const FlxRecord *record = rig_record(rig, number);
    const uint8_t *payload = flx_record_payload(record);
    return payload && record->size == RIG_SIZE &&
           memcmp(payload, rig->track->records[number].payload, RIG_SIZE) == 0;
}

void rig_expect_recovered(const Rig *rig, int32_t number, FlxMethod method)
{
    const FlxRecord *record = rig_record(rig, number);
    if (record->status != FLX_STATUS_RECOVERED)
        fail_msg("record %d is %s", number, flx_status_name(record->status));
    assert_true(rig_is_right(rig, number));
    assert_int_equal(record->best->method & method, method);
}
