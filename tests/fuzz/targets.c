#include "targets.h"

GPtrArray *all_targets(void)
{
    static const Target *const families[] = {container_targets, file_system_targets, flux_targets,
                                             tape_targets,      archive_targets,     audit_targets,
                                             content_targets};
    GPtrArray *targets = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(families); i++) {
        for (const Target *target = families[i]; target->name; target++)
            g_ptr_array_add(targets, (void *)target);
    }
    return targets;
}

GPtrArray *make_seeds(const Target *target)
{
    GPtrArray *seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    target->add_seeds(target, seeds);
    return seeds;
}
