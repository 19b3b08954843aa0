#include "shelf/fixture.h"

#include "containers/write.h"
#include "shelf/stamp.h"
#include "signal/wear.h"

int use_private_cache(void **state)
{
    *state = scratch_new();
    return !g_setenv("XDG_CACHE_HOME", *state, TRUE);
}

int remove_private_cache(void **state)
{
    scratch_free(*state);
    return 0;
}

Q1Plan *plan_with(const char *const *names)
{
    Q1Plan *plan = small_plan((int32_t)g_strv_length((char **)names) + 1);
    for (; *names; names++)
        add_data(plan, *names, RECORD_SIZE, FILE_RECORDS);
    return plan;
}

char *write_disk(const Scratch *scratch, const char *name, const Q1Plan *plan, const Hole *hole)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (int32_t track = 0; track < plan->recording.n_tracks; track++) {
        g_autoptr(FlxFlux) turn = q1_encode_track(plan, track, 0);
        g_autoptr(FlxFlux) flux = flx_wear_revolutions(turn, 1);
        if (hole && hole->track == track) {
            const FlxPlace place = {track, 0, hole->record};
            const double start = q1_encoded_position(plan, place, hole->offset);
            const double end = q1_encoded_position(plan, place, hole->offset + hole->length);
            flx_wear_scratch(flux, (FlxScratch){start, end - start, 1, 0}, rand);
        }
        g_autoptr(GBytes) bytes = flx_catweasel_write(flux);
        g_autofree char *path = g_strdup_printf("%s/C_S0T%02d.000", name, track);
        scratch_write(scratch, path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    }
    return g_build_filename(scratch, name, NULL);
}

void shelve(const Scratch *scratch, const char *name, const Q1Plan *plan)
{
    g_free(write_disk(scratch, name, plan, NULL));
}

void let_files_age(const Scratch *scratch)
{
    for (;; g_usleep(G_USEC_PER_SEC / 100)) {
        g_autoptr(FlxTree) tree = flx_tree_new(scratch, NULL);
        g_autofree char *stamp = flx_tree_stamp(tree, scratch, NULL, NULL);
        if (stamp)
            break;
    }
    /* An audit is no part of a tree, but was written no later than this. */
    g_usleep(G_USEC_PER_SEC / 25);
}

FlxShelf *open_shelf(const char *path)
{
    g_autoptr(GError) error = NULL;
    FlxShelf *shelf = flx_shelf_new((const char *[]){path, NULL}, NULL, FLX_SHELF_DEFAULT, &error);
    if (!shelf)
        fail_msg("%s", error->message);
    return shelf;
}
