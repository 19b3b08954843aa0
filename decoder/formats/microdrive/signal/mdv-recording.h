/* A cartridge as the signal of its two tracks, and what wears it, for demos and tests. Wear that is
 * done to one loop is the tape's; wear that is done after playing it is the drive's. */
#pragma once

#include "formats/microdrive/signal/mdv-sync.h"

typedef struct {
    GArray *edges[MDV_LANES]; /* double, ns: ascending */
    double length_ns;
    double cell_ns;
} MdvRecording;

typedef enum {
    MDV_TRACK_1 = 1 << 0,
    MDV_TRACK_2 = 1 << 1,
    MDV_BOTH_TRACKS = MDV_TRACK_1 | MDV_TRACK_2,
} MdvTracks;

MdvRecording *mdv_recording_new(double cell_ns);
void mdv_recording_free(MdvRecording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MdvRecording, mdv_recording_free)

/* Appends a preamble, the bytes and a gap. */
void mdv_recording_add_burst(MdvRecording *recording, const uint8_t *bytes, size_t size,
                             uint32_t gap_cells);

/* One loop, as a QL writes it. */
MdvRecording *mdv_record_cartridge(const MdvCartridge *cartridge);

/* When a byte of the data of a cartridge's nth sector passes, in a loop that nothing has stretched.
 * A negative byte is before the data. */
double mdv_recorded_time(uint32_t index, int32_t byte);

/* Plays a loop round and round, from a fraction of it on. */
MdvRecording *mdv_recording_play(const MdvRecording *loop, double start, double loops);

/* Silences a stretch. The level after it is what it would have been. */
void mdv_recording_drop(MdvRecording *recording, MdvTracks tracks, double from_ns,
                        double length_ns);

/* Puts edges at random times in place of a stretch, as a drive does that has no signal. */
void mdv_recording_add_noise(MdvRecording *recording, MdvTracks tracks, double from_ns,
                             double length_ns, GRand *rand);

/* Makes a stretch longer by a share of it. With a silence, that is a splice. */
void mdv_recording_stretch(MdvRecording *recording, double from_ns, double length_ns, double share);

/* Moves each edge by a normal deviate, and rising ones late and falling ones early. */
void mdv_recording_jitter(MdvRecording *recording, MdvTracks tracks, double sigma_ns,
                          double imbalance_ns, GRand *rand);

/* Moves track 2 later. */
void mdv_recording_skew(MdvRecording *recording, double by_ns);

/* Lets the speed swing either way by a share of it. */
void mdv_recording_wow(MdvRecording *recording, double depth, double period_ns);

/* mdv-sigrok-write.c */

typedef struct {
    uint32_t rate_hz;
    uint32_t channels[MDV_LANES]; /* below 16 */
    bool omits_rate;
} MdvAnalyser;

/* A sigrok session file. */
GBytes *mdv_write_sigrok(const MdvRecording *recording, const MdvAnalyser *analyser);
