#include <fluxlens/open.h>

#include <stdlib.h>
#include <string.h>

char *flx_absolute_path(const char *path)
{
    g_return_val_if_fail(path != NULL, NULL);

    g_autofree char *framed = g_strconcat("/", path, "/", NULL);
    const char *up = g_strrstr(framed, "/../");
    g_autofree char *head = up ? g_strndup(path, (size_t)(up - framed) + strlen("..")) : NULL;
    g_autofree char *real = head ? realpath(head, NULL) : NULL;
    g_autofree char *whole = real ? g_build_filename(real, path + strlen(head), NULL) : NULL;
    return g_canonicalize_filename(whole ? whole : path, NULL);
}
