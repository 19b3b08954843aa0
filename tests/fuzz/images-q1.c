#include "exercise.h"
#include "images.h"

#include "containers/write.h"
#include "formats/catalog.h"
#include "formats/q1/q1-encoder.h"
#include "formats/q1/q1-images.h"

/* A drive that turns this many times too fast has room for only a few records. */
enum { HASTE = 8, TRACKS = 4 };

static Q1Plan *plan_small_disk(const Q1Recording *model)
{
    static const uint8_t program[255] = {0x0d, 0x00, 0x43, 4,    0x3e, 0x01, 0x18,
                                         0xfc, 0x0d, 0x81, 0x40, 0x02, 0x00, 0x43};
    static const char text[] = "DCL A FIXED;        PUT LIST('[\\]');    END;                ";
    Q1Recording recording = *model;
    recording.rpm *= HASTE;
    recording.n_tracks = TRACKS;
    Q1Plan *plan = q1_plan_new(&recording);
    q1_plan_add_file(plan, &(Q1FilePlan){.name = "RUN", 255, program, sizeof program});
    q1_plan_add_file(plan, &(Q1FilePlan){.name = "TEXT", 20, text, sizeof text - 1});
    q1_plan_write_record(q1_plan_track(plan, TRACKS - 1, 0), 0, program);
    return plan;
}

void add_q1_images(GArray *images)
{
    g_autoptr(Q1Plan) plan = plan_small_disk(&q1_recording_lite);
    g_autoptr(FlxInput) input = flx_input_new("q1");
    for (int32_t track = 0; track < TRACKS; track++) {
        g_autoptr(FlxFlux) flux = q1_encode_track(plan, track, 0);
        g_autoptr(GBytes) read = flx_catweasel_write(flux);
        g_autofree char *name = g_strdup_printf("C_S0T%02d.000", track);
        flx_input_add_file(input, name, read, 0, NULL);
    }
    g_autoptr(FlxDisk) disk = decode_quietly(input);
    g_autoptr(GString) account = g_string_new(NULL);
    g_assert(disk->files->len == 2);
    add_image(images, "q1.bin", q1_bin_write(disk, FLX_CONVERT_DEFAULT, account, NULL));
    add_image(images, "q1.py", q1_list_write(disk, FLX_CONVERT_DEFAULT, account, NULL));

    static const char cache[] = "file 0/bin01.0.raw\n"
                                "sector 0/bin01.0.raw 0 1,0,0 1,0,0 48454c4c4f202020\n"
                                "sector 1/bin01.0.raw 0 1,0,0 1,0,0 48454c4c4f202021 SumError\n"
                                "sector 0/bin01.0.raw 0 1,0,1 1,0,1 4845 Short\n"
                                "sector 0/bin01.0.raw 0 1,0,2 1,0,2 01ffffffffffffff unused\n";
    add_image(images, "q1.cache", g_bytes_new_static(cache, sizeof cache - 1));

    g_autoptr(FlxFlux) program = q1_encode_track(plan, 1, 0);
    g_autoptr(FlxFlux) text = q1_encode_track(plan, 2, 0);
    add_image(images, "q1-without-index.scp",
              flx_scp_write((FlxTrackFlux[]){{1, 0, program}, {2, 0, text}}, 2));
}

void add_q1_tracks(GPtrArray *tracks)
{
    const Q1Recording *const recordings[] = {&q1_recording_lite, &q1_recording_slow,
                                             &q1_recording_fm};
    for (int32_t i = 0; i < (int32_t)G_N_ELEMENTS(recordings); i++) {
        g_autoptr(Q1Plan) plan = plan_small_disk(recordings[i]);
        g_ptr_array_add(tracks, q1_encode_track(plan, i, 0));
    }
}
