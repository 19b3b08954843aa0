/* Programs' starts, and the routines of libraries. */
#include "formats/content/content-hooks.h"
#include "formats/content/file-bytes.h"
#include "model/build.h"
#include "model/format.h"

char *flx_program_describe_start(const FlxProgram *program)
{
    g_return_val_if_fail(program != NULL, NULL);

    if (program->language && program->start == FLX_NONE)
        return g_strdup_printf("%s with no start", program->language);
    if (program->language)
        return g_strdup_printf("%s from %04X", program->language, (unsigned)program->start);
    return program->entry == FLX_NONE ? g_strdup("no entry point")
                                      : g_strdup_printf("entry %04X", (unsigned)program->entry);
}

static void free_routine(void *data)
{
    FlxRoutine *routine = data;
    g_free(routine->name);
    flx_program_free(routine->program);
    g_free(routine);
}

GPtrArray *flx_routines_new(void)
{
    return g_ptr_array_new_with_free_func(free_routine);
}

static void *find_routines(const FlxDisk *disk, const FlxFile *file)
{
    const FlxContentHooks *hooks = disk->format->content;
    return hooks && hooks->find_routines ? hooks->find_routines(disk, file) : NULL;
}

const GPtrArray *flx_file_routines(const FlxDisk *disk, const FlxFile *file)
{
    static const FlxMemo memo = {"routines", find_routines, (GDestroyNotify)g_ptr_array_unref};
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);
    return flx_file_memo(disk, file, &memo);
}
