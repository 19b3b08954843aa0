#include "formats/q1/q1-demo.h"

#include "containers/write.h"
#include "formats/catalog.h"
#include "formats/q1/q1-encoder.h"
#include "signal/wear.h"
#include "system/parallel.h"

#include <math.h>

enum { SEED = 1979, MAX_READS = 2 };

/* Where the files of q1_demo_plan() lie. */
enum { STOCK_TRACK = 3, ARTICLES_TRACK = 4, PRICES_TRACK = 15, ORDERS_TRACK = 24 };

/* A round patch, on tracks of ORDERS. */
enum { MOULD_TRACK = ORDERS_TRACK + 9, MOULD_RADIUS = 7 };
#define MOULD_POSITION 0.14
#define MOULD_SWEEP 0.075

/* Damage to some bytes of one record. */
typedef struct {
    FlxPlace place;
    int32_t offset; /* as for q1_encoded_position() */
    double length;  /* bytes */
    double loss;
    double sigma_ns;
} Blemish;

static const Blemish blemishes[] = {
    {{STOCK_TRACK, 0, 3}, 14, 2.8, 0.45, 0}, /* in the word BROWN */
    {{ARTICLES_TRACK + 4, 0, 20}, -13, 4, 1, 0},
    {{PRICES_TRACK + 3, 0, 40}, 20, 0.3, 1, 0},
};

typedef struct {
    const Q1Plan *plan;
    GBytes *reads[Q1_TRACK_LIMIT][MAX_READS];
} Capturing;

static void add_blemishes(FlxFlux *turn, const Q1Plan *plan, int32_t number, GRand *rand)
{
    const double byte_sweep = 16.0 / q1_cells_per_track(&plan->recording);
    for (size_t i = 0; i < G_N_ELEMENTS(blemishes); i++) {
        const Blemish *blemish = &blemishes[i];
        if (blemish->place.track != number)
            continue;
        const FlxScratch scratch = {q1_encoded_position(plan, blemish->place, blemish->offset),
                                    blemish->length * byte_sweep, blemish->loss, blemish->sigma_ns};
        flx_wear_scratch(turn, scratch, rand);
    }
}

/* The width, as a fraction of a revolution, of a circle `share` the size of the patch. */
static double mould_sweep(int32_t number, double share)
{
    const double across = (double)(number - MOULD_TRACK) / MOULD_RADIUS;
    return MOULD_SWEEP * sqrt(fmax(0, share * share - across * across));
}

/* The rim weakens the signal, differently at each read. At the heart the coating is gone. */
static void add_mould(FlxFlux *flux, int32_t number, GRand *rand)
{
    static const struct {
        double share;
        double loss;
        double sigma_ns;
    } rings[] = {{1, 0.0015, 70}, {0.62, 0.02, 150}, {0.36, 0.5, 500}};
    for (size_t i = 0; i < G_N_ELEMENTS(rings); i++) {
        const double sweep = mould_sweep(number, rings[i].share);
        const FlxScratch ring = {MOULD_POSITION - sweep / 2, sweep, rings[i].loss,
                                 rings[i].sigma_ns};
        if (sweep > 0)
            flx_wear_scratch(flux, ring, rand);
    }
}

/* Bits crowd together on the inner tracks, so timing worsens towards the hub. */
static void capture_track(uint32_t index, void *data)
{
    Capturing *capturing = data;
    const int32_t number = (int32_t)index;
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED + index);
    g_autoptr(FlxFlux) turn = q1_encode_track(capturing->plan, number, 0);
    flx_wear_peak_shift(turn, 45 + 0.6 * number);
    add_blemishes(turn, capturing->plan, number, rand);

    const size_t reads = mould_sweep(number, 1) > 0 ? MAX_READS : 1;
    for (size_t i = 0; i < reads; i++) {
        g_autoptr(FlxFlux) flux = flx_wear_revolutions(turn, 1);
        add_mould(flux, number, rand);
        flx_wear_wobble(flux, 1, 0.004, 2, rand);
        flx_wear_jitter(flux, 30 + 0.25 * number, rand);
        capturing->reads[index][i] = flx_catweasel_write(flux);
    }
}

void q1_make_demo(FlxInput *input)
{
    g_autoptr(Q1Plan) plan = q1_demo_plan();
    Capturing capturing = {.plan = plan};
    const int32_t n_tracks = plan->recording.n_tracks;
    const FlxJobs jobs = {
        .run = capture_track, .user_data = &capturing, .count = (uint32_t)n_tracks};
    flx_run_jobs(&jobs, &(FlxOptions){0}, NULL);

    for (int32_t number = 0; number < n_tracks; number++) {
        for (size_t i = 0; i < MAX_READS && capturing.reads[number][i]; i++) {
            g_autoptr(GBytes) read = capturing.reads[number][i];
            g_autofree char *name = g_strdup_printf("C_S0T%02d.%03zu", number, i);
            flx_input_add_file(input, name, read, 0, NULL);
        }
    }
}
