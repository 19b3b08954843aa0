/* How much of a damaged disk comes back, and whether anything wrong is trusted.
 *
 *     bench-recovery [TRACKS [SEED [DAMAGE]]]     TRACKS of each size and kind of content */
#include "recovery/trial.h"

static void run(const Damage *damage, int32_t tracks, uint32_t seed, Score *total)
{
    static const uint32_t sizes[] = {20, 79, 255, 510};
    g_print("%-30s", damage->name);
    Score all = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        Score score = {0};
        for (Content content = 0; content < CONTENT_COUNT; content++) {
            g_autoptr(GRand) rand =
                g_rand_new_with_seed_array((guint32[]){seed, sizes[i], content}, 3);
            g_autoptr(Q1Plan) plan =
                trial_plan(&q1_recording_lite, sizes[i], content, tracks, rand);
            g_autoptr(FlxDisk) disk = trial_capture(plan, damage, NULL, rand);
            trial_score(plan, disk, &score);
            trial_score(plan, disk, &all);
        }
        g_print(" %6.1f%% +%4.1f", 100.0 * score.trusted / score.written,
                100.0 * score.guessed / score.written);
    }
    g_print(" %6u %6u\n", all.wrong, all.blank);
    total->written += all.written;
    total->trusted += all.trusted;
    total->wrong += all.wrong;
    total->blank += all.blank;
}

int main(int argc, char **argv)
{
    const uint64_t tracks = argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : 8;
    const uint64_t seed = argc > 2 ? g_ascii_strtoull(argv[2], NULL, 10) : 1;
    g_print("Trusted and right, + guessed and right, by record size; then trusted yet wrong, "
            "and\nwritten yet blank.\n");
    g_print("%-30s %13d %13d %13d %13d %6s %6s\n", "Damage", 20, 79, 255, 510, "wrong", "blank");
    Score total = {0};
    for (const Damage *damage = trial_damages; damage->name; damage++) {
        if (argc < 4 || g_str_has_prefix(damage->name, argv[3]))
            run(damage, (int32_t)CLAMP(tracks, 1, 76), (uint32_t)seed, &total);
    }
    g_print("%u records, %u trusted and right, %u trusted yet wrong, %u written yet blank\n",
            total.written, total.trusted, total.wrong, total.blank);
    /* An 8-bit sum lets some through; docs/recovery.md states the rate. */
    return total.wrong + total.blank > total.written / 20000;
}
